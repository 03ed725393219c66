/* What the best ansatz assumes before it sees the data. All of it comes from theory; tests/planted checks it.
 */
#ifndef FIT_BEST_PRIORS_H
#define FIT_BEST_PRIORS_H

#include "fit/best/model.h"

void best_set_priors(struct best *best, const struct request *request);
struct local_prior best_local_prior(const void *best, size_t function, double u, const double *parameters);

/* The factor rho^(d-1) w(x) of the correction r, in a film whose thickness is rho times its width. */
double best_aspect_weight(const struct best *best, double x, double rho);

#endif
