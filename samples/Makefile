# Copy this file beside your models and change the names.
# A job is made again when any file that it was made from has changed, and is then checked.
#
#   make                      compile and check every job, into jobs/
#   make card CARD=/media/EV3 copy the G-code to the brick's SD card
#   make MACHINE=generic      the same for another cutter, after `make clean`

STL2GCODE ?= stl2gcode
MACHINE ?= ev3
OUT ?= jobs

JOBS = yak130/aircraft yak130/fuselage yak130/fin frustum-70 frustum-80 nested

# A job comes from its project file, such as yak130/fuselage.toml; or else from its STL and flags.
$(OUT)/yak130/aircraft/job.json: FLAGS = --stock 20,30,50,100
$(OUT)/yak130/fin/job.json: FLAGS = --axis z --thickness 100
$(OUT)/frustum-70/job.json $(OUT)/frustum-80/job.json $(OUT)/nested/job.json: FLAGS = --in-place

COMPILE = $(STL2GCODE) $< --machine $(MACHINE) $(FLAGS) -o $(@D) --depfile $(@D)/inputs.d

.PHONY: all card clean
.SECONDARY:

all: $(JOBS:%=$(OUT)/%/checked)

$(OUT)/%/job.json: %.toml Makefile
	$(COMPILE)

$(OUT)/%/job.json: %.stl Makefile
	$(COMPILE)

$(OUT)/%/checked: $(OUT)/%/job.json
	$(STL2GCODE) check $(@D)
	touch $@

-include $(JOBS:%=$(OUT)/%/inputs.d)

# Old sheets go first, so that a job that has shrunk leaves none behind to be cut by mistake.
card: all
	test -d "$(CARD)"
	for job in $(JOBS); do \
	    mkdir -p "$(CARD)/$$job" && rm -f "$(CARD)/$$job"/sheet-*.ngc && \
	    cp $(OUT)/$$job/sheet-*.ngc "$(CARD)/$$job/" || exit 1; \
	done

clean:
	rm -rf $(JOBS:%=$(OUT)/%)
