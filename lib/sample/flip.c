#include "sample/flip.h"

#include "base/memory.h"
#include "sample/random.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

enum { FIRST_FLIP = 16 };

/* The beta at which the loose layer orders by itself: a chain as good as does, and a plane of two or three
 * states. */
static const double CHAIN_ORDERS = 0.9, PLANE_ORDERS[2] = {0.44, 0.6};

/* In a field, a second phase lasts from this part of that beta on. */
static const double IN_A_FIELD = 0.75;

/* An interface is smooth from this part of it on: the Ising model's roughens at beta = 0.4076. */
static const double ROUGHENING = 0.925;

/* Beyond the first product of beta and the area, even the weakest bond holds the layer. Beyond the second, so
 * does any field that is strong enough to turn it against the film. */
static const double LAYER_IS_HELD[2] = {500, 50};

struct flipper {
    const struct sampler *sampler;
    size_t lattices;
    struct film films[LATTICE_LIMIT];
    struct lane_state *conditions; /* [lane] */
    double *lambda;                /* [lattice][lane] */
    bool with_field, with_Js, with_slabs;
    uint64_t key;
};

/* Whether `beta` is above this `part` of the one at which a single layer orders. */
static bool is_colder(const struct system *system, double beta, double part)
{
    const struct model *model = system->model;
    const double orders = system->Ly == 1 ? CHAIN_ORDERS : PLANE_ORDERS[model->states != 2];
    return model->components <= 1 && beta * gsl_pow_2(model_largest_spin(model)) > part * orders;
}

bool flip_is_rare_event(const struct system *system, double beta, bool with_fields)
{
    return is_colder(system, beta, with_fields ? IN_A_FIELD : 1) &&
           beta * (double)system_area(system) < LAYER_IS_HELD[with_fields];
}

bool flip_leaves_interface_stuck(const struct system *system, double beta)
{
    return system_has_interface(system) && system->Ly > 1 && is_colder(system, beta, ROUGHENING) &&
           !flip_is_rare_event(system, beta, true);
}

bool flip_needs_slabs(const struct system *system, double beta)
{
    return system_has_interface(system) && flip_is_rare_event(system, beta, false);
}

static bool is_rare_in_any(const struct chain_setup *setup, double beta)
{
    bool rare = false;
    for (size_t i = 0; i < setup->lattices; i++)
        rare |= flip_is_rare_event(&setup->films[i].system, beta, false);
    return rare;
}

static bool gains_from_flips(const struct chain_setup *setup, double beta)
{
    return setup->with_fields || (setup->measure == MEASURE_PROFILE && !setup->films->system.bc->lower) ||
           is_rare_in_any(setup, beta);
}

struct flipper *flipper_create(const struct sampler *sampler, const struct chain_setup *setup)
{
    bool useful = false;
    for (size_t lane = 0; lane < sampler->lanes; lane++)
        useful |= gains_from_flips(setup, setup->conditions[lane].beta);
    if (!useful || setup->films->system.bc->spheres > 0 || !sampler->reverse ||
        !model_is_symmetric(setup->films->system.model))
        return NULL;
    struct flipper *flipper = allocate(1, sizeof *flipper);
    *flipper = (struct flipper){sampler, setup->lattices,
                                .conditions = allocate(sampler->lanes, sizeof *flipper->conditions),
                                .lambda = allocate(setup->lattices * sampler->lanes, sizeof *flipper->lambda),
                                .key = hash_word(setup->key, UINT64_MAX - 1)};
    memcpy(flipper->films, setup->films, setup->lattices * sizeof *flipper->films);
    memcpy(flipper->conditions, setup->conditions, sampler->lanes * sizeof *flipper->conditions);
    memcpy(flipper->lambda, setup->lambda, setup->lattices * sampler->lanes * sizeof *flipper->lambda);
    for (size_t lane = 0; lane < sampler->lanes; lane++) {
        flipper->with_field |= setup->conditions[lane].setting[SETTING_H] != 0;
        flipper->with_Js |= setup->conditions[lane].setting[SETTING_JS] != 1;
        for (size_t i = 0; i < setup->lattices; i++) {
            struct system system = setup->films[i].system;
            memcpy(system.setting, setup->conditions[lane].setting, sizeof system.setting);
            flipper->with_slabs |= flip_needs_slabs(&system, setup->conditions[lane].beta);
        }
    }
    return flipper;
}

