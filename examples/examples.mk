# The shipped results. README.md here describes them.

.PHONY: examples constants best update-examples
BEST := $(patsubst examples/%/,%,$(wildcard examples/best/*/))
SHIPPED := $(addprefix paper/,$(STUDIES) ising-periodic) $(IMPROVED_STUDIES:%=improved/%) strip
SCRIPTED := best colloid measurement helium field-map weak-wall stripes transfer-matrix aspect energy
EXAMPLES_OUT ?= $(BUILD)/examples

shipped_samples = $(notdir $(wildcard examples/$1/integral-*.tsv examples/$1/stress-*.tsv))
shipped_pairs = $(sort $(foreach file,$(call shipped_samples,$1),$(word 2,$(subst -, ,$(basename $(file))))))
from_shipped = FROM=examples/$1 PAIRS="$(call shipped_pairs,$1)" OUT=$(EXAMPLES_OUT)/$1

examples: $(addprefix example-,$(BEST) $(SHIPPED) $(SCRIPTED)) ## redo every table and figure from the shipped samples, in build/examples

constants: all ## measure the models' constants anew from their shipped profiles, and build them into the fit
	@for model in examples/constants/*/; do cat $$model*.tsv | $(BUILD)/bin/model-constants 2>/dev/null || exit; done >$(BUILD)/constants.tsv
	@awk '!/^#/ && !seen[$$0]++' $(BUILD)/constants.tsv >lib/fit/constants.tsv
	@+$(MAKE) --no-print-directory all

best: $(BEST:%=example-%) ## refit the best curves from their shipped samples, and build them into theta-theory
	@for curve in $(BEST); do cp $(EXAMPLES_OUT)/$$curve/parameters.tsv examples/$$curve && \
		cp $(EXAMPLES_OUT)/$$curve/curve.tsv lib/lab/curves/$${curve#best/}.tsv || exit; done
	@+$(MAKE) --no-print-directory all

# The pipeline does not know when a tool has changed, so each starts from an empty folder.
$(BEST:%=example-%): example-%: all
	@rm -rf $(EXAMPLES_OUT)/$*
	@+$(pipeline) pipelines/casimir.mk $(call from_shipped,$*) TITLE=$(notdir $*) \
		METHOD=$(if $(filter stress-%,$(call shipped_samples,$*)),stress,lambda)

$(SHIPPED:%=example-%): example-%: all
	@rm -rf $(EXAMPLES_OUT)/$*
	@+$(pipeline) pipelines/$(notdir $*).mk $(call from_shipped,$*)

$(SCRIPTED:%=example-%): example-%: all
	@echo "  making $(EXAMPLES_OUT)/$*"
	@$(with_tools) examples/$*/run $(EXAMPLES_OUT)/$*

update-examples: best ## and copy all the examples over the shipped ones
	@+$(MAKE) --no-print-directory examples
	cd $(EXAMPLES_OUT) && for file in $(SHIPPED:%=%/theta.*) $(SHIPPED:%=%/curve.tsv) $(SHIPPED:%=%/parameters*.tsv) \
		$(SCRIPTED:%=%/*.png) $(addsuffix /*.tsv,$(filter-out best,$(SCRIPTED))); do \
		[ ! -e "$$file" ] || cp "$$file" "$$OLDPWD/examples/$$file" || exit; done
