#include "sample/vector/turns.h"

#include "base/memory.h"

#include <stdlib.h>

enum { TURN_WORDS = 2 };
enum { PHASE_REACH = 6 };     /* the phases are compared in the layers up to this far from k0 */
enum { SETTLING_SWEEPS = 6 }; /* for each layer of the thickest film */

static const struct turn_kernel *const kernels[ISA_COUNT] = KERNEL_BY_ISA(kernel_turns);

bool coupling_suits(const struct chain_setup *setup, int gap)
{
    const struct system *system = &setup->films->system;
    bool suits =
        setup->lattices > 1 && setup->measure == MEASURE_DH && system->Ly > 1 && !system->bc->periodic;
    for (const struct film *film = setup->films; film < setup->films + setup->lattices; film++)
        suits &= film->k0 == setup->films->k0 && film->system.Lx == system->Lx && film->L - film->k0 >= gap;
    return suits;
}

bool coupling_has_begun(const struct turns *turns, uint64_t sweep)
{
    return turns->words && sweep >= SETTLING_SWEEPS * (uint64_t)store_thickest(turns->store);
}

struct turns turns_create(const struct store *store, enum isa isa)
{
    const size_t tiles = ((size_t)store->films->system.Lx + TURN_TILE - 1) / TURN_TILE;
    const size_t words = (size_t)store->chain.bands * store->lattices * tiles * TURN_WORDS;
    return (struct turns){kernels[isa], store, allocate_aligned(words, sizeof(struct word)), tiles};
}

static struct word *place_of(const struct turns *turns, size_t lattice, int band)
{
    return turns->words + ((size_t)band * turns->store->lattices + lattice) * turns->tiles * TURN_WORDS;
}

const struct word *turns_of(const struct turns *turns, size_t lattice, int band)
{
    return lattice > 0 ? place_of(turns, lattice, band) : NULL;
}

void turns_find(const struct turns *turns, int band)
{
    const struct store *store = turns->store;
    const struct film *first = store->films;
    const struct band rows = band_rows(&first->system, band);
    for (size_t i = 1; i < store->lattices; i++) {
        struct word *own = place_of(turns, i, band);
        memset(own, 0, turns->tiles * TURN_WORDS * sizeof *own);
        for (int z = 1; z <= first->L && z <= store->films[i].L; z++)
            for (int y = rows.first; abs(z - first->k0) <= PHASE_REACH && y < rows.end; y++)
                turns->kernel->add_phases(own, grid_row(store->grids, z, y), grid_row(&store->grids[i], z, y),
                                          (size_t)first->system.Lx);
        turns->kernel->normalise(own, turns->tiles);
    }
}
