# The files of the five stages, the other routes, and the tables of the fit. All filters read standard input, so that
# the name of OUT stays out of the history.

# $(call shipped,STAGE,PAIR): the files in FROM.
shipped = $(or $(sort $(wildcard $(FROM)/$1-$2.tsv $(FROM)/$1-$2-*.tsv)),$(error $(FROM) has no $1-$2.tsv))

integrals = $(if $(FROM),$(call shipped,integral,$1),$(OUT)/integral-$1.tsv)
stresses = $(if $(FROM),$(call shipped,stress,$1),$(call samples,stress,$1))

integral_files := $(if $(FROM),,$(if $(filter lambda,$(METHOD)),$(PAIRS:%=$(OUT)/integral-%.tsv)))
force_files := $(if $(by_stress),,$(PAIRS:%=$(OUT)/force-%.tsv))
theta_files := $(if $(by_stress),,$(PAIRS:%=$(OUT)/theta-%.tsv))
fit_file := $(if $(fields),,$(if $(is_our_fit),$(OUT)/fit.txt))
results += $(integral_files) $(force_files) $(theta_files) $(fit_file)

# The energy route takes the place of stage 2, and the stress route that of stages 2 to 4.
from_known = $(call print_samples,known,$1) | $(LAMBDA_INTEGRATE) $(INTEGRATE_FLAGS)
from_energies = $(call print_samples,energy,$1) | $(BETA_INTEGRATE) --known $(OUT)/known-$1.tsv
from_stresses = $(if $(FROM),cat $(call stresses,$1),$(call print_samples,stress,$1)) | $(STRESS_THETA)
energy_route = $(if $(FROM),,$(call stage,$(OUT)/known-$1.tsv,$(call samples,known,$1),from_known,$1) \
	$(call stage,$(OUT)/integral-$1.tsv,$(OUT)/known-$1.tsv $(call samples,energy,$1),from_energies,$1))
stress_route = $(call stage,$(OUT)/theta-$1.tsv,$(call stresses,$1),from_stresses,$1)
$(foreach pair,$(PAIRS),$(call $(METHOD)_route,$(pair)))

# The fit with the name $1; the main one has none.
reads_force = $(and $(filter best shift,$(call setting,ANSATZ,$1)),$(filter-out stress,$(METHOD)))
fit_inputs = $(foreach pair,$(call setting,PAIRS,$1),$(OUT)/$(if $(call reads_force,$1),force,theta)-$(pair).tsv)
fit_options = --ansatz $(call setting,ANSATZ,$1) $(if $(and $(word 2,$(ASPECT)),$(filter-out best,$(call setting,ANSATZ,$1))),--aspect) $(call setting,FIT_FLAGS,$1)
fit_command = $(COLLAPSE_FIT) $(call fit_options,$1)
fit = cat $(call fit_inputs,$1) | $(call fit_command,$1)
fit_parameters = $(call fit,$1) --print parameters

# One fit gives all the tables. Another program in the place of ours is asked for each, and owes no budget.
view = $(if $(is_our_fit),awk '!NF { gaps++ } NF && gaps == $(gaps_before_$1)' $(OUT)/fit.txt,$(call fit,) --print $1)
view_inputs = $(if $(is_our_fit),$(OUT)/fit.txt,$(call fit_inputs,))
gaps_before_points := 0
gaps_before_curve := 2
gaps_before_parameters := 4
gaps_before_budget := 6
gaps_before_covariance := 8
gaps_before_corrections := 10
referee_views = $(and $(is_our_fit),$(filter best,$(ANSATZ)),covariance corrections)
budget_table = $(if $(is_our_fit),$(OUT)/budget.tsv)

# The planner knows the best next run. Where it cannot plan, the summary does without.
advise = $(if $(and $(is_our_fit),$(filter best,$(ANSATZ)),$(if $(was_planned)$(family),,yes)), \
	cat $(call fit_inputs,) | plan-runs --print advice $(PLAN_FLAGS) 2>/dev/null || :;)
summarise = text=$$({ cat $(OUT)/parameters.tsv $(budget_table); $(advise) } | study-summary $(if $(was_planned),--planned)) && \
	echo "$$text" && echo "$$text" >&2
gather = cat $(PAIRS:%=$(OUT)/theta-%.tsv) | awk 'NR == 1 || $$1 != "model"'

ifneq ($(fields),)
$(call stage,$(OUT)/theta.tsv,$(PAIRS:%=$(OUT)/theta-%.tsv),gather)
TABLES = $(OUT)/theta.tsv
else
$(if $(is_our_fit),$(call stage,$(budget_table),$(view_inputs),view,budget))
$(foreach name,$(referee_views),$(call stage,$(OUT)/$(name).tsv,$(view_inputs),view,$(name)))
$(call stage,$(OUT)/parameters.tsv,$(view_inputs),view,parameters)
$(call stage,$(OUT)/theta.tsv,$(view_inputs),view,points)
$(call stage,$(OUT)/curve.tsv,$(view_inputs),view,curve)
$(foreach name,$(FITS),$(call stage,$(OUT)/parameters-$(name).tsv,$(call fit_inputs,$(name)),fit_parameters,$(name)))
$(call stage,$(OUT)/summary.txt,$(OUT)/parameters.tsv $(budget_table),summarise)
# A planned pair may have only a few temperatures, which give no curve of its own; nor is there one for a family.
TABLES = $(addprefix $(OUT)/,$(if $(was_planned)$(family),,$(PAIRS:%=theta-%.tsv)) parameters.tsv theta.tsv curve.tsv $(referee_views:%=%.tsv) $(FITS:%=parameters-%.tsv) summary.txt)
endif

# For the check before the sampling.
filter_commands = $(call quote,$(LAMBDA_INTEGRATE) $(INTEGRATE_FLAGS)) $(call quote,$(FORCE_DIFF) $(FORCE_FLAGS)) \
	$(call quote,$(THETA_INVERT) $(INVERT_FLAGS)) $(call quote,$(call fit_command,)) \
	$(foreach name,$(FITS),$(call quote,$(call fit_command,$(name))))

# For claim-folder, which removes the results of stages that these settings have dropped.
export CASIMIR_RESULTS = $(notdir $(results))
export CASIMIR_PAIRS := $(PAIRS)
export CASIMIR_PHYSICS := $(strip $(if $(FROM),FROM $(FROM),$(MODEL) $(BC) $(N) $(QUARTIC) $(filter --D%,$(subst --D ,--D=,$(couplings))) $(JS:%=--Js=%) $(fields) $(family)))
