#include "fit/engine/posterior.h"

#include "base/memory.h"
#include "base/threads.h"
#include "stats/triangle.h"

#include <gsl/gsl_blas.h>
#include <stdlib.h>
#include <string.h>

enum { WIDENING_ROUNDS = 5, PARTS = 8 };

/* No spline of this size follows a curve more closely, as a part of its largest value. */
static const double RESOLUTION = 2e-5;
static const double NEGLIGIBLE_WEIGHT = 1e-5;

/* The search sees only the parameters that are free, each in units of its step. */
struct search {
    const struct regression *regression;
    const double *sigmas;
};

/* Weighted sums over the nodes. They are made in a fixed number of parts, so threads cannot change a bit. */
struct sums {
    double weight;
    double result[RESULT_LIMIT];
    double *fitted;
    gsl_matrix *result_result, *result_fitted;
};

struct integration {
    struct search search;
    const struct posterior *posterior; /* holds the values at the peak, from which the sums count */
    const struct node *nodes;
    size_t count;
    struct sums sums[PARTS];
};

/* Returns the logarithm of their prior. */
static double parameters_at(const struct regression *regression, const double *at, double *parameters)
{
    double sum = 0;
    for (size_t k = 0; k < regression->parameters; k++) {
        const struct prior *prior = &regression->prior[k];
        const double shift = prior->width > 0 ? prior->step * *at++ : 0;
        parameters[k] = prior->mean + shift;
        sum -= prior->width > 0 ? gsl_pow_2(shift / prior->width) / 2 : 0;
    }
    return sum;
}

static double log_density(const double *at, const void *context)
{
    const struct search *search = context;
    double parameters[DIMENSION_LIMIT];
    struct solution solution;
    const double log_prior = parameters_at(search->regression, at, parameters);
    const bool ok = regression_solve(search->regression, search->sigmas, parameters, &solution);
    solution_free(&solution);
    return ok ? log_prior + solution.log_evidence : -HUGE_VAL;
}

static void results_of(const struct posterior *posterior, const struct solution *solution,
                       const double *parameters, double *results)
{
    for (size_t k = 0; k < posterior->results; k++)
        results[k] = k < posterior->coefficients ? solution_coefficient(solution, k)
                                                 : parameters[k - posterior->coefficients];
}

/* Takes the solution at the peak, and widens the errors if the data scatter more than they allow: flagged
 * rows by their own scatter, if that is larger. Returns the largest factor. */
static double widen_errors(struct posterior *posterior, const double *peak, size_t dimension)
{
    const struct regression *regression = posterior->regression;
    double parameters[DIMENSION_LIMIT];
    struct solution solution;
    parameters_at(regression, peak, parameters);
    regression_solve(regression, posterior->sigmas, parameters, &solution);
    results_of(posterior, &solution, parameters, posterior->mean);
    memcpy(posterior->fitted, solution.fitted, regression->count * sizeof *solution.fitted);
    posterior->freedom = (double)regression->count - solution_used_freedom(&solution) - (double)dimension / 2;
    solution_free(&solution);

    double chi2[2] = {0};
    double rows[2] = {0};
    for (size_t i = 0; i < regression->count; i++) {
        const struct estimate *estimate = &regression->observations[i].estimate;
        chi2[estimate->flags != 0] +=
            gsl_pow_2((estimate->value - posterior->fitted[i]) / posterior->sigmas[i]);
        rows[estimate->flags != 0] += fmax(posterior->freedom, 0) / (double)regression->count;
    }
    const double sound = sqrt(fmax(1, chi2[0] / fmax(rows[0], 1)));
    const double flagged = sqrt(fmax(sound * sound, chi2[1] / fmax(rows[1], 1)));
    for (size_t i = 0; i < regression->count; i++)
        posterior->sigmas[i] *= regression->observations[i].estimate.flags ? flagged : sound;
    return flagged;
}

/* Adds the covariances that are left for given parameters. */
static void add_spread(const struct posterior *posterior, const struct solution *solution, double weight,
                       struct sums *sums)
{
    gsl_matrix *columns = gsl_matrix_alloc(solution->unknowns, posterior->coefficients);
    double *row = allocate(solution->unknowns, sizeof *row);
    triangle_invert(solution->factor, columns);
    for (size_t k = 0; k < posterior->coefficients; k++) {
        for (size_t j = 0; j < solution->unknowns; j++)
            row[j] = weight * solution->size[k] * columns->data[j * columns->tda + k];
        double *with_results = gsl_matrix_ptr(sums->result_result, k, 0);
        double *with_fitted = gsl_matrix_ptr(sums->result_fitted, k, 0);
        for (size_t j = 0; j < posterior->coefficients; j++)
            with_results[j] += row[j] * solution->size[j];
        for (size_t i = 0; i < posterior->regression->count; i++)
            with_fitted[i] += sparse_row_times(&solution->rows, i, row);
    }
    free(row);
    gsl_matrix_free(columns);
}

static void add_node(const struct integration *integration, const struct node *node, struct sums *sums)
{
    const struct posterior *posterior = integration->posterior;
    const struct regression *regression = posterior->regression;
    double parameters[DIMENSION_LIMIT];
    double shift[RESULT_LIMIT];
    struct solution solution;
    parameters_at(regression, node->at, parameters);
    if (regression_solve(regression, posterior->sigmas, parameters, &solution)) {
        results_of(posterior, &solution, parameters, shift);
        for (size_t k = 0; k < posterior->results; k++)
            sums->result[k] += node->weight * (shift[k] -= posterior->mean[k]);
        for (size_t i = 0; i < regression->count; i++)
            sums->fitted[i] += node->weight * (solution.fitted[i] -= posterior->fitted[i]);
        gsl_vector_view results = gsl_vector_view_array(shift, posterior->results);
        gsl_vector_view fitted = gsl_vector_view_array(solution.fitted, regression->count);
        gsl_blas_dger(node->weight, &results.vector, &results.vector, sums->result_result);
        gsl_blas_dger(node->weight, &results.vector, &fitted.vector, sums->result_fitted);
        add_spread(posterior, &solution, node->weight, sums);
        sums->weight += node->weight;
    }
    solution_free(&solution);
}