void flipper_free(struct flipper *flipper)
{
    if (flipper) {
        free(flipper->conditions);
        free(flipper->lambda);
    }
    free(flipper);
}

bool flip_is_due(uint64_t sweep)
{
    return sweep >= FIRST_FLIP && sweep % FLIP_PERIOD == 0;
}

static void add_energy(const struct flipper *flipper, const struct chain *chain, size_t lattice,
                       struct layer_sum sum, int layers, double *energy)
{
    const size_t lanes = flipper->sampler->lanes;
    double totals[LANE_LIMIT] = {0};
    flipper->sampler->total(chain, lattice, &sum, layers, totals);
    for (size_t lane = 0; lane < lanes; lane++)
        measure_add(&(struct observable){MEASURE_ENERGY, &flipper->films[lattice],
                                         flipper->conditions[lane].setting,
                                         flipper->lambda[lattice * lanes + lane]},
                    &sum, totals[lane], &energy[lane], 1);
}

/* Offers to reverse the layers from `first` to `last`. That turns the sign of their energy with all else. */
static void offer(const struct flipper *flipper, struct chain *chain, size_t lattice, int first, int last,
                  const double *uniform)
{
    double energy[LANE_LIMIT] = {0};
    if (flipper->with_field)
        add_energy(flipper, chain, lattice, (struct layer_sum){SUM_SPINS, first}, last - first + 1, energy);
    for (int z = first; z <= last; z++) {
        struct link links[LINK_LIMIT];
        const int count = film_links(&flipper->films[lattice], z, links);
        for (const struct link *link = links; link < links + count; link++)
            if (link->layer < first || link->layer > last)
                add_energy(flipper, chain, lattice, (struct layer_sum){SUM_LINK, z, *link}, 1, energy);
    }
    bool chosen[LANE_LIMIT];
    bool any = false;
    for (size_t lane = 0; lane < flipper->sampler->lanes; lane++) {
        const double cost = -2 * flipper->conditions[lane].beta * energy[lane];
        any |= chosen[lane] = cost < 40 && uniform[lane] * (1 + exp(cost)) < 1;
    }
    if (any)
        flipper->sampler->reverse(chain, lattice, first, last, chosen);
}

/* A flat interface moves only if all the layers up to its new place turn at once. */
static void offer_slab(const struct flipper *flipper, struct chain *chain, size_t lattice,
                       const double ends[2], const double *uniform)
{
    const int L = flipper->films[lattice].L;
    offer(flipper, chain, lattice, 1 + (int)(L * fmin(ends[0], ends[1])),
          1 + (int)(L * fmax(ends[0], ends[1])), uniform);
}

/* All the lattices share their random numbers, so coupled films flip together where they can. */
void flipper_apply(const struct flipper *flipper, struct chain *chain, uint64_t sweep)
{
    enum { FILM, LOOSE_LAYER, LOWER_SURFACE, UPPER_SURFACE, SLAB, OFFERS };
    struct random random = random_from_key(hash_word(flipper->key, sweep));
    double uniform[OFFERS + 1][LANE_LIMIT] = {0};
    for (size_t first = 0; first < (flipper->with_Js || flipper->with_slabs ? OFFERS : LOWER_SURFACE);
         first += 2)
        for (size_t i = 0; i < 2 * flipper->sampler->lanes; i++)
            uniform[first + i % 2][i / 2] = random_uniform(&random);
    const double ends[] = {random_uniform(&random), random_uniform(&random)};
    for (size_t lattice = 0; lattice < flipper->lattices; lattice++) {
        const struct film *film = &flipper->films[lattice];
        offer(flipper, chain, lattice, 1, film->L, uniform[FILM]);
        if (film->k0 != NO_LOOSE_LAYER)
            offer(flipper, chain, lattice, film->k0, film->k0, uniform[LOOSE_LAYER]);
        for (int z = 1; flipper->with_Js && z <= film->L; z += film->L - 1)
            if (film_layer_bond(film, z) == BOND_SURFACE)
                offer(flipper, chain, lattice, z, z, uniform[z == 1 ? LOWER_SURFACE : UPPER_SURFACE]);
        if (flipper->with_slabs)
            offer_slab(flipper, chain, lattice, ends, uniform[SLAB]);
    }
}
