# The variables of a study. `make help` prints the lines that begin with two hash signs, and check-settings takes
# the names from them.

$(call check_name,FROM)

# What a folder FROM holds takes the place of the defaults.
$(if $(FROM),$(call run_check,files $(FROM)))
held := $(if $(FROM),$(shell $(call quote,$(CASIMIR_PIPELINES)/scripts/describe) $(FROM)))
found = $(patsubst $1=%,%,$(filter $1=%,$(held)))
pairs_are_open := $(if $(L)$(ASPECT),,yes)

# These patterns give a curve. A neutral random wall does so in a planned study, and takes the ladder in any other.
was_planned := $(and $(FROM),$(wildcard $(FROM)/plan-0.tsv))
scaling_patterns := %L $(if $(BUDGET)$(GOAL)$(was_planned),random:0.5)

# The physics:
## MODEL     ising (the default), blume-capel, xy or phi4
## BC        the walls: ++ (the default; free for xy), +-, +o, free, +s, os, ss, periodic or antiperiodic
## L         the thinner film of each pair (6 8 10); the other is twice as thick
## ASPECT    Lx/L (6); there may be several
## PAIRS     some of the pairs, by name: 13x78 has L = 13 and 26, and Lx = 78; with RHO it is 13xrho
## LY        1 gives strips (Lx)
## Y         the temperatures, as for mc-sample --y (about 32 that suit the walls)
## N         the components of phi4
## QUARTIC   its coupling (the improved one)
## D         the anisotropy of blume-capel (the improved one)
## JS        the strength of the bonds within an open surface (1; for s, the special one)
## H         the bulk field; a list, as the next two may be
## H1        the strength of the lower wall (1)
## HL        and of the upper one (1)
## PATTERN   of the lower wall, such as stripes:4; or a list such as stripes:0.5L, which grow with the film and give a curve each

# Each of these is a list, and gives a universal curve for each entry:
## H1_SCALED  h1 (L - 1/2)^y_h1, of either sign, which gives each film its own h1
## HL_SCALED  the same for the upper wall
## RAY        the angle in degrees at which to leave the critical point, from tau towards h; Y is then the distance
## RHO        the aspect ratio L/Lx of every film, in place of ASPECT
MODEL ?= $(or $(call found,model),ising)
BC ?= $(or $(call found,bc),$(if $(filter xy,$(MODEL)),free,$(if $(filter stress,$(METHOD)),periodic,++)))
H1_SCALED ?= $(call found,h1_scaled)
HL_SCALED ?= $(call found,hL_scaled)
RAY ?= $(call found,ray)
RHO ?= $(call found,rho)
PATTERN ?= $(filter $(scaling_patterns),$(call found,pattern))
L ?= $(if $(RAY),12 16 20,$(if $(RHO),8 12 16,6 8 10))
ASPECT ?= $(if $(RAY),4,6)
y_is_default := $(if $(filter undefined,$(origin Y)),yes)
Y ?= $(or $(if $(RAY),$(default_y_ray)),$(if $(H1_SCALED)$(HL_SCALED)$(filter %L,$(PATTERN)),$(default_y_scaled)), \
	$(if $(filter stress,$(METHOD)),$(default_y_periodic)),$(if $(filter phi4-free-2 phi4-free-3 phi4-free-4,$(MODEL)-$(BC)-$(N)),$(default_y_xy)), \
	$(default_y_$(MODEL)),$(default_y_$(BC)),-4:8:32)
default_y_++ := -3:3.5:27,4.5,5.5,7,9,11
default_y_+- := -6:-3.5:5,-3:2:21,2.5,3,4,5,7,10
default_y_periodic := -3,-2,-1.5,-1.2:1:23,1.5,2,3,4,6,8
default_y_antiperiodic := -3,-2.5,-2.1,-1.8:0.6:13,0.9,1.3,1.8,2.4,3.2,4.2,5.5,7
default_y_+s := -3,-2.2,-1.6,-1.2:1.8:21,2.2,2.7,3.3,4,5,6
default_y_os := -3,-2.2,-1.7,-1.3:0.5:19,0.7,1,1.4,2,3,4
default_y_ss := -2.5,-1.8,-1.3,-1,-0.8:0.6:15,0.8,1,1.3,1.7,2.3,3,4
default_y_scaled := -3,-2.4,-1.9,-1.5:2.4:14,3,3.7,4.5,5.5,7
default_y_ray := 0:12:19,13:22:7
default_y_xy := -6,-4.5,-3.2,-2.5,-2.1,-1.8:-0.8:6,-0.55,-0.3,0,0.6,2

