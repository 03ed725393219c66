/* The sampler for N components. kernel.h describes the scheme. */
#include "sample/soft/chain.h"

#include "base/memory.h"
#include "sample/schemes.h"

#include <math.h>
#include <stdlib.h>

static const struct soft_kernel *const kernels[ISA_COUNT] = KERNEL_BY_ISA(kernel_soft);
static const struct soft_coupled_kernel *const coupled_kernels[ISA_COUNT] =
    KERNEL_BY_ISA(kernel_soft_coupled);

/* Beyond these, too many coupled steps are refused. The second bounds beta times the largest field. */
static const double LEAST_QUARTIC = 1.5, STRONGEST_PULL = 4.5;

enum { LEAST_GAP = 3 };

static bool coupling_pays(const struct chain_setup *setup)
{
    const struct system *system = &setup->films->system;
    const double quartic = system->setting[SETTING_QUARTIC];
    bool pays = system->model->components == 2 && (quartic == 0 || quartic >= LEAST_QUARTIC) &&
                coupling_suits(setup, LEAST_GAP);
    for (const struct lane_state *lane = setup->conditions; lane < setup->conditions + SOFT_LANES; lane++) {
        const double *own = lane->setting;
        const double wall = fmax(fabs(film_side_strength(setup->films, own, false)),
                                 fabs(film_side_strength(setup->films, own, true)));
        pays &= lane->beta * (1 + 4 * fmax(1, own[SETTING_JS]) + fmax(1, wall) + fabs(own[SETTING_H])) <=
                STRONGEST_PULL;
    }
    return pays;
}

static struct store_shape shape_of(const struct chain_setup *setup)
{
    return (struct store_shape){setup->films->system.model->components,
                                (setup->values + CONTROLS) * sizeof(channel)};
}

static double memory(const struct chain_setup *setup)
{
    return sizeof(struct soft) + store_size(setup, shape_of(setup));
}

static void put_random_direction(struct word *site, size_t lane, int components, struct random *random)
{
    double direction[COMPONENT_LIMIT] = {0};
    double square = 0;
    while (square < 1e-6 || square > 1) {
        square = 0;
        for (int c = 0; c < components; c++) {
            direction[c] = 2 * random_uniform(random) - 1;
            square += direction[c] * direction[c];
        }
    }
    for (int c = 0; c < components; c++)
        word_set_float(&site[c], lane, direction[c] / sqrt(square));
}

/* The ground state of an antiperiodic film turns by half a circle. From an interface, its two senses would
 * form domains that last. */
static void put_twisted(struct word *site, size_t lane, const struct film *film, int z)
{
    word_set_float(&site[0], lane, cos(M_PI * z / film->L));
    word_set_float(&site[1], lane, sin(M_PI * z / film->L));
}

static void fill(const struct soft *soft, size_t lattice, const struct chain_setup *setup)
{
    const struct film *film = &soft->store.films[lattice];
    const int components = film->system.model->components;
    struct random random =
        random_from_key(~setup->key); /* a random wall comes first, and is the same in all lattices */
    for (int z = 0; z <= film->L + 1; z++) {
        struct word *site = grid_row(&soft->store.grids[lattice], z, 0);
        const bool is_wall = z < 1 || z > film->L;
        const bool at_random = layer_starts_at_random(setup, SOFT_LANES, film, z);
        for (size_t column = 0; column < system_area(&film->system); column++, site += components)
            for (size_t lane = 0; lane < SOFT_LANES; lane++)
                if (is_wall)
                    word_set_float(
                        site, lane,
                        lane_wall_spin(&soft->conditions[lane], film, z, column, random_uniform(&random)));
                else if (at_random)
                    put_random_direction(site, lane, components, &random);
                else if (film->system.bc->antiperiodic && components > 1)
                    put_twisted(site, lane, film, z);
                else
                    word_set_float(site, lane, lane_first_spin(&soft->conditions[lane], film, z));
    }
}

static struct chain *create(const struct chain_setup *setup)
{
    struct soft *soft = allocate_aligned(1, sizeof *soft);
    store_create(&soft->store, setup, shape_of(setup));
    soft->kernel = kernels[setup->isa];
    soft->coupled_kernel = coupled_kernels[setup->isa];
    if (coupling_pays(setup))
        soft->turns = turns_create(&soft->store, setup->isa);
    soft->measure = setup->measure;
    soft->values = setup->values;
    soft->with_fields = setup->with_fields;
    for (size_t lane = 0; lane < SOFT_LANES; lane++) {
        const struct lane_state *own = &setup->conditions[lane];
        soft->conditions[lane] = *own;
        word_set_float(&soft->beta, lane, own->beta);
        word_set_float(&soft->field, lane, own->setting[SETTING_H]);
        for (size_t i = 0; i < setup->lattices; i++) {
            for (int side = 0; side < 2; side++)
                word_set_float(&soft->wall[i][side], lane,
                               film_side_strength(&setup->films[i], own->setting, side));
            soft->lambda[i][lane] = setup->lambda[i * SOFT_LANES + lane];
            for (enum bond bond = 0; bond < BOND_KINDS; bond++)
                word_set_float(&soft->strength[i][bond], lane,
                               bond_strength(bond, soft->lambda[i][lane], own->setting));
        }
    }
    for (size_t i = 0; i < setup->lattices; i++)
        fill(soft, i, setup);
    return &soft->store.chain;
}

static void destroy(struct chain *chain)
{
    free(((struct soft *)chain)->turns.words);
    store_free((struct store *)chain);
    free(chain);
}

static void total(const struct chain *chain, size_t lattice, const struct layer_sum *sum, int layers,
                  double *totals)
{
    const struct soft *soft = (const struct soft *)chain;
    soft_total(soft, lattice, sum, (struct band){0, layers * soft->store.films[lattice].system.Ly}, totals);
}

static void reverse(struct chain *chain, size_t lattice, int first, int last, const bool *lanes)
{
    const struct grid *grid = &((const struct soft *)chain)->store.grids[lattice];
    struct word signs = {0};
    for (size_t lane = 0; lane < SOFT_LANES; lane++)
        word_set_float(&signs, lane, lanes[lane] ? -0.0 : 0.0);
    for (struct word *word = grid_row(grid, first, 0); word < grid_row(grid, last + 1, 0); word++)
        for (int part = 0; part < WORD_PARTS; part++)
            word->part[part] ^= signs.part[part];
}

static bool serves(const struct system *system, enum measure measure, bool with_fields)
{
    (void)measure;
    (void)with_fields;
    return system->model->components > 0;
}

/* Overrelaxation carries a disturbance like a wave, until the Metropolis steps make it diffuse. */
static double relaxation(double size)
{
    return 12 * size + size * size / 4;
}

const struct sampler sampler_soft = {
    .name = "soft",
    .serves = serves,
    .lanes = SOFT_LANES,
    .controls = CONTROLS,
    .relaxation = relaxation,
    .least_block = 1.0 / 8,
    .memory = memory,
    .create = create,
    .destroy = destroy,
    .sweep = soft_sweep,
    .read = store_read_floats,
    .clear = store_clear,
    .total = total,
    .reverse = reverse,
};
