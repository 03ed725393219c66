# The filters, for each pair, and the fits. All read standard input, so that the name of OUT stays out of the history.

# $(call shipped,STAGE,PAIR): the files in FROM.
shipped = $(or $(sort $(wildcard $(FROM)/$1-$2.tsv $(FROM)/$1-$2-*.tsv)),$(error $(FROM) has no $1-$2.tsv))

integrals = $(if $(FROM),$(call shipped,integral,$1),$(OUT)/integral-$1.tsv)
stresses = $(if $(FROM),$(call shipped,stress,$1),$(call samples,stress,$1))

from_slopes = $(call print_samples,slope,$1) | $(LAMBDA_INTEGRATE) $(INTEGRATE_FLAGS)
from_known = $(call print_samples,known,$1) | $(LAMBDA_INTEGRATE) $(INTEGRATE_FLAGS)
from_energies = $(call print_samples,energy,$1) | $(BETA_INTEGRATE) --known $(OUT)/known-$1.tsv
from_stresses = $(if $(FROM),cat $(call stresses,$1),$(call print_samples,stress,$1)) | $(STRESS_THETA)
subtract = cat $(call integrals,$1) | $(FORCE_DIFF) $(FORCE_FLAGS)
invert = $(THETA_INVERT) $(if $(fields),--ladder) $(INVERT_FLAGS) <$(OUT)/force-$1.tsv

# The stages of each route, for the pair $1.
lambda_integral = $(call stage,$(OUT)/integral-$1.tsv,$(call samples,slope,$1),from_slopes,$1)
energy_integral = $(call stage,$(OUT)/known-$1.tsv,$(call samples,known,$1),from_known,$1) \
	$(call stage,$(OUT)/integral-$1.tsv,$(OUT)/known-$1.tsv $(call samples,energy,$1),from_energies,$1)
by_integrals = $(if $(FROM),,$(call $(METHOD)_integral,$1)) \
	$(call stage,$(OUT)/force-$1.tsv,$(call integrals,$1),subtract,$1) \
	$(call stage,$(OUT)/theta-$1.tsv,$(OUT)/force-$1.tsv,invert,$1)
by_stress = $(call stage,$(OUT)/theta-$1.tsv,$(call stresses,$1),from_stresses,$1)

$(foreach pair,$(PAIRS),$(call $(if $(filter stress,$(METHOD)),by_stress,by_integrals),$(pair)))

# The fit with the name $1; the main one has none.
reads_force = $(and $(filter best shift,$(call setting,ANSATZ,$1)),$(filter-out stress,$(METHOD)))
fit_inputs = $(foreach pair,$(call setting,PAIRS,$1),$(OUT)/$(if $(call reads_force,$1),force,theta)-$(pair).tsv)
fit_command = $(COLLAPSE_FIT) --ansatz $(call setting,ANSATZ,$1) $(if $(and $(word 2,$(ASPECT)),$(filter-out best,$(call setting,ANSATZ,$1))),--aspect) $(call setting,FIT_FLAGS,$1)
fit = cat $(call fit_inputs,$1) | $(call fit_command,$1)
fit_parameters = $(call fit,$1) --print parameters
# One of the three tables is enough to show the fit's warnings. A failure shows them all.
fit_quietly = { messages=$$($(call fit,) --print $1 2>&1 >&3) || { echo "$$messages" >&2; false; }; } 3>&1

summarise = text=$$("$$CASIMIR_PIPELINES/summary" <$(OUT)/parameters.tsv) && echo "$$text" && echo "$$text" >&2
gather = cat $(PAIRS:%=$(OUT)/theta-%.tsv) | awk 'NR == 1 || $$1 != "model"'

ifneq ($(fields),)
$(call stage,$(OUT)/theta.tsv,$(PAIRS:%=$(OUT)/theta-%.tsv),gather)
TABLES = $(OUT)/theta.tsv
else
$(call stage,$(OUT)/parameters.tsv,$(call fit_inputs,),fit_parameters)
$(call stage,$(OUT)/theta.tsv,$(call fit_inputs,),fit_quietly,points)
$(call stage,$(OUT)/curve.tsv,$(call fit_inputs,),fit_quietly,curve)
$(foreach name,$(FITS),$(call stage,$(OUT)/parameters-$(name).tsv,$(call fit_inputs,$(name)),fit_parameters,$(name)))
$(call stage,$(OUT)/summary.txt,$(OUT)/parameters.tsv,summarise)
TABLES = $(addprefix $(OUT)/,$(PAIRS:%=theta-%.tsv) parameters.tsv theta.tsv curve.tsv $(FITS:%=parameters-%.tsv) summary.txt)
endif

# For the check before the sampling.
filter_commands = $(call quote,$(LAMBDA_INTEGRATE) $(INTEGRATE_FLAGS)) $(call quote,$(FORCE_DIFF) $(FORCE_FLAGS)) \
	$(call quote,$(THETA_INVERT) $(INVERT_FLAGS)) $(call quote,$(call fit_command,)) \
	$(foreach name,$(FITS),$(call quote,$(call fit_command,$(name))))
