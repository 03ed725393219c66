#include "sample/run/evaluate.h"

#include "base/hash.h"
#include "base/memory.h"
#include "numerics/control.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A table has a thousand rows, and a flag on one spreads far. So a flag needs strong evidence. Longer blocks
 * and a longer warm-up do no harm when they are needless, and follow on a suspicion. */
static const double FLAG_CHANCE = 2e-5;
static const double SUSPICIOUS_CHANCE = 0.02;
static const double FLAG_DRIFT_SIGMAS = 4.75;
static const double SUSPICIOUS_DRIFT_SIGMAS = 3.75;

/* In autocorrelation times: how long a block must be, a run in blocks of time, one of many replicas, and a
 * warm-up. */
enum { BLOCK_TAUS = 6, RUN_TAUS = 20, REPLICA_TAUS = 10, WARMUP_TAUS = 10 };

/* A point is judged by the series of its n lattices and by the n - 1 differences of neighbours. When the fast
 * noise cancels between coupled lattices, a slow mode may show only in their difference. */
struct point_series {
    size_t lattices, count;
    bool unbalanced; /* a control variate shows that the run is not in equilibrium */
    struct series series[2 * LATTICE_LIMIT];
};

static struct series controlled_series(const struct run *run, struct place place, size_t value, size_t first,
                                       bool *unbalanced)
{
    const size_t count = run->plan->sampler->controls;
    struct series series = run_series(run, place, value, first);
    struct series controls[CONTROL_LIMIT];
    for (size_t i = 0; i < count; i++)
        controls[i] = run_series(run, place, plan_values(run->plan) + i, first);
    *unbalanced |= !control_subtract(&series, controls, count);
    for (size_t i = 0; i < count; i++)
        free(controls[i].residual);
    return series;
}

static void point_gather(struct point_series *point, const struct run *run, size_t index, size_t value,
                         size_t first)
{
    point->unbalanced = false;
    point->lattices = point->count = plan_lattices(run->plan);
    for (size_t i = 0; i < point->lattices; i++)
        point->series[i] = controlled_series(run, (struct place){i, index}, value, first, &point->unbalanced);
    for (size_t i = 1; i < point->lattices; i++) {
        struct series *difference = &point->series[point->count++];
        *difference = point->series[i];
        difference->residual = allocate(difference->replicas * difference->bins, sizeof(double));
        for (size_t t = 0; t < difference->replicas * difference->bins; t++)
            difference->residual[t] = point->series[i].residual[t] - point->series[i - 1].residual[t];
        /* Far from Tc, coupled films differ only in rare flickers. Zeros keep their place and test nothing.
         */
        if (series_is_sporadic(difference))
            memset(difference->residual, 0, difference->replicas * difference->bins * sizeof(double));
    }
}

static void point_free(struct point_series *point)
{
    for (size_t i = 0; i < point->count; i++)
        free(point->series[i].residual);
}

/* The part of the longest autocorrelation time that spans bins, in bins. */
static double longest_memory(const struct point_series *point)
{
    double longest = 0;
    for (size_t i = 0; i < point->count; i++)
        longest = fmax(longest, series_tau(&point->series[i]) - 0.5);
    return longest;
}

/* The drift of each point, and of the lambda nodes of one temperature together, as the integral would feel.
 */
struct drifts {
    double *sigmas; /* [point - first]: the largest */
    size_t first;
    double sum[2 * LATTICE_LIMIT];
};

static void drifts_add(struct drifts *drifts, const struct run *run, const struct point_series *point,
                       size_t index, size_t early)
{
    const size_t nodes = plan_points_per_state(run->plan);
    index -= drifts->first;
    for (size_t i = 0; i < point->count; i++) {
        const double sigmas = series_drift(&point->series[i], early);
        drifts->sigmas[index] = fmax(drifts->sigmas[index], fabs(sigmas));
        drifts->sum[i] = sigmas + (index % nodes ? drifts->sum[i] : 0);
        for (size_t back = 0; (index + 1) % nodes == 0 && back < nodes; back++)
            drifts->sigmas[index - back] =
                fmax(drifts->sigmas[index - back], fabs(drifts->sum[i]) / sqrt((double)nodes));
    }
}

