# The jobs of mc-sample. One is named KIND-PAIR-NUMBER, and has the seed SEED followed by the four digits of NUMBER.

KINDS := $(if $(filter energy,$(METHOD)),known energy,$(if $(filter stress,$(METHOD)),stress,slope))
job_numbers := $(shell seq -f %04g $(JOBS))
job_names := $(if $(FROM),,$(foreach kind,$(KINDS),$(foreach pair,$(PAIRS),$(job_numbers:%=$(kind)-$(pair)-%))))
part = $(word $1,$(subst -, ,$2))
thickness = $(firstword $(subst x, ,$1))
thicknesses = $1,$(shell echo $$((2 * $1)))$(if $(fields),$(shell echo ,$$((4 * $1))))
width = $(lastword $(subst x, ,$1))

K0 ?= $(cheapest_layer)

# A thin film cannot reach the coldest of the default temperatures if nu is large, as it is for strips.
reachable = $(filter-out all,$(word 4,$(call fixed_run,$(subject) $(released_nu) -L $(call thickness,$1) --y $(Y))))
temperatures = $(or $(if $(y_is_default),$(call reachable,$1)),$(call as_list,$(Y)))

# What a job of each kind computes, for the pair $2.
films = --model $(MODEL) --bc $(BC) -L $(call thicknesses,$(call thickness,$1)) $(if $(RHO),,--Lx $(call width,$1)) \
	$(call option,--Ly,$(LY)) $(call option,--k0,$(K0)) $(fields) $(family) $(couplings)
slope_points = --y $(call temperatures,$2) $(call option,--lambda,$(LAMBDA))
known_points = --y $(KNOWN_Y) $(call option,--lambda,$(LAMBDA))
energy_points = --y $(call temperatures,$2) --measure energy
stress_points = --y $(call temperatures,$2) --measure stress
physics = $(strip $(call films,$2) $($1_points) $(call option,--warmup,$(call for_pair,WARMUP,$2)) $(SAMPLE_FLAGS))

# How long it runs. A pair's own value wins, unless it is in a file and the general one is on the command line.
for_pair = $(if $(filter command:file,$(firstword $(origin $1)):$(origin $1_$2)),$($1),$(call setting,$1,$2))
scaled = $(if $1,$(word 2,$(call fixed_run,$(subject) -L 4 --y 0 --sweeps $(call quote,$1) --scale $(SCALE))))
statistics = $(call option,--sweeps,$(call scaled,$(call for_pair,SWEEPS,$2))) \
	$(call option,--max-time,$(call for_pair,MAX_TIME,$2)) \
	$(if $(filter-out energy stress,$1),$(call option,--target-error,$(call for_pair,TARGET_ERROR,$2)))

# A checkpoint is named after the physics, so that more sweeps find it and other physics does not.
key = $(firstword $(shell echo $(call quote,$(call physics,$1,$2) $(SEED)) | cksum))
include $(HERE)/rules/released.mk

define describe_jobs
arguments_$1_$2 := $$(strip $$(call physics,$1,$2) $$(call statistics,$1,$2))
key_$1_$2 := $$(call key,$1,$2)
endef
$(if $(job_names),$(foreach kind,$(KINDS),$(foreach pair,$(PAIRS),$(eval $(call describe_jobs,$(kind),$(pair))))))

of_job = $($1_$(call part,1,$2)_$(call part,2,$2))
sample_file = $(OUT)/samples/$1.tsv
arguments = $(call of_job,arguments,$1)
job_number = $(call part,3,$1)
sample_extras = $(strip $(call option,--threads,$(THREADS)) \
	$(if $(filter yes,$(CHECKPOINT)),--checkpoint $(call sample_file,$1).$(call of_job,key,$1).checkpoint))

# The files of one kind and pair; and a command that prints them, which stays short however many there are.
samples = $(job_numbers:%=$(OUT)/samples/$1-$2-%.tsv)
print_samples = seq -f $(OUT)/samples/$1-$2-%04g.tsv $(JOBS) | xargs cat

is_due = $(if $(wildcard $(call sample_file,$1)),$(call is_stale,$(call sample_file,$1),$(call sample_command,$1)),missing)
due_jobs := $(foreach job,$(job_names),$(if $(call is_due,$(job)),$(job)))
due_samples := $(due_jobs:%=$(OUT)/samples/%.tsv)

# The planner refuses a Js that gives no curve, as the fit would in the end.
dry_runs = $(if $(is_our_sampler),$(foreach job,$(filter %-0001,$(due_jobs)),$(call quote,mc-sample --dry-run $(call arguments,$(job))))) \
	$(if $(and $(JS),$(is_our_fit),$(if $(fields),,yes)),$(call quote,plan-runs --budget 1 $(subject) --y 0))

# Before the first job: check all jobs and the later stages, and say what will be done.
.PHONY: begin estimate
begin:
	@$(call preflight,$(filter_commands) $(dry_runs))
	@$(claim)
	@echo $(call quote,  $(MODEL) $(BC) by the $(METHOD) route at y = $(Y); $(if $(fields),with $(fields),fit: $(ANSATZ)); into $(OUT))
	@$(foreach pair,$(PAIRS),echo $(call quote,  pair $(pair): $(JOBS) x $(strip $(call statistics,$(firstword $(KINDS)),$(pair))));)
	@echo "  $(words $(due_jobs)) of $(words $(job_names)) jobs to run; the target estimate says how long they take"
	@$(hints)
	@rm -rf $(OUT)/samples/.progress && mkdir -p $(OUT)/samples/.progress

estimate: ## make a short pilot, and print the time, the memory and the error to expect
	@$(if $(job_names),,echo 'nothing is sampled with FROM' >&2; exit 1;) tables=$$($(foreach job,$(filter %-0001,$(job_names)), \
		echo '# pair $(job:-0001=)' && bash -c $(call quote,$(call sample_command,$(job)) --threads 1 --estimate) &&) :) && \
		echo "$$tables" | study-summary --estimate $(JOBS)

ifeq ($(ENGINE),make)
start := begin
run_job = @CASIMIR_PROGRESS=$(OUT)/samples/.progress CASIMIR_JOBS=$(words $(due_jobs)) exec "$$CASIMIR_PIPELINES/scripts/run-stage" \
	$@ $(call quote,$(command)) $(call quote,$(call sample_extras,$*))
else
# Another engine gets all the jobs at once, in a file with the three arguments of run-stage on each line.
tab := $(subst ,,	)
job_line = $(call sample_file,$1)$(tab)$(call sample_command,$1)$(tab)$(call sample_extras,$1)
write_jobs = $(file >$1)$(foreach job,$(due_jobs),$(file >>$1,$(call job_line,$(job))))

.PHONY: dispatch
dispatch: | begin
	$(if $(dry_run),,$(call write_jobs,$(OUT)/samples/jobs))
	@exec "$$CASIMIR_PIPELINES/scripts/dispatch" $(ENGINE) $(OUT)/samples/jobs $(THREADS) $(ENGINE_FLAGS)
start := dispatch
run_job = @test -s $@ || { echo "$@: its job did not finish; run make again to resume it" >&2; exit 1; }
endif
