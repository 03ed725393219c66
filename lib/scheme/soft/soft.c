/* The sweep of the sampler for N components. kernel.h describes the scheme. */
#include "scheme/soft/kernel.h"

#include "base/memory.h"
#include "lattice/measure.h"
#include "lattice/pattern.h"
#include "scheme/schemes.h"
#include "scheme/vector/store.h"

#include <math.h>
#include <stdlib.h>

/* The controls: those of an update for each shell of layers, by distance from k0; then the residuals. */
enum { SHELLS = 4, RESIDUALS = SHELLS * SOFT_CONTROLS, CONTROLS = RESIDUALS + SOFT_RESIDUALS };

/* A sweep makes PASSES passes, and visits a shell in every PERIOD-th of them. One visit in CYCLE is a
 * Metropolis step. Only those move a soft spin's length and the energy. */
enum { PASSES = 4, CYCLE = 3 };
static const int PERIOD[SHELLS] = {1, 1, 2, 4};

static const struct soft_kernel *const kernels[ISA_COUNT] = KERNEL_BY_ISA(kernel_soft);

/* A band's sums in one lattice are [value, then control][lane]. */
typedef double channel[SOFT_LANES];

struct soft {
    struct store store;
    const struct soft_kernel *kernel;
    enum measure measure;
    size_t values;
    bool with_fields;
    struct conditions conditions[SOFT_LANES];
    double lambda[LATTICE_LIMIT][SOFT_LANES];
    struct word beta, field, wall[2], strength[LATTICE_LIMIT][BOND_KINDS];
};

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

static void fill(const struct soft *soft, size_t lattice, const struct chain_setup *setup)
{
    const struct film *film = &soft->store.films[lattice];
    const int components = film->system.model->components;
    struct random random =
        random_from_key(~setup->key); /* a random wall comes first, and is the same in all lattices */
    for (int z = 0; z <= film->L + 1; z++) {
        struct word *site = grid_row(&soft->store.grids[lattice], z, 0);
        const bool is_wall = z < 1 || z > film->L;
        for (size_t column = 0; column < system_area(&film->system); column++, site += components)
            for (size_t lane = 0; lane < SOFT_LANES; lane++)
                if (is_wall)
                    word_set_float(site, lane,
                                   pattern_wall_spin(&film->system, z,
                                                     (int)(column % (size_t)film->system.Lx),
                                                     random_uniform(&random)));
                else if (setup->start == START_RANDOM)
                    put_random_direction(site, lane, components, &random);
                else
                    word_set_float(site, lane, conditions_first_spin(&soft->conditions[lane], film, z));
    }
}

static struct chain *create(const struct chain_setup *setup)
{
    struct soft *soft = allocate_aligned(1, sizeof *soft);
    store_create(&soft->store, setup, shape_of(setup));
    soft->kernel = kernels[setup->isa];
    soft->measure = setup->measure;
    soft->values = setup->values;
    soft->with_fields = setup->with_fields;
    for (size_t lane = 0; lane < SOFT_LANES; lane++) {
        const struct conditions *own = &setup->conditions[lane];
        soft->conditions[lane] = *own;
        word_set_float(&soft->beta, lane, own->beta);
        word_set_float(&soft->field, lane, own->setting[SETTING_H]);
        word_set_float(&soft->wall[0], lane, own->setting[SETTING_H1]);
        word_set_float(&soft->wall[1], lane, own->setting[SETTING_HL]);
        for (size_t i = 0; i < setup->lattices; i++) {
            soft->lambda[i][lane] = setup->lambda[i * SOFT_LANES + lane];
            for (enum bond bond = 0; bond < BOND_KINDS; bond++)
                word_set_float(&soft->strength[i][bond], lane, bond_strength(bond, soft->lambda[i][lane]));
        }
    }
    for (size_t i = 0; i < setup->lattices; i++)
        fill(soft, i, setup);
    return &soft->store.chain;
}

static void destroy(struct chain *chain)
{
    store_free((struct store *)chain);
    free(chain);
}

/* Distances 0 to 1, 2 to 3, 4 to 6, and the rest. Without a loose layer, all layers are alike. */
static int shell_of(const struct film *film, int z)
{
    const int distance = film->k0 == NO_LOOSE_LAYER ? 0 : abs(z - film->k0);
    return distance <= 1 ? 0 : distance <= 3 ? 1 : distance <= 6 ? 2 : 3;
}

static struct soft_row describe_row(const struct soft *soft, size_t lattice, int z, int y)
{
    const struct film *film = &soft->store.films[lattice];
    const struct grid *grid = &soft->store.grids[lattice];
    const int Ly = film->system.Ly;
    struct soft_row row = {.spins = grid_row(grid, z, y),
                           .length = (size_t)film->system.Lx,
                           .components = film->system.model->components,
                           .quartic = (float)film->system.setting[SETTING_QUARTIC],
                           .weighted = soft->with_fields || film_is_crossover(film, z),
                           .beta = &soft->beta,
                           .field = &soft->field};
    for (int k = 0; k < 2; k++)
        row.beside[k] = Ly > 1 ? grid_row(grid, z, (y + (k ? 1 : Ly - 1)) % Ly) : soft->store.zero_row;
    struct link links[LINK_LIMIT];
    const int count = film_links(film, z, links);
    for (int k = 0; k < LINK_LIMIT; k++) {
        const bool is_wall = k < count && (links[k].layer < 1 || links[k].layer > film->L);
        row.link[k] = k < count ? grid_row(grid, links[k].layer, y) : soft->store.zero_row;
        row.strength[k] = is_wall ? &soft->wall[links[k].layer > 0]
                                  : &soft->strength[lattice][k < count ? links[k].bond : BOND_FULL];
    }
    return row;
}

