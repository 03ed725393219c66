/* Data that are linear in a few unknown smooth functions, once a few parameters are given:
 *
 *     value = sum over shares of  factor * function(u) + noise.
 *
 * Each function is a cubic spline whose coefficients have a Gaussian prior, of Matern's form with nu = 5/2
 * (Rasmussen and Williams, Gaussian Processes for Machine Learning, 2006). That lets a function bend sharply
 * where the data insist. For given parameters the functions can then be integrated out exactly, which is done
 * here. posterior.h integrates over the parameters. */
#ifndef FIT_REGRESSION_H
#define FIT_REGRESSION_H

#include "fit/ansatz.h"
#include "stats/basis.h"
#include "stats/marginal.h"

#include <gsl/gsl_matrix.h>

enum { FUNCTION_LIMIT = 16, SHARE_LIMIT = 16 };

struct share {
    size_t function;
    double u, factor;
};

/* What is believed of a function at one place. Places that are 1 apart are half correlated. */
struct belief {
    double place, size;
};

/* What is believed of a parameter. A width of 0 holds it. The search starts at the mean, with a step of
 * `step`. */
struct prior {
    double mean, width, step;
};

struct regression {
    const struct datum *data;
    size_t count;
    size_t functions, parameters;
    const struct basis *basis[FUNCTION_LIMIT]; /* NULL for a function that is a constant */
    struct prior prior[DIMENSION_LIMIT];
    size_t wanted; /* so many functions, from the first on, are results; the others are integrated out */

    /* Returns the number of shares, or 0 if the parameters make no sense. The first is the datum's own, of
     * function 0. */
    size_t (*shares)(const void *context, const struct datum *datum, const double *parameters,
                     struct share shares[SHARE_LIMIT]);
    struct belief (*belief)(const void *context, size_t function, double u, const double *parameters);
    const void *context;
};

struct sparse_row {
    size_t count;
    size_t column[SHARE_LIMIT * SPLINE_ORDER];
    double entry[SHARE_LIMIT * SPLINE_ORDER];
};

/* The functions for given parameters. The unknowns are their coefficients, each in units of its prior size.
 */
struct solution {
    size_t unknowns;
    size_t first[FUNCTION_LIMIT + 1]; /* each function's first unknown */
    double *size, *mean;              /* [unknown] */
    struct sparse_row *rows;          /* [datum]: its derivatives by the unknowns */
    double *fitted;                   /* [datum] */
    gsl_matrix *prior;                /* the inverse of the unknowns' covariance before the data */
    gsl_matrix *factor;               /* the Cholesky factor of that after the data */
    double misfit;                    /* chi^2, with that of the priors */
    double log_evidence;              /* the chance of the data, but for a constant */
};

size_t regression_coefficients(const struct regression *regression, size_t function);

/* `sigmas` are the data's errors. Fails if the parameters make no sense. Free the solution in either case. */
bool regression_solve(const struct regression *regression, const double *sigmas, const double *parameters,
                      struct solution *solution);
void solution_free(struct solution *solution);

double sparse_row_times(const struct sparse_row *row, const double *vector);

/* How many numbers the data have determined. */
double solution_used_freedom(const struct solution *solution);

/* The prior variance of one function's part in the sum of the data with these weights. */
double solution_prior_variance(const struct solution *solution, size_t function, const double *weights,
                               size_t count);

#endif
