#include "sample/run/plan.h"

#include "base/memory.h"
#include "lattice/measure.h"
#include "lattice/pattern.h"
#include "lattice/scaling.h"
#include "lattice/sphere.h"
#include "numerics/estimate.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DOMAIN_SWEEPS = 1024 }; /* they take a dozen cluster steps to form */

static const double DOMAIN_Y = -0.3;

/* The bulk relaxes about as slowly as a critical film that is so many correlation lengths thick. */
static const double RELAXING_LENGTHS = 4;

/* The tricritical point of the Blume-Capel model lies near D = 2. */
static const double FIRST_ORDER_D = 1.5;

static size_t nodes_as_lattices(const struct plan *plan)
{
    return plan->measure == MEASURE_ENERGY ? plan->lambdas.count : 1;
}

size_t plan_points_per_state(const struct plan *plan)
{
    return plan->lambdas.count / nodes_as_lattices(plan);
}

size_t plan_lattices(const struct plan *plan)
{
    return plan->film_count * nodes_as_lattices(plan);
}

bool plan_is_pair(const struct plan *plan, size_t thin, size_t thick)
{
    if (plan->films->system.bc->spheres > 0)
        return thin != thick && sphere_is_absent(&plan->films[thick].system);
    return system_compare(&plan->films[thin].system, &plan->films[thick].system) == 0 &&
           film_pairs_with(plan->films[thin].L, plan->films[thick].L,
                           plan->film_count / plan->states.setting[SETTING_RHO].count);
}

size_t plan_points(const struct plan *plan)
{
    return plan_states(plan) * plan_points_per_state(plan);
}

struct place plan_place(const struct plan *plan, size_t film, size_t state, size_t node)
{
    return (struct place){film * nodes_as_lattices(plan) + node % nodes_as_lattices(plan),
                          state * plan_points_per_state(plan) + node % plan_points_per_state(plan)};
}

const struct film *plan_film(const struct plan *plan, size_t lattice)
{
    return &plan->films[lattice / nodes_as_lattices(plan)];
}

size_t plan_values(const struct plan *plan)
{
    const struct film *thickest = plan->films;
    for (size_t i = 1; i < plan->film_count; i++)
        thickest = plan->films[i].L > thickest->L ? &plan->films[i] : thickest;
    return measure_values(plan->measure, thickest);
}

bool plan_has_fields(const struct plan *plan)
{
    bool any = false;
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        any |= setting_rows[k].reach == REACH_STATE && states_use(&plan->states, &plan->films->system, k);
    return any;
}

size_t plan_states(const struct plan *plan)
{
    return (size_t)states_count(&plan->states);
}

/* An Ising strip without walls breaks into domains below this y, by its own width and the exact constants.
 * An edge with stronger bonds has domains of its own. */
static bool has_domains(const struct plan *plan, struct system system, double beta)
{
    bool cold = system.setting[SETTING_JS] > 1;
    system.setting[SETTING_JS] = 1;
    system.override = no_constants;
    for (size_t i = 0; i < plan->film_count; i++)
        cold |= scaling_y(&system, plan->films[i].L, beta) < DOMAIN_Y;
    return cold && system.model == &model_ising && system.Ly == 1 && !system.bc->lower &&
           !system_has_fields(&system);
}

struct lane_state plan_conditions(const struct plan *plan, size_t state)
{
    struct system system = plan->films->system;
    struct lane_state conditions = {.beta = states_get(&plan->states, state, &system)};
    memcpy(conditions.setting, system.setting, sizeof conditions.setting);
    conditions.domains = has_domains(plan, system, conditions.beta);
    conditions.slow = conditions.domains || (plan->slow && plan->slow[state]);
    return conditions;
}

static bool has_vacant_phase(const struct system *system)
{
    return system->model->has_D && system->setting[SETTING_D] > FIRST_ORDER_D;
}

/* Whether an ordered start is made below Tc, where that is known, or with surfaces that may order above it.
 */
static bool starts_cold(const struct plan *plan, size_t state, struct system *system)
{
    *system = plan->films->system;
    const double beta = states_get(&plan->states, state, system);
    system->override = no_constants;
    return (!(scaling_tau(system, beta) >= 0) || system->setting[SETTING_JS] > 1) &&
           plan->start == START_ORDERED;
}

