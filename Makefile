# `make test` needs only Rust. The other targets say what else they need; .ci/run installs it all.

CARGO ?= cargo
TARGET := $(or $(CARGO_TARGET_DIR),target)

# Runs the tests of one file in tests/tests that are ignored for needing another tool.
IGNORED = PROGRAMS_ARE_BUILT=1 $(CARGO) test --locked --workspace --test $(1) -- --ignored

.PHONY: build programs test lint lint-python bench fuzz jobs samples pictures dist dist-windows clean

# The optimised programs, in target/release.
build:
	$(CARGO) build --locked --release --package stl2gcode --package gcode-runner

# The programs as the tests run them.
programs:
	$(CARGO) build --locked --workspace

test: programs
	PROGRAMS_ARE_BUILT=1 $(CARGO) test --locked --workspace

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --workspace --no-deps --lib

# Needs `pip install ruff mypy`. The libraries that the benchmark's script times need not be there.
lint-python:
	ruff check tests
	ruff format --check tests/*/*.py
	mypy --strict --ignore-missing-imports tests/*/*.py

# Needs GNU time, admesh and `pip install trimesh scipy shapely`, and a quiet machine.
# STL=FILE subdivides that model to a million facets, in place of a generated one.
bench:
	BENCH_STL='$(STL)' $(CARGO) bench --locked --package end-to-end --bench programs --bench compiler

# Damages STL, OBJ and 3MF files, then compiles and checks CASES odd models from SEED on.
# Those that show a fault are kept in out/fuzz.
SEED ?= 0
CASES ?= 500
fuzz:
	PROPTEST_CASES=$(CASES)000 $(CARGO) test --locked --package stl2gcode --lib read::
	$(CARGO) run --locked --package end-to-end --example fuzz -- $(SEED) $(CASES) out/fuzz

# Compiles and checks CASES ordinary jobs from SEED on, half of them of the STL files in MODELS.
# Those that fail, or in which a part gets a safe cut or none, are kept in out/jobs. STOCK=1 plans them.
jobs:
	$(CARGO) run --locked --package end-to-end --example jobs -- $(SEED) $(CASES) out/jobs \
		$(if $(STOCK),--stock) $(MODELS)

# Writes the STL files under samples/ again.
samples:
	$(CARGO) run --locked --package samples -- samples

# Draws the manual's pictures again, from what the compiler now cuts.
pictures: programs
	PROGRAMS_ARE_BUILT=1 $(CARGO) run --locked --example pictures -- docs/images

# One archive with the programs for this computer and for the brick, and their manuals.
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
NAME = stl2gcode-$(VERSION)-$(shell rustc --print host-tuple)
PACK = dist/$(NAME)
dist: build brick
	rm -rf $(PACK) dist/manuals
	$(TARGET)/release/stl2gcode manuals dist/manuals
	$(CARGO) run --locked --package gcode-runner --features manuals -- --manuals dist/manuals
	$(call put,bin,$(TARGET)/release/stl2gcode $(TARGET)/release/gcode-runner)
	$(call put,brick,$(TARGET)/brick/gcode-runner)
	$(call put,share/man/man1,dist/manuals/*.1)
	$(call put,share/bash-completion/completions,dist/manuals/*.bash)
	$(call put,share/zsh/site-functions,dist/manuals/_stl2gcode dist/manuals/_gcode-runner)
	$(call put,share/fish/vendor_completions.d,dist/manuals/*.fish)
	$(call put,samples,$(SAMPLES))
	$(call put,.,README.md CHANGELOG.md LICENSE-* docs)
	tar -C dist -czf $(PACK).tar.gz $(NAME)
	rm -rf $(PACK) dist/manuals
put = mkdir -p $(PACK)/$(1) && cp -R $(2) $(PACK)/$(1)
SAMPLES = $(filter-out $(addprefix samples/,Cargo.toml src tests jobs),$(wildcard samples/*))

# The same for Windows, as a zip. Needs zip, and what tests/windows/build says.
dist-windows: NAME = stl2gcode-$(VERSION)-x86_64-windows
dist-windows: brick
	tests/windows/build
	rm -rf $(PACK) $(PACK).zip
	$(call put,.,target/windows/*.exe tests/windows/terminal.cmd README.md CHANGELOG.md LICENSE-* docs)
	$(call put,brick,target/brick/gcode-runner)
	$(call put,samples,$(SAMPLES))
	cd dist && zip -qrX $(NAME).zip $(NAME)
	rm -rf $(PACK)

# That archive, unpacked and run under Wine. Needs Debian's wine, wine64 and unzip.
.PHONY: test-windows
test-windows: dist-windows programs
	$(call IGNORED,windows)

include gcode-runner/brick.mk

clean:
	$(CARGO) clean
	rm -rf out dist

# Our G-code through LinuxCNC's own interpreter. Needs Debian's linuxcnc-uspace.
.PHONY: test-linuxcnc
test-linuxcnc: programs
	$(call IGNORED,linuxcnc)

# The report and the previews in a browser, and the templates as printed. Needs Debian's chromium,
# chromium-driver and poppler-utils.
.PHONY: test-drawings
test-drawings: programs
	$(call IGNORED,browser)
	$(call IGNORED,preview)
