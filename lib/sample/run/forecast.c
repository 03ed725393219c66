#include "sample/run/forecast.h"

#include "force/stress.h"
#include "sample/run/target.h"
#include "sample/run/warmup.h"

#include <math.h>
#include <stdlib.h>

enum { PILOT_SECONDS = 5, PILOT_SWEEPS = 8192, NARROWEST = 16, WORTHY_SWEEPS = 2000 };

/* Updates of one lane's site that the pilot can afford in a sweep, and still make enough of them. */
static double affordable_sites(const struct plan *plan)
{
    const double per_second = 2e7 * (double)plan->sampler->lanes;
    return per_second * PILOT_SECONDS / WORTHY_SWEEPS;
}

/* The variance of a film falls as the area, so fewer rows will do, unless its shape matters. */
static int pilot_rows(const struct plan *plan)
{
    const struct system *system = &plan->films->system;
    double per_row = 0;
    for (size_t i = 0; i < plan_lattices(plan); i++)
        per_row += (double)plan_film(plan, i)->L * system->Lx *
                   (double)(plan_chains(plan, plan->replicas) * plan->sampler->lanes);
    return (int)fmin(system->Ly, fmax(NARROWEST, affordable_sites(plan) / per_row));
}

/* Roughly that of the worst pair's theta: see force/stress.h. Its constant c is not yet known, but lies
 * near 1.25 beta in every three-dimensional model, and near 0.7 beta in Ising strips. */
static double stress_error(const struct plan *plan, const struct sample *samples, size_t state)
{
    const struct system *system = &plan->films->system;
    const int d = system_dimension(system);
    const double beta = plan_conditions(plan, state).beta;
    const double trace = stress_trace_factor(system, beta);
    const size_t films = plan->film_count;
    const size_t points = plan_points(plan);
    const struct sample *anisotropy = samples + STRESS_ANISOTROPY * films * points + state;
    const struct sample *bonds = samples + STRESS_BONDS * films * points + state;
    double worst = (double)NAN;
    for (size_t i = 0; i < films * films; i++) {
        const size_t thin = i / films;
        const size_t thick = i % films;
        if (!plan_is_pair(plan, thin, thick))
            continue;
        struct combination sum = {0};
        combination_add(&sum, -1.25 * beta, &anisotropy[thin * points].estimate);
        combination_add(&sum, trace, &bonds[thin * points].estimate);
        combination_add(&sum, -trace, &bonds[thick * points].estimate);
        worst = fmax(worst, pow(plan->films[thin].L, d) * combination_result(&sum).error);
    }
    return worst;
}

static double state_error(const struct plan *plan, const struct goal *goal, const struct sample *samples,
                          size_t state)
{
    if (plan->measure == MEASURE_STRESS)
        return stress_error(plan, samples, state);
    return goal->weights ? target_state_error(plan, samples, goal->weights, state) : (double)NAN;
}

/* `pilot` holds the time of one sweep, and the errors after one. */
static void scale_to_goal(const struct plan *plan, const struct goal *goal, struct forecast *pilot)
{
    double sweeps = goal->sweeps ? (double)goal->sweeps : (double)SWEEP_LIMIT;
    if (goal->error > 0) { /* the lanes are then dealt out so that all states are about equally precise */
        sweeps = fmin(sweeps, fmax(1024, 1.5 * pow(pilot->typical_error / goal->error, 2)));
        pilot->largest_error = pilot->typical_error;
    }
    const double warmup =
        plan->fixed_warmup ? (double)plan->warmup : (double)warmup_shortest(plan, (uint64_t)sweeps);
    const double affordable = goal->seconds > 0 ? goal->seconds / pilot->seconds : HUGE_VAL;
    const double unavoidable = plan->fixed_warmup ? warmup : LEAST_WARMUP;
    const double left = plan->fixed_warmup ? affordable - warmup : affordable * 0.85;
    pilot->sweeps = affordable < warmup + sweeps ? fmax(left, BLOCKS) : sweeps;
    pilot->seconds *= fmax(fmin(affordable, warmup + sweeps), unavoidable + BLOCKS);
    pilot->typical_error /= sqrt(pilot->sweeps);
    pilot->largest_error /= sqrt(pilot->sweeps);
}

bool forecast_run(const struct plan *plan, const struct goal *goal, struct forecast *forecast,
                  struct report *report)
{
    struct film films[LATTICE_LIMIT] = {0};
    struct plan pilot = *plan;
    for (size_t i = 0; i < plan->film_count; i++) {
        films[i] = plan->films[i];
        if (films[i].system.bc->spheres == 0 && !setting_in_use(&films[i].system, SETTING_RHO))
            films[i].system.Ly = pilot_rows(plan);
    }
    pilot.films = films;
    pilot.fixed_warmup = false;
    pilot.warmup = 0;
    const double wider = (double)plan->films->system.Ly / films->system.Ly;
    const struct goal brief = {PILOT_SWEEPS, PILOT_SECONDS, .threads = goal->threads};
    struct report quiet = {0};
    struct outcome outcome;
    if (!campaign_run(&pilot, &brief, &outcome, &quiet))
        return FAIL(report, "%s", quiet.failure);

    *forecast = (struct forecast){.seconds = wider * outcome.sweep_seconds,
                                  .bytes = run_memory(plan, plan_chains(plan, plan->replicas))};
    double squares = 0;
    forecast->largest_error = (double)NAN;
    for (size_t state = 0; state < plan_states(plan); state++) {
        const double sweeps = (double)outcome.samples[state * plan_points_per_state(plan)].sweeps;
        const double error = state_error(plan, goal, outcome.samples, state) * sqrt(sweeps / wider);
        squares += error * error;
        forecast->largest_error = fmax(forecast->largest_error, error);
    }
    forecast->typical_error = sqrt(squares / (double)plan_states(plan));
    outcome_free(&outcome);
    scale_to_goal(plan, goal, forecast);
    return true;
}

static void write_forecast(struct writer *writer, size_t row, const void *context)
{
    const struct forecast *forecast = context;
    (void)row;
    put_count(writer, "sweeps", (uint64_t)forecast->sweeps);
    put_digits(writer, "seconds", 3, forecast->seconds);
    put_digits(writer, "megabytes", 3, forecast->bytes / 1e6);
    put_digits(writer, "typical_error", 2, forecast->typical_error);
    put_digits(writer, "largest_error", 2, forecast->largest_error);
}

void forecast_write(const struct forecast *forecast, FILE *out, const struct history *history)
{
    table_write(out, history, 1, write_forecast, forecast);
}
