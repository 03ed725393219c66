/* A posterior, linearised in its parameters around their means, with nothing integrated out.
 *
 * Its variables are the solution's unknowns, and then the parameters in units of their priors' widths. As it
 * is Gaussian, it tells what an observation would teach before that is made. */
#ifndef FIT_ENGINE_LINEAR_H
#define FIT_ENGINE_LINEAR_H

#include "fit/engine/posterior.h"

struct linear {
    const struct posterior *posterior;
    struct solution solution;
    size_t size;
    gsl_matrix *covariance; /* [variable][variable] */
};

/* Release it with linear_free(), after a failure too. */
bool linear_create(const struct posterior *posterior, struct linear *linear, struct report *report);
void linear_free(struct linear *linear);

/* Appends the derivatives by the variables of each observation of a regression, which has the posterior's
 * functions and parameters. Returns false if one of them makes no sense. */
bool linear_add_observations(const struct linear *linear, const struct regression *regression,
                             struct sparse *rows);

/* Adds `factor` times one function at u to the present row, and returns the mean of what it has added. */
double linear_add_function(const struct linear *linear, size_t function, double u, double factor,
                           struct sparse *rows);

/* The covariance of a row with each variable. */
void linear_covariances(const struct linear *linear, const struct sparse *rows, size_t row,
                        double *covariances);

#endif
