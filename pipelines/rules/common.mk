# What the pipelines share: where things are, and how one stage becomes a rule. HERE is this folder.

ifneq ($(filter 3.% 4.0% 4.1 4.1.%,$(MAKE_VERSION)),)
$(error these pipelines need GNU Make 4.2 or later, and this is $(MAKE_VERSION))
endif

.DELETE_ON_ERROR:
.SUFFIXES:
.SECONDEXPANSION:
.PHONY: all FORCE

# Exporting a title would expand it. From Make 4.4 on that happens for $(shell) too, so this comes before the first.
TITLE ?= $(MODEL) $(BC)$(if $(JS), with Js = $(JS))
unexport TITLE

# With CDPATH, cd prints where it went.
unexport CDPATH

define newline


endef
quote = '$(subst ','\'',$1)'
same = $(and $(findstring $1,$2),$(findstring $2,$1))

# $(call check_name,VARIABLE) stops unless Make can use its value in the name of a target.
check_name = $(if $(word 2,$(value $1))$(shell case $(call quote,$(value $1)) in \
	(-*|~*|*[][[:space:]\"\'\`\\\$$\#%:\;=*?\|\&\<\>\(\)]*) echo bad;; esac),$(error \
	$1 is "$(value $1)": Make cannot take a name with spaces, quotes or any of $$ % : ; = * ? | & < > ( ) [ ] \ or a hash sign, \
	or one that starts with - or ~. Run make inside that folder and give a plain relative name))

# The tools beside the pipelines come first: those of a checkout, or of an installation.
in_checkout := $(shell test -f $(call quote,$(HERE)/../lib/build.mk) && echo yes)
BIN ?= $(HERE)/$(if $(in_checkout),../build/bin,../../bin)
ifneq ($(and $(in_checkout),$(shell test -x $(call quote,$(BIN)/mc-sample) || echo unbuilt)),)
$(info building the tools first)
$(shell MAKEFLAGS= $(MAKE) -s -C $(call quote,$(HERE)/..) >&2)
endif
export PATH := $(shell CDPATH= cd $(call quote,$(BIN)) 2>/dev/null && printf '%s:' "$$PWD")$(PATH)
export CASIMIR_PIPELINES := $(shell CDPATH= cd $(call quote,$(HERE)) && pwd)
GNUPLOT ?= gnuplot

# $(call run_check,ARGUMENTS) stops with what check-settings refuses.
stop_on = $(if $1,$(error $1))
run_check = $(call stop_on,$(shell $(call quote,$(CASIMIR_PIPELINES)/scripts/check-settings) $1))

option = $(if $2,$1 $2)
comma := ,
as_list = $(subst $() ,$(comma),$(strip $(subst $(comma), ,$1)))
dry_run = $(findstring n,$(firstword -$(MAKEFLAGS)))

# $(call fixed_run,OPTIONS) is the first row of `plan-runs --print fixed`: L, the sweeps, the seconds and y.
fixed_run = $(or $(shell PATH=$(call quote,$(PATH)) plan-runs --print fixed $1 | sed -n '/^[0-9]/p'),$(error \
	the settings were refused, for the reason above))

# $(call setting,NAME,SUFFIX) is NAME_SUFFIX if that is set, else NAME.
setting = $(or $($1_$2),$($1))

# Every recipe that writes begins with this: see claim-folder.
export CASIMIR_MAKES := $(shell echo "$$(uname -n):$$PPID") $(CASIMIR_MAKES)
claim = "$$CASIMIR_PIPELINES/scripts/claim-folder" $(OUT)

# The recipe of every stage. Its command is kept beside the target, and another one makes the target stale.
run = @$(claim) && $(if $(outdates_$(@F)),rm -f $(outdates_$(@F)) &&) exec "$$CASIMIR_PIPELINES/scripts/run-stage" $@ $(call quote,$(command))
stamp = $(dir $1).$(notdir $1).command
is_stale = $(if $(call same,$(strip $(file <$(call stamp,$1))),$(strip $2)),,FORCE)
changed = $(call is_stale,$@,$(command))

# $(call stage,TARGET,PREREQUISITES,VARIABLE[,ARGUMENT]) is such a rule, with the command $(call VARIABLE,ARGUMENT).
results :=
stage = $(eval $(call stage_rule,$1,$2,$3,$4))
define stage_rule
results += $1
$1: command = $$(call $3,$4)
$1: $2 $$$$(changed)
	$$(run)
endef
