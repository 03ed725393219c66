# From lattices to a scaling function, one file per stage. README.md describes the variables.
#
#   make -f casimir.mk MODEL=ising BC=++ L="6 8 10" SWEEPS=20000 OUT=dir

HERE := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
ifeq ($(wildcard $(HERE)/common.mk),)
$(error cannot find common.mk beside this file: Make cannot take a path with spaces; reach it by a symbolic link or a relative path)
endif
include $(HERE)/common.mk
.DEFAULT_GOAL := all

# The physics.
MODEL ?= ising
BC ?= $(if $(filter xy,$(MODEL)),free,++)
L ?= 6 8 10
ASPECT ?= 6
Y ?= $(or $(default_y_$(MODEL)),$(default_y_$(BC)),-4:8:32)
default_y_++ := -3:3.5:27,4.5,5.5,7,9,11
default_y_+- := -6:-3.5:5,-3:2:21,2.5,3,4,5,7,10
default_y_periodic := -3,-2,-1.5,-1.2:1:23,1.5,2,3,4,6,8
default_y_xy := -6,-4.5,-3.2,-2.5,-2.1,-1.8:-0.8:6,-0.55,-0.3,0,0.6,2

# The statistics.
SWEEPS ?= $(if $(or $(MAX_TIME),$(TARGET_ERROR)),,20000)
SCALE ?= 1
JOBS ?= 1
SEED ?= 1
METHOD ?= lambda
KNOWN_Y ?= 0

# The analysis.
ANSATZ ?= reciprocal
TITLE ?= $(MODEL) $(BC)

# The machinery.
OUT ?= casimir-out
ENGINE ?= make
CHECKPOINT ?= yes
THREADS ?= $(if $(filter-out make,$(ENGINE))$(filter-out -j1,$(filter -j%,$(MAKEFLAGS))),1)
MC_SAMPLE ?= mc-sample
LAMBDA_INTEGRATE ?= lambda-integrate
BETA_INTEGRATE ?= beta-integrate
FORCE_DIFF ?= force-diff
THETA_INVERT ?= theta-invert
COLLAPSE_FIT ?= collapse-fit
THETA_THEORY ?= theta-theory

check_choice = $(if $(filter-out 1,$(words $($1)))$(filter-out $2,$($1)),$(error $1 is "$($1)"; it must be one of: $2))
check_counts = $(if $(shell printf '%s\n' $(foreach word,$(or $($1),none),$(call quote,$(word))) | grep -vxE '$2'),$(error \
	$1 is "$($1)"; it must be $3))
$(if $(OUT),,$(error OUT is empty))
$(call check_name,OUT)
$(call check_name,FROM)
$(call check_choice,METHOD,lambda energy)
$(call check_choice,ENGINE,make parallel slurm)
$(call check_choice,CHECKPOINT,yes no)
$(call check_counts,L,[1-9][0-9]*,whole numbers with spaces between)
$(call check_counts,ASPECT,[1-9][0-9]*,whole numbers with spaces between)
$(call check_counts,JOBS,[1-9][0-9]?[0-9]?[0-9]?,from 1 to 9999)
$(call check_counts,SEED,[0-9]+,a whole number)
$(call check_counts,SCALE,[0-9]*\.?[0-9]+,a positive number)

# A pair of films is named after its thinner one: 13x78 has L = 13 and 26, and Lx = 78.
PAIRS := $(sort $(foreach l,$(L),$(foreach a,$(ASPECT),$(l)x$(shell echo $$(($(l) * $(a)))))))
thickness = $(firstword $(subst x, ,$1))
width = $(lastword $(subst x, ,$1))
twice = $(shell echo $$((2 * $1)))
option = $(if $2,$1 $2)
setting = $(or $($1_$2),$($1))
for_pair = $(if $(filter command:file,$(firstword $(origin $1)):$(origin $1_$2)),$($1),$(call setting,$1,$2))
scaled = $(if $1,$(shell awk -v n=$(call quote,$1) 'BEGIN { n *= $(SCALE); printf "%.0f", n < 32 ? 32 : n }'))

