/* A regression's wanted function and parameters, with everything else integrated out.
 *
 * The variance that is left has two sources. The mean responds to the data as
 *
 *     d mean / d value(i) = covariance(result, fitted value(i)) / sigma(i)^2,
 *
 * exactly. The data's blocks go through that response as through any linear stage, which gives the
 * statistical error with every correlation between rows. What the noise does not explain is the systematic
 * error. */
#ifndef FIT_POSTERIOR_H
#define FIT_POSTERIOR_H

#include "base/report.h"
#include "fit/reading.h"
#include "fit/regression.h"

enum { RESULT_LIMIT = COEFFICIENT_LIMIT + DIMENSION_LIMIT };

/* The results are the coefficients of the wanted functions, and then the parameters. */
struct posterior {
    const struct regression *regression;
    size_t coefficients, results;
    double mean[RESULT_LIMIT];
    gsl_matrix *covariance; /* [result][result] */
    gsl_matrix *response;   /* [result][datum] */
    double *fitted;         /* [datum] */
    double *sigmas;         /* [datum]: the errors, widened if the data scatter more than they allow */
    double chi2, freedom;   /* with the errors as they were given */
};

/* A linear combination of the results. Start from {0}. */
struct probe {
    double weight[RESULT_LIMIT];
};

/* Release it with posterior_free(), after a failure too. */
bool posterior_find(const struct regression *regression, struct posterior *posterior, struct report *report);
void posterior_free(struct posterior *posterior);

const double *posterior_parameters(const struct posterior *posterior);

/* Adds `factor` times function 0 at u. */
void probe_add_curve(struct probe *probe, const struct posterior *posterior, double u, double factor);
double probe_value(const struct probe *probe, const struct posterior *posterior);

double probe_variance(const struct probe *probe, const struct posterior *posterior); /* from all sources */

/* How it responds to each datum. The caller frees the weights. */
double *probe_response(const struct probe *probe, const struct posterior *posterior);

/* It has the flags of the rows that make a fair part of its statistical variance. */
struct reading probe_read(const struct probe *probe, const struct posterior *posterior);
struct reading posterior_curve(const struct posterior *posterior, double u);
struct reading posterior_parameter(const struct posterior *posterior, size_t index);

/* The extremum of function 0 that stands out most between `low` and `high`, with its place as u. Unknown if
 * that is at an end. */
struct peak posterior_peak(const struct posterior *posterior, double low, double high);

#endif
