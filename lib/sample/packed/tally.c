/* What the multi-spin sampler measures. It counts in whole numbers, and sums with the same weights share a
 * counter. */
#include "sample/packed/chain.h"

#include "base/memory.h"
#include "lattice/measure.h"
#include "lattice/sphere.h"

#include <limits.h>
#include <stdlib.h>

/* Counters come in groups. */
enum { GROUP = 3 };

struct bond_sums {
    struct tally tally[GROUP];
    uint64_t bonds[GROUP];
};

/* After the counters of the usual bonds. The last two are for bonds of another strength at the film's two
 * sides. */
enum { COUNTER_SPINS = USUAL_BONDS, COUNTER_LOWER_SIDE, COUNTER_UPPER_SIDE, ALL_COUNTERS };

size_t packed_counters(const struct chain_setup *setup)
{
    if (setup->measure == MEASURE_PROFILE || setup->measure == MEASURE_RINGS)
        return setup->measure == MEASURE_RINGS ? setup->values : LAYER_SUMS * setup->values / PROFILE_VALUES;
    return setup->measure == MEASURE_ENERGY && (setup->with_fields || setup->films->system.bc->antiperiodic)
               ? ALL_COUNTERS
               : USUAL_BONDS;
}

/* For sum number `index` of its layer. */
static size_t counter_of(const struct packed *packed, const struct film *film, const struct layer_sum *sum,
                         int index)
{
    if (packed->measure == MEASURE_PROFILE)
        return LAYER_SUMS * (size_t)(sum->z - 1) + (size_t)index;
    if (packed->measure == MEASURE_STRESS)
        return sum->kind == SUM_LINK;
    if (sum->kind == SUM_SPINS)
        return COUNTER_SPINS;
    const enum bond bond = sum->link.bond;
    const bool to_wall = sum->kind == SUM_LINK && (sum->link.layer < 1 || sum->link.layer > film->L);
    if (bond < USUAL_BONDS && !(bond == BOND_FULL && to_wall))
        return bond;
    return packed->counters < ALL_COUNTERS ? BOND_FULL
           : sum->z == 1                   ? COUNTER_LOWER_SIDE
                                           : COUNTER_UPPER_SIDE;
}

size_t packed_sums_size(const struct chain_setup *setup)
{
    return (packed_counters(setup) + GROUP - 1) / GROUP * sizeof(struct bond_sums);
}

static void count_bonds(const struct packed *packed, struct bond_sums *sums, size_t counter,
                        struct bonds bonds)
{
    packed->kernel->tally(&sums[counter / GROUP].tally[counter % GROUP], &bonds);
    sums[counter / GROUP].bonds[counter % GROUP] += bonds.sites * bonds.rows;
}

static void count_sum(const struct packed *packed, const struct packed_lattice *lattice,
                      const struct layer_sum *sum, struct band band, struct bond_sums *sums, size_t counter)
{
    const struct grid *grid = &lattice->grid;
    const struct word *first = grid_row(grid, sum->z, band.first);
    const size_t Lx = (size_t)lattice->film.system.Lx;
    const size_t rows = (size_t)(band.end - band.first);
    const size_t stride = grid->row_words;
    const int Ly = lattice->film.system.Ly;
    const int site = packed->kernel->site_words;
    if (sum->kind == SUM_LINK) {
        count_bonds(packed, sums, counter,
                    (struct bonds){first, grid_row(grid, sum->link.layer, band.first), Lx * rows, 1});
    } else if (sum->kind == SUM_SPINS) {
        count_bonds(packed, sums, counter, (struct bonds){first, packed->up_row, Lx, rows, stride, 0});
    } else {
        count_bonds(packed, sums, counter, (struct bonds){first, first + site, Lx - 1, rows, stride, stride});
        count_bonds(packed, sums, counter,
                    (struct bonds){first, first + stride - site, 1, rows, stride, stride});
    }
    if (sum->kind == SUM_ALONG && Ly > 1) {
        count_bonds(packed, sums, counter, (struct bonds){first, first + stride, Lx * (rows - 1), 1});
        count_bonds(packed, sums, counter,
                    (struct bonds){grid_row(grid, sum->z, band.end - 1),
                                   grid_row(grid, sum->z, band.end % Ly), Lx, 1});
    }
}

static void count_rings(const struct packed *packed, const struct packed_lattice *lattice, int z,
                        struct band band, struct bond_sums *sums)
{
    const struct system *system = &lattice->film.system;
    const int rings = ring_count(system);
    for (int y = band.first; y < band.end; y++)
        for (int x = 0; x < system->Lx; x++) {
            const int ring = ring_of(system, x, y);
            const struct word *site =
                grid_row(&lattice->grid, z, y) + (size_t)x * (size_t)packed->kernel->site_words;
            if (ring < rings)
                count_bonds(packed, sums, (size_t)(z - 1) * (size_t)rings + (size_t)ring,
                            (struct bonds){site, packed->up_row, 1, 1});
        }
}

static void count_layer(const struct packed *packed, const struct packed_lattice *lattice, int z,
                        struct band band, struct bond_sums *sums)
{
    struct layer_sum wanted[LAYER_SUMS];
    const int count = measure_sums(packed->measure, &lattice->film, packed->with_fields, z, wanted);
    for (int k = 0; k < count; k++)
        count_sum(packed, lattice, &wanted[k], band, sums, counter_of(packed, &lattice->film, &wanted[k], k));
}