# Sampling. A job is named KIND-PAIR-NUMBER, and has the seed SEED followed by four digits of NUMBER.
KINDS := $(if $(filter energy,$(METHOD)),known energy,slope)
job_numbers := $(shell seq -f %04g $(JOBS))
job_names := $(foreach kind,$(KINDS),$(foreach pair,$(PAIRS),$(job_numbers:%=$(kind)-$(pair)-%)))
part = $(word $1,$(subst -, ,$2))

films = --model $(MODEL) --bc $(BC) -L $(call thickness,$1),$(call twice,$(call thickness,$1)) --Lx $(call width,$1) \
	$(call option,--Ly,$(LY)) $(call option,--k0,$(K0))
slope_points = --y $(Y) $(call option,--lambda,$(LAMBDA))
known_points = --y $(KNOWN_Y) $(call option,--lambda,$(LAMBDA))
energy_points = --y $(Y) --measure energy
physics = $(call films,$2) $($1_points) $(call option,--warmup,$(call for_pair,WARMUP,$2)) $(SAMPLE_FLAGS)
statistics = $(call option,--sweeps,$(call scaled,$(call for_pair,SWEEPS,$2))) \
	$(call option,--max-time,$(call for_pair,MAX_TIME,$2)) \
	$(if $(filter-out energy,$1),$(call option,--target-error,$(call for_pair,TARGET_ERROR,$2)))

# A checkpoint is named after the physics, so that more sweeps find it and other physics does not.
$(foreach kind,$(KINDS),$(foreach pair,$(PAIRS), \
	$(eval arguments_$(kind)_$(pair) := $$(strip $$(call physics,$(kind),$(pair)) $$(call statistics,$(kind),$(pair)))) \
	$(eval key_$(kind)_$(pair) := $$(firstword $$(shell echo $$(call quote,$$(strip $$(call physics,$(kind),$(pair)) $$(SEED))) | cksum)))))
of_job = $($1_$(call part,1,$2)_$(call part,2,$2))
sample_file = $(OUT)/samples/$1.tsv
sample_command = $(MC_SAMPLE) $(call of_job,arguments,$1) --seed $(SEED)$(call part,3,$1)
sample_extras = $(call option,--threads,$(THREADS)) \
	$(if $(filter yes,$(CHECKPOINT)),--checkpoint $(call sample_file,$1).$(call of_job,key,$1).checkpoint)
job_arguments = $(call sample_file,$1) $(call quote,$(call sample_command,$1)) $(call quote,$(strip $(call sample_extras,$1)))
samples = $(foreach number,$(job_numbers),$(call sample_file,$1-$2-$(number)))

stale_jobs := $(foreach job,$(job_names),$(if $(and $(wildcard $(call sample_file,$(job))), \
	$(if $(call is_stale,$(call sample_file,$(job)),$(call sample_command,$(job))),,fresh)),,$(job)))
stale_samples := $(foreach job,$(stale_jobs),$(call sample_file,$(job)))

ifeq ($(ENGINE),make)
$(stale_samples): $(OUT)/samples/%.tsv: FORCE
	@"$$CASIMIR_PIPELINES/run-stage" $(call job_arguments,$*)
else
# Another engine gets all the stale jobs at once, as a file with one shell command on each line.
job_line = cd $(call quote,$(CURDIR)) && PATH=$(call quote,$(PATH)) exec $(call quote,$(CASIMIR_PIPELINES)/run-stage) $(call job_arguments,$1)

.PHONY: dispatch
$(OUT)/samples:
	@mkdir -p $@
dispatch: | $(OUT)/samples
	$(if $(findstring n,$(firstword -$(MAKEFLAGS))),,$(file >$(OUT)/samples/jobs)$(foreach job,$(stale_jobs),$(file >>$(OUT)/samples/jobs,$(call job_line,$(job)))))
	@rm -f $(stale_samples)
	@"$$CASIMIR_PIPELINES/dispatch" $(ENGINE) $(OUT)/samples/jobs $(THREADS) $(ENGINE_FLAGS)
$(stale_samples): dispatch
	@test -s $@ || { echo "$@: its job did not finish; run make again to resume it" >&2; exit 1; }
endif

