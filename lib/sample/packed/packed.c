/* The multi-spin sampler's sweep. kernel.h describes the scheme. */
#include "sample/packed/chain.h"

#include "base/memory.h"
#include "lattice/sphere.h"
#include "sample/packed/clusters.h"
#include "sample/schemes.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

enum { LEAST_NEAR = 3, FAR_PERIOD = 3 }; /* see near_layers() */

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

static struct store_shape shape_of(const struct chain_setup *setup)
{
    return (struct store_shape){packed_kernel_for(setup->films->system.model, ISA_PORTABLE)->site_words,
                                packed_sums_size(setup)};
}

static double memory(const struct chain_setup *setup)
{
    const struct packed_kernel *kernel = packed_kernel_for(setup->films->system.model, ISA_PORTABLE);
    return sizeof(struct packed) + store_size(setup, shape_of(setup)) + packed_layers_size(kernel, setup);
}

/* Whether a spin leaves a perfectly ordered neighbourhood less than once in 64 visits. */
static bool is_cold(const struct system *system, const struct lane_state *conditions)
{
    const int along = 2 * system_dimension(system) - 2;
    const double bonds = fmax(along + 2, along * conditions->setting[SETTING_JS] + 1);
    const double field = (bonds + fabs(conditions->setting[SETTING_H])) * conditions->beta;
    double total = 0;
    double largest = 0;
    for (int i = 0; i < system->model->states; i++) {
        const int s = system->model->values[i];
        const double weight = exp(field * (s - 1) - system->setting[SETTING_D] * s * s);
        total += weight;
        largest = fmax(largest, weight);
    }
    return 64 * (total - largest) <= total;
}

/* How far from k0 every sweep reaches; the layers beyond have their turn once in FAR_PERIOD sweeps. With k0
 * at a surface, the noise comes from the slow modes of the thinnest film, so most of that is near. With k0
 * deep inside, the noise is local. Without walls, or where most lanes have a cold interface, all slow modes
 * count. */
static int near_layers(const struct chain_setup *setup, size_t slow_lanes)
{
    const struct boundary *bc = setup->films->system.bc;
    int near = THICKNESS_LIMIT;
    if (!bc->lower || setup->measure != MEASURE_DH ||
        (boundary_has_interface(bc) && 4 * slow_lanes > (size_t)3 * PACKED_LANES))
        return near;
    for (const struct film *film = setup->films; film < setup->films + setup->lattices; film++)
        near = GSL_MIN(near, 3 * film->L / 4 - 2 * GSL_MIN(film->k0 - 1, film->L - film->k0));
    return GSL_MAX(near, LEAST_NEAR);
}

static struct chain *create(const struct chain_setup *setup)
{
    struct packed *packed = allocate_aligned(1, sizeof *packed);
    store_create(&packed->store, setup, shape_of(setup));
    packed->kernel = packed_kernel_for(setup->films->system.model, setup->isa);
    packed->measure = setup->measure;
    packed->values = setup->values;
    packed->counters = packed_counters(setup);
    packed->with_fields = setup->with_fields;
    packed->lattice = allocate(setup->lattices, sizeof *packed->lattice);
    packed->lowest = 1 - setup->films->k0;
    size_t slow = 0;
    for (size_t lane = 0; lane < PACKED_LANES; lane++) {
        packed->conditions[lane] = setup->conditions[lane];
        packed->deep |= is_cold(&setup->films->system, &setup->conditions[lane]);
        slow += setup->conditions[lane].slow;
    }
    packed->any_slow = slow > 0;
    packed->near = near_layers(setup, slow);
    for (size_t i = 0; i < setup->lattices; i++) {
        struct packed_lattice *lattice = &packed->lattice[i];
        lattice->film = setup->films[i];
        lattice->grid = packed->store.grids[i];
        if (1 - lattice->film.k0 < packed->lowest)
            packed->lowest = 1 - lattice->film.k0;
        if (lattice->film.L - lattice->film.k0 > packed->highest)
            packed->highest = lattice->film.L - lattice->film.k0;
        memcpy(lattice->lambda, setup->lambda + i * PACKED_LANES, sizeof lattice->lambda);
    }
    packed_make_layers(packed, hash_word(setup->key, UINT64_MAX));
    packed_start(packed, setup);
    return &packed->store.chain;
}

static void destroy(struct chain *chain)
{
    struct packed *packed = (struct packed *)chain;
    packed_free_layers(packed);
    free(packed->up_row);
    free(packed->lattice);
    store_free(&packed->store);
    free(packed);
}

