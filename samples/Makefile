# Copy this file beside your models and change the names and flags.
# Each job is simulated after it is compiled, and one that fails the check stops the build.
#
#   make                      compile and check every job, into jobs/
#   make card CARD=/media/EV3 copy the G-code to the brick's SD card
#   make MACHINE=generic      the same for another cutter, after `make clean`

STL2GCODE ?= stl2gcode
MACHINE ?= ev3
OUT ?= jobs

JOBS = yak130/aircraft yak130/fuselage yak130/fin frustum-70 frustum-80 nested

$(OUT)/yak130/aircraft/checked: FLAGS = --stock 20,30,50,100
$(OUT)/yak130/fuselage/checked: FLAGS = --wall 10 --dowels 3 --tabs 3
$(OUT)/yak130/fin/checked: FLAGS = --axis z --thickness 100
$(OUT)/frustum-70/checked $(OUT)/frustum-80/checked $(OUT)/nested/checked: FLAGS = --in-place

.PHONY: all card clean

all: $(JOBS:%=$(OUT)/%/checked)

$(OUT)/%/checked: %.stl Makefile $(wildcard $(MACHINE))
	$(STL2GCODE) $< --machine $(MACHINE) $(FLAGS) -o $(@D)
	$(STL2GCODE) check $(@D) $<
	touch $@

# Old sheets go first, so that a job that has shrunk leaves none behind to be cut by mistake.
card: all
	test -d "$(CARD)"
	for job in $(JOBS); do \
	    mkdir -p "$(CARD)/$$job" && rm -f "$(CARD)/$$job"/sheet-*.ngc && \
	    cp $(OUT)/$$job/sheet-*.ngc "$(CARD)/$$job/" || exit 1; \
	done

clean:
	rm -rf $(JOBS:%=$(OUT)/%)
