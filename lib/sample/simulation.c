#include "sample/simulation.h"

#include "base/memory.h"
#include "base/text.h"
#include "lattice/measure.h"
#include "lattice/scaling.h"
#include "lattice/sphere.h"
#include "numerics/quadrature.h"
#include "sample/boxes.h"
#include "sample/run/defaults.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double BETA_LEAST = 1e-9;
static const double BETA_MOST = 50;

static bool parse_setting(const struct setting_row *row, const char *text, struct list *values,
                          struct report *report)
{
    double value = (double)NAN;
    if (text && !row->parse)
        return list_parse(text, values, report) && (values->count == 1 || !strcmp(row->argument, "LIST") ||
                                                    FAIL(report, "it takes one value, not a list"));
    char *words = text_format("%s", text ? text : "");
    bool ok = true;
    for (char *rest = words; ok && rest;) {
        const char *word = strsep(&rest, ",");
        ok = !text || (row->parse(word, &value, report) &&
                       (value > 0 || !strchr(text, ',') || FAIL(report, "only stripes make a list")));
        list_append(values, value);
    }
    free(words);
    return ok;
}

/* The system is left with the last value. */
static bool validate_setting(struct simulation *simulation, enum setting k, struct system *system,
                             struct report *report)
{
    const char *lack = setting_rows[k].lack(system);
    struct list *values = &simulation->states.setting[k];
    if (simulation->settings[k] && lack)
        return FAIL(report, "it does not apply to %s %s: %s", system->model->name, system->bc->name, lack);
    if (!parse_setting(&setting_rows[k], simulation->settings[k], values, report))
        return false;
    list_sort(values);
    for (size_t i = 0; i < values->count; i++) {
        if (!setting_assign(system, k, values->values[i], report))
            return false;
        values->values[i] = system->setting[k];
        if (i > 0 && values->values[i] == values->values[i - 1])
            return FAIL(report, "%.12g is listed twice", values->values[i]);
    }
    return true;
}

static bool check_rivals(const struct simulation *simulation, struct report *report)
{
    static const enum setting rivals[][2] = {
        {SETTING_H1, SETTING_H1_SCALED}, {SETTING_HL, SETTING_HL_SCALED}, {SETTING_H, SETTING_RAY}};
    for (size_t i = 0; i < COUNT_OF(rivals); i++)
        if (simulation->settings[rivals[i][0]] && simulation->settings[rivals[i][1]])
            return FAIL(report, "give either %s or %s", setting_rows[rivals[i][0]].option,
                        setting_rows[rivals[i][1]].option);
    if (simulation->settings[SETTING_RHO] && simulation->states.setting[SETTING_RHO].values[0] == 0)
        return FAIL(
            report,
            "--rho: it must be above 0; without it, the fit gives the curve of infinitely wide films");
    return !(simulation->settings[SETTING_PATTERN] &&
             simulation->states.setting[SETTING_H1_SCALED].values[0] < 0) ||
           FAIL(report, "--h1-scaled: a wall with a pattern cannot be reversed");
}

bool simulation_parse_settings(struct simulation *simulation, struct system *system, struct report *report)
{
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        if (!validate_setting(simulation, k, system, report))
            return FAIL_IN(report, "%s", setting_rows[k].option);
    return check_rivals(simulation, report);
}

static bool validate_system(struct simulation *simulation, struct system *system, struct report *report)
{
    system->Lx = simulation->Lx;
    system->Ly = simulation->Ly ? simulation->Ly : simulation->Lx;
    return model_find(simulation->model, &system->model, report) &&
           boundary_find(simulation->bc, &system->bc, report) &&
           simulation_parse_settings(simulation, system, report);
}

static bool detaches_layer(const struct simulation *simulation)
{
    return simulation->measure == MEASURE_DH || simulation->measure == MEASURE_ENERGY;
}

static bool wants_cheapest(const struct simulation *simulation)
{
    return simulation->k0 && !strcmp(simulation->k0, "cheapest");
}

