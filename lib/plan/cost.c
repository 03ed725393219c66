#include "plan/cost.h"

#include "lattice/scaling.h"
#include "sample/run/plan.h"
#include "sample/schemes.h"

#include <gsl/gsl_math.h>

enum { LEAST_SWEEPS = 256 };

/* The typical warm-up and the shortest run, in relaxation times. The first allows for the rounding of a
 * warm-up to the next power of two. */
static const double WARMUP = 1.5;
static const double SHORTEST_RUN = 2;

/* The part of a job with a time limit that its warm-up may take. */
static const double MOST_WARMUP = 0.3;

/* The variance of g, times the area, grows about as L^GROWTH in three dimensions, and with a power that is
 * lower by 2 in two. The noise of the stress is local, and grows faster. */
static const double GROWTH = 4.5, STRESS_GROWTH = 5;

/* The distance, in ln L and in asinh y, over which a row's noise predicts that of other rows. */
static const double REACH = 0.2;

struct price cost_price(const struct system *system, int L, size_t states, const struct pricing *pricing)
{
    /* A model of the user's own is priced as if it had the paper's sampler. */
    const struct sampler *sampler = system->model->spin == SPIN_UNKNOWN
                                        ? &sampler_hybrid
                                        : sampler_for(system, pricing->measure, false, ALGORITHM_AUTO);
    const double points = (double)(states * pricing->nodes * plan_least_replicas(system));
    const double lanes = ceil(points / (double)sampler->lanes) * (double)sampler->lanes;
    const double relaxation = sampler->relaxation(plan_relaxing_size(system, 2 * L, false));
    const double thick = setting_in_use(system, SETTING_RHO) ? ldexp(1, system_dimension(system)) : 2;
    const double per_sweep = pricing->speed * lanes * (double)system_area(system) * (1 + thick) * L;
    /* A long run warms up for a sixteenth of its sweeps at least. */
    return (struct price){per_sweep * (1 + WARMUP / 16), per_sweep * WARMUP * relaxation,
                          fmax(LEAST_SWEEPS, SHORTEST_RUN * relaxation), lanes / (double)states};
}

/* A short run does not warm up for much longer than it measures. */
double price_seconds(struct price price, double sweeps)
{
    return fmin(price.warmup, sweeps * price.per_sweep) + sweeps * price.per_sweep;
}

/* Cutting a run into equal jobs may halve their length, so the limit must allow twice the least sweeps. */
bool price_fits(struct price price, const struct pricing *pricing)
{
    return pricing->job_seconds == 0 ||
           (price.warmup <= MOST_WARMUP * pricing->job_seconds &&
            price_seconds(price, 2 * price.least_sweeps) <= pricing->job_seconds);
}

double price_jobs(struct price price, const struct pricing *pricing, double sweeps)
{
    if (pricing->job_seconds == 0 || !price_fits(price, pricing))
        return 1;
    return ceil(sweeps / floor((pricing->job_seconds - price.warmup) / price.per_sweep));
}

double cost_usual_speed(const struct system *system)
{
    return system->model->spin != SPIN_DISCRETE ? 6e-9 : system->model->states == 2 ? 0.05e-9 : 0.09e-9;
}

double cost_variance(const struct records *forces, const struct system *system, int L, double y)
{
    const double growth =
        (forces->items->thickness > 0 ? STRESS_GROWTH : GROWTH) - 2 * (3 - system_dimension(system));
    double sum = 0;
    double weights = 0;
    for (const struct record *row = forces->items; row < forces->items + forces->count; row++) {
        const double variance =
            gsl_pow_2(row->estimate.error) * record_effort(row) * (double)system_area(&row->system);
        const double thicker = log((double)L / row->L);
        const double hotter = asinh(y) - asinh(scaling_y(&row->system, row->L, row->beta));
        const double weight =
            1 / (gsl_pow_2(1 + gsl_pow_2(thicker / REACH)) * gsl_pow_4(1 + gsl_pow_2(hotter / REACH)));
        sum += variance > 0 ? weight * (log(variance) + growth * thicker) : 0;
        weights += variance > 0 ? weight : 0;
    }
    return exp(sum / weights) / (double)system_area(system);
}