# A study that plans itself, in place of L, ASPECT, SWEEPS and JOBS:
## BUDGET    the CPU seconds to spend (3600, if there is a GOAL)
## GOAL      a total error at which to stop
## AIM       whose total error counts: curve (the default), theta0 or peak
## JOB_TIME  the seconds of wall time within which each job must end
AIM ?= curve

# The statistics:
## METHOD        lambda (the default); energy, from I at KNOWN_Y; or stress, for periodic films
## KNOWN_Y       (0)
## LAMBDA        the nodes, as for mc-sample
## K0            the layer that comes loose (cheapest)
## SWEEPS        per job (20000, unless one of the next two is set); SWEEPS_13x78 is for one pair
## MAX_TIME      seconds per job; also for one pair
## TARGET_ERROR  the error of g that each job aims at; also for one pair
## WARMUP        sweeps to discard (chosen from the data); also for one pair
## SCALE         multiplies the sweeps, or the budget (1)
## JOBS          independent jobs per pair, which are pooled (1)
## SEED          job 7 gets this (1), followed by 0007
METHOD ?= $(if $(call same,stress,$(call found,route)),stress,lambda)
KNOWN_Y ?= 0
SWEEPS ?= $(if $(or $(MAX_TIME),$(TARGET_ERROR)),,20000)
SCALE ?= 1
JOBS ?= 1
SEED ?= 1

# The analysis:
## ANSATZ    as for collapse-fit (best)
## FROM      skip the sampling, and pool this folder's integral-PAIR*.tsv or stress-PAIR*.tsv, which also give the physics
## FITS      names of further fits, each with its own ANSATZ_NAME, FIT_FLAGS_NAME and PAIRS_NAME
## THEORIES  names of tables from theta-theory, each with the options THEORY_NAME
## TITLE     of the figure (the model and the walls)
## STYLE     a gnuplot file that sets ranges and draws more
# Only the paper's ansatzes have these parameters.
ANSATZ ?= $(if $(filter g1=% g_omega=% r1=% r2=%,$(subst --fix=,,$(subst --start=,,$(FIT_FLAGS)))),reciprocal,best)

# The machinery:
## OUT           the folder (casimir-out)
## ENGINE        make (the default), parallel or slurm
## ENGINE_FLAGS  options for parallel or sbatch
## THREADS       per job (1 with -j, an engine or a budget, else all cores)
## CHECKPOINT    yes (the default) or no
## BIN           where the tools are (beside the pipelines)
OUT ?= casimir-out
ENGINE ?= make
CHECKPOINT ?= yes
THREADS ?= $(if $(filter-out make,$(ENGINE))$(filter-out -j1,$(filter -j%,$(MAKEFLAGS))),1)

# More options for a stage:
## SAMPLE_FLAGS
## INTEGRATE_FLAGS
## FORCE_FLAGS
## INVERT_FLAGS
## FIT_FLAGS
## PLAN_FLAGS

# Another program for a stage:
## MC_SAMPLE
## LAMBDA_INTEGRATE
## BETA_INTEGRATE
## STRESS_THETA
## FORCE_DIFF
## THETA_INVERT
## COLLAPSE_FIT
## THETA_THEORY
## PLAN_RUNS
## GNUPLOT
MC_SAMPLE ?= mc-sample
LAMBDA_INTEGRATE ?= lambda-integrate
BETA_INTEGRATE ?= beta-integrate
STRESS_THETA ?= stress-theta
FORCE_DIFF ?= force-diff
THETA_INVERT ?= theta-invert
COLLAPSE_FIT ?= collapse-fit
THETA_THEORY ?= theta-theory
PLAN_RUNS ?= plan-runs

$(if $(OUT),,$(error OUT is empty))
$(call check_name,OUT)

# These go into commands as they stand. Only programs and their FLAGS are shell text.
plain_settings := BUDGET GOAL AIM JOB_TIME METHOD ENGINE CHECKPOINT L ASPECT JOBS SEED SCALE MODEL BC PAIRS LY Y N QUARTIC D JS RHO H H1 HL PATTERN H1_SCALED HL_SCALED RAY KNOWN_Y \
	LAMBDA K0 SWEEPS MAX_TIME TARGET_ERROR WARMUP ANSATZ FITS THEORIES STYLE THREADS \
	$(filter SWEEPS_% MAX_TIME_% TARGET_ERROR_% WARMUP_% ANSATZ_% PAIRS_%,$(.VARIABLES))
$(call run_check,values $(foreach name,$(plain_settings),$(call quote,$(name)) $(call quote,$(subst $(newline),;,$($(name))))))

PAIRS := $(or $(if $(pairs_are_open),$(call found,pair)),$(sort $(foreach l,$(L),$(if $(RHO),$(l)xrho,$(foreach a,$(ASPECT),$(l)x$(shell echo $$(($(l) * $(a)))))))))