/* In bins: how long a time block must be, whatever the data say. */
static double least_block(const struct run *run, size_t state)
{
    const struct plan *plan = run->plan;
    if (!plan_conditions(plan, state).slow)
        return 0;
    return plan->sampler->least_block * plan_relaxation(plan, state) / (double)run_bin_width(run);
}

/* Whether the series, cut into so many parts, give evidence that those are not independent. */
static bool parts_are_short(const struct point_series *point, size_t parts, double memory,
                            double least_chance)
{
    bool is_short =
        (double)(point->series[0].bins * point->series[0].replicas) < BLOCK_TAUS * memory * (double)parts;
    for (size_t i = 0; i < point->count; i++)
        is_short |= series_slow_mode_chance(&point->series[i], parts) < least_chance;
    return is_short;
}

/* Sets the flags, and returns into how many parts the series may be cut. That is one number for all the
 * lattices, or their blocks would no longer cancel. A flag says that even the longest parts are too short. */
static size_t judge_blocks(const struct point_series *point, double least, unsigned *flags)
{
    const size_t replicas = point->series[0].replicas;
    const double bins = (double)point->series[0].bins;
    const double memory = longest_memory(point);
    const size_t fewer = replicas >= BLOCKS / 2 ? BLOCKS / 2 : BLOCKS / 4;
    const bool below_least = bins * (double)replicas / BLOCKS < least;
    /* From eight replicas on, the longer parts are whole replicas. Those are independent however slow the
     * film is, so the error is right, unless a replica is too short even to have forgotten its start. */
    if (replicas >= fewer
            ? bins < REPLICA_TAUS * memory || bins < least
            : bins < RUN_TAUS * memory || below_least || parts_are_short(point, fewer, memory, FLAG_CHANCE))
        *flags |= FLAG_SHORT;
    if (replicas >= BLOCKS)
        return BLOCKS;
    return below_least || bins < RUN_TAUS * memory ||
                   parts_are_short(point, BLOCKS, memory, SUSPICIOUS_CHANCE)
               ? fewer
               : BLOCKS;
}

static double tau_in_sweeps(const struct run *run, struct place place, size_t first)
{
    struct series raw = run_series(run, place, 0, first);
    const double asymptotic = series_tau(&raw) * series_variance(&raw) * (double)run_bin_width(run);
    const double variance = run_sweep_variance(run, place, first);
    free(raw.residual);
    return asymptotic > 0 && variance > 0 ? asymptotic / variance : 0.5;
}

/* Two phases that both last are no sign of a short run, and more sweeps would not mend them. */
static unsigned judge_phases(const struct point_series *point, unsigned flags)
{
    for (size_t i = 0; i < point->lattices; i++)
        if (series_split(&point->series[i]) > FLAG_DRIFT_SIGMAS)
            return FLAG_METASTABLE;
    return flags;
}

/* A phase of small weight may not have come up at all, and neither the value nor its error would show it. So
 * each film's error includes one such visit, which matters only in films of a few sites' width. Nothing
 * bounds what a stuck interface hides, so that is flagged. */
static void allow_for_unseen_moves(const struct run *run, struct place place, struct sample *sample)
{
    const struct plan *plan = run->plan;
    const struct film *film = plan_film(plan, place.lattice);
    struct system system = film->system;
    const double beta = states_get(&plan->states, place.point / plan_points_per_state(plan), &system);
    if (flip_leaves_interface_stuck(&system, beta))
        sample->estimate.flags |= FLAG_FROZEN;
    const bool by_slab = flip_needs_slabs(&system, beta);
    const double offers = by_slab ? film->L * film->L / 2.0 : 1; /* until the one that ends the visit */
    const double visit = offers * FLIP_PERIOD / ((double)sample->sweeps * (double)run->replicas[place.point]);
    if ((by_slab || plan_has_fields(plan)) && flip_is_rare_event(&system, beta, true))
        estimate_raise_error(&sample->estimate, hypot(sample->estimate.error, visit),
                             hash_word(hash_word(plan->seed, place.lattice), place.point));
}