static bool check_measure(const struct simulation *simulation, const struct system *system,
                          struct report *report)
{
    if (!detaches_layer(simulation) &&
        (simulation->lambda || (simulation->k0 && !wants_cheapest(simulation))))
        return FAIL(report, "%s does not apply to this --measure, in which no layer comes loose",
                    simulation->lambda ? "--lambda" : "--k0");
    if (simulation->measure == MEASURE_RINGS && system->bc->spheres == 0)
        return FAIL(report, "--measure rings is for --sphere or --spheres");
    if (simulation->measure == MEASURE_STRESS && simulation->settings[SETTING_RHO])
        return FAIL(report,
                    "--measure stress does not go with --rho, since only wide films can normalise it");
    if (simulation->measure == MEASURE_STRESS && system->bc->antiperiodic)
        return FAIL(report, "--measure stress is not for antiperiodic films, whose interface swamps it below "
                            "Tc; leave it out");
    if (simulation->measure == MEASURE_STRESS &&
        (!system->bc->periodic || states_use(&simulation->states, system, SETTING_H) ||
         simulation->settings[SETTING_RAY]))
        return FAIL(report, "--measure stress is for periodic films without a field");
    return true;
}

static bool check_with_each(struct film film, const struct states *states, enum setting setting,
                            struct report *report)
{
    bool ok = true;
    for (size_t i = 0; ok && i < states->setting[setting].count; i++) {
        film.system.setting[setting] = states->setting[setting].values[i];
        ok = film_check(&film, report);
    }
    return ok;
}

static bool choose_layer(const struct simulation *simulation, struct film *film, struct report *report)
{
    double k0 = 0;
    if (!detaches_layer(simulation))
        film->k0 = NO_LOOSE_LAYER;
    else if (!simulation->k0)
        film->k0 = film->L / 2;
    else if (wants_cheapest(simulation))
        film->k0 = cheapest_layer(&film->system, &simulation->states, film->L);
    else if (number_parse(simulation->k0, &k0) && k0 == floor(k0) && fabs(k0) <= THICKNESS_LIMIT)
        film->k0 = (int)(k0 < 0 ? fmax(film->L + 1 + k0, 0) : k0);
    else
        return FAIL(report, "--k0: '%.40s' is not cheapest, or a whole number from -%d to %d", simulation->k0,
                    THICKNESS_LIMIT, THICKNESS_LIMIT);
    return true;
}

/* Gives `film` the width that `rho` asks for, unless that is 0. */
static bool choose_width(const struct simulation *simulation, double rho, struct film *film,
                         struct report *report)
{
    struct system *system = &film->system;
    system->setting[SETTING_RHO] = rho;
    if (rho == 0)
        return system->Lx > 0 || FAIL(report, "--Lx is required");
    system->Lx = film_width_at(film->L, rho);
    system->Ly = simulation->Ly == 1 ? 1 : system->Lx;
    if (system->Lx < 3)
        return FAIL(
            report,
            "--rho: at %g the film of L = %d would be %.4g wide, and must be a whole number from 3 to %d",
            rho, film->L, film->L / rho, SIDE_LIMIT);
    /* A plan names each job by the width of its first film. */
    if (simulation->Ly > 1 || (simulation->Lx > 0 && simulation->Lx != simulation->films->system.Lx))
        return FAIL(report, "--rho gives each film its width, so leave out %s",
                    simulation->Ly > 1 ? "--Ly, unless it is 1 for strips" : "--Lx");
    return true;
}

static bool check_thicknesses(const struct list *thicknesses, struct report *report)
{
    for (size_t i = 0; i < thicknesses->count; i++) {
        const double L = thicknesses->values[i];
        if (L != floor(L) || L < 4 || L > THICKNESS_LIMIT)
            return FAIL(report, "-L: %.12g is not a whole number from 4 to %d", L, THICKNESS_LIMIT);
        for (size_t j = 0; j < i; j++)
            if (thicknesses->values[j] == L)
                return FAIL(report, "-L: %g is listed twice", L);
    }
    return thicknesses->count > 0 || FAIL(report, "-L is required");
}