static bool field_opposes_walls(const struct system *system)
{
    return system->bc->lower && !system_has_interface(system) && system->setting[SETTING_H] < 0;
}

/* A scaled wall is wetted continuously, and the start suits its strength. */
bool plan_is_bistable(const struct plan *plan, size_t state)
{
    struct system system;
    return starts_cold(plan, state, &system) &&
           (field_opposes_walls(&system) || setting_in_use(&system, SETTING_PATTERN) ||
            has_vacant_phase(&system) ||
            (boundary_has_interface(system.bc) && system_has_fields(&system) &&
             !system_has_scaled_wall(&system)));
}

enum phase plan_phase(const struct plan *plan, size_t state, size_t replica)
{
    struct system system = plan->films->system;
    states_get(&plan->states, state, &system);
    const enum phase usual = !system.bc->lower && system.setting[SETTING_H] < 0 ? PHASE_DOWN : PHASE_OF_WALLS;
    if (!plan_is_bistable(plan, state))
        return usual;
    if (has_vacant_phase(&system))
        return replica % 2 ? PHASE_VACANT : replica % 4 && system.setting[SETTING_H] < 0 ? PHASE_DOWN : usual;
    return replica % 2 ? PHASE_DOWN : PHASE_UP;
}

uint64_t plan_least_replicas(const struct system *system)
{
    return pattern_probability(system) > 0 ? BLOCKS : 1;
}

void plan_provide_replicas(struct plan *plan)
{
    uint64_t least = plan_least_replicas(&plan->films->system);
    for (size_t state = 0; state < plan_states(plan); state++) {
        struct system system;
        least += least == 1 && starts_cold(plan, state, &system) && field_opposes_walls(&system);
        plan->least_dealt = plan_is_bistable(plan, state) ? 2 : plan->least_dealt;
    }
    plan->replicas = plan->replicas > least ? plan->replicas : least;
}

double plan_lambda(const struct plan *plan, struct place place)
{
    return plan->lambdas
        .values[place.lattice % nodes_as_lattices(plan) + place.point % plan_points_per_state(plan)];
}

static void print_list(FILE *out, const char *name, const struct list *list)
{
    fprintf(out, "\n%s=", name);
    for (size_t i = 0; i < list->count; i++)
        fprintf(out, "%s%.12g", i ? "," : "", list->values[i]);
}

/* A setting that is not in use has no line, so a new one changes no earlier identity. The first always has
 * one. */
static void print_settings(FILE *out, const struct plan *plan)
{
    for (enum setting k = 0; k < SETTING_COUNT; k++) {
        const struct list *values = &plan->states.setting[k];
        if (k > 0 && !states_use(&plan->states, &plan->films->system, k))
            continue;
        fprintf(out, "\n%s=", setting_rows[k].name);
        for (size_t i = 0; i < values->count; i++)
            fprintf(out, "%s%s", i ? "," : "", setting_format(k, values->values[i]).text);
    }
}

char *plan_identity(const struct plan *plan)
{
    const struct system *system = &plan->films[0].system;
    static const char *const measures[] = {"dH", "energy", "stress", "profile", "rings"};
    char *text = NULL;
    size_t size = 0;
    FILE *out = memory_stream(&text, &size);
    fprintf(out, "model=%s\nbc=%s\nLx=%d\nLy=%d", system->model->name, system->bc->name, system->Lx,
            system->Ly);
    print_settings(out, plan);
    fputs("\nL=", out);
    for (size_t i = 0; i < plan->film_count; i++)
        fprintf(out, "%s%d", i ? "," : "", plan->films[i].L);
    fputs("\nk0=", out);
    for (size_t i = 0; i < plan->film_count; i++)
        fprintf(out, "%s%d", i ? "," : "", plan->films[i].k0);
    fprintf(out, "\nmeasure=%s", measures[plan->measure]);
    print_list(out, "beta", &plan->states.betas);
    print_list(out, "lambda", &plan->lambdas);
    fprintf(out,
            "\nalgorithm=%s\nstart=%s\nseed=%" PRIu64 "\nreplicas=%" PRIu64 "\nwarmup=", plan->sampler->name,
            plan->start == START_RANDOM ? "random" : "ordered", plan->seed, plan->replicas);
    if (plan->fixed_warmup)
        fprintf(out, "%" PRIu64 "\n", plan->warmup);
    else
        fputs("auto\n", out);
    fclose(out);
    return text;
}

