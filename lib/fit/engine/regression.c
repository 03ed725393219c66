#include "fit/engine/regression.h"

#include "base/memory.h"
#include "base/numerics.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

/* Added to diagonals, so that rounding cannot make them indefinite. */
static const double PRIOR_JITTER = 1e-9;
static const double DATA_JITTER = 1e-13;

static double matern(double distance)
{
    const double r = sqrt(5) * fabs(distance);
    return (1 + r + r * r / 3) * exp(-r);
}

/* Half the logarithm of a determinant, from its Cholesky factor. */
static double log_root(const gsl_matrix *factor)
{
    double sum = 0;
    for (size_t k = 0; k < factor->size1; k++)
        sum += log(gsl_matrix_get(factor, k, k));
    return sum;
}

static gsl_matrix_view prior_block(const struct solution *solution, size_t function)
{
    const size_t first = solution->first[function];
    const size_t size = solution->first[function + 1] - first;
    return gsl_matrix_submatrix(solution->prior, first, first, size, size);
}

static bool add_prior(const struct regression *regression, size_t function, const double *parameters,
                      struct solution *solution)
{
    gsl_matrix_view block = prior_block(solution, function);
    double place[COEFFICIENT_LIMIT];
    for (size_t i = 0; i < block.matrix.size1; i++) {
        const struct local_prior prior = regression->local_prior(
            regression->context, function,
            regression->basis[function] ? basis_centre(regression->basis[function], i) : 0, parameters);
        if (!isfinite(prior.place) || !(prior.size < 1e150))
            return false;
        place[i] = prior.place;
        solution->size[solution->first[function] + i] = prior.size;
        for (size_t j = 0; j <= i; j++)
            gsl_matrix_set(&block.matrix, i, j, j < i ? matern(place[i] - place[j]) : 1 + PRIOR_JITTER);
    }
    if (!numerics_cholesky(&block.matrix))
        return false;
    solution->log_evidence -= log_root(&block.matrix);
    gsl_linalg_cholesky_invert(&block.matrix);
    return true;
}

struct design {
    struct solution *solution;
    struct basis_view views[FUNCTION_LIMIT];
};

void design_add(struct design *design, size_t function, double u, double factor)
{
    struct solution *solution = design->solution;
    const size_t first = solution->first[function];
    if (design->views[function].basis)
        sparse_add_splines(&solution->rows, design->views[function], u, factor, first, solution->size);
    else
        sparse_add(&solution->rows, first, factor * solution->size[first]);
}

bool regression_rows(const struct regression *regression, const double *parameters, struct solution *solution)
{
    struct design design = {solution};
    for (size_t f = 0; f < regression->functions; f++)
        if (regression->basis[f])
            design.views[f] = basis_open(regression->basis[f]);
    bool ok = true;
    for (size_t i = 0; ok && i < regression->count; i++) {
        ok = regression->terms(regression->context, i, parameters, &design);
        sparse_end_row(&solution->rows);
    }
    for (size_t f = 0; f < regression->functions; f++)
        if (regression->basis[f])
            basis_close(design.views[f]);
    return ok;
}

/* The normal equations: the matrix goes into the factor's place, and the right-hand side into the mean's. */
static bool add_data(const struct regression *regression, const double *sigmas, struct solution *solution)
{
    gsl_matrix *normal = solution->factor;
    gsl_matrix_memcpy(normal, solution->prior);
    for (size_t i = 0; i < regression->count; i++)
        sparse_row_accumulate(&solution->rows, i, regression->observations[i].estimate.value, sigmas[i],
                              normal, solution->mean);
    bool finite = true;
    for (size_t k = 0; k < solution->unknowns; k++)
        finite &= (*gsl_matrix_ptr(normal, k, k) *= 1 + DATA_JITTER) < 1e100;
    return finite;
}

size_t regression_coefficients(const struct regression *regression, size_t function)
{
    return regression->basis[function] ? basis_size(regression->basis[function]) : 1;
}

bool regression_solve(const struct regression *regression, const double *sigmas, const double *parameters,
                      struct solution *solution)
{
    *solution = (struct solution){0};
    for (size_t f = 0; f < regression->functions; f++)
        solution->first[f + 1] = solution->unknowns += regression_coefficients(regression, f);
    const size_t n = solution->unknowns;
    solution->size = allocate(n, sizeof(double));
    solution->mean = allocate(n, sizeof(double));
    solution->fitted = allocate(regression->count, sizeof(double));
    solution->prior = gsl_matrix_calloc(n, n);
    solution->factor = gsl_matrix_alloc(n, n);
    for (size_t f = 0; f < regression->functions; f++)
        if (!add_prior(regression, f, parameters, solution))
            return false;
    if (!regression_rows(regression, parameters, solution) || !add_data(regression, sigmas, solution))
        return false;

    gsl_vector_view mean = gsl_vector_view_array(solution->mean, n);
    if (!numerics_cholesky(solution->factor))
        return false;
    gsl_linalg_cholesky_svx(solution->factor, &mean.vector);
    double misfit = 0;
    for (size_t i = 0; i < regression->count; i++) {
        solution->fitted[i] = sparse_row_times(&solution->rows, i, solution->mean);
        misfit += gsl_pow_2((regression->observations[i].estimate.value - solution->fitted[i]) / sigmas[i]);
    }
    for (size_t f = 0; f < regression->functions; f++)
        for (size_t j = solution->first[f]; j < solution->first[f + 1]; j++)
            for (size_t k = solution->first[f]; k < solution->first[f + 1]; k++)
                misfit += solution->mean[j] * solution->prior->data[j * n + k] * solution->mean[k];
    solution->misfit = misfit;
    solution->log_evidence -= misfit / 2 + log_root(solution->factor);
    return isfinite(solution->log_evidence);
}

void solution_free(struct solution *solution)
{
    free(solution->size);
    free(solution->mean);
    sparse_free(&solution->rows);
    free(solution->fitted);
    gsl_matrix_free(solution->prior);
    gsl_matrix_free(solution->factor);
}

double solution_used_freedom(const struct solution *solution)
{
    gsl_matrix *covariance = gsl_matrix_alloc(solution->unknowns, solution->unknowns);
    gsl_matrix_memcpy(covariance, solution->factor);
    gsl_linalg_cholesky_invert(covariance);
    double used = (double)solution->unknowns;
    for (size_t k = 0; k < solution->unknowns * solution->unknowns; k++)
        used -= covariance->data[k] * solution->prior->data[k];
    gsl_matrix_free(covariance);
    return used;
}

double solution_prior_variance(const struct solution *solution, size_t function, double *weights)
{
    gsl_matrix_view block = prior_block(solution, function);
    gsl_matrix *factor = gsl_matrix_alloc(block.matrix.size1, block.matrix.size1);
    gsl_vector_view own = gsl_vector_view_array(weights + solution->first[function], factor->size1);
    gsl_matrix_memcpy(factor, &block.matrix);
    gsl_linalg_cholesky_decomp1(factor);
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, factor, &own.vector);
    const double variance = gsl_pow_2(gsl_blas_dnrm2(&own.vector));
    gsl_matrix_free(factor);
    return variance;
}
