/* The multi-spin sampler's sweep. kernel.h describes the scheme. */
#include "scheme/packed/chain.h"

#include "base/memory.h"
#include "scheme/packed/clusters.h"
#include "scheme/schemes.h"

#include <math.h>
#include <stdlib.h>

enum { NEAR = 3 };
enum { LAZY_PERIOD = 32 }; /* one sweep in so many is lazy: see kernel_ising.c */

/* Sweeps between cluster steps. A start has no domains at all, so at first the steps come faster. */
enum { CLUSTER_PERIOD = 256, FIRST_CLUSTER_PERIOD = 32 };

static const struct packed_kernel *const kernels[][ISA_COUNT] = {
    KERNEL_BY_ISA(kernel_ising),
    KERNEL_BY_ISA(kernel_blume_capel),
};

const struct packed_kernel *packed_kernel_for(const struct model *model, enum isa isa)
{
    for (size_t i = 0; i < COUNT_OF(kernels); i++)
        if (kernels[i][isa]->model == model)
            return kernels[i][isa];
    return NULL;
}

/* Where the thresholds of a layer are kept. Plain layers with equally many bonds share theirs. */
static struct threshold **thresholds_of(struct packed *packed, struct lattice *lattice, int z)
{
    if (film_is_crossover(&lattice->film, z))
        return &lattice->crossover[z - lattice->film.k0 + 1];
    return &packed->plain[lanes_full_bonds(&lattice->bare, z)];
}

/* A kernel compares the random numbers only once with thresholds that consecutive lattices share. */
static void share_thresholds(const struct packed *packed, struct lattice *lattice,
                             const struct lattice *before)
{
    const size_t size = (size_t)packed->kernel->thresholds[true] * sizeof(struct threshold);
    for (int k = 0; k < CROSSOVER_LAYERS; k++)
        if (lattice->crossover[k] && memcmp(lattice->crossover[k], before->crossover[k], size) == 0) {
            free(lattice->crossover[k]);
            lattice->crossover[k] = before->crossover[k];
        }
}

static struct store_shape shape_of(const struct chain_setup *setup)
{
    return (struct store_shape){packed_kernel_for(setup->films->system.model, ISA_PORTABLE)->site_words,
                                packed_sums_size(setup)};
}

static double memory(const struct chain_setup *setup)
{
    const struct packed_kernel *kernel = packed_kernel_for(setup->films->system.model, ISA_PORTABLE);
    const double tables =
        (CROSSOVER_LAYERS + setup->with_fields) * (double)setup->lattices + 2 + setup->with_fields;
    return sizeof(struct packed) + store_size(setup, shape_of(setup)) +
           tables * kernel->thresholds[true] * sizeof(struct threshold);
}

static struct threshold *field_acceptance(const struct lanes *lanes)
{
    double strengths[PACKED_LANES];
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        strengths[lane] = lanes->conditions[lane].setting[SETTING_H];
    return lanes_acceptance(lanes, strengths, 0);
}

/* A wall of strength 1 is a row of neighbours like any other, unless it is scaled, and so differs between the
 * films. */
static void choose_walls(struct packed *packed, struct lattice *lattice)
{
    const struct film *film = &lattice->film;
    for (int side = 0; side < 2; side++) {
        const bool scaled = setting_in_use(&film->system, side ? SETTING_HL_SCALED : SETTING_H1_SCALED);
        double strengths[PACKED_LANES];
        for (size_t lane = 0; lane < PACKED_LANES; lane++)
            strengths[lane] = film_side_strength(film, packed->lanes.conditions[lane].setting, side);
        lattice->wall_acceptance[side] =
            lanes_acceptance(&packed->lanes, strengths, scaled ? (double)NAN : 1);
    }
    packed->bare_walls = *film->system.bc;
    packed->bare_walls.lower *= !lattice->wall_acceptance[0];
    packed->bare_walls.upper *= !lattice->wall_acceptance[1];
}

