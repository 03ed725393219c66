/* Telling the user where a fit of a potential fails, and what would mend it. */
#ifndef POTENTIAL_DIAGNOSE_H
#define POTENTIAL_DIAGNOSE_H

#include "potential/fit.h"

/* Warns of glitches, of correlated frames, and of a misfit with the terms that would remove it. If the fit
 * claims a Casimir force, it also warns of a term that explains the data as well without one. */
void diagnose_fit(const struct potential_fit *fit, bool claims_force, const struct report *report);

#endif
