# The targets for the EV3, included by the top Makefile.

.PHONY: brick test-brick bench-brick figures-runner picture-brick

# The static ARMv5 program, as target/brick/gcode-runner.
brick:
	gcode-runner/build-brick

# That program on a fake brick, by that brick's clock. Needs qemu-user 7, fuse3 and util-linux.
test-brick: brick
	$(CARGO) build --locked --package fake-brick --example timekeeper
	$(CARGO) test --locked --package fake-brick --test arm -- --ignored

# The picture in docs/brick.md, from the screens that test-brick leaves. Needs Python.
SCREENS = menu direction calibrated summary upright wire-on cutting halted go-on
picture-brick:
	python3 tests/brick/picture.py docs/images/brick.png $(SCREENS:%=target/brick/screens/%.pgm)

# Its instructions, system calls and memory. Needs the same.
SETS = 1-7 8-14 15-21 22-28
bench-brick: brick programs
	$(CARGO) build --locked --package fake-brick --examples
	for set in $(SETS); do \
		$(TARGET)/debug/stl2gcode samples/yak130/fuselage.stl --quiet --layers $$set \
			-o target/brick/sets/$$set || exit; \
	done
	$(TARGET)/debug/examples/bench target/brick/sets/*/*.ngc

# Every figure in docs/runner.md.
figures-runner: bench-brick
	PROGRAMS_ARE_BUILT=1 $(CARGO) test --locked --workspace --test runner_samples -- \
		--include-ignored --nocapture --test-threads 1
	$(CARGO) test --locked --package gcode-runner fifty -- --nocapture
