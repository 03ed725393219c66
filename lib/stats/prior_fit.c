#include "stats/prior_fit.h"

#include "base/numerics.h"
#include "stats/least_squares.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

enum { ITERATIONS = 200 };

struct search {
    struct prior_fit *fit;
    double mean[PRIOR_FIT_LIMIT];
    double widening; /* of the points' errors */
};

static void evaluate(void *context, double *residuals)
{
    const struct search *search = context;
    const struct prior_fit *fit = search->fit;
    for (size_t i = 0; i < fit->count; i++) {
        const double miss = fit->predict(fit->context, i, fit->value) - fit->points[i].value;
        residuals[i] = (isfinite(miss) ? miss : 1e6) / (search->widening * fit->points[i].error);
    }
    for (size_t k = 0; k < fit->parameters; k++)
        residuals[fit->count + k] = (fit->value[k] - search->mean[k]) / fit->width[k];
}

/* The Jacobian is in units of 1, the scale of every variable. */
static bool find_errors(struct prior_fit *fit, gsl_matrix *jacobian)
{
    const size_t n = fit->parameters;
    gsl_matrix_view covariance = gsl_matrix_view_array_with_tda(fit->covariance[0], n, n, PRIOR_FIT_LIMIT);
    gsl_matrix_view noise = gsl_matrix_view_array_with_tda(fit->noise[0], n, n, PRIOR_FIT_LIMIT);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, jacobian, jacobian, 0, &covariance.matrix);
    if (!numerics_cholesky(&covariance.matrix))
        return false;
    gsl_linalg_cholesky_invert(&covariance.matrix);
    const gsl_matrix_view of_points = gsl_matrix_submatrix(jacobian, 0, 0, fit->count, n);
    gsl_matrix *response = gsl_matrix_alloc(fit->count, n);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &of_points.matrix, &covariance.matrix, 0, response);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, response, response, 0, &noise.matrix);
    gsl_matrix_free(response);
    return true;
}

bool prior_fit(struct prior_fit *fit)
{
    struct search search = {fit, .widening = 1};
    struct variable variables[PRIOR_FIT_LIMIT];
    memcpy(search.mean, fit->value, sizeof search.mean);
    fit->freedom = (double)fit->count;
    for (size_t k = 0; k < fit->parameters; k++) {
        variables[k] = (struct variable){&fit->value[k], 1, -HUGE_VAL, HUGE_VAL};
        fit->freedom -= fit->width[k] >= 10; /* such a prior says nothing */
    }
    const struct least_squares problem = {
        evaluate, &search, fit->count + fit->parameters, variables, fit->parameters, ITERATIONS, 1e-8};
    fit->chi2 = least_squares_minimise(&problem);
    search.widening = sqrt(fmax(1, fit->chi2 / fmax(fit->freedom, 1)));
    least_squares_minimise(&problem);
    gsl_matrix *jacobian = least_squares_jacobian(&problem);
    const bool ok = find_errors(fit, jacobian);
    gsl_matrix_free(jacobian);
    return ok;
}
