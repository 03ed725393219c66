#include "fit/engine/linear.h"

#include "base/memory.h"
#include "base/numerics.h"

#include <gsl/gsl_linalg.h>
#include <stdlib.h>
#include <string.h>

static const double DIFFERENCE_STEP = 1e-5; /* of a prior's width */

bool linear_add_observations(const struct linear *linear, const struct regression *regression,
                             struct sparse *rows)
{
    const size_t count = regression->parameters;
    struct solution moved[DIMENSION_LIMIT + 1]; /* the last is not */
    bool ok = true;
    for (size_t k = 0; k <= count; k++) {
        double parameters[DIMENSION_LIMIT];
        memcpy(parameters, posterior_parameters(linear->posterior), count * sizeof *parameters);
        if (k < count)
            parameters[k] += DIFFERENCE_STEP * regression->prior[k].width;
        moved[k] = linear->solution;
        moved[k].rows = (struct sparse){0};
        moved[k].known = (struct list){0};
        ok = ok && regression_rows(regression, parameters, &moved[k]);
    }
    const struct sparse *own = &moved[count].rows;
    const double *mean = linear->solution.mean;
    for (size_t i = 0, entry = 0; ok && i < regression->count; i++) {
        for (; entry < own->ends[i]; entry++)
            sparse_add(rows, own->entries[entry].column, own->entries[entry].value);
        for (size_t k = 0; k < count; k++)
            sparse_add(rows, linear->solution.unknowns + k,
                       (sparse_row_times(&moved[k].rows, i, mean) - sparse_row_times(own, i, mean) +
                        moved[k].known.values[i] - moved[count].known.values[i]) /
                           DIFFERENCE_STEP);
        sparse_end_row(rows);
    }
    for (size_t k = 0; k <= count; k++) {
        sparse_free(&moved[k].rows);
        list_free(&moved[k].known);
    }
    return ok;
}

bool linear_create(const struct posterior *posterior, struct linear *linear, struct report *report)
{
    const struct regression *regression = posterior->regression;
    struct sparse rows = {0};
    *linear = (struct linear){posterior};
    bool ok =
        regression_solve(regression, posterior->sigmas, posterior_parameters(posterior), &linear->solution) &&
        linear_add_observations(linear, regression, &rows);
    if (ok) {
        const size_t unknowns = linear->solution.unknowns;
        linear->size = unknowns + regression->parameters;
        linear->covariance = gsl_matrix_alloc(linear->size, linear->size);
        gsl_matrix_set_identity(linear->covariance);
        gsl_matrix_view functions = gsl_matrix_submatrix(linear->covariance, 0, 0, unknowns, unknowns);
        gsl_matrix_memcpy(&functions.matrix, linear->solution.prior);
        double *unused = allocate(linear->size, sizeof *unused);
        for (size_t i = 0; i < regression->count; i++)
            sparse_row_accumulate(&rows, i, 0, posterior->sigmas[i], linear->covariance, unused);
        free(unused);
        ok = numerics_cholesky(linear->covariance);
    }
    if (ok)
        gsl_linalg_cholesky_invert(linear->covariance);
    sparse_free(&rows);
    return ok ||
           FAIL(report,
                "the fit cannot be linearised: its rows are too precise, or its parameters make no sense");
}

void linear_free(struct linear *linear)
{
    solution_free(&linear->solution);
    gsl_matrix_free(linear->covariance);
}

double linear_add_function(const struct linear *linear, size_t function, double u, double factor,
                           struct sparse *rows)
{
    const struct solution *solution = &linear->solution;
    const struct basis_view view = basis_open(linear->posterior->regression->basis[function]);
    sparse_add_splines(rows, view, u, factor, solution->first[function], solution->size);
    basis_close(view);
    double mean = 0;
    for (size_t k = rows->count - SPLINE_ORDER; k < rows->count; k++)
        mean += rows->entries[k].value * solution->mean[rows->entries[k].column];
    return mean;
}

void linear_covariances(const struct linear *linear, const struct sparse *rows, size_t row,
                        double *covariances)
{
    for (size_t k = 0; k < linear->size; k++)
        covariances[k] = sparse_row_times(rows, row, gsl_matrix_ptr(linear->covariance, k, 0));
}
