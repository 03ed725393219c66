/* What the best ansatz assumes before it sees the data. All of it comes from theory; tests/planted checks it.
 */
#ifndef FIT_BEST_PRIORS_H
#define FIT_BEST_PRIORS_H

#include "fit/best/model.h"

void best_set_priors(struct best *best, const struct request *request);
struct local_prior best_local_prior(const void *best, size_t function, size_t index,
                                    const double *parameters);

/* The x of the tallest datum, and about its |theta|, at the start. */
struct term best_tallest_point(const struct best *best);

/* Lays the priors at other parameters, and carries the shape's guess along. */
void best_move_start(struct best *best, const double *parameters);

/* What multiplies the corrections in 1/l at x. */
double best_correction_unit(const struct best *best, double x);

/* Whether correlations along the film grow long below Tc: those of an interface, of Goldstone modes, or of
 * the film's own ordering. */
bool best_is_soft_when_cold(const struct system *system);

/* The factor rho^(d-1) w(x) of the correction r, in a film whose thickness is rho times its width. */
double best_aspect_weight(const struct best *best, double x, double rho);

#endif
