# Periodic films of a fixed aspect ratio.

MODEL = blume-capel
BC = periodic
RHO = 0.25 0.5 1 2
Y = -4,-2.8,-2,-1.4,-1:1:11,1.4,2,2.8,4,6,9
ifndef FROM
BUDGET = 1500
endif

include $(dir $(lastword $(MAKEFILE_LIST)))../../pipelines/casimir.mk
