# The improved model between like walls.

MODEL = blume-capel
BC = ++
L = 8 12 16
Y = -2,-1.5,-1.1,-0.8:2.4:17,2.7:4.2:6,4.6,5,5.5,6,7,8
K0 = $(or $(cheapest_layer),2)
OUT ?= blume-capel-pp
TITLE = Blume-Capel film, like walls (++)

JOBS ?= 3
SWEEPS_8x48 = 10000
SWEEPS_12x72 = 10000
SWEEPS_16x96 = 6000
WARMUP_8x48 = 2000
WARMUP_12x72 = 2000
WARMUP_16x96 = 2500

# Without the thinnest pair; and a shift of the thickness as the only correction.
FITS = thick plain
PAIRS_thick = $(filter-out $(firstword $(L))x%,$(PAIRS))
ANSATZ_plain = shift

include $(dir $(lastword $(MAKEFILE_LIST)))casimir.mk