static struct chain *create(const struct chain_setup *setup)
{
    struct packed *packed = allocate_aligned(1, sizeof *packed);
    store_create(&packed->store, setup, shape_of(setup));
    packed->kernel = packed_kernel_for(setup->films->system.model, setup->isa);
    packed->measure = setup->measure;
    packed->values = setup->values;
    packed->with_fields = setup->with_fields;
    packed->lattice = allocate(setup->lattices, sizeof *packed->lattice);
    packed->lowest = 1 - setup->films->k0;
    lanes_init(&packed->lanes, setup);
    size_t slow = 0;
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        slow += setup->conditions[lane].slow;
    packed->mostly_interfaces =
        boundary_has_interface(setup->films->system.bc) && 4 * slow > (size_t)3 * PACKED_LANES;
    packed->field_acceptance = field_acceptance(&packed->lanes);
    for (size_t i = 0; i < setup->lattices; i++) {
        struct lattice *lattice = &packed->lattice[i];
        lattice->film = lattice->bare = setup->films[i];
        choose_walls(packed, lattice);
        lattice->bare.system.bc = &packed->bare_walls;
        lattice->grid = packed->store.grids[i];
        if (1 - lattice->film.k0 < packed->lowest)
            packed->lowest = 1 - lattice->film.k0;
        if (lattice->film.L - lattice->film.k0 > packed->highest)
            packed->highest = lattice->film.L - lattice->film.k0;
        memcpy(lattice->lambda, setup->lambda + i * PACKED_LANES, sizeof lattice->lambda);
        for (int z = 1; z <= lattice->film.L; z++)
            if (!*thresholds_of(packed, lattice, z))
                *thresholds_of(packed, lattice, z) =
                    lanes_thresholds(&packed->lanes, packed->kernel, &lattice->bare, z, lattice->lambda);
        if (i > 0)
            share_thresholds(packed, lattice, lattice - 1);
    }
    packed_start(packed, setup);
    return &packed->store.chain;
}

static void destroy(struct chain *chain)
{
    struct packed *packed = (struct packed *)chain;
    for (size_t i = 0; i < packed->store.lattices; i++)
        for (int k = 0; k < CROSSOVER_LAYERS; k++)
            if (i == 0 || packed->lattice[i].crossover[k] != packed->lattice[i - 1].crossover[k])
                free(packed->lattice[i].crossover[k]);
    for (int k = 0; k <= MOST_FULL_BONDS; k++)
        free(packed->plain[k]);
    for (size_t i = 0; i < 2 * packed->store.lattices; i++)
        free(packed->lattice[i / 2].wall_acceptance[i % 2]);
    free(packed->field_acceptance);
    free(packed->field_row);
    free(packed->up_row);
    free(packed->wall_rows[0]);
    free(packed->wall_rows[1]);
    free(packed->lattice);
    store_free(&packed->store);
    free(packed);
}

static struct packed_row describe_row(struct packed *packed, struct lattice *lattice, int z, int y)
{
    const struct grid *grid = &lattice->grid;
    const int Ly = lattice->film.system.Ly;
    struct packed_row row = {.spins = grid_row(grid, z, y), .thresholds = *thresholds_of(packed, lattice, z)};
    struct link links[LINK_LIMIT];
    const int count = film_links(&lattice->bare, z, links);
    int full = 0;
    row.crossover[0] = row.crossover[1] = packed->store.zero_row;
    if (Ly > 1) {
        row.full[full++] = grid_row(grid, z, y > 0 ? y - 1 : Ly - 1);
        row.full[full++] = grid_row(grid, z, y + 1 < Ly ? y + 1 : 0);
    }
    for (int i = 0; i < count; i++)
        if (links[i].bond == BOND_FULL)
            row.full[full++] = grid_row(grid, links[i].layer, y);
        else
            row.crossover[film_crossover_slot(&lattice->film, links[i])] = grid_row(grid, links[i].layer, y);
    for (int i = 0; i < 4; i++) {
        row.present[i] = i < full ? UINT64_MAX : 0;
        row.full[i] = i < full ? row.full[i] : packed->store.zero_row;
    }
    if (packed->field_acceptance)
        row.field[FIELD_BULK] = (struct packed_field){packed->field_row, packed->field_acceptance};
    const bool upper = z == lattice->film.L;
    const bool patterned = !upper && lattice->film.system.setting[SETTING_PATTERN] != 0;
    if ((z == 1 || upper) && lattice->wall_acceptance[upper])
        row.field[FIELD_WALL] = (struct packed_field){
            patterned ? grid_row(grid, 0, y) : packed->wall_rows[upper], lattice->wall_acceptance[upper]};
    return row;
}

/* The next layer needs the row above it, and at the edges of the band the rows beside it. */
static void look_ahead(const struct lattice *lattice, struct band band, int z, int y, struct packed_row *row)
{
    const int Ly = lattice->film.system.Ly;
    const int beside = y == band.first ? (y > 0 ? y : Ly) - 1 : y + 1 < Ly ? y + 1 : 0;
    row->ahead[0] = grid_row(&lattice->grid, z < lattice->film.L ? z + 2 : z, y);
    row->ahead[1] = grid_row(&lattice->grid, z + 1, beside);
}

