# A striped wall facing a uniform one, at the critical point. The stripes grow with the film.

MODEL = blume-capel
PATTERN = stripes:0.25L stripes:0.5L stripes:1L stripes:2L
L = 4 8 12 16
ASPECT = 8
LY = 32
Y = 0
SWEEPS = 3000

include $(dir $(lastword $(MAKEFILE_LIST)))../../pipelines/casimir.mk
