# A fixed wall against one of any strength, in the Ising class: the family that `theta-theory --wall` holds.

MODEL = blume-capel
HL_SCALED = -8 -5 -3.5 -2.4 -1.7 -1.2 -0.5 0.35 0.75 1.5 3.5
BUDGET ?= $(if $(FROM),,3600)
AIM = theta0
OUT ?= ising-walls
TITLE = A fixed wall and one of any strength

include $(dir $(lastword $(MAKEFILE_LIST)))casimir.mk
