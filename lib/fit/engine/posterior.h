/* A regression's wanted function and parameters, with everything else integrated out.
 *
 * The variance that is left has two sources. The mean responds to the data as
 *
 *     d mean / d value(i) = covariance(result, fitted value(i)) / sigma(i)^2,
 *
 * exactly. The data's blocks go through that response as through any linear stage, which gives the
 * statistical error with every correlation between rows. What the noise does not explain is the systematic
 * error. */
#ifndef FIT_ENGINE_POSTERIOR_H
#define FIT_ENGINE_POSTERIOR_H

#include "base/report.h"
#include "fit/engine/regression.h"

enum {
    RESULT_LIMIT = COEFFICIENT_LIMIT + DIMENSION_LIMIT
}; /* a user of several wanted functions must check it */

/* The results are the coefficients of the wanted functions, and then the parameters. */
struct posterior {
    const struct regression *regression;
    size_t coefficients, results;
    double mean[RESULT_LIMIT];
    gsl_matrix *covariance; /* [result][result] */
    gsl_matrix *response;   /* [result][observation] */
    double *fitted;         /* [observation] */
    double *sigmas;         /* [observation]: the errors, widened if the data scatter more than they allow */
    double chi2, freedom;   /* with the errors as they were given */
};

/* Release it with posterior_free(), after a failure too. */
bool posterior_find(const struct regression *regression, struct posterior *posterior, struct report *report);
void posterior_free(struct posterior *posterior);

const double *posterior_parameters(const struct posterior *posterior);

#endif
