#include "sample/packed/clusters.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Sites are numbered from layer 1. A cluster is a tree, and its root is its first site. */
struct forest {
    size_t *parent;
    bool *up;
    struct random random;
};

static size_t root_of(size_t *parent, size_t site)
{
    while (parent[site] != site)
        site = parent[site] = parent[parent[site]];
    return site;
}

/* Offers a bond to each of `count` consecutive sites from `a`, and its partner from `b`. */
static void offer_bonds(struct forest *forest, size_t a, size_t b, size_t count, double coupling)
{
    const double chance = -expm1(-2 * fabs(coupling));
    struct random random = forest->random;
    for (size_t i = 0; i < count; i++)
        if (((forest->up[a + i] != forest->up[b + i]) == (coupling < 0)) &
            (random_uniform(&random) < chance)) {
            const size_t one = root_of(forest->parent, a + i);
            const size_t other = root_of(forest->parent, b + i);
            forest->parent[one > other ? one : other] = one > other ? other : one;
        }
    forest->random = random;
}

static void bind_layer(struct forest *forest, const struct lane *lane, int z)
{
    const size_t Lx = (size_t)lane->film->system.Lx;
    const size_t area = system_area(&lane->film->system);
    const size_t first = (size_t)(z - 1) * area;
    const double along =
        lane->beta * bond_strength(film_layer_bond(lane->film, z), lane->lambda, lane->setting);
    for (size_t row = 0; row < area; row += Lx) {
        offer_bonds(forest, first + row, first + row + 1, Lx - 1, along);
        offer_bonds(forest, first + row, first + row + Lx - 1, 1, along);
        if (area > Lx)
            offer_bonds(forest, first + row, first + (row + Lx) % area, Lx, along);
    }
    struct link links[LINK_LIMIT];
    const int count = film_links(lane->film, z, links);
    for (int i = 0; i < count; i++)
        if (film_owns_link(z, links[i]))
            offer_bonds(forest, first, (size_t)(links[i].layer - 1) * area, area,
                        lane->beta * bond_strength(links[i].bond, lane->lambda, lane->setting));
}

void clusters_flip(const struct lane *lane, struct random *random)
{
    const size_t sites = system_area(&lane->film->system) * (size_t)lane->film->L;
    const size_t part = lane->index / 64;
    const uint64_t bit = UINT64_C(1) << lane->index % 64;
    struct word *spins = grid_row(lane->grid, 1, 0);
    struct forest forest = {allocate_scratch(sites, sizeof(size_t)), allocate_scratch(sites, sizeof(bool)),
                            *random};
    for (size_t site = 0; site < sites; site++) {
        forest.parent[site] = site;
        forest.up[site] = spins[site].part[part] & bit;
    }
    for (int z = 1; z <= lane->film->L; z++)
        bind_layer(&forest, lane, z);

    /* A parent comes before its children, so `up` already says whether it is reversed. */
    for (size_t site = 0; site < sites; site++) {
        const size_t parent = forest.parent[site];
        forest.up[site] =
            parent == site ? forest.up[site] != (bool)(random_next(&forest.random) >> 63) : forest.up[parent];
        spins[site].part[part] ^= forest.up[site] ? bit : 0;
    }
    *random = forest.random;
    free(forest.parent);
    free(forest.up);
}
