/* The error that a run aims at, and the shares of the replicas that lower it fastest. It is the error of g
 * for each pair of films, or of I if no films pair up. */
#ifndef SAMPLE_RUN_TARGET_H
#define SAMPLE_RUN_TARGET_H

#include "sample/run/evaluate.h"

/* That error in `state` of `plan`, for the worst pair or film. Here and below, `samples` come from
 * evaluate(), and `weights` are the quadrature weights of the nodes in lambda. */
double target_state_error(const struct plan *plan, const struct sample *samples, const double *weights,
                          size_t state);

/* The largest such error over the states of `run`. */
double target_error(const struct run *run, const struct sample *samples, const double *weights);

/* Returns the share of the replicas that each point of `run` should get, for equal errors in all states in
 * the least time (Neyman's allocation). The caller frees the array. */
double *target_equal_shares(const struct run *run, const struct sample *samples, const double *weights);

/* The same, for the least rms error over the states. The error of a flagged point cannot be trusted, so its
 * share stays what it has. No other share falls below half of that, since `run` may have missed rare events,
 * and a small force needs a small error. */
double *target_rms_shares(const struct run *run, const struct sample *samples, const double *weights);

/* The part of the CPU time that `run` would save, at the same rms error, if its lanes were dealt by `shares`.
 */
double target_saving(const struct run *run, const struct sample *samples, const double *weights,
                     const double *shares);

#endif