double plan_relaxing_size(const struct system *system, double thickness, bool slow)
{
    if (system_has_interface(system))
        return thickness * (slow ? 2 : 1.25);
    /* Without a wall, nothing limits the correlations along the film. */
    return system->bc->lower ? thickness
                             : fmax(thickness, fmin(fmax(system->Lx, system->Ly) / 2, 3 * thickness));
}

double plan_relaxation(const struct plan *plan, size_t state)
{
    const struct lane_state conditions = plan_conditions(plan, state);
    double size = 0;
    for (size_t i = 0; i < plan->film_count; i++)
        size = fmax(size, plan_relaxing_size(&plan->films[i].system, plan->films[i].L, conditions.slow));
    struct system system = plan->films->system;
    system.override = no_constants;
    if (system.bc->spheres > 0) /* their box is meant to be several correlation lengths large */
        size = fmin(size, RELAXING_LENGTHS * scaling_xi(&system, conditions.beta));
    const double relaxation = plan->sampler->relaxation(size);
    return conditions.domains ? fmax(relaxation, DOMAIN_SWEEPS) : relaxation;
}

size_t plan_chains(const struct plan *plan, uint64_t replicas)
{
    replicas = replicas > plan->least_dealt ? replicas : plan->least_dealt;
    return (plan_points(plan) * replicas + plan->sampler->lanes - 1) / plan->sampler->lanes;
}

/* Where the layer at a wall comes loose, the noise doubles from lambda = 0 to 1. A node's share is that,
 * times the part of the interval for which it stands. */
static double node_share(const struct plan *plan, size_t node)
{
    const struct list *nodes = &plan->lambdas;
    if (plan->measure != MEASURE_DH || plan->films->k0 != 1 || !plan->films->system.bc->lower)
        return 1;
    const double *own = nodes->values + node;
    return (1 + *own) * fabs((node + 1 < nodes->count ? own[1] : 2 - *own) - (node > 0 ? own[-1] : -*own));
}

/* Before anything is measured, a slow temperature is taken to be four times as noisy as another.
 * The noise of the stress is local, and much the same at all of them. */
double *plan_first_shares(const struct plan *plan)
{
    const size_t nodes = plan_points_per_state(plan);
    double *shares = allocate(plan_points(plan), sizeof *shares);
    for (size_t p = 0; p < plan_points(plan); p++)
        shares[p] = node_share(plan, p % nodes) *
                    (plan->measure != MEASURE_STRESS && plan_conditions(plan, p / nodes).slow ? 4 : 1);
    return shares;
}

static uint64_t deal_at_rate(const struct plan *plan, const double *shares, double rate, uint64_t *replicas)
{
    uint64_t total = 0;
    for (size_t p = 0; p < plan_points(plan); p++) {
        replicas[p] = (uint64_t)fmax(fmax((double)plan->replicas, (double)plan->least_dealt),
                                     floor(rate * shares[p] + 0.5));
        total += replicas[p];
    }
    return total;
}

uint64_t *plan_deal(const struct plan *plan, size_t chains, const double *shares)
{
    const size_t points = plan_points(plan);
    const uint64_t lanes = chains * plan->sampler->lanes;
    uint64_t *replicas = allocate(points, sizeof *replicas);
    double largest = 0;
    for (size_t p = 0; p < points; p++)
        largest = fmax(largest, shares[p]);

    /* The highest rate of replicas per share that fits. The total is a staircase, so bisect. */
    double low = 0;
    double high = largest > 0 ? (double)(lanes + 1) / largest : 0;
    for (int i = 0; i < 64; i++) {
        const double middle = (low + high) / 2;
        *(deal_at_rate(plan, shares, middle, replicas) <= lanes ? &low : &high) = middle;
    }
    /* What is left is spread evenly over the points. */
    const uint64_t left = lanes - deal_at_rate(plan, shares, low, replicas);
    for (size_t p = 0; p < points; p++)
        replicas[p] += left * (p + 1) / points - left * p / points;
    return replicas;
}
