/* The sampler for XY spins. kernel.h describes the scheme. */
#include "sample/planar/chain.h"

#include "base/memory.h"
#include "sample/schemes.h"

#include <math.h>
#include <stdlib.h>

static const struct planar_kernel *const kernels[ISA_COUNT] = KERNEL_BY_ISA(kernel_xy);
static const struct planar_coupled_kernel *const coupled_kernels[ISA_COUNT] =
    KERNEL_BY_ISA(kernel_xy_coupled);
static const struct planar_slope_kernel *const slope_kernels[ISA_COUNT] = KERNEL_BY_ISA(kernel_xy_slope);

static const struct store_shape SHAPE = {SITE_WORDS, sizeof(struct channel_sums)};

static void fill(const struct planar_lattice *lattice, enum start start, uint64_t key)
{
    struct random random = random_from_key(key);
    const struct word *end = grid_row(&lattice->grid, lattice->film.L + 1, 0);
    for (struct word *site = grid_row(&lattice->grid, 1, 0); site < end; site += SITE_WORDS)
        for (size_t lane = 0; lane < PLANAR_LANES; lane++) {
            const double angle = start == START_RANDOM ? 2 * M_PI * random_uniform(&random) : 0;
            word_set_float(&site[0], lane, cos(angle));
            word_set_float(&site[1], lane, sin(angle));
        }
}

/* Coupled steps cost twice as much as the others, and relax more slowly. They pay where the thinnest film's
 * far surface is so many layers from k0, and where few of them are refused. At the slow temperatures the
 * films' own critical modes make most of the noise, and need the wider gap. */
enum { LEAST_GAP = 6, LEAST_GAP_IF_SLOW = 10 };
static const double LARGEST_BETA = 0.75;

static bool coupling_pays(const struct chain_setup *setup)
{
    bool pays = true;
    for (const struct lane_state *lane = setup->conditions; lane < setup->conditions + PLANAR_LANES; lane++)
        pays &=
            lane->beta <= LARGEST_BETA && coupling_suits(setup, lane->slow ? LEAST_GAP_IF_SLOW : LEAST_GAP);
    return pays;
}

static double memory(const struct chain_setup *setup)
{
    return store_size(setup, SHAPE);
}

static struct chain *create(const struct chain_setup *setup)
{
    struct planar *planar = allocate(1, sizeof *planar);
    store_create(&planar->store, setup, SHAPE);
    planar->kernel = kernels[setup->isa];
    planar->slope_kernel = slope_kernels[setup->isa];
    planar->measure = setup->measure;
    planar->coupled_kernel = coupled_kernels[setup->isa];
    if (coupling_pays(setup))
        planar->turns = turns_create(&planar->store, setup->isa);
    planar->lattice = allocate_aligned(setup->lattices, sizeof *planar->lattice);
    planar->beta = allocate_aligned(1, sizeof *planar->beta);
    planar->trusted = allocate_aligned(1, sizeof *planar->trusted);
    for (size_t lane = 0; lane < PLANAR_LANES; lane++) {
        const double beta = setup->conditions[lane].beta;
        word_set_float(planar->beta, lane, beta);
        word_set_float(planar->trusted, lane,
                       2 * system_dimension(&setup->films->system) * beta <=
                           planar->slope_kernel->largest_field);
    }
    for (size_t i = 0; i < setup->lattices; i++) {
        struct planar_lattice *lattice = &planar->lattice[i];
        lattice->film = setup->films[i];
        lattice->grid = planar->store.grids[i];
        for (enum bond bond = 0; bond < USUAL_BONDS; bond++)
            for (size_t lane = 0; lane < PLANAR_LANES; lane++)
                word_set_float(&lattice->strength[bond], lane,
                               bond_strength(bond, setup->lambda[i * PLANAR_LANES + lane],
                                             setup->conditions[lane].setting));
        fill(lattice, setup->start, hash_word(~setup->key, i));
    }
    return &planar->store.chain;
}

static void destroy(struct chain *chain)
{
    struct planar *planar = (struct planar *)chain;
    free(planar->lattice);
    free(planar->turns.words);
    free(planar->beta);
    free(planar->trusted);
    store_free(&planar->store);
    free(planar);
}

static bool serves(const struct system *system, enum measure measure, bool with_fields)
{
    return system->model->spin == SPIN_PLANAR && !system->bc->lower && !system->bc->antiperiodic &&
           !setting_in_use(system, SETTING_RHO) && !with_fields &&
           (measure == MEASURE_DH || measure == MEASURE_ENERGY);
}

/* Overrelaxation carries a disturbance like a wave. */
static double relaxation(double size)
{
    return 12 * size;
}

const struct sampler sampler_planar = {
    .name = "planar",
    .serves = serves,
    .lanes = PLANAR_LANES,
    .controls = CHANNELS - 1,
    .relaxation = relaxation,
    .least_block = 1.0 / 8,
    .memory = memory,
    .create = create,
    .destroy = destroy,
    .sweep = planar_sweep,
    .read = store_read_floats,
    .clear = store_clear,
};