static struct packed_row describe_row(const struct packed *packed, const struct packed_lattice *lattice,
                                      int z, int y)
{
    const struct grid *grid = &lattice->grid;
    const struct layer *layer = &lattice->layers[z];
    const int Ly = lattice->film.system.Ly;
    const struct chord chord = sphere_chord(&lattice->film, z, y);
    struct packed_row row = {
        .spins = grid_row(grid, z, y), .first_fixed = (size_t)chord.first, .fixed = (size_t)chord.count};
    size_t counted = 0;
    if (Ly > 1) {
        row.counted[counted++] = grid_row(grid, z, y > 0 ? y - 1 : Ly - 1);
        row.counted[counted++] = grid_row(grid, z, y + 1 < Ly ? y + 1 : 0);
    }
    for (int i = 0; i < layer->counted_links; i++)
        row.counted[counted++] = grid_row(grid, layer->counted[i], y);
    while (counted < COUNT_OF(row.counted))
        row.counted[counted++] = packed->store.zero_row;
    for (int i = 0; i < layer->decks.sides; i++)
        row.side[i] = grid_row(grid, layer->side[i], y);
    return row;
}

static bool have_same_decks(const struct layer_decks *a, const struct layer_decks *b)
{
    bool same = a->step == b->step && a->sides == b->sides;
    for (int k = 0; same && k < a->sides; k++)
        same = a->side[k].deck == b->side[k].deck;
    return same;
}

/* Updates one row in each of several lattices, which have these decks. Rows with other decks get the same
 * random numbers. */
static void update_alike(const struct packed *packed, struct packed_rows all,
                         const struct layer_decks *const *decks, struct stream *stream)
{
    struct stream before;
    memcpy(&before, stream, sizeof before); /* with its padding, which goes into checkpoints */
    for (size_t first = 0, end = 0; first < all.count; first = end) {
        while (end < all.count && have_same_decks(decks[first], decks[end]))
            end++;
        struct packed_rows rows = all;
        rows.row += first;
        rows.count = end - first;
        rows.decks = decks[first];
        if (first > 0)
            memcpy(stream, &before, sizeof before);
        packed->kernel->update(&rows, stream);
    }
}

/* Updates the layer at `offset` from k0 in the lattices from `first` to before `end`, which are equally wide.
 */
static void update_together(struct packed *packed, size_t first, size_t end, int offset, int band)
{
    struct packed_row row[LATTICE_LIMIT];
    const struct layer_decks *decks[LATTICE_LIMIT];
    const struct system *system = &packed->lattice[first].film.system;
    const struct band range = band_rows(system, band);
    struct packed_rows rows = {
        .row = row, .length = system->Lx, .any_slow = packed->any_slow, .deep = packed->deep};
    for (int y = range.first; y < range.end; y++) {
        rows.count = 0;
        for (size_t i = first; i < end; i++) {
            const struct packed_lattice *lattice = &packed->lattice[i];
            const int z = lattice->film.k0 + offset;
            if (z < 1 || z > lattice->film.L)
                continue;
            row[rows.count] = describe_row(packed, lattice, z, y);
            grid_look_ahead(&lattice->grid, &lattice->film, range, z, y, row[rows.count].ahead);
            decks[rows.count++] = &lattice->layers[z].decks;
            if (lattice->layers[z].decks.sides > rows.side_draws)
                rows.side_draws = lattice->layers[z].decks.sides;
        }
        update_alike(packed, rows, decks, &packed->store.streams[band]);
    }
}

/* Lattices of different widths cannot share their random numbers. */
static void update_layers(struct packed *packed, int offset, int band)
{
    const struct film *films = packed->store.films;
    for (size_t first = 0, end = 0; first < packed->store.lattices; first = end) {
        while (end < packed->store.lattices && films[end].system.Lx == films[first].system.Lx)
            end++;
        update_together(packed, first, end, offset, band);
    }
}

/* Only strips have such lanes, and a strip is one band. */
static void flip_clusters(struct packed *packed)
{
    for (size_t index = 0; index < PACKED_LANES; index++)
        for (size_t i = 0; packed->conditions[index].domains && i < packed->store.lattices; i++) {
            const struct packed_lattice *lattice = &packed->lattice[i];
            const struct lane lane = {&lattice->film,
                                      &lattice->grid,
                                      index,
                                      packed->conditions[index].beta,
                                      lattice->lambda[index],
                                      packed->conditions[index].setting};
            clusters_flip(&lane, &packed->store.streams->scalar);
        }
}

static void sweep(struct chain *chain, int band, uint64_t number)
{
    struct packed *packed = (struct packed *)chain;
    const bool all_layers = packed->measure != MEASURE_DH;
    if (number % (number < CLUSTER_PERIOD ? FIRST_CLUSTER_PERIOD : CLUSTER_PERIOD) ==
        FIRST_CLUSTER_PERIOD - 1)
        flip_clusters(packed);
    for (int offset = packed->lowest; offset <= packed->highest; offset++) {
        if (abs(offset) > packed->near && number % FAR_PERIOD != 0)
            continue;
        update_layers(packed, offset, band);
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
