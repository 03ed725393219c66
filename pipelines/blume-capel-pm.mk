# The improved model between opposite walls.

MODEL = blume-capel
BC = +-
L = 8 12 16
Y = -4,-3.5,-3,-2.6,-2.2:1:17,1.3:2.5:5,3,3.5,4,5,6,8
K0 = $(or $(cheapest_layer),2)
OUT ?= blume-capel-pm
TITLE = Blume-Capel film, opposite walls (+-)

JOBS ?= 2
SWEEPS_8x48 = 16000
SWEEPS_12x72 = 20000
SWEEPS_16x96 = 16000
WARMUP_8x48 = 2000
WARMUP_12x72 = 3000
WARMUP_16x96 = 4000

# Without the thinnest pair; and a shift of the thickness as the only correction.
FITS = thick plain
PAIRS_thick = $(filter-out $(firstword $(L))x%,$(PAIRS))
ANSATZ_plain = shift

include $(dir $(lastword $(MAKEFILE_LIST)))casimir.mk
