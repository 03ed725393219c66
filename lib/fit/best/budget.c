/* The causes of the best ansatz's error.
 *
 * In a linear Gaussian fit, the variance of a result is a sum over the observations' noise and over the
 * priors. The fit is only nearly linear in its parameters, so that sum gives the proportions in which the
 * systematic error is divided. */
#include "fit/best/best.h"

#include "base/memory.h"
#include "base/text.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

enum { ENOUGH_SIZES = 3 };

static enum cause cause_of_function(size_t function)
{
    if (function == FUNCTION_ASPECT)
        return CAUSE_ASPECT;
    const size_t order = (function - FUNCTION_CORRECTIONS) % ORDERS;
    return order == ORDER_PHI || order == ORDER_WALL_SHIFT ? CAUSE_LEADING : CAUSE_HIGHER;
}

static enum cause cause_of_parameter(const struct best *best, size_t index)
{
    if (index < BEST_MODELS)
        return index == BEST_OMEGA ? CAUSE_LEADING : CAUSE_CURVE;
    if ((index - BEST_MODELS) % MODEL_PARAMETERS < MODEL_AMPLITUDE)
        return CAUSE_CONSTANTS;
    return best_largest_order(best, (index - BEST_MODELS) / MODEL_PARAMETERS) ? CAUSE_HIGHER : CAUSE_LEADING;
}

/* `response` is that of the functional to the observations. */
static void add_priors(const struct best *best, const struct functional *functional, const double *response,
                       double variance[CAUSES])
{
    const struct posterior *posterior = &best->posterior;
    struct solution solution;
    if (regression_solve(&best->regression, posterior->sigmas, posterior_parameters(posterior), &solution)) {
        double *bias = allocate(solution.unknowns, sizeof *bias); /* of the result, for each unknown */
        for (size_t i = 0; i < best->data.count; i++)
            sparse_row_spread(&solution.rows, i, response[i], bias);
        for (size_t f = FUNCTION_ASPECT; f < best->regression.functions; f++)
            variance[cause_of_function(f)] += solution_prior_variance(&solution, f, bias);
        /* theta's prior is so wide that the slightest nonlinearity would swamp its part, so that is for fixed
         * parameters. */
        for (size_t k = 0; k < solution.unknowns; k++)
            bias[k] = k < posterior->coefficients ? functional->weight[k] * solution.size[k] : 0;
        gsl_vector_view covariance = gsl_vector_view_array(bias, solution.unknowns);
        gsl_linalg_cholesky_svx(solution.factor, &covariance.vector);
        for (size_t k = 0; k < posterior->coefficients; k++)
            variance[CAUSE_CURVE] += bias[k] * cblas_ddot((int)posterior->coefficients,
                                                          gsl_matrix_ptr(solution.prior, k, 0), 1, bias, 1);
        free(bias);
    }
    solution_free(&solution);
    for (size_t k = 0; k < best->regression.parameters; k++) {
        const struct functional parameter = functional_of_parameter(posterior, k);
        if (best->regression.prior[k].width > 0)
            variance[cause_of_parameter(best, k)] += gsl_pow_2(
                functional_covariance(functional, &parameter, posterior) / best->regression.prior[k].width);
    }
}

bool best_has_few_sizes(const struct best *best)
{
    double sizes[ENOUGH_SIZES] = {0};
    for (size_t i = 0; i < best->data.count; i++) {
        size_t k = 0;
        while (k + 1 < ENOUGH_SIZES && sizes[k] > 0 && sizes[k] != best->data.items[i].size)
            k++;
        sizes[k] = best->data.items[i].size;
    }
    return sizes[ENOUGH_SIZES - 1] == 0;
}

/* The L of the pair that adds most noise. */
static double noisiest_size(const struct data *data, const double *response)
{
    double most = -1;
    double size = 0;
    double of_set = 0;
    for (const struct datum *datum = data->items; datum < data->items + data->count; datum++) {
        of_set *= datum > data->items && datum->set == datum[-1].set;
        of_set += gsl_pow_2(response[datum - data->items] * datum->estimate.error);
        size = of_set > most ? ceil(datum->size) : size;
        most = fmax(most, of_set);
    }
    return size;
}

bool best_wants_improved_model(const struct best *best, const struct budget *budget)
{
    bool improved = system_dimension(best->data.systems) == 2 ||
                    !best->data.systems->model->universality; /* nothing better is known */
    for (size_t m = 0; m < best->data.models; m++)
        improved |= system_is_improved(&best->data.systems[m]);
    return !improved && !best_has_few_sizes(best) &&
           gsl_stats_max_index(budget->part, 1, CAUSES) == CAUSE_LEADING;
}

/* By the largest cause. The planner does better, but needs to know the sweeps. */
static void advise(const struct best *best, const double *response, struct budget *budget)
{
    const enum cause largest = (enum cause)gsl_stats_max_index(budget->part, 1, CAUSES);
    double thickest = 0;
    for (size_t i = 0; i < best->data.count; i++)
        thickest = fmax(thickest, ceil(best->data.items[i].size));
    char *advice = budget->advice;
    if (best_has_few_sizes(best))
        text_append(advice, sizeof budget->advice, "more thicknesses, such as L = %.0f", 1.5 * thickest);
    else if (largest == CAUSE_NOISE || largest == CAUSE_SCATTER)
        text_append(advice, sizeof budget->advice, "more sweeps, above all for L = %.0f",
                    noisiest_size(&best->data, response));
    else if (largest == CAUSE_ASPECT || largest == CAUSE_CURVE)
        text_append(advice, sizeof budget->advice,
                    largest == CAUSE_ASPECT ? "wider films" : "more temperatures");
    else if (best_wants_improved_model(best, budget))
        text_append(advice, sizeof budget->advice, "the improved model, %s",
                    best->data.systems->model->universality->improved_model);
    else
        text_append(advice, sizeof budget->advice, "thicker films, such as L = %.0f", 1.5 * thickest);
}

struct budget best_budget(const struct best *best, const char *name, double x)
{
    const struct functional functional = best_functional(best, x);
    const struct result result = functional_result(functional, &best->posterior);
    double *response = functional_response(&functional, &best->posterior);
    double variance[CAUSES] = {0};
    double common = 0;
    for (size_t i = 0; i < best->data.count; i++) {
        const struct datum *datum = &best->data.items[i];
        variance[CAUSE_SCATTER] += gsl_pow_2(response[i]) *
                                   (gsl_pow_2(best->posterior.sigmas[i]) - gsl_pow_2(datum->estimate.error));
        common += response[i] * datum->common;
    }
    variance[CAUSE_INPUT] = common * common;
    add_priors(best, &functional, response, variance);
    const double sum = fmax(CAUSES * gsl_stats_mean(variance, 1, CAUSES), 1e-300);
    struct budget budget = {name, x};
    for (enum cause cause = 0; cause < CAUSES; cause++)
        budget.part[cause] =
            cause == CAUSE_NOISE ? result.error : result.systematic * sqrt(variance[cause] / sum);
    advise(best, response, &budget);
    free(response);
    return budget;
}