void packed_tally(struct packed *packed, int offset, int band)
{
    for (size_t i = 0; i < packed->store.lattices; i++) {
        const struct packed_lattice *lattice = &packed->lattice[i];
        const struct band rows = band_rows(&lattice->film.system, band);
        const int z = lattice->film.k0 + offset;
        if (z >= 1 && z <= lattice->film.L && rows.first < rows.end)
            (packed->measure == MEASURE_RINGS ? count_rings : count_layer)(
                packed, lattice, z, rows, store_sums(&packed->store, band, i));
    }
}

_Static_assert(TALLY_BITS % CHAR_BIT == 0, "a tally is read eight planes at a time");

/* Eight digits of eight lanes: byte k holds bit 8 k + `shift` of one `part` of each of the `planes`. */
static uint64_t gather_digits(const struct word planes[CHAR_BIT], int part, int shift)
{
    uint64_t bytes = 0;
#pragma GCC unroll 8
    for (int digit = 0; digit < CHAR_BIT; digit++)
        bytes |= (planes[digit].part[part] >> shift & UINT64_MAX / UCHAR_MAX) << digit;
    return bytes;
}

/* Takes from each lane's sum of products what a tally of so many bonds has counted. */
static void subtract_tally(const struct packed *packed, const struct tally *tally, uint64_t bonds,
                           int64_t products[PACKED_LANES])
{
    for (int plane = 0; plane < TALLY_BITS && 2 * bonds >> plane; plane += CHAR_BIT) {
        const int64_t unit = (int64_t)packed->kernel->least_loss << plane;
        for (int part = 0; part < WORD_PARTS; part++)
            for (int shift = 0; shift < CHAR_BIT; shift++) {
                const uint64_t bytes = gather_digits(tally->plane + plane, part, shift);
#pragma GCC unroll 8
                for (int bit = 0; bit < 64; bit += CHAR_BIT)
                    products[64 * part + bit + shift] -= unit * (uint8_t)(bytes >> bit);
            }
    }
}

/* Each lane's sum of the products s s' in one counter, over all bands. */
static void find_products(const struct packed *packed, size_t lattice, size_t counter,
                          int64_t products[PACKED_LANES])
{
    int64_t all = 0;
    memset(products, 0, PACKED_LANES * sizeof *products);
    for (int band = 0; band < packed->store.chain.bands; band++) {
        const struct bond_sums *sums =
            (const struct bond_sums *)store_sums(&packed->store, band, lattice) + counter / GROUP;
        all += (int64_t)sums->bonds[counter % GROUP];
        subtract_tally(packed, &sums->tally[counter % GROUP], sums->bonds[counter % GROUP], products);
    }
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        products[lane] += all;
}

void packed_total(const struct chain *chain, size_t lattice, const struct layer_sum *sum, int layers,
                  double *totals)
{
    const struct packed *packed = (const struct packed *)chain;
    const struct packed_lattice *own = &packed->lattice[lattice];
    struct bond_sums sums;
    int64_t products[PACKED_LANES] = {0};
    memset(sums.tally, 0, sizeof *sums.tally);
    sums.bonds[0] = 0;
    count_sum(packed, own, sum, (struct band){0, layers * own->film.system.Ly}, &sums, 0);
    subtract_tally(packed, sums.tally, sums.bonds[0], products);
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        totals[lane] += (double)(products[lane] + (int64_t)sums.bonds[0]);
}

static void read_lattice(const struct packed *packed, size_t index, double *out)
{
    const struct packed_lattice *lattice = &packed->lattice[index];
    const size_t counters = packed->counters;
    struct layer_sum *example =
        allocate(counters, sizeof *example); /* of each counter; z = 0 if it is unused */
    for (int z = 1; z <= lattice->film.L; z++) {
        struct layer_sum sums[LAYER_SUMS];
        const int count = measure_sums(packed->measure, &lattice->film, packed->with_fields, z, sums);
        for (int k = 0; k < count; k++)
            example[counter_of(packed, &lattice->film, &sums[k], k)] = sums[k];
    }
    const bool fixed = measure_is_fixed(packed->measure);
    memset(out, 0, packed->values * PACKED_LANES * sizeof *out);
    for (size_t counter = 0; counter < counters; counter++) {
        int64_t products[PACKED_LANES];
        if (example[counter].z == 0)
            continue;
        find_products(packed, index, counter, products);
        struct contribution to[CONTRIBUTIONS];
        for (size_t lane = 0; lane < PACKED_LANES; lane++) {
            if (lane == 0 || !fixed)
                measure_weigh(&(struct observable){packed->measure, &lattice->film,
                                                   packed->conditions[lane].setting, lattice->lambda[lane]},
                              &example[counter], to);
            for (int k = 0; k < CONTRIBUTIONS; k++)
                out[to[k].value * PACKED_LANES + lane] += to[k].weight * (double)products[lane];
        }
    }
    const double area = (double)system_area(&lattice->film.system);
    for (size_t i = 0; i < packed->values * PACKED_LANES; i++)
        out[i] /= area;
    free(example);
}

static void read_rings(const struct packed *packed, size_t index, double *out)
{
    const struct system *system = &packed->lattice[index].film.system;
    for (size_t value = 0; value < packed->values; value++) {
        const double sites = ring_sites(system, (int)(value % (size_t)ring_count(system)));
        int64_t products[PACKED_LANES];
        find_products(packed, index, value, products);
        for (size_t lane = 0; lane < PACKED_LANES; lane++)
            *out++ = (double)products[lane] / sites;
    }
}

void packed_read(const struct chain *chain, double *out)
{
    const struct packed *packed = (const struct packed *)chain;
    for (size_t i = 0; i < packed->store.lattices; i++)
        (packed->measure == MEASURE_RINGS ? read_rings
                                          : read_lattice)(packed, i, out + i * packed->values * PACKED_LANES);
}
