/* The pooling weights, with which several runs of one system at one temperature enter their mean.
 *
 * The best weights are the inverse variances. But a run's estimated error is correlated with its value, so
 * weighting by it biases the mean. And weights that differ between the two films of a pair, or between the
 * boxes of spheres, keep their errors from cancelling. So a row's weight is its sweeps, times one factor for
 * all the lattices and values of lambda of its run. That factor is 1 if the runs are about equally noisy per
 * sweep. Otherwise it follows from the noise of the films' difference at the neighbouring temperatures, which
 * are independent of this one. */
#ifndef RECORD_POOL_WEIGHTS_H
#define RECORD_POOL_WEIGHTS_H

#include "record/record.h"

/* Sets `pooling_weight` in all `rows`. It is 0, for unknown, in a row without sweeps or a seed, and in a run
 * whose films cannot be compared with those of the longest run at its temperature. */
void pool_weights_assign(struct records *rows);

#endif
