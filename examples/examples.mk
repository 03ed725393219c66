# The shipped results. README.md here describes them.

.PHONY: examples update-examples
SHIPPED := $(STUDIES:%=paper/%) $(IMPROVED_STUDIES:%=improved/%) strip
SCRIPTED := colloid transfer-matrix aspect energy
EXAMPLES_OUT ?= $(BUILD)/examples
shipped_pairs = $(sort $(foreach file,$(notdir $(wildcard examples/$1/integral-*.tsv)),$(word 2,$(subst -, ,$(basename $(file))))))

examples: $(SHIPPED:%=example-%) $(SCRIPTED:%=example-%) ## redo every table and figure from the shipped I, in build/examples

$(SHIPPED:%=example-%): example-%: all
	@+$(pipeline) pipelines/$(notdir $*).mk FROM=examples/$* PAIRS="$(call shipped_pairs,$*)" OUT=$(EXAMPLES_OUT)/$*

$(SCRIPTED:%=example-%): example-%: all
	@echo "  making $(EXAMPLES_OUT)/$*"
	@$(with_tools) examples/$*/run $(EXAMPLES_OUT)/$*

update-examples: examples ## and copy them over the shipped ones
	cd $(EXAMPLES_OUT) && for file in $(SHIPPED:%=%/theta.*) $(SHIPPED:%=%/curve.tsv) $(SHIPPED:%=%/parameters*.tsv) \
		$(SCRIPTED:%=%/*); do cp "$$file" "$$OLDPWD/examples/$$file"; done
