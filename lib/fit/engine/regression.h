/* Observations that are linear in a few unknown smooth functions, once a few parameters are given:
 *
 *     value = sum over terms of  factor * function(u) + noise.
 *
 * Each function is a cubic spline whose coefficients have a Gaussian prior, of Matern's form with nu = 5/2
 * (Rasmussen and Williams, Gaussian Processes for Machine Learning, 2006). That lets a function bend sharply
 * where the data insist. For given parameters the functions can then be integrated out exactly, which is done
 * here. posterior.h integrates over the parameters. Nothing in this folder knows any physics. */
#ifndef FIT_ENGINE_REGRESSION_H
#define FIT_ENGINE_REGRESSION_H

#include "base/number.h"
#include "stats/estimate.h"
#include "stats/marginal.h"
#include "stats/sparse.h"

enum { FUNCTION_LIMIT = 20, TRENDS = 7 };

struct observation {
    struct estimate estimate;
    double common; /* a systematic error that all observations may share */
};

/* The prior of one coefficient of a function: its standard deviation, and a coordinate in which points that
 * are 1 apart are half correlated. */
struct local_prior {
    double place, size;
    double trend[TRENDS]; /* shapes that it holds too, each with an independent factor of about 1 */
    double mean, guess;   /* of a logarithm: see below */
};

/* A logarithm is known to rise by about so much between two places. */
struct restraint {
    double from, to, rise, sigma;
};

/* The Gaussian prior of a parameter. A width of 0 holds it. The search starts at the mean, with a step of
 * `step`. */
struct prior {
    double mean, width, step;
};

/* A row of the design matrix, in the making. */
struct design;
void design_add(struct design *design, size_t function, double u, double factor);
void design_add_known(struct design *design, double value);

struct regression {
    const struct observation *observations;
    size_t count;
    size_t functions, parameters;              /* at most FUNCTION_LIMIT and DIMENSION_LIMIT */
    const struct basis *basis[FUNCTION_LIMIT]; /* NULL for a function that is a constant */
    struct prior prior[DIMENSION_LIMIT];
    size_t wanted; /* so many functions, from the first on, are results; the others are integrated out */

    /* Calls design_add() for each term of one observation. Returns false if the parameters make no sense. */
    bool (*terms)(const void *context, size_t observation, const double *parameters, struct design *design);
    struct local_prior (*local_prior)(const void *context, size_t function, size_t coefficient,
                                      const double *parameters);
    const void *context;

    /* The unknown may be the logarithm of function 0, which is then linearised around the prior's `guess`. */
    bool logarithmic;
    const struct restraint *restraints;
    size_t restraint_count;
    /* Unless NULL, this may improve the guess and the priors for the likeliest parameters, which at first are
     * NULL. It returns whether those should be sought again. */
    bool (*adapt)(void *owner, const double *parameters, const double *sigmas);
    void *owner;
};

/* The functions for given parameters. The unknowns are their coefficients, each from its prior mean and in
 * units of its prior size.
 */
struct solution {
    size_t unknowns;
    size_t first[FUNCTION_LIMIT + 1]; /* each function's first unknown */
    double *size, *mean;              /* [unknown] */
    struct sparse rows;               /* [observation]: its derivatives by the unknowns */
    struct list known;                /* [observation]: its part that depends on no unknown */
    double centre[COEFFICIENT_LIMIT], guess[COEFFICIENT_LIMIT]; /* of a logarithm's coefficients; else 0 */
    double *fitted;                                             /* [observation] */
    gsl_matrix *prior;   /* the inverse of the unknowns' covariance before the data */
    gsl_matrix *factor;  /* the Cholesky factor of that after the data */
    double misfit;       /* chi^2, with that of the priors */
    double log_evidence; /* the probability of the data, but for a constant */
};

size_t regression_coefficients(const struct regression *regression, size_t function);

/* `sigmas` are the observations' errors. Fails if the parameters make no sense. Free the solution in either
 * case. */
bool regression_solve(const struct regression *regression, const double *sigmas, const double *parameters,
                      struct solution *solution);
void solution_free(struct solution *solution);

/* A part of that: appends the rows to those of a solution whose sizes are known. */
bool regression_rows(const struct regression *regression, const double *parameters,
                     struct solution *solution);

/* The mean of one unknown, as a coefficient. */
double solution_coefficient(const struct solution *solution, size_t unknown);

/* How many numbers the data have determined. */
double solution_used_freedom(const struct solution *solution);

/* The prior variance of one function's part in the sum of the unknowns with these weights, which it
 * overwrites. */
double solution_prior_variance(const struct solution *solution, size_t function, double *weights);

#endif