# The filters read standard input, so that the name of OUT stays out of the tables' history.
integrals = $(if $(FROM),$(sort $(wildcard $(FROM)/integral-$1.tsv $(FROM)/integral-$1-*.tsv)),$(OUT)/integral-$1.tsv)
from_slopes = cat $(call samples,slope,$1) | $(LAMBDA_INTEGRATE) $(INTEGRATE_FLAGS)
from_known = cat $(call samples,known,$1) | $(LAMBDA_INTEGRATE) $(INTEGRATE_FLAGS)
from_energies = cat $(call samples,energy,$1) | $(BETA_INTEGRATE) --known $(OUT)/known-$1.tsv
subtract = cat $(call integrals,$1) | $(FORCE_DIFF) $(FORCE_FLAGS)
invert = $(THETA_INVERT) $(INVERT_FLAGS) <$(OUT)/force-$1.tsv

ifneq ($(FROM),)
$(foreach pair,$(PAIRS),$(if $(call integrals,$(pair)),,$(error $(FROM) has no integral-$(pair).tsv)))
else ifeq ($(METHOD),lambda)
$(foreach pair,$(PAIRS),$(call stage,$(OUT)/integral-$(pair).tsv,$(call samples,slope,$(pair)),from_slopes,$(pair)))
else
$(foreach pair,$(PAIRS),$(call stage,$(OUT)/known-$(pair).tsv,$(call samples,known,$(pair)),from_known,$(pair)) \
	$(call stage,$(OUT)/integral-$(pair).tsv,$(OUT)/known-$(pair).tsv $(call samples,energy,$(pair)),from_energies,$(pair)))
endif
$(foreach pair,$(PAIRS),$(call stage,$(OUT)/force-$(pair).tsv,$(call integrals,$(pair)),subtract,$(pair)) \
	$(call stage,$(OUT)/theta-$(pair).tsv,$(OUT)/force-$(pair).tsv,invert,$(pair)))

# The fit. Each NAME in FITS is one more, with its own ANSATZ_NAME, FIT_FLAGS_NAME and PAIRS_NAME.
fit_inputs = $(foreach pair,$(call setting,PAIRS,$1),$(OUT)/$(if $(filter shift,$(call setting,ANSATZ,$1)),force,theta)-$(pair).tsv)
fit = cat $(call fit_inputs,$1) | $(COLLAPSE_FIT) --ansatz $(call setting,ANSATZ,$1) \
	$(if $(word 2,$(ASPECT)),--aspect) $(call setting,FIT_FLAGS,$1)
fit_parameters = $(call fit,$1) --print parameters
# One of the three tables is enough to show the fit's warnings. A failure shows them all.
fit_quietly = { messages=$$($(call fit,) --print $1 2>&1 >&3) || { echo "$$messages" >&2; false; }; } 3>&1

$(call stage,$(OUT)/parameters.tsv,$(call fit_inputs,),fit_parameters)
$(call stage,$(OUT)/theta.tsv,$(call fit_inputs,),fit_quietly,points)
$(call stage,$(OUT)/curve.tsv,$(call fit_inputs,),fit_quietly,curve)
$(foreach name,$(FITS),$(call stage,$(OUT)/parameters-$(name).tsv,$(call fit_inputs,$(name)),fit_parameters,$(name)))

# The figure. Each NAME in THEORIES is a table from theta-theory with the options THEORY_NAME, and STYLE is a
# gnuplot file that can draw them.
theory = $(THETA_THEORY) $(THEORY_$1)
our_theta0 = "$$(awk '$$1 == "theta0" { print $$2 }' $(OUT)/parameters.tsv)"
draw = LC_ALL=C.UTF-8 FOLDER=$(OUT) TITLE=$(call quote,$(value_of_title)) STYLE=$(call quote,$(STYLE)) $(GNUPLOT) "$$CASIMIR_PIPELINES/theta.gp"
value_of_title = $(if $(filter command% environment%,$(origin TITLE)),$(value TITLE),$(TITLE))
unexport TITLE

$(foreach name,$(THEORIES),$(call stage,$(OUT)/theory-$(name).tsv,$(OUT)/parameters.tsv,theory,$(name)))
$(call stage,$(OUT)/theta.png,$(OUT)/theta.tsv $(OUT)/curve.tsv $(THEORIES:%=$(OUT)/theory-%.tsv) $(HERE)/theta.gp $(STYLE),draw)

.PHONY: tables
tables: $(addprefix $(OUT)/,parameters.tsv theta.tsv curve.tsv $(FITS:%=parameters-%.tsv))
all: tables $(OUT)/theta.png
