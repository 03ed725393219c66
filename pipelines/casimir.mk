# From lattices to a scaling function, one file per stage.
#
#   make -j2 -f casimir.mk MODEL=blume-capel BC=++ L="6 8 12" OUT=dir
#   make -f casimir.mk help

HERE := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
ifeq ($(wildcard $(HERE)/common.mk),)
$(error cannot find common.mk beside this file: Make cannot take a path with spaces; reach it by a symbolic link or a relative path)
endif
.DEFAULT_GOAL := all

# The variables, and their defaults.
include $(HERE)/common.mk $(HERE)/settings.mk

# plan-runs         rounds/plan-ROUND.tsv
ifneq ($(BUDGET)$(GOAL),)
include $(HERE)/budget.mk
else

# mc-sample         samples/KIND-PAIR-JOB.tsv
include $(HERE)/sampling.mk

# lambda-integrate  integral-PAIR.tsv
# force-diff        force-PAIR.tsv
# theta-invert      theta-PAIR.tsv
# collapse-fit      parameters.tsv  curve.tsv  theta.tsv
include $(HERE)/analysis.mk

# gnuplot           theta.png  theta.pdf  theta.svg
include $(HERE)/figures.mk

# For claim-folder, which removes the results of stages that these settings have dropped.
export CASIMIR_RESULTS = $(notdir $(results))
export CASIMIR_PAIRS := $(PAIRS)
export CASIMIR_PHYSICS := $(strip $(if $(FROM),FROM $(FROM),$(MODEL) $(BC) $(N) $(QUARTIC) $(fields) $(family)))

.PHONY: tables
all: tables $(FIGURES) ## the tables and the figures
tables: $(TABLES) ## stop before the figure
ifneq ($(abspath $(OUT)),$(CURDIR))
.PHONY: theta.png theta.pdf theta.svg
theta.png theta.pdf theta.svg: %: $(OUT)/% ## the figure, in that format
endif
endif

.PHONY: help
help: ## this list
	@"$$CASIMIR_PIPELINES/help"
