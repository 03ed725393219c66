/* The sum of squares that a fit of a potential minimises: the residuals of the rows, and those of the priors.
 * A histogram's is its Poisson deviance, so that nearly empty bins bias nothing. */
#ifndef POTENTIAL_OBJECTIVE_H
#define POTENTIAL_OBJECTIVE_H

#include "potential/predict.h"
#include "stats/least_squares.h"

struct objective {
    struct potential_model model;
    struct prediction *prediction;
    double weight; /* of the rows against the priors: below 1 if they are noisier than their errors say */
    double pivot;  /* if not 0, the first parameter is xi at this temperature, in place of xi0 */
};

struct solution {
    double value[PARAMETERS];
    double sum;
};

/* A set of parameters. */
#define ONLY(parameter) (1U << (unsigned)(parameter))

/* How hard a search tries. */
struct effort {
    int iterations;
    double tolerance;
};

static const struct effort THOROUGH = {200, 1e-4};

/* The rows, and then one residual for each parameter, which is 0 unless it has a prior. */
size_t objective_size(const struct objective *objective);
void objective_residuals(const struct objective *objective, const double value[PARAMETERS],
                         double curve_shift, double *residuals);

/* The nearest minimum, with the parameters in `held` as they are in `start`. */
struct solution objective_minimise(const struct objective *objective, const double start[PARAMETERS],
                                   unsigned held, struct effort effort);

/* A parameter as the minimiser sees it: its scale and bounds in its coordinate. */
struct variable objective_variable(const struct objective *objective, enum parameter parameter);

/* Has a column for each parameter that varies, of which there is at least one, in units of its variable's
 * scale. */
gsl_matrix *objective_jacobian(const struct objective *objective, const double value[PARAMETERS]);

#endif
