# A study that plans itself. run-rounds samples into OUT/rounds, and the usual stages then read that folder as FROM.

$(if $(FROM)$(fields)$(filter-out lambda,$(METHOD)),$(error BUDGET and GOAL go with METHOD=lambda, and not with FROM, a field, a weak wall or a pattern))
idle := $(filter L ASPECT PAIRS SWEEPS MAX_TIME TARGET_ERROR JOBS,$(given))
$(if $(idle),$(warning with BUDGET or GOAL the plan chooses the runs, so these have no effect: $(idle)))

K0 ?= $(if $(filter free,$(BC)),1,$(if $(filter-out periodic,$(BC)),2))
LAMBDA ?= $(if $(filter xy phi4,$(MODEL)),gauss:6,gauss:8)

export CASIMIR_BUDGET := $(shell awk 'BEGIN { print $(or $(BUDGET),3600) * $(SCALE) }')
export CASIMIR_GOAL := $(GOAL)
export CASIMIR_SEED := $(SEED)
export CASIMIR_Y := $(Y)
export CASIMIR_NU := $(if $(filter 1,$(LY)),1,$(if $(filter phi4-3 phi4-4,$(MODEL)-$(N)),0.75,0.65))
export CASIMIR_SAMPLER := $(strip $(MC_SAMPLE) --model $(MODEL) --bc $(BC) $(call option,--Ly,$(LY)) $(call option,--k0,$(K0)) \
	$(if $(filter phi4,$(MODEL)),$(call option,--N,$(N)) $(call option,--quartic,$(QUARTIC))) --lambda $(LAMBDA) $(SAMPLE_FLAGS))
export CASIMIR_INTEGRATE := $(strip $(LAMBDA_INTEGRATE) $(INTEGRATE_FLAGS))
export CASIMIR_SUBTRACT := $(strip $(FORCE_DIFF) $(FORCE_FLAGS))
export CASIMIR_PLANNER := $(strip $(PLAN_RUNS) --aim $(AIM) $(PLAN_FLAGS))
export CASIMIR_CHECKPOINT := $(CHECKPOINT)

dry_run = $(findstring n,$(firstword -$(MAKEFLAGS)))
goals := $(filter-out help estimate,$(or $(MAKECMDGOALS),all))
.PHONY: rounds results estimate $(goals)
rounds:
	@"$$CASIMIR_PIPELINES/preflight" $(call quote,$(if $(filter all %.png %.pdf %.svg,$(goals)),$(GNUPLOT))) '' \
		"$$CASIMIR_INTEGRATE" "$$CASIMIR_SUBTRACT" $(call quote,$(COLLAPSE_FIT) --ansatz $(ANSATZ) $(FIT_FLAGS))
	@$(claim)
	@+$(if $(dry_run),:) exec "$$CASIMIR_PIPELINES/run-rounds" $(OUT)/rounds '$(MAKE)' $(ENGINE) $(ENGINE_FLAGS)

results: rounds
	@+$(if $(dry_run),:) $(MAKE) --no-print-directory -f $(firstword $(MAKEFILE_LIST)) BUDGET= GOAL= FROM=$(OUT)/rounds OUT=$(OUT) \
		PAIRS="$$(ls $(OUT)/rounds | sed -n 's/^integral-\([0-9x]*\)-.*tsv$$/\1/p' | sort -nu -t x -k 1,1 -k 2,2 | xargs)" $(goals)
$(goals): results ;

estimate:
	@echo 'with BUDGET or GOAL, run a small budget first; plan-runs --print forecast then tells what more time would buy' >&2; false
