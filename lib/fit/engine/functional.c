#include "fit/engine/functional.h"

#include "base/memory.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_randist.h>
#include <stdlib.h>

/* The part of the statistical variance from which on flagged rows pass their flag to a result. */
static const double FAIR_PART = 0.25;

void functional_add_curve(struct functional *functional, const struct posterior *posterior, double u,
                          double factor)
{
    const struct basis_view view = basis_open(posterior->regression->basis[0]);
    double values[SPLINE_ORDER];
    const size_t first = basis_values(view, u, values);
    for (size_t k = 0; k < SPLINE_ORDER; k++)
        functional->weight[first + k] += factor * values[k];
    basis_close(view);
}

struct functional functional_of_curve(const struct posterior *posterior, double u)
{
    struct functional functional = {0};
    functional_add_curve(&functional, posterior, u, 1);
    return functional;
}

struct functional functional_of_parameter(const struct posterior *posterior, size_t index)
{
    struct functional functional = {0};
    functional.weight[posterior->coefficients + index] = 1;
    return functional;
}

double functional_value(const struct functional *functional, const struct posterior *posterior,
                        const double *results)
{
    return cblas_ddot((int)posterior->results, functional->weight, 1, results, 1);
}

double functional_covariance(const struct functional *a, const struct functional *b,
                             const struct posterior *posterior)
{
    double sum = 0;
    for (size_t j = 0; j < posterior->results; j++)
        if (a->weight[j] != 0)
            sum += a->weight[j] * functional_value(b, posterior, gsl_matrix_ptr(posterior->covariance, j, 0));
    return sum;
}

double *functional_response(const struct functional *functional, const struct posterior *posterior)
{
    double *weights = allocate(posterior->regression->count, sizeof *weights);
    gsl_vector_const_view from = gsl_vector_const_view_array(functional->weight, posterior->results);
    gsl_vector_view to = gsl_vector_view_array(weights, posterior->regression->count);
    gsl_blas_dgemv(CblasTrans, 1, posterior->response, &from.vector, 0, &to.vector);
    return weights;
}

struct result functional_result(struct functional functional, const struct posterior *posterior)
{
    double *weights = functional_response(&functional, posterior);
    struct combination noise = {0};
    struct flag_tally tally = {0};
    double independent = 0; /* the variance that the fit has assumed of the noise */
    double common = 0;
    for (size_t i = 0; i < posterior->regression->count; i++) {
        const struct observation *observation = &posterior->regression->observations[i];
        const double variance = gsl_pow_2(weights[i] * observation->estimate.error);
        combination_add(&noise, weights[i], &observation->estimate);
        flags_tally(&tally, observation->estimate.flags, variance);
        independent += variance;
        common += weights[i] * observation->common;
    }
    free(weights);
    const double rest = fmax(functional_covariance(&functional, &functional, posterior) - independent, 0);
    return (struct result){functional_value(&functional, posterior, posterior->mean),
                           combination_result(&noise).error, sqrt(rest + common * common),
                           flags_inherited(&tally, FAIR_PART * independent)};
}

struct draws draws_open(const struct posterior *posterior, size_t count)
{
    const struct draws draws = {posterior, gsl_matrix_alloc(count, count), gsl_rng_alloc(gsl_rng_mt19937)};
    gsl_matrix_const_view own = gsl_matrix_const_submatrix(posterior->covariance, 0, 0, count, count);
    gsl_matrix *covariance = gsl_matrix_alloc(count, count);
    gsl_vector *variances = gsl_vector_alloc(count);
    gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(count);
    gsl_matrix_memcpy(covariance, &own.matrix);
    gsl_eigen_symmv(covariance, variances, draws.modes, workspace);
    gsl_eigen_symmv_sort(variances, draws.modes, GSL_EIGEN_SORT_VAL_DESC);
    for (size_t k = 0; k < count; k++) {
        gsl_vector_view mode = gsl_matrix_column(draws.modes, k);
        gsl_vector_scale(&mode.vector, sqrt(fmax(0, gsl_vector_get(variances, k))));
    }
    gsl_eigen_symmv_free(workspace);
    gsl_vector_free(variances);
    gsl_matrix_free(covariance);
    return draws;
}

void draws_next(const struct draws *draws, double results[RESULT_LIMIT])
{
    const size_t count = draws->modes->size1;
    double normal[RESULT_LIMIT];
    for (size_t k = 0; k < count; k++)
        normal[k] = gsl_ran_gaussian_ziggurat(draws->random, 1);
    for (size_t k = 0; k < draws->posterior->results; k++)
        results[k] =
            draws->posterior->mean[k] +
            (k < count ? cblas_ddot((int)count, gsl_matrix_ptr(draws->modes, k, 0), 1, normal, 1) : 0);
}

void draws_close(struct draws draws)
{
    gsl_matrix_free(draws.modes);
    gsl_rng_free(draws.random);
}
