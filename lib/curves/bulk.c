#include "curves/bulk.h"

#include "base/memory.h"
#include "lattice/scaling.h"
#include "numerics/regression/functional.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

enum { LOG_AMPLITUDE, LEADING, LINEAR, LATTICE, SQUARE, PARAMETERS, LEAST_POINTS = 3 };

/* The middle of a film counts as bulk if it is this many correlation lengths from the walls, and from its own
 * periodic images. */
static const double DEEP = 7;

/* Lower bounds on 1/xi, in units of r^nu/xi0: on any ray, and on the coexistence curve. */
static const double RAY_MASS = 0.8, COLD_MASS = 1.85;

static const double FARTHEST = 0.4; /* the largest r that is used */

/* The data of the fit: ln(|m|/r^beta) at each distance r. */
struct bulk_series {
    struct observation *logs;
    double *distances;
    size_t count;
    double omega_nu, nu;
};

double bulk_beta(const struct system *system)
{
    return scaling_constants(system).nu * system_dimension(system) - scaling_gap_exponent(system);
}

static bool lies_on(const struct system *system, double beta, double angle)
{
    if (system_has_wall_settings(system) || system->bc->label)
        return false;
    if (angle != COEXISTENCE_RAY)
        return fabs(system->setting[SETTING_RAY]) == fabs(angle) && system->bc->periodic &&
               !system->bc->antiperiodic;
    return !system_has_fields(system) && scaling_tau(system, beta) < 0 && system->bc->lower == 1 &&
           system->bc->upper == 1;
}

static void add_film(struct records film, struct bulk_series *series)
{
    struct system system = film.items->system;
    const struct constants constants = scaling_constants(&system);
    const double r = fabs(scaling_tau(&system, scaling_straighten(&system, film.items->beta)));
    const bool periodic = system.bc->periodic;
    const size_t L = film.count;
    const double reach =
        fmin(periodic ? (double)L : 0.4 * (double)L, fmin(system.Lx, system.Ly > 1 ? system.Ly : system.Lx));
    if (L != (size_t)film.items->L || r > FARTHEST ||
        reach * (periodic ? RAY_MASS : COLD_MASS) * pow(r, constants.nu) / constants.xi0 < DEEP)
        return;
    const size_t skipped = periodic ? 0 : 2 * L / 5;
    struct combination sum = {0};
    for (size_t z = skipped; z < L - skipped; z++)
        combination_add(&sum, 1.0 / (double)(L - 2 * skipped), &film.items[z].estimate);
    struct estimate m = combination_result(&sum);
    m.error =
        m.blocked ? m.error : fmax(m.error, film.items[L / 2].estimate.error); /* the layers are correlated */
    if (!(m.error > 0 && fabs(m.value) > 10 * m.error))
        return;
    series->logs = grow(series->logs, series->count, sizeof *series->logs);
    series->distances = grow(series->distances, series->count, sizeof *series->distances);
    series->logs[series->count] = (struct observation){
        {log(fabs(m.value)) - bulk_beta(&system) * log(r), m.error / fabs(m.value), m.flags}};
    series->distances[series->count++] = r;
}

static double predict(const void *context, size_t index, const struct values *values, struct design *design)
{
    (void)design;
    const double *p = values->parameters;
    const struct bulk_series *series = context;
    const double r = series->distances[index];
    return p[LOG_AMPLITUDE] + p[LEADING] * pow(r, series->omega_nu) + p[LINEAR] * r +
           p[LATTICE] * pow(r, 2 * series->nu) + p[SQUARE] * r * r;
}

bool bulk_amplitude(const struct records *profiles, double angle, struct result *amplitude,
                    struct report *report)
{
    const struct system *system = &profiles->items->system;
    struct bulk_series series = {.nu = scaling_constants(system).nu};
    struct records film;
    unsigned flags = 0;
    for (size_t i = 0; i < profiles->count; i += film.count) {
        film = records_group(profiles, i, record_by_beta);
        if (!system_same_bulk(system, &film.items->system))
            return FAIL(report, "%s: the profiles must be of one model", record_describe(film.items).text);
        if (lies_on(&film.items->system, film.items->beta, angle))
            add_film(film, &series);
    }
    for (size_t i = 0; i < series.count; i++)
        flags |= series.logs[i].estimate.flags;
    series.omega_nu = series.nu * system->model->universality->omega;
    const struct regression regression = {
        .observations = series.logs,
        .count = series.count,
        .parameters = PARAMETERS,
        .hypers = HYPER_OWN,
        .parameter = {{0, 10}, {0, system_is_improved(system) ? 0.02 : 0.5}, {0, 1}, {0, 0.5}, {0, 1}},
        .predict = predict,
        .context = &series};
    struct posterior posterior = {0};
    const bool ok = series.count >= LEAST_POINTS && posterior_find(&regression, NULL, &posterior, report);
    if (ok) {
        const struct result logarithm =
            functional_result(functional_of_parameter(&posterior, LOG_AMPLITUDE), &posterior);
        *amplitude = result_scaled(exp(logarithm.value),
                                   (struct result){1, logarithm.error, logarithm.systematic, flags});
    }
    posterior_free(&posterior);
    free(series.logs);
    free(series.distances);
    if (!ok && angle == COEXISTENCE_RAY)
        return FAIL(report, "B needs the profiles of thick ++ films at three temperatures below Tc");
    if (!ok)
        return FAIL(
            report,
            "the ray at %g degrees needs the profiles of thick periodic films at three distances along it",
            angle);
    return true;
}
