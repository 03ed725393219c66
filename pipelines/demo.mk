# Small films of the improved model, between like and opposite walls, in about a minute on two cores.

HERE := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
include $(HERE)/common.mk
.DEFAULT_GOAL := all
OUT ?= demo
$(call check_name,OUT)

# Seconds for each pair, so that the demo takes as long on any machine.
TIMES ?= MAX_TIME_6x36=6 MAX_TIME_8x48=14 MAX_TIME_12x72=35
SMALL = MODEL=blume-capel L="6 8 12" MAX_TIME=10 $(TIMES) CHECKPOINT=no
walls_pp = BC=++ Y=-2,-1.5,-1.1,-0.8:2.4:17,2.7:4.2:6,4.6,5,5.5,6,7,8
# Further below Tc, the interface between opposite walls is too slow for so short a run.
walls_pm = BC=+- LAMBDA=gauss:8 Y=-3,-2.6,-2.2:1:17,1.3:2.5:5,3,3.5,4,5,6,8

$(OUT)/%/curve.tsv: FORCE
	@+$(MAKE) --no-print-directory -f $(HERE)/casimir.mk $(SMALL) $(walls_$*) OUT=$(@D) all

draw = LC_ALL=C.UTF-8 FOLDER=$(OUT) $(GNUPLOT) "$$CASIMIR_PIPELINES/demo.gp" | cat
$(call stage,$(OUT)/demo.png,$(OUT)/pp/curve.tsv $(OUT)/pm/curve.tsv $(HERE)/demo.gp,draw)

all: $(OUT)/demo.png
	@TERMINAL=dumb $(draw)
	@echo "  ++ walls:$$(head -n 1 $(OUT)/pp/summary.txt)"
	@echo "  +- walls:$$(head -n 1 $(OUT)/pm/summary.txt)"
	@echo "  The picture is $<"
