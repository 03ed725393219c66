# Small Ising films between like and opposite walls, in about a minute on two cores.

HERE := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
include $(HERE)/common.mk
.DEFAULT_GOAL := all
OUT ?= demo
$(call check_name,OUT)

# Seconds for each pair, so that the demo takes as long on any machine. Films this thin need the shift ansatz.
TIMES ?= MAX_TIME_8x48=7 MAX_TIME_10x60=18 MAX_TIME_12x72=35
SMALL = MODEL=ising K0=2 ANSATZ=shift FIT_FLAGS=--analytic L="8 10 12" MAX_TIME=10 $(TIMES) CHECKPOINT=no
walls_pp = BC=++
# Further below Tc, the interface between opposite walls is too slow for so short a run.
walls_pm = BC=+- Y=-4.5,-4,-3.5,-3:2:21,2.5,3,3.5,4,5,6,8,10

$(OUT)/%/curve.tsv: FORCE
	@+$(MAKE) --no-print-directory -f $(HERE)/casimir.mk $(SMALL) $(walls_$*) OUT=$(@D) all

draw = LC_ALL=C.UTF-8 FOLDER=$(OUT) $(GNUPLOT) "$$CASIMIR_PIPELINES/demo.gp"
$(call stage,$(OUT)/demo.png,$(OUT)/pp/curve.tsv $(OUT)/pm/curve.tsv $(HERE)/demo.gp,draw)

summary = awk -v walls=$2 '{ shown[$$1] = sprintf("%.2f +- %.2f", $$2, $$3) } END { \
	printf "  %s walls:  theta(0) = %s,  peak %s at x = %s\n", \
	walls, shown["theta0"], shown["theta_peak"], shown["x_peak"] }' $(OUT)/$1/parameters.tsv

all: $(OUT)/demo.png
	@TERMINAL=dumb $(draw)
	@$(call summary,pp,++)
	@$(call summary,pm,+-)
	@echo "  The picture is $<"