/* The order that is left from the start acts on spheres as a field does. It may fade too slowly for a short
 * run to show its drift. */
static bool spheres_feel_start(const struct run *run, size_t state, uint64_t discard)
{
    const double middle = (double)run->plan->warmup + (double)(discard + run_recorded(run)) / 2;
    return run->plan->films->system.bc->spheres > 0 && middle < plan_relaxation(run->plan, state) / 2;
}

/* One of the measure's values, as [lattice][point]. */
static void evaluate_value(const struct run *run, const uint64_t *discards, size_t value,
                           struct sample *samples)
{
    const size_t points = plan_points(run->plan);
    struct drifts drifts = {allocate(points, sizeof(double)), 0, {0}};
    for (size_t p = 0; p < points; p++) {
        struct point_series point;
        unsigned flags = 0;
        const size_t state = p / plan_points_per_state(run->plan);
        const uint64_t discard = discards[state];
        const size_t first = discard / run_bin_width(run);
        point_gather(&point, run, p, value, first);
        drifts_add(&drifts, run, &point, p, (run_bin_count(run) - first) / 4);
        const size_t parts = judge_blocks(&point, least_block(run, state), &flags);
        flags |= point.unbalanced || spheres_feel_start(run, state, discard) ? FLAG_DRIFT : 0;
        if (plan_is_bistable(run->plan, state))
            flags = judge_phases(&point, flags);
        for (size_t i = 0; i < point.lattices; i++) {
            struct sample *sample = &samples[i * points + p];
            sample->estimate = series_estimate(&point.series[i], parts);
            sample->estimate.flags = flags | (sample->estimate.error == 0 ? FLAG_FROZEN : 0);
            sample->warmup = run->plan->warmup + discard;
            sample->sweeps = run_recorded(run) - discard;
            allow_for_unseen_moves(run, (struct place){i, p}, sample);
            sample->tau = tau_in_sweeps(run, (struct place){i, p}, first);
        }
        point_free(&point);
    }
    for (size_t i = 0; i < plan_lattices(run->plan) * points; i++)
        if (drifts.sigmas[i % points] > FLAG_DRIFT_SIGMAS)
            samples[i].estimate.flags |= FLAG_DRIFT;
    free(drifts.sigmas);
}

struct sample *evaluate(const struct run *run, const uint64_t *discards)
{
    const size_t per_value = plan_lattices(run->plan) * plan_points(run->plan);
    struct sample *samples = allocate(plan_values(run->plan) * per_value, sizeof *samples);
    for (size_t value = 0; value < plan_values(run->plan); value++)
        evaluate_value(run, discards, value, samples + value * per_value);
    return samples;
}

/* The energy: of the whole film, or of the middle of the first. Of the rings, it is the outermost in the last
 * layer, which is furthest from every fixed spin. */
static size_t slowest_value(const struct plan *plan)
{
    if (plan->measure == MEASURE_RINGS)
        return plan_values(plan) - 1;
    if (plan->measure == MEASURE_PROFILE)
        return PROFILE_VALUES * (size_t)(plan->films->L / 2) + PROFILE_ENERGY;
    return plan->measure == MEASURE_STRESS ? STRESS_BONDS : 0;
}

bool evaluate_equilibrated(const struct run *run, size_t state, uint64_t discard)
{
    const size_t nodes = plan_points_per_state(run->plan);
    const size_t first = discard / run_bin_width(run);
    struct drifts drifts = {allocate(nodes, sizeof(double)), state * nodes, {0}};
    bool equilibrated = true;
    for (size_t p = state * nodes; equilibrated && p < (state + 1) * nodes; p++) {
        struct point_series point;
        point_gather(&point, run, p, slowest_value(run->plan), first / 2);
        drifts_add(&drifts, run, &point, p, first - first / 2);
        equilibrated = !point.unbalanced && drifts.sigmas[p - drifts.first] < SUSPICIOUS_DRIFT_SIGMAS &&
                       (double)first >= WARMUP_TAUS * longest_memory(&point);
        point_free(&point);
    }
    free(drifts.sigmas);
    return equilibrated;
}