static bool validate_films(struct simulation *simulation, const struct system *system, struct report *report)
{
    static const enum setting of_geometry[] = {SETTING_H1, SETTING_PATTERN, SETTING_JS};
    const struct list *thicknesses = &simulation->thicknesses;
    const struct list *rhos = &simulation->states.setting[SETTING_RHO];
    const size_t count = thicknesses->count * rhos->count;
    if (count > FILM_LIMIT)
        return FAIL(report, "-L: %zu thicknesses%s asked for; the limit is %d", count,
                    rhos->count > 1 ? " times aspect ratios" : "", FILM_LIMIT);
    bool ok = check_thicknesses(thicknesses, report);
    for (size_t i = 0; ok && i < count; i++) {
        struct film *film = &simulation->films[simulation->film_count++];
        *film = (struct film){*system, (int)thicknesses->values[i % thicknesses->count]};
        ok = choose_width(simulation, rhos->values[i / thicknesses->count], film, report) &&
             system_check(&film->system, report) && choose_layer(simulation, film, report);
        for (size_t k = 0; ok && k < COUNT_OF(of_geometry); k++)
            ok = check_with_each(*film, &simulation->states, of_geometry[k], report);
    }
    return ok;
}

static bool append_scaled(struct simulation *simulation, const char *option, const struct list *values,
                          bool as_x, struct report *report)
{
    const struct film *first = &simulation->films[0];
    const struct constants constants = scaling_constants(&first->system);
    const double unit = as_x ? pow(constants.xi0, 1 / constants.nu) : 1;
    if (values->count > 0 && !scaling_check(&first->system, as_x, report))
        return FAIL_IN(report, "%s", option);
    for (size_t i = 0; i < values->count; i++) {
        const double beta = scaling_beta(&first->system, first->L, unit * values->values[i]);
        if (!(beta > 0 && beta <= BETA_MOST))
            return FAIL(report, "%s: %g is at or below zero temperature, which for L = %d is %s = %.4g",
                        option, values->values[i], first->L, option + 2,
                        scaling_y(&first->system, first->L, 1e300) / unit);
        list_append(&simulation->states.betas, beta);
    }
    return true;
}

/* Values that are all far from beta_c, while their inverses are nearer, were probably meant for the other
 * option. */
static void warn_of_inverses(const struct simulation *simulation, const struct report *report)
{
    const double beta_c = scaling_constants(&simulation->films->system).beta_c;
    const struct list *betas = &simulation->states.betas;
    const bool as_T = simulation->temperatures.count > 0;
    bool inverted = simulation->ys.count + simulation->xs.count == 0;
    for (size_t i = 0; i < betas->count; i++)
        inverted &= fabs(log(betas->values[i] / beta_c)) > fmax(log(2), fabs(log(betas->values[i] * beta_c)));
    if (inverted)
        report_warning(
            report,
            "%s: these values are far from the critical point, beta = %.4g or T = %.4g; did you mean %s?",
            as_T ? "--T" : "--beta", beta_c, 1 / beta_c, as_T ? "--beta" : "--T");
}

static bool check_rays(const struct simulation *simulation, struct report *report)
{
    const struct list *betas = &simulation->states.betas;
    struct system system = simulation->films->system;
    if (simulation->ys.count + simulation->xs.count == 0 ||
        scaling_tau(&system, betas->values[betas->count - 1]) < 0)
        return FAIL(report, "--ray: give the distances along it by --y or --x, from 0 up");
    for (size_t state = 0; state < (size_t)fmin(states_count(&simulation->states), ROW_LIMIT); state++) {
        const double beta = states_get(&simulation->states, state, &system);
        if (!(beta > 0 && beta <= BETA_MOST &&
              fabs(system.setting[SETTING_H]) <= setting_rows[SETTING_H].most))
            return FAIL(report,
                        "--ray: at %g degrees these distances reach zero temperature or too strong a field",
                        system.setting[SETTING_RAY]);
    }
    return true;
}

