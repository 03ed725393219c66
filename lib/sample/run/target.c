#include "sample/run/target.h"

#include "base/memory.h"
#include "force/difference.h"

#include <math.h>
#include <stdlib.h>

/* The indices (thin, thick) stand for a g, and (film, film) for an I. */
static bool is_wanted(const struct plan *plan, size_t thin, size_t thick)
{
    bool any_pair = false;
    for (size_t i = 0; thin == thick && i < plan->film_count * plan->film_count; i++)
        any_pair |= plan_is_pair(plan, i / plan->film_count, i % plan->film_count);
    return thin == thick ? !any_pair : plan_is_pair(plan, thin, thick);
}

/* The error of the sum over the nodes from `first` to `end` - 1, for the worst wanted quantity. */
static double worst_error(const struct plan *plan, const struct sample *samples, const double *weights,
                          size_t state, size_t first, size_t end)
{
    const size_t points = plan_points(plan);
    double worst = 0;
    for (size_t i = 0; i < plan->film_count * plan->film_count; i++) {
        const size_t thin = i / plan->film_count;
        const size_t thick = i % plan->film_count;
        if (!is_wanted(plan, thin, thick))
            continue;
        const struct film *film = &plan->films[thin];
        const double factor =
            thin == thick ? 1 : force_factor(&film->system, film->L, plan_conditions(plan, state).beta);
        struct combination sum = {0};
        for (size_t node = first; node < end; node++) {
            const size_t point = plan_place(plan, thin, state, node).point;
            combination_add(&sum, factor * weights[node], &samples[thin * points + point].estimate);
            if (thin != thick)
                combination_add(&sum, -factor * weights[node], &samples[thick * points + point].estimate);
        }
        worst = fmax(worst, combination_result(&sum).error);
    }
    return worst;
}

double target_state_error(const struct plan *plan, const struct sample *samples, const double *weights,
                          size_t state)
{
    return worst_error(plan, samples, weights, state, 0, plan->lambdas.count);
}

double target_error(const struct run *run, const struct sample *samples, const double *weights)
{
    double worst = 0;
    for (size_t state = 0; state < plan_states(run->plan); state++)
        worst = fmax(worst, target_state_error(run->plan, samples, weights, state));
    return worst;
}

/* The error that a single replica of each point would add to its state. The caller frees the array. */
static double *point_noises(const struct run *run, const struct sample *samples, const double *weights)
{
    const size_t nodes = run->plan->lambdas.count;
    double *noises = allocate(plan_points(run->plan), sizeof *noises);
    for (size_t p = 0; p < plan_points(run->plan); p++)
        noises[p] = worst_error(run->plan, samples, weights, p / nodes, p % nodes, p % nodes + 1) *
                    sqrt((double)run->replicas[p]);
    return noises;
}

double *target_equal_shares(const struct run *run, const struct sample *samples, const double *weights)
{
    const size_t nodes = run->plan->lambdas.count;
    double *shares = point_noises(run, samples, weights);
    for (size_t first = 0; first < plan_points(run->plan); first += nodes) {
        double total = 0;
        for (size_t p = first; p < first + nodes; p++)
            total += shares[p];
        for (size_t p = first; p < first + nodes; p++)
            shares[p] *= total;
    }
    return shares;
}

static bool is_flagged(const struct plan *plan, const struct sample *samples, size_t point)
{
    unsigned flags = 0;
    for (size_t film = 0; film < plan->film_count; film++)
        flags |= samples[film * plan_points(plan) + point].estimate.flags;
    return flags != 0;
}

double *target_rms_shares(const struct run *run, const struct sample *samples, const double *weights)
{
    const size_t points = plan_points(run->plan);
    double *shares = point_noises(run, samples, weights);
    double noise = 0;
    double lanes = 0;
    for (size_t p = 0; p < points; p++) {
        noise += is_flagged(run->plan, samples, p) ? 0 : shares[p];
        lanes += is_flagged(run->plan, samples, p) ? 0 : (double)run->replicas[p];
    }
    for (size_t p = 0; p < points; p++) {
        const double held = (double)run->replicas[p];
        shares[p] = is_flagged(run->plan, samples, p) || noise == 0
                        ? held
                        : fmax(lanes * shares[p] / noise, held / 2);
    }
    return shares;
}

double target_saving(const struct run *run, const struct sample *samples, const double *weights,
                     const double *shares)
{
    double *noises = point_noises(run, samples, weights);
    uint64_t *replicas = plan_deal(run->plan, run->chain_count, shares);
    double before = 0;
    double after = 0;
    for (size_t p = 0; p < plan_points(run->plan); p++) {
        before += noises[p] * noises[p] / (double)run->replicas[p];
        after += noises[p] * noises[p] / (double)replicas[p];
    }
    free(noises);
    free(replicas);
    return before > 0 ? 1 - after / before : 0;
}
