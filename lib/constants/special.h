/* Locates a model's special transition from the order parameter at an open surface that faces a wall, at Tc
 * and at several Js. model-constants(1) gives the formula. */
#ifndef CONSTANTS_SPECIAL_H
#define CONSTANTS_SPECIAL_H

#include "constants/constant.h"
#include "numerics/result.h"
#include "record/record.h"

/* Sets the special Js and the two lengths with a special surface in `constants`, from `surfaces`, which are
 * the last rows of such profiles. `leading` is the expected size of the leading correction to scaling. The
 * surface's own length needs that of a wall in `constants` already.
 *
 * It warns, and sets nothing, if the rows are too few or do not enclose the transition. */
void special_locate(const struct records *surfaces, const struct universality *universality, double leading,
                    struct result constants[CONSTANTS], const struct report *report);

#endif