static bool validate_temperatures(struct simulation *simulation, struct report *report)
{
    struct list *betas = &simulation->states.betas;
    if ((betas->count > 0) + (simulation->temperatures.count > 0) + (simulation->ys.count > 0) +
            (simulation->xs.count > 0) !=
        1)
        return FAIL(report, "give the temperatures by either --beta or --y, or by --T or --x");
    for (size_t i = 0; i < simulation->temperatures.count; i++)
        list_append(betas, 1 / simulation->temperatures.values[i]);
    if (!append_scaled(simulation, "--y", &simulation->ys, false, report) ||
        !append_scaled(simulation, "--x", &simulation->xs, true, report))
        return false;
    list_sort(betas);
    for (size_t i = 0; i < betas->count; i++) {
        double *beta = &betas->values[i];
        if (*beta < BETA_LEAST || *beta > BETA_MOST)
            return FAIL(report, "beta = %g is outside the limits, %g to %g", *beta, BETA_LEAST, BETA_MOST);
        *beta = number_round(*beta);
        if (i > 0 && *beta == beta[-1])
            return FAIL(report, "the temperature beta = %.12g is listed twice", *beta);
    }
    warn_of_inverses(simulation, report);
    return !simulation->settings[SETTING_RAY] || check_rays(simulation, report);
}

static bool has_rows_by_value(const struct simulation *simulation)
{
    return simulation->measure == MEASURE_STRESS || simulation->measure == MEASURE_RINGS;
}

static size_t rows_per_state(const struct simulation *simulation)
{
    return has_rows_by_value(simulation)
               ? measure_values((enum measure)simulation->measure, simulation->films)
               : simulation->lambdas.count;
}

bool simulation_parse_nodes(struct simulation *simulation, const struct system *system, struct report *report)
{
    const char *nodes =
        simulation->lambda ? simulation->lambda : default_nodes(system, (enum measure)simulation->measure);
    return quadrature_parse_nodes(nodes, &simulation->lambdas, report) || FAIL_IN(report, "--lambda");
}

bool simulation_validate(struct simulation *simulation, struct constants constants, struct report *report)
{
    struct system system = {.override = constants};
    if (!validate_system(simulation, &system, report) || !check_measure(simulation, &system, report))
        return false;
    simulation->films->system = system; /* the box of spheres is chosen after the temperatures */
    const bool ok =
        system.bc->spheres > 0
            ? validate_temperatures(simulation, report) && boxes_validate(simulation, report)
            : validate_films(simulation, &system, report) && validate_temperatures(simulation, report);
    if (!ok || !simulation_parse_nodes(simulation, &system, report))
        return false;
    const double rows =
        (double)(simulation->film_count * rows_per_state(simulation)) * states_count(&simulation->states);
    return rows <= ROW_LIMIT || FAIL(report, "%.0f rows asked for; the limit is %d", rows, ROW_LIMIT);
}

void simulation_free(struct simulation *simulation)
{
    list_free(&simulation->thicknesses);
    list_free(&simulation->temperatures);
    list_free(&simulation->ys);
    list_free(&simulation->xs);
    list_free(&simulation->lambdas);
    states_free(&simulation->states);
}

enum stage simulation_stage(const struct simulation *simulation)
{
    return simulation->measure == MEASURE_ENERGY   ? STAGE_ENERGY
           : simulation->measure == MEASURE_STRESS ? STAGE_STRESS
           : simulation->measure == MEASURE_RINGS  ? STAGE_RINGS
                                                   : STAGE_SLOPE;
}

size_t simulation_rows(const struct simulation *simulation)
{
    return simulation->film_count * (size_t)states_count(&simulation->states) * rows_per_state(simulation);
}

struct cell simulation_cell(const struct simulation *simulation, size_t row)
{
    const size_t each = rows_per_state(simulation);
    const size_t states = (size_t)states_count(&simulation->states);
    const bool by_value = has_rows_by_value(simulation);
    return (struct cell){row / each / states, row / each % states, by_value ? 0 : row % each,
                         by_value ? row % each : 0};
}

struct record simulation_record(const struct simulation *simulation, struct cell cell)
{
    const struct film *film = &simulation->films[cell.film];
    struct record row = {.system = film->system,
                         .L = film->L,
                         .k0 = film->k0,
                         .lambda = simulation->lambdas.values[cell.node]};
    if (simulation->measure == MEASURE_RINGS) {
        row.z = 1 + (int)cell.value / ring_count(&film->system);
        row.ring = (int)cell.value % ring_count(&film->system);
    } else {
        row.quantity = (enum stress_value)cell.value;
    }
    row.beta = states_get(&simulation->states, cell.state, &row.system);
    return row;
}
