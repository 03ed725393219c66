# The jobs of mc-sample. One is named KIND-PAIR-NUMBER, and has the seed SEED followed by the four digits of NUMBER.

KINDS := $(if $(filter energy,$(METHOD)),known energy,$(if $(filter stress,$(METHOD)),stress,slope))
job_numbers := $(shell seq -f %04g $(JOBS))
job_names := $(if $(FROM),,$(foreach kind,$(KINDS),$(foreach pair,$(PAIRS),$(job_numbers:%=$(kind)-$(pair)-%))))
part = $(word $1,$(subst -, ,$2))
thickness = $(firstword $(subst x, ,$1))
thicknesses = $1,$(shell echo $$((2 * $1)))$(if $(fields),$(shell echo ,$$((4 * $1))))
width = $(lastword $(subst x, ,$1))

# The layer that comes loose is the cheapest that the walls allow, or else the middle one. A new folder is marked with
# the cheap layers. One that lacks a mark was begun without that layer, and goes on so. A sampler of the user's own may
# not know the option.
layer_marks := $(addprefix $(OUT)/samples/.layer-,1 1-at-wall 2 last)
layer_marks := $(if $(wildcard $(OUT)/samples/*),$(wildcard $(layer_marks)),$(layer_marks))
cheapest_layer := $(and $(is_our_sampler),$(call first_layer,$(filter $(patsubst .layer-%,%,$(notdir $(layer_marks))),$(allowed_layers))))
K0 ?= $(cheapest_layer)

# A thin film cannot reach the coldest of the default temperatures if nu is large, as it is for strips and for N > 2.
large_nu := $(if $(filter 1,$(LY)),1,$(if $(filter phi4-3 phi4-4,$(MODEL)-$(N)),0.75))
temperatures = $(if $(and $(y_is_default),$(large_nu)),$(shell $(call quote,$(CASIMIR_PIPELINES)/reachable) $(Y) $(call thickness,$1) $(large_nu)),$(Y))

# What a job of each kind computes, for the pair $2.
films = --model $(MODEL) --bc $(BC) -L $(call thicknesses,$(call thickness,$1)) --Lx $(call width,$1) \
	$(call option,--Ly,$(LY)) $(call option,--k0,$(K0)) $(fields) $(family) \
	$(if $(filter phi4,$(MODEL)),$(call option,--N,$(N)) $(call option,--quartic,$(QUARTIC)))
slope_points = --y $(call temperatures,$2) $(call option,--lambda,$(LAMBDA))
known_points = --y $(KNOWN_Y) $(call option,--lambda,$(LAMBDA))
energy_points = --y $(call temperatures,$2) --measure energy
stress_points = --y $(call temperatures,$2) --measure stress
physics = $(call films,$2) $($1_points) $(call option,--warmup,$(call for_pair,WARMUP,$2)) $(SAMPLE_FLAGS)

# How long it runs. A pair's own value wins, unless it is in a file and the general one is on the command line.
for_pair = $(if $(filter command:file,$(firstword $(origin $1)):$(origin $1_$2)),$($1),$(call setting,$1,$2))
scaled = $(if $1,$(shell awk -v n=$(call quote,$1) 'BEGIN { n *= $(SCALE); printf "%.0f", n < 32 ? 32 : n }'))
statistics = $(call option,--sweeps,$(call scaled,$(call for_pair,SWEEPS,$2))) \
	$(call option,--max-time,$(call for_pair,MAX_TIME,$2)) \
	$(if $(filter-out energy stress,$1),$(call option,--target-error,$(call for_pair,TARGET_ERROR,$2)))

# A checkpoint is named after the physics, so that more sweeps find it and other physics does not.
define describe_jobs
arguments_$1_$2 := $$(strip $$(call physics,$1,$2) $$(call statistics,$1,$2))
key_$1_$2 := $$(firstword $$(shell echo $$(call quote,$$(strip $$(call physics,$1,$2) $$(SEED))) | cksum))
endef
$(foreach kind,$(KINDS),$(foreach pair,$(PAIRS),$(eval $(call describe_jobs,$(kind),$(pair)))))

of_job = $($1_$(call part,1,$2)_$(call part,2,$2))
sample_file = $(OUT)/samples/$1.tsv
sample_command = $(MC_SAMPLE) $(call of_job,arguments,$1) --seed $(SEED)$(call part,3,$1)
sample_extras = $(strip $(call option,--threads,$(THREADS)) \
	$(if $(filter yes,$(CHECKPOINT)),--checkpoint $(call sample_file,$1).$(call of_job,key,$1).checkpoint))

# The files of one kind and pair; and a command that prints them, which stays short however many there are.
samples = $(job_numbers:%=$(OUT)/samples/$1-$2-%.tsv)
print_samples = seq -f $(OUT)/samples/$1-$2-%04g.tsv $(JOBS) | xargs cat

is_due = $(if $(wildcard $(call sample_file,$1)),$(call is_stale,$(call sample_file,$1),$(call sample_command,$1)),missing)
due_jobs := $(foreach job,$(job_names),$(if $(call is_due,$(job)),$(job)))
due_samples := $(due_jobs:%=$(OUT)/samples/%.tsv)

# Before the first job: check the later stages, and say what will be done.
.PHONY: begin estimate
goals := $(or $(MAKECMDGOALS),all)
needs_xi0 = $(and $(filter-out $(addprefix $(OUT)/,samples/% known-% integral-% force-%),$(goals)), \
	$(is_our_sampler),$(if $(fields)$(filter %L,$(PATTERN)),,yes), \
	$(if $(findstring --xi0,$(SAMPLE_FLAGS) $(FORCE_FLAGS) $(INVERT_FLAGS) $(FIT_FLAGS) $(STRESS_THETA) $(COLLAPSE_FIT)),,yes))
constants_probe = mc-sample --sweeps 32 --warmup 0 $(call films,4x4) --x 0 --Ly $(if $(filter 1,$(LY)),1,4) --k0 2 $(SAMPLE_FLAGS)
begin:
	@"$$CASIMIR_PIPELINES/preflight" $(call quote,$(if $(filter all %.png %.pdf %.svg,$(goals)),$(GNUPLOT))) \
		$(call quote,$(if $(needs_xi0),$(constants_probe))) $(filter_commands)
	@$(claim)
	@echo $(call quote,  $(MODEL) $(BC) by the $(METHOD) route at y = $(Y); $(if $(fields),with $(fields),fit: $(ANSATZ)); into $(OUT))
	@$(foreach pair,$(PAIRS),echo $(call quote,  pair $(pair): $(JOBS) x $(strip $(call statistics,$(firstword $(KINDS)),$(pair))));)
	@echo "  $(words $(due_jobs)) of $(words $(job_names)) jobs to run; the target estimate says how long they take"
	@rm -rf $(OUT)/samples/.progress && mkdir -p $(OUT)/samples/.progress $(if $(layer_marks),&& touch $(layer_marks))

estimate: ## make a short pilot, and print the time, the memory and the error to expect
	@"$$CASIMIR_PIPELINES/estimate" $(JOBS) $(foreach kind,$(KINDS),$(foreach pair,$(PAIRS), \
		$(kind)-$(pair) $(call quote,$(call sample_command,$(kind)-$(pair)-0001))))

ifeq ($(ENGINE),make)
$(due_samples): $(OUT)/samples/%.tsv: FORCE | begin
	@CASIMIR_PROGRESS=$(OUT)/samples/.progress CASIMIR_JOBS=$(words $(due_jobs)) exec "$$CASIMIR_PIPELINES/run-stage" \
		$@ $(call quote,$(call sample_command,$*)) $(call quote,$(call sample_extras,$*))
else
# Another engine gets all the jobs at once, in a file with the three arguments of run-stage on each line.
tab := $(subst ,,	)
job_line = $(call sample_file,$1)$(tab)$(call sample_command,$1)$(tab)$(call sample_extras,$1)
write_jobs = $(file >$1)$(foreach job,$(due_jobs),$(file >>$1,$(call job_line,$(job))))

.PHONY: dispatch
dispatch: | begin
	$(if $(findstring n,$(firstword -$(MAKEFLAGS))),,$(call write_jobs,$(OUT)/samples/jobs))
	@exec "$$CASIMIR_PIPELINES/dispatch" $(ENGINE) $(OUT)/samples/jobs $(THREADS) $(ENGINE_FLAGS)
$(due_samples): dispatch
	@test -s $@ || { echo "$@: its job did not finish; run make again to resume it" >&2; exit 1; }
endif