# With any of these, the films of a pair are in different scaled states. A job then has a third, of 4L, and the
# study ends in the ladder's theta for each state, without a fit.
fields := $(strip $(call option,--h,$(H)) $(call option,--h1,$(H1)) $(call option,--hL,$(HL)) $(call option,--pattern,$(filter-out $(scaling_patterns),$(PATTERN))))

# With any of these they are in the same one, and the study gives a family of curves.
family := $(strip $(call option,--h1-scaled,$(call as_list,$(H1_SCALED))) $(call option,--hL-scaled,$(call as_list,$(HL_SCALED))) \
	$(call option,--ray,$(call as_list,$(RAY))) $(call option,--rho,$(call as_list,$(RHO))) $(call option,--pattern,$(call as_list,$(filter $(scaling_patterns),$(PATTERN)))))
$(if $(and $(family),$(fields)$(filter-out lambda,$(METHOD))),$(error a scaled wall, a ray or RHO goes with METHOD=lambda, and not with H, H1, HL or a fixed PATTERN))

by_stress := $(filter stress,$(METHOD))
couplings := $(if $(filter phi4,$(MODEL)),$(call option,--N,$(N)) $(call option,--quartic,$(QUARTIC)))$(if $(filter blume-capel,$(MODEL)),$(call option,--D,$(D)))$(if $(JS), --Js $(JS))
subject := --model $(firstword $(MODEL)) --bc $(firstword $(BC)) $(call option,--Ly,$(LY)) $(couplings)

# A program of the user's own may not know our options. Ours may stand behind another, as in `nice mc-sample`.
is_our_sampler = $(filter mc-sample exact-sample,$(notdir $(MC_SAMPLE)))
is_our_planner = $(filter plan-runs,$(notdir $(PLAN_RUNS)))
is_our_fit = $(filter collapse-fit,$(notdir $(COLLAPSE_FIT)))
layer := cheapest
cheapest_layer = $(if $(is_our_sampler),$(filter-out middle,$(layer)))

# Before any sampling, $(call preflight,FILTERS) tries the later stages, and $(hints) says what would be cheaper.
goals := $(or $(MAKECMDGOALS),all)
needs_xi0 = $(and $(filter-out $(addprefix $(OUT)/,samples/% known-% integral-% force-%),$(goals)), \
	$(is_our_sampler),$(if $(fields)$(filter %L,$(PATTERN)),,yes), \
	$(if $(findstring --xi0,$(SAMPLE_FLAGS) $(FORCE_FLAGS) $(INVERT_FLAGS) $(FIT_FLAGS) $(STRESS_THETA) $(COLLAPSE_FIT)),,yes))
constants_probe = mc-sample --sweeps 32 --warmup 0 $(subject) $(if $(RHO),,$(family)) -L 4 --Lx 4 --x 0 --Ly $(if $(filter 1,$(LY)),1,4) $(SAMPLE_FLAGS)
preflight = "$$CASIMIR_PIPELINES/scripts/preflight" $(call quote,$(if $(filter all %.png %.pdf %.svg,$(goals)),$(GNUPLOT))) \
	$(call quote,$(if $(needs_xi0),$(constants_probe))) $1
hints = $(if $(filter periodic:lambda:mc-sample,$(BC):$(METHOD)$(fields)$(family):$(is_our_sampler)), \
	echo '  METHOD=stress gives periodic films the same error in a tenth of the CPU time or less';) \
	$(if $(K0)$(is_our_sampler)$(filter periodic,$(BC)),:,echo '  your sampler chooses its layer; if it runs mc-sample$(comma) K0=cheapest saves most of the time')

given := $(foreach name,$(.VARIABLES),$(if $(filter command,$(origin $(name))),$(name)))
$(call run_check,names $(call quote,$(PAIRS) $(FITS) $(THEORIES)) $(call quote,$(MAKEFILE_LIST)) $(foreach name,$(given),$(call quote,$(name))))
idle := $(filter $(if $(filter phi4,$(MODEL)),,N QUARTIC) $(if $(filter blume-capel,$(MODEL)),,D) $(if $(BUDGET)$(GOAL)$(FROM),,JOB_TIME) $(if $(RHO),ASPECT),$(given))
$(if $(idle),$(warning these have no effect with this model, with RHO, or without a budget: $(idle)))
# A planned study hands its own settings on with an empty BUDGET.
idle := $(if $(FROM),$(if $(filter BUDGET,$(given)),,$(filter JS RHO RAY H1_SCALED HL_SCALED,$(given))))
$(if $(idle),$(warning FROM gives the physics and all its rows are fitted, so these have no effect: $(idle)))
