#include "fit/engine/regression.h"

#include "base/memory.h"
#include "stats/triangle.h"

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

/* The factor's place is still free, and serves for the covariance. */
static bool add_prior(const struct regression *regression, size_t function, const double *parameters,
                      struct solution *solution)
{
    gsl_matrix_view inverse = prior_block(solution, function);
    gsl_matrix_view block =
        gsl_matrix_submatrix(solution->factor, 0, 0, inverse.matrix.size1, inverse.matrix.size1);
    double place[COEFFICIENT_LIMIT];
    double trend[COEFFICIENT_LIMIT][TRENDS];
    const bool is_logarithm = function == 0 && regression->logarithmic;
    for (size_t i = 0; i < block.matrix.size1; i++) {
        const struct local_prior prior =
            regression->local_prior(regression->context, function, i, parameters);
        if (!isfinite(prior.place) || !(prior.size < 1e150))
            return false;
        place[i] = prior.place;
        solution->size[solution->first[function] + i] = prior.size;
        for (size_t j = 0; j <= i; j++)
            gsl_matrix_set(&block.matrix, i, j, j < i ? matern(place[i] - place[j]) : 1 + PRIOR_JITTER);
        if (!is_logarithm)
            continue;
        solution->centre[i] = prior.mean;
        solution->guess[i] = prior.guess;
        for (size_t k = 0; k < TRENDS; k++)
            trend[i][k] = prior.trend[k] / prior.size;
        for (size_t j = 0; j <= i; j++)
            *gsl_matrix_ptr(&block.matrix, i, j) += cblas_ddot(TRENDS, trend[i], 1, trend[j], 1);
    }
    if (!triangle_factor(&block.matrix))
        return false;
    solution->log_evidence -= log_root(&block.matrix);
    triangle_invert(&block.matrix, &inverse.matrix);
    return true;
}

struct design {
    struct solution *solution;
    bool logarithmic;
    double known;
    struct basis_view views[FUNCTION_LIMIT];
};

/* exp(f) is about exp(g) (1 + f - g). */
static void add_exponential(struct design *design, double u, double factor)
{
    struct solution *solution = design->solution;
    double values[SPLINE_ORDER];
    const size_t first = basis_values(design->views[0], u, values);
    const double guess = cblas_ddot(SPLINE_ORDER, values, 1, solution->guess + first, 1);
    factor *= exp(guess);
    design->known += factor * (1 - guess + cblas_ddot(SPLINE_ORDER, values, 1, solution->centre + first, 1));
    for (size_t k = 0; k < SPLINE_ORDER; k++)
        sparse_add(&solution->rows, first + k, factor * values[k] * solution->size[first + k]);
}

void design_add(struct design *design, size_t function, double u, double factor)
{
    struct solution *solution = design->solution;
    const size_t first = solution->first[function];
    if (function == 0 && design->logarithmic)
        add_exponential(design, u, factor);
    else if (design->views[function].basis)
        sparse_add_splines(&solution->rows, design->views[function], u, factor, first, solution->size);
    else
        sparse_add(&solution->rows, first, factor * solution->size[first]);
}

void design_add_known(struct design *design, double value)
{
    design->known += value;
}

bool regression_rows(const struct regression *regression, const double *parameters, struct solution *solution)
{
    struct design design = {solution, regression->logarithmic};
    for (size_t f = 0; f < regression->functions; f++)
        if (regression->basis[f])
            design.views[f] = basis_open(regression->basis[f]);
    bool ok = true;
    for (size_t i = 0; ok && i < regression->count; i++) {
        ok = regression->terms(regression->context, i, parameters, &design);
        sparse_end_row(&solution->rows);
        list_append(&solution->known, design.known);
        design.known = 0;
    }
    for (size_t f = 0; f < regression->functions; f++)
        if (regression->basis[f])
            basis_close(design.views[f]);
    return ok;
}

/* Appends a row for each restraint, after those of the observations. */
static void add_restraints(const struct regression *regression, struct solution *solution)
{
    if (regression->restraint_count == 0)
        return;
    const struct basis_view view = basis_open(regression->basis[0]);
    for (size_t k = 0; k < regression->restraint_count; k++) {
        const struct restraint *restraint = &regression->restraints[k];
        sparse_add_splines(&solution->rows, view, restraint->to, 1, 0, solution->size);
        sparse_add_splines(&solution->rows, view, restraint->from, -1, 0, solution->size);
        sparse_end_row(&solution->rows);
        list_append(&solution->known, basis_sum(view, restraint->to, solution->centre) -
                                          basis_sum(view, restraint->from, solution->centre));
    }
    basis_close(view);
}

/* What the unknowns must explain of an observation or a restraint, and its error. */
struct equation {
    double value, sigma;
};

static struct equation equation_of(const struct regression *regression, const double *sigmas,
                                   const struct solution *solution, size_t row)
{
    const double known = solution->known.values[row];
    if (row < regression->count)
        return (struct equation){regression->observations[row].estimate.value - known, sigmas[row]};
    const struct restraint *restraint = &regression->restraints[row - regression->count];
    return (struct equation){restraint->rise - known, restraint->sigma};
}

/* The normal equations: the matrix goes into the factor's place, and the right-hand side into the mean's. */
static bool add_data(const struct regression *regression, const double *sigmas, struct solution *solution)
{
    gsl_matrix *normal = solution->factor;
    gsl_matrix_memcpy(normal, solution->prior);
    add_restraints(regression, solution);
    for (size_t i = 0; i < solution->rows.rows; i++) {
        const struct equation equation = equation_of(regression, sigmas, solution, i);
        sparse_row_accumulate(&solution->rows, i, equation.value, equation.sigma, normal, solution->mean);
    }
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
    solution->fitted = allocate(regression->count + regression->restraint_count, sizeof(double));
    solution->prior = gsl_matrix_calloc(n, n);
    solution->factor = gsl_matrix_alloc(n, n);
    for (size_t f = 0; f < regression->functions; f++)
        if (!add_prior(regression, f, parameters, solution))
            return false;
    if (!regression_rows(regression, parameters, solution) || !add_data(regression, sigmas, solution))
        return false;

    gsl_vector_view mean = gsl_vector_view_array(solution->mean, n);
    if (!triangle_factor(solution->factor))
        return false;
    gsl_linalg_cholesky_svx(solution->factor, &mean.vector);
    double misfit = 0;
    for (size_t i = 0; i < solution->rows.rows; i++) {
        const struct equation equation = equation_of(regression, sigmas, solution, i);
        const double explained = sparse_row_times(&solution->rows, i, solution->mean);
        solution->fitted[i] = solution->known.values[i] + explained;
        misfit += gsl_pow_2((equation.value - explained) / equation.sigma);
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
    list_free(&solution->known);
    free(solution->fitted);
    gsl_matrix_free(solution->prior);
    gsl_matrix_free(solution->factor);
}

double solution_coefficient(const struct solution *solution, size_t unknown)
{
    return (unknown < solution->first[1] ? solution->centre[unknown] : 0) +
           solution->size[unknown] * solution->mean[unknown];
}

double solution_used_freedom(const struct solution *solution)
{
    gsl_matrix *covariance = gsl_matrix_alloc(solution->unknowns, solution->unknowns);
    triangle_invert(solution->factor, covariance);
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
