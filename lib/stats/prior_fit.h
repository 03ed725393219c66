/* A fit of independent points with a few parameters, some of which are corrections that only their priors
 * bound. */
#ifndef STATS_PRIOR_FIT_H
#define STATS_PRIOR_FIT_H

#include "stats/estimate.h"

enum { PRIOR_FIT_LIMIT = 24 };

struct prior_fit {
    const struct estimate *points;
    size_t count, parameters;
    double value[PRIOR_FIT_LIMIT]; /* the priors' means, and then the result */
    double width[PRIOR_FIT_LIMIT];
    double (*predict)(const void *context, size_t point, const double *parameters);
    const void *context;

    /* Results. The covariance is the total one, and `noise` its part from the points' errors. Both are
     * widened if the points scatter more than their errors allow. */
    double covariance[PRIOR_FIT_LIMIT][PRIOR_FIT_LIMIT], noise[PRIOR_FIT_LIMIT][PRIOR_FIT_LIMIT];
    double chi2, freedom;
};

/* The points' errors are positive. Fails if the parameters are not determined. */
bool prior_fit(struct prior_fit *fit);

#endif