static void update_layer(struct soft *soft, size_t lattice, int z, int band, enum soft_move move,
                         double weight)
{
    const struct film *film = &soft->store.films[lattice];
    const struct band rows = band_rows(&film->system, band);
    channel *controls = (channel *)store_sums(&soft->store, band, lattice) + soft->values;
    for (int y = rows.first; y < rows.end; y++) {
        struct soft_row row = describe_row(soft, lattice, z, y);
        row.weight = weight;
        for (int k = 0; k < SOFT_CONTROLS; k++)
            row.control[k] = controls[shell_of(film, z) * SOFT_CONTROLS + k];
        soft->kernel->update(&row, move, &soft->store.streams[band]);
    }
}

static void total_of(const struct soft *soft, size_t lattice, const struct layer_sum *sum, struct band band,
                     double *total)
{
    const struct system *system = &soft->store.films[lattice].system;
    const struct grid *grid = &soft->store.grids[lattice];
    const size_t n = (size_t)system->model->components;
    for (int y = band.first; y < band.end; y++) {
        const struct word *row = grid_row(grid, sum->z, y);
        if (sum->kind == SUM_SPINS) {
            soft->kernel->sum(total, row, NULL, (size_t)system->Lx, n);
        } else if (sum->kind == SUM_LINK) {
            soft->kernel->sum(total, row, grid_row(grid, sum->link.layer, y), grid->row_words, 1);
        } else {
            soft->kernel->sum(total, row, row + n, grid->row_words - n, 1);
            soft->kernel->sum(total, row, row + grid->row_words - n, n, 1);
            if (system->Ly > 1)
                soft->kernel->sum(total, row, grid_row(grid, sum->z, (y + 1) % system->Ly), grid->row_words,
                                  1);
        }
    }
}

static void measure_layer(struct soft *soft, size_t lattice, int z, int band, double weight)
{
    const struct film *film = &soft->store.films[lattice];
    double *values = store_sums(&soft->store, band, lattice);
    struct layer_sum sums[LAYER_SUMS];
    const int count = measure_sums(soft->measure, film, soft->with_fields, z, sums);
    for (int k = 0; k < count; k++) {
        channel total = {0};
        total_of(soft, lattice, &sums[k], band_rows(&film->system, band), total);
        for (size_t lane = 0; lane < SOFT_LANES; lane++)
            measure_add(&(struct observable){soft->measure, film, soft->conditions[lane].setting,
                                             soft->lambda[lattice][lane]},
                        &sums[k], weight * total[lane], values + lane, SOFT_LANES);
    }
}

static void measure_residuals(struct soft *soft, size_t lattice, int band)
{
    const struct film *film = &soft->store.films[lattice];
    const struct band range = band_rows(&film->system, band);
    channel *controls = (channel *)store_sums(&soft->store, band, lattice) + soft->values;
    for (int y = range.first; y < range.end; y++) {
        struct soft_row rows[3];
        for (int layer = 0; layer < 3; layer++)
            rows[layer] = describe_row(soft, lattice, film->k0 - 1 + layer, y);
        soft->kernel->residual(rows, controls + RESIDUALS);
    }
}

/* It measures after every other pass. */
static void sweep_lattice(struct soft *soft, size_t lattice, int band, uint64_t number)
{
    const struct film *film = &soft->store.films[lattice];
    const bool whole_film = soft->measure != MEASURE_DH;
    for (int pass = 0; pass < PASSES; pass++) {
        for (int z = 1; z <= film->L; z++) {
            const int period = whole_film ? 1 : PERIOD[shell_of(film, z)];
            const uint64_t visit = (number * PASSES + (uint64_t)pass) / (uint64_t)period;
            if (pass % period == 0)
                update_layer(soft, lattice, z, band, visit % CYCLE ? SOFT_OVERRELAX : SOFT_METROPOLIS,
                             (double)period / PASSES);
        }
        for (int z = 1; pass % 2 && z <= film->L; z++)
            measure_layer(soft, lattice, z, band, 2.0 / PASSES);
        if (pass % 2 && !whole_film)
            measure_residuals(soft, lattice, band);
    }
}

static void sweep(struct chain *chain, int band, uint64_t number)
{
    struct soft *soft = (struct soft *)chain;
    for (size_t i = 0; i < soft->store.lattices; i++)
        sweep_lattice(soft, i, band, number);
}

static void total(const struct chain *chain, size_t lattice, const struct layer_sum *sum, int layers,
                  double *totals)
{
    const struct soft *soft = (const struct soft *)chain;
    total_of(soft, lattice, sum, (struct band){0, layers * soft->store.films->system.Ly}, totals);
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
    .sweep = sweep,
    .read = store_read_floats,
    .clear = store_clear,
    .total = total,
    .reverse = reverse,
};