/* Updates the layer at `offset` from k0 in every lattice that has one. */
static void update_layers(struct packed *packed, int offset, int band, uint64_t number)
{
    struct packed_row row[LATTICE_LIMIT];
    const struct band range = band_rows(&packed->lattice->film.system, band);
    struct packed_rows rows = {
        .row = row,
        .length = packed->lattice->film.system.Lx,
        .slow = &packed->lanes.slow,
        .lazy = number % LAZY_PERIOD == 0,
        .crossover = abs(offset) <= 1,
        .deep = packed->lanes.deep,
    };
    for (int y = range.first; y < range.end; y++) {
        rows.count = 0;
        for (size_t i = 0; i < packed->store.lattices; i++) {
            struct lattice *lattice = &packed->lattice[i];
            const int z = lattice->film.k0 + offset;
            if (z < 1 || z > lattice->film.L)
                continue;
            row[rows.count] = describe_row(packed, lattice, z, y);
            look_ahead(lattice, range, z, y, &row[rows.count]);
            for (int k = rows.fields; k < FIELD_KINDS; k++)
                rows.fields = row[rows.count].field[k].spins ? k + 1 : rows.fields;
            rows.count++;
        }
        packed->kernel->update(&rows, &packed->store.streams[band]);
    }
}

/* Only strips have such lanes, and a strip is one band. */
static void flip_clusters(struct packed *packed)
{
    for (size_t index = 0; index < PACKED_LANES; index++)
        for (size_t i = 0; packed->lanes.conditions[index].domains && i < packed->store.lattices; i++) {
            const struct lattice *lattice = &packed->lattice[i];
            const struct lane lane = {&lattice->film, &lattice->grid, index,
                                      packed->lanes.conditions[index].beta, lattice->lambda[index]};
            clusters_flip(&lane, &packed->store.streams->scalar);
        }
}

/* Next to a fixed wall most of the noise in dH is local, and it pays to visit the distant layers in every
 * other sweep only. Without walls, or where most lanes have a cold interface, the slow modes matter more, and
 * it does not. */
static void sweep(struct chain *chain, int band, uint64_t number)
{
    struct packed *packed = (struct packed *)chain;
    const struct system *system = &packed->lattice->film.system;
    const bool all_layers = packed->measure != MEASURE_DH;
    const bool near_only = system->bc->lower && !all_layers && !packed->mostly_interfaces && number % 2 == 1;
    if (number % (number < CLUSTER_PERIOD ? FIRST_CLUSTER_PERIOD : CLUSTER_PERIOD) ==
        FIRST_CLUSTER_PERIOD - 1)
        flip_clusters(packed);
    for (int offset = packed->lowest; offset <= packed->highest; offset++) {
        if (near_only && abs(offset) > NEAR)
            continue;
        update_layers(packed, offset, band, number);
        /* A layer is measured while it is in the cache. The crossover layers wait for each other, since the
         * noise of their three bonds partly cancels within one configuration. */
        if (all_layers && abs(offset) > 1)
            packed_tally(packed, offset, band);
        for (int crossover = -1; offset == 1 && crossover <= 1; crossover++)
            packed_tally(packed, crossover, band);
    }
}

/* The last word of a site holds its sign. */
static void reverse(struct chain *chain, size_t lattice, int first, int last, const bool *lanes)
{
    const struct packed *packed = (const struct packed *)chain;
    const struct grid *grid = &packed->lattice[lattice].grid;
    const int words = packed->kernel->site_words;
    struct word mask = {0};
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        mask.part[lane / 64] |= (uint64_t)lanes[lane] << lane % 64;
    for (struct word *sign = grid_row(grid, first, 0) + words - 1; sign < grid_row(grid, last + 1, 0);
         sign += words)
        for (int part = 0; part < WORD_PARTS; part++)
            sign->part[part] ^= mask.part[part];
}

static bool serves(const struct system *system, enum measure measure, bool with_fields)
{
    (void)measure;
    (void)with_fields;
    return packed_kernel_for(system->model, ISA_PORTABLE) != NULL;
}

const struct sampler sampler_packed = {
    .name = "packed",
    .serves = serves,
    .lanes = PACKED_LANES,
    .relaxation = diffusive_relaxation,
    .memory = memory,
    .create = create,
    .destroy = destroy,
    .sweep = sweep,
    .read = packed_read,
    .clear = store_clear,
    .total = packed_total,
    .reverse = reverse,
};