static void integrate_part(void *context, size_t part)
{
    struct integration *integration = context;
    const struct posterior *posterior = integration->posterior;
    struct sums *sums = &integration->sums[part];
    sums->fitted = allocate(posterior->regression->count, sizeof(double));
    sums->result_result = gsl_matrix_calloc(posterior->results, posterior->results);
    sums->result_fitted = gsl_matrix_calloc(posterior->results, posterior->regression->count);
    for (size_t n = part; n < integration->count; n += PARTS)
        if (integration->nodes[n].weight > NEGLIGIBLE_WEIGHT)
            add_node(integration, &integration->nodes[n], sums);
}

static void integrate(struct posterior *posterior, const struct node *nodes, size_t count)
{
    const size_t data = posterior->regression->count;
    struct integration integration = {.posterior = posterior, .nodes = nodes, .count = count};
    tasks_run(threads_available(), PARTS, integrate_part, &integration);
    struct sums *total = integration.sums;
    for (struct sums *part = total + 1; part < total + PARTS; part++) {
        total->weight += part->weight;
        for (size_t k = 0; k < posterior->results; k++)
            total->result[k] += part->result[k];
        for (size_t i = 0; i < data; i++)
            total->fitted[i] += part->fitted[i];
        gsl_matrix_add(total->result_result, part->result_result);
        gsl_matrix_add(total->result_fitted, part->result_fitted);
        free(part->fitted);
        gsl_matrix_free(part->result_result);
        gsl_matrix_free(part->result_fitted);
    }
    gsl_vector_view results = gsl_vector_view_array(total->result, posterior->results);
    gsl_vector_view fitted = gsl_vector_view_array(total->fitted, data);
    posterior->covariance = total->result_result;
    posterior->response = total->result_fitted;
    gsl_blas_dger(-1 / total->weight, &results.vector, &results.vector, posterior->covariance);
    gsl_blas_dger(-1 / total->weight, &results.vector, &fitted.vector, posterior->response);
    gsl_matrix_scale(posterior->covariance, 1 / total->weight);
    for (size_t k = 0; k < posterior->results; k++)
        posterior->mean[k] += total->result[k] / total->weight;
    for (size_t i = 0; i < data; i++) {
        gsl_vector_view column = gsl_matrix_column(posterior->response, i);
        gsl_vector_scale(&column.vector, 1 / (total->weight * gsl_pow_2(posterior->sigmas[i])));
        posterior->fitted[i] += total->fitted[i] / total->weight;
    }
    free(total->fitted);
}

bool posterior_find(const struct regression *regression, struct posterior *posterior, struct report *report)
{
    *posterior = (struct posterior){.regression = regression,
                                    .fitted = allocate(regression->count, sizeof(double)),
                                    .sigmas = allocate(regression->count, sizeof(double))};
    for (size_t f = 0; f < regression->wanted; f++)
        posterior->coefficients += regression_coefficients(regression, f);
    posterior->results = posterior->coefficients + regression->parameters;
    double largest = 1e-100;
    double least_error = (double)NAN; /* stands in for an error of 0, unless all the rows are exact */
    for (size_t i = 0; i < regression->count; i++) {
        const struct estimate *estimate = &regression->observations[i].estimate;
        largest = fmax(largest, fabs(estimate->value));
        least_error = estimate->error > 0 ? fmin(least_error, estimate->error) : least_error;
    }
    for (size_t i = 0; i < regression->count; i++)
        posterior->sigmas[i] =
            hypot(fmax(regression->observations[i].estimate.error, least_error), RESOLUTION * largest);

    const struct search search = {regression, posterior->sigmas};
    struct density density = {0, log_density, &search};
    double peak[DIMENSION_LIMIT] = {0};
    for (size_t k = 0; k < regression->parameters; k++)
        density.dimension += regression->prior[k].width > 0;
    if (regression->adapt)
        regression->adapt(regression->owner, NULL, posterior->sigmas);
    for (int round = 0; round < WIDENING_ROUNDS; round++) {
        if (!marginal_find_peak(&density, peak))
            return FAIL(report, "the given parameters make no sense for these data");
        double parameters[DIMENSION_LIMIT];
        parameters_at(regression, peak, parameters);
        const bool moved = regression->adapt && round + 1 < WIDENING_ROUNDS &&
                           regression->adapt(regression->owner, parameters, posterior->sigmas);
        if (widen_errors(posterior, peak, density.dimension) < 1.3 && !moved)
            break;
    }
    for (size_t i = 0; i < regression->count; i++) {
        const struct estimate *estimate = &regression->observations[i].estimate;
        posterior->chi2 += gsl_pow_2((estimate->value - posterior->fitted[i]) /
                                     (estimate->error > 0 ? estimate->error : least_error));
    }
    size_t count = 0;
    struct node *nodes = marginal_nodes(&density, peak, &count);
    integrate(posterior, nodes, count);
    free(nodes);
    return isfinite(posterior->mean[0]) || FAIL(report, "no parameters make sense for these data");
}

void posterior_free(struct posterior *posterior)
{
    gsl_matrix_free(posterior->covariance);
    gsl_matrix_free(posterior->response);
    free(posterior->fitted);
    free(posterior->sigmas);
}

const double *posterior_parameters(const struct posterior *posterior)
{
    return posterior->mean + posterior->coefficients;
}
