/* The first configuration of the multi-spin sampler. */
#include "sample/packed/chain.h"

#include "base/memory.h"
#include "lattice/sphere.h"

/* Writes a spin for each lane into the words of a site. */
static void put_spins(const struct packed_kernel *kernel, const int spins[PACKED_LANES], struct word *site)
{
    memset(site, 0, (size_t)kernel->site_words * sizeof *site);
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        for (int w = 0; w < kernel->site_words; w++)
            site[w].part[lane / 64] |= (uint64_t)(kernel->encode(spins[lane]) >> w & 1) << lane % 64;
}

/* Every lattice starts from the same spins at the same distance from k0. */
static void fill_at_random(const struct packed *packed, const struct packed_lattice *lattice, int z,
                           uint64_t key)
{
    const struct packed_kernel *kernel = packed->kernel;
    struct random random = random_from_key(hash_word(~key, (uint64_t)(int64_t)(z - lattice->film.k0)));
    const unsigned code[2] = {kernel->encode(-1), kernel->encode(1)};
    struct word *site = grid_row(&lattice->grid, z, 0);
    for (size_t i = 0; i < system_area(&lattice->film.system); i++, site += kernel->site_words)
        for (int part = 0; part < WORD_PARTS; part++) {
            const uint64_t up = random_next(&random);
            for (int w = 0; w < kernel->site_words; w++)
                site[w].part[part] = (code[0] >> w & 1 ? ~up : 0) | (code[1] >> w & 1 ? up : 0);
        }
}

static void repeat_site(const struct packed *packed, struct word *sites, size_t count)
{
    const size_t words = (size_t)packed->kernel->site_words;
    for (size_t i = 1; i < count; i++)
        memcpy(sites + i * words, sites, words * sizeof *sites);
}

/* Each lane starts in a phase of its own. */
static void fill_phases(const struct packed *packed, const struct packed_lattice *lattice, int z)
{
    int spins[PACKED_LANES];
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        spins[lane] = lane_first_spin(&packed->conditions[lane], &lattice->film, z);
    put_spins(packed->kernel, spins, grid_row(&lattice->grid, z, 0));
    repeat_site(packed, grid_row(&lattice->grid, z, 0), system_area(&lattice->film.system));
}

/* Each lane draws its own wall, which all the lattices share. */
static void fill_pattern(const struct packed *packed, const struct packed_lattice *lattice, uint64_t key)
{
    const struct system *system = &lattice->film.system;
    struct random random = random_from_key(hash_word(key, SETTING_PATTERN + UINT64_C(0x100000000)));
    for (size_t column = 0; column < system_area(system); column++) {
        int spins[PACKED_LANES];
        for (size_t lane = 0; lane < PACKED_LANES; lane++)
            spins[lane] =
                lane_wall_spin(&packed->conditions[lane], &lattice->film, 0, column, random_uniform(&random));
        put_spins(packed->kernel, spins,
                  grid_row(&lattice->grid, 0, 0) + column * (size_t)packed->kernel->site_words);
    }
}

static void fill_spheres(const struct packed *packed, const struct packed_lattice *lattice, int z)
{
    const size_t words = (size_t)packed->kernel->site_words;
    for (int y = 0; y < lattice->film.system.Ly; y++) {
        const struct chord chord = sphere_chord(&lattice->film, z, y);
        struct word *sites = grid_row(&lattice->grid, z, y) + (size_t)chord.first * words;
        for (size_t w = 0; w < (size_t)chord.count * words; w++)
            memset(sites + w, packed->kernel->encode(chord.spin) >> w % words & 1 ? 0xff : 0, sizeof *sites);
    }
}

void packed_start(struct packed *packed, const struct chain_setup *setup)
{
    for (const struct packed_lattice *lattice = packed->lattice; lattice < packed->lattice + setup->lattices;
         lattice++) {
        for (int z = 0; z <= lattice->film.L + 1; z++) {
            if (!layer_starts_at_random(setup, PACKED_LANES, &lattice->film, z))
                fill_phases(packed, lattice, z);
            else
                fill_at_random(packed, lattice, z, setup->key);
            fill_spheres(packed, lattice, z);
        }
        if (setting_in_use(&lattice->film.system, SETTING_PATTERN))
            fill_pattern(packed, lattice, setup->key);
    }
    const size_t row_words = packed->store.longest_row;
    packed->up_row = allocate_aligned(row_words, sizeof *packed->up_row);
    memset(packed->up_row, 0xff, row_words * sizeof *packed->up_row);
}
