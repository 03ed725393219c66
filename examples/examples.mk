# The shipped results. README.md here describes them.

.PHONY: examples constants best surface wall-family spheres update-examples
BEST := $(patsubst examples/%/,%,$(wildcard examples/best/*/))
SHIPPED := $(addprefix paper/,$(STUDIES) ising-periodic) $(IMPROVED_STUDIES:%=improved/%) strip
SCRIPTED := best boundaries aspect-ratio colloid derjaguin spheres measurement helium virial surface field-map weak-wall stripes transfer-matrix aspect energy
FAMILIES := weak-wall stripes aspect-ratio
EXAMPLES_OUT ?= $(BUILD)/examples

from_shipped = FROM=examples/$1 OUT=$(EXAMPLES_OUT)/$1

examples: $(addprefix example-,$(BEST) $(SHIPPED) $(SCRIPTED)) ## redo every table and figure from the shipped samples, in build/examples

constants: all ## measure the models' constants anew from their shipped profiles, and build them into the fit
	@for model in examples/constants/*/; do cat $$model*.tsv | $(BUILD)/bin/model-constants 2>/dev/null || exit; done >$(BUILD)/constants.tsv
	@awk '!/^#/ && !seen[$$0]++' $(BUILD)/constants.tsv >lib/constants/installed.tsv
	@+$(MAKE) --no-print-directory all

best: $(BEST:%=example-%) ## refit the best curves from their shipped samples, and build them into theta-theory
	@for curve in $(BEST); do cp $(EXAMPLES_OUT)/$$curve/parameters.tsv examples/$$curve && \
		cp $(EXAMPLES_OUT)/$$curve/curve.tsv lib/curves/installed/$${curve#best/}.tsv || exit; done
	@+$(MAKE) --no-print-directory all

# Each installs its family, and keeps the units and the checks of theta-family beside the samples.
install_family = for table in units checks; do $(BUILD)/bin/theta-family --print $$table $2 | grep -v '^\#' >examples/$1/$$table.tsv || exit; done; \
	$(BUILD)/bin/theta-family $2 >$(BUILD)/family.tsv && grep -v '^\#' $(BUILD)/family.tsv >lib/curves/installed/$3.tsv

surface: all ## refit the rays off the critical composition, and build their surface into theta-theory
	@rm -rf $(EXAMPLES_OUT)/rays
	@+$(pipeline) pipelines/ising-rays.mk $(call from_shipped,surface) OUT=$(EXAMPLES_OUT)/rays tables
	@$(call install_family,surface,--bulk examples/surface/bulk.tsv $(EXAMPLES_OUT)/rays/curve.tsv lib/curves/installed/ising-pp.tsv,ising-rays)
	@+$(MAKE) --no-print-directory all

wall-family: example-weak-wall ## refit the walls of any strength, and build them into theta-theory
	@$(call install_family,weak-wall,$(EXAMPLES_OUT)/weak-wall/curve.tsv $(addprefix lib/curves/installed/ising-,pm.tsv po.tsv pp.tsv),ising-walls)
	@+$(MAKE) --no-print-directory all

spheres: example-spheres ## refit the spheres, and build their force into the tools for experiments
	@cp $(EXAMPLES_OUT)/spheres/fit lib/spheres/installed.tsv
	@+$(MAKE) --no-print-directory all

# The pipeline does not know when a tool has changed, so each starts from an empty folder.
$(BEST:%=example-%): example-%: all
	@rm -rf $(EXAMPLES_OUT)/$*
	@+$(pipeline) pipelines/casimir.mk $(call from_shipped,$*) TITLE=$(notdir $*)

$(SHIPPED:%=example-%): example-%: all
	@rm -rf $(EXAMPLES_OUT)/$*
	@+$(pipeline) pipelines/$(notdir $*).mk $(call from_shipped,$*)

$(SCRIPTED:%=example-%): example-%: all
	@echo "  making $(EXAMPLES_OUT)/$*"
	@$(if $(filter $*,$(FAMILIES)),rm -rf $(EXAMPLES_OUT)/$*)
	@$(with_tools) examples/$*/run $(EXAMPLES_OUT)/$*

update-examples: best ## and copy all the examples over the shipped ones
	@+$(MAKE) --no-print-directory surface
	@+$(MAKE) --no-print-directory wall-family
	@+$(MAKE) --no-print-directory spheres
	@+$(MAKE) --no-print-directory examples
	cd $(EXAMPLES_OUT) && for file in $(SHIPPED:%=%/theta.*) $(SHIPPED:%=%/curve.tsv) $(SHIPPED:%=%/parameters*.tsv) \
		$(SCRIPTED:%=%/figure.png) $(FAMILIES:%=%/parameters.tsv) $(addsuffix /*.tsv,$(filter-out best $(FAMILIES),$(SCRIPTED))); do \
		[ ! -e "$$file" ] || cp "$$file" "$$OLDPWD/examples/$$file" || exit; done
