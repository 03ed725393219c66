/* The error budget of the best ansatz.
 *
 * In a linear Gaussian fit, the variance of a result is a sum over the rows' errors and over the priors. At
 * the mean hyperparameters, that sum gives the proportions in which the systematic error is divided among its
 * causes. */
#include "collapse/best/best.h"

#include "base/text.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

enum { ENOUGH_SIZES = 3 };

static enum cause cause_of_function(const struct best *best, size_t function)
{
    if (function < FUNCTION_ORDERS)
        return function == FUNCTION_THETA ? CAUSE_CURVE : CAUSE_ASPECT;
    const enum order order = best->orders[(function - FUNCTION_ORDERS) % best->order_count];
    if (order == ORDER_TUNING)
        return CAUSE_CONSTANTS;
    return order == ORDER_PHI || order == ORDER_WALL_SHIFT ? CAUSE_LEADING : CAUSE_HIGHER;
}

static enum cause cause_of_parameter(size_t index)
{
    if (index < BEST_MODELS)
        return index == BEST_OMEGA ? CAUSE_LEADING : CAUSE_CURVE;
    const size_t own = (index - BEST_MODELS) % MODEL_PARAMETERS;
    if (own < MODEL_AMPLITUDE)
        return CAUSE_CONSTANTS;
    return (own - MODEL_AMPLITUDE) % RESCALING_ORDERS == ORDER_PHI ? CAUSE_LEADING : CAUSE_HIGHER;
}

/* Adds to `variance` what each prior contributes to a result, whose covariances with the unknowns are
 * `covariances`. add_rows() does the same for the rows' errors, except the statistical ones. */
static void add_priors(const struct best *best, const double *covariances, double variance[CAUSES])
{
    const struct regression *regression = &best->regression;
    const gsl_matrix *prior = best->posterior.solution.prior;
    for (size_t k = 0, function = 0; k < prior->size1; k++) {
        function += k == regression_first(regression, function + 1);
        variance[k < regression->parameters ? cause_of_parameter(k) : cause_of_function(best, function)] +=
            covariances[k] *
            cblas_ddot((int)prior->size1, gsl_matrix_const_ptr(prior, k, 0), 1, covariances, 1);
    }
}

static void add_rows(const struct best *best, const double *covariances, double variance[CAUSES])
{
    const struct posterior *posterior = &best->posterior;
    const double omitted = prior_deviation(best->regression.omitted, posterior->hypers);
    double common = 0;
    for (size_t i = 0; i < best->data.count; i++) {
        const struct observation *row = &best->observations[i];
        const double sigma = posterior->solution.sigma[i];
        const double response = sparse_row_times(&posterior->model.rows, i, covariances) / (sigma * sigma);
        const double truncation =
            regression_truncation(&best->regression, &posterior->model, i, posterior->hypers);
        variance[CAUSE_HIGHER] +=
            gsl_pow_2(response * omitted * posterior->model.omitted[i][SERIES_THICKNESS]);
        variance[CAUSE_ASPECT] += gsl_pow_2(response * omitted * posterior->model.omitted[i][SERIES_WIDTH]);
        variance[CAUSE_INPUT] += gsl_pow_2(response * row->systematic);
        variance[CAUSE_SCATTER] +=
            response * response *
            fmax(0, sigma * sigma - gsl_pow_2(gsl_hypot3(row->estimate.error, row->systematic, truncation)));
        common += response * row->systematic;
    }
    variance[CAUSE_INPUT] += common * common;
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

/* The L1 of the pair that adds most noise to a result, whose derivatives by the data are `response`. */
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

static bool has_better_model(const struct best *best)
{
    bool better = system_dimension(best->data.systems) == 3 && best->data.systems->model->universality;
    for (size_t m = 0; m < best->data.models; m++)
        better &= !system_is_improved(&best->data.systems[m]);
    return better;
}

/* Writes the advice of `budget`, which addresses its largest cause. */
static void advise(const struct best *best, const double *response, struct error_budget *budget)
{
    static const char *const remedies[CAUSES] = {
        [CAUSE_INPUT] = "more nodes in the integration, or thicker films",
        [CAUSE_ASPECT] = "wider films",
        [CAUSE_CURVE] = "more temperatures, or wider and thicker films"};
    const enum cause largest = (enum cause)gsl_stats_max_index(budget->part, 1, CAUSES);
    double thickest = 0;
    for (size_t i = 0; i < best->data.count; i++)
        thickest = fmax(thickest, ceil(best->data.items[i].size));
    char *advice = budget->advice;
    if (largest == CAUSE_INPUT && best->data.items->size2 == 0) /* from the stress, which has no nodes */
        text_append(advice, sizeof budget->advice, "wider films, and more temperatures far above Tc");
    else if (remedies[largest] &&
             !(largest == CAUSE_ASPECT && setting_in_use(best->data.systems, SETTING_RHO)))
        text_append(advice, sizeof budget->advice, "%s", remedies[largest]);
    else if (best_has_few_sizes(best))
        text_append(advice, sizeof budget->advice, "more thicknesses, such as L = %.0f", 1.5 * thickest);
    else if (largest == CAUSE_NOISE || largest == CAUSE_SCATTER)
        text_append(advice, sizeof budget->advice, "more sweeps, above all for L = %.0f",
                    noisiest_size(&best->data, response));
    else if (largest == CAUSE_LEADING && has_better_model(best))
        text_append(advice, sizeof budget->advice, "the improved model, %s",
                    best->data.systems->model->universality->improved_model);
    else
        text_append(advice, sizeof budget->advice, "thicker films, such as L = %.0f", 1.5 * thickest);
}

struct error_budget best_budget(const struct best *best, const char *name, double x)
{
    const struct functional functional = best_functional(best, x);
    const struct result result = functional_result(functional, &best->posterior);
    double *covariances = functional_covariances(&functional, &best->posterior);
    double variance[CAUSES] = {0};
    add_priors(best, covariances, variance);
    add_rows(best, covariances, variance);
    free(covariances);
    double sum = 1e-300;
    for (enum cause cause = 0; cause < CAUSES; cause++)
        sum += variance[cause] = fmax(variance[cause], 0);
    struct error_budget budget = {name, x};
    for (enum cause cause = 0; cause < CAUSES; cause++)
        budget.part[cause] =
            cause == CAUSE_NOISE ? result.error : result.systematic * sqrt(variance[cause] / sum);
    double *response = functional_response(&functional, &best->posterior);
    advise(best, response, &budget);
    free(response);
    return budget;
}
