/* Sorts each layer's bonds into the three kinds of kernel.h, and gives it its decks. */
#include "sample/packed/chain.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum deck_kind { DECK_OF_STEP, DECK_OF_SIDE };

/* Layers that feel the same share a deck. */
struct shared_deck {
    struct word negative; /* the lanes whose strength is */
    struct shared_deck *next;
    enum deck_kind kind;
    double strength[PACKED_LANES]; /* of the field, or of the side bond */
    struct word *words;
};

static void find_chances(const struct packed *packed, enum deck_kind kind, struct deck_shape shape,
                         size_t lane, double strength, double *chances)
{
    const struct lane_state *conditions = &packed->conditions[lane];
    const struct surroundings around = {conditions->beta, packed->lattice->film.system.setting[SETTING_D],
                                        strength, conditions->slow};
    const int unit = packed->kernel->least_loss;
    for (int cutoff = 0; cutoff < shape.cutoffs; cutoff++)
        for (int count = 0; count < shape.counts; count++)
            *chances++ = kind == DECK_OF_STEP
                             ? packed->kernel->chance(cutoff, unit * count - NEIGHBOURS, &around)
                             : exp(-conditions->beta * fabs(strength) * unit * (cutoff + 1));
}

static bool are_equal(const double a[PACKED_LANES], const double b[PACKED_LANES])
{
    bool equal = true;
    for (size_t lane = 0; equal && lane < PACKED_LANES; lane++)
        equal = a[lane] == b[lane];
    return equal;
}

static const struct shared_deck *deck_for(struct packed *packed, enum deck_kind kind,
                                          const double strength[PACKED_LANES], uint64_t key)
{
    for (const struct shared_deck *deck = packed->decks; deck; deck = deck->next)
        if (deck->kind == kind && are_equal(deck->strength, strength))
            return deck;
    const struct deck_shape shape = kind == DECK_OF_STEP ? packed->kernel->shape(packed->any_slow)
                                                         : side_shape(packed->kernel->least_loss);
    struct shared_deck *deck = allocate_aligned(1, sizeof *deck);
    *deck = (struct shared_deck){.next = packed->decks,
                                 .kind = kind,
                                 .words = allocate_aligned(deck_words(shape), sizeof(struct word))};
    for (size_t lane = 0; lane < PACKED_LANES; lane++) {
        double chances[CHANCE_LIMIT];
        find_chances(packed, kind, shape, lane, strength[lane], chances);
        deck_fill_lane(deck->words, shape, lane, chances, key);
        deck->strength[lane] = strength[lane];
        deck->negative.part[lane / 64] |= (uint64_t)(strength[lane] < 0) << lane % 64;
    }
    return packed->decks = deck;
}

/* The spin of a wall without a pattern; 0 for any other layer. */
static int uniform_spin(const struct film *film, int z)
{
    if (z < 1)
        return setting_in_use(&film->system, SETTING_PATTERN) ? 0 : film->system.bc->lower;
    return z > film->L ? film->system.bc->upper : 0;
}

static struct layer describe_layer(struct packed *packed, const struct packed_lattice *lattice, int z,
                                   uint64_t key)
{
    const struct film *film = &lattice->film;
    struct layer layer = {0};
    double field[PACKED_LANES] = {0};
    struct link links[LINK_LIMIT];
    const int count = film_links(film, z, links);
    for (const struct link *link = links; link < links + count; link++) {
        double strength[PACKED_LANES];
        bool full = true;
        bool absent = true;
        for (size_t lane = 0; lane < PACKED_LANES; lane++) {
            strength[lane] = bond_strength(link->bond, lattice->lambda[lane]) *
                             film_wall_strength(film, packed->conditions[lane].setting, *link);
            full &= strength[lane] == 1;
            absent &= strength[lane] == 0;
        }
        if (full) {
            layer.counted[layer.counted_links++] = link->layer;
        } else if (uniform_spin(film, link->layer) != 0) {
            for (size_t lane = 0; lane < PACKED_LANES; lane++)
                field[lane] += uniform_spin(film, link->layer) * strength[lane];
        } else if (!absent) {
            const struct shared_deck *deck = deck_for(packed, DECK_OF_SIDE, strength, key);
            layer.decks.side[layer.decks.sides] = (struct side_bond){deck->words, &deck->negative};
            layer.side[layer.decks.sides++] = link->layer;
        }
    }
    /* The kernel counts a row of zero bits for each neighbour that is missing, and the field takes that back.
     */
    const int missing = NEIGHBOURS - 2 * (system_dimension(&film->system) - 1) - layer.counted_links;
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        field[lane] += packed->conditions[lane].setting[SETTING_H] - missing * packed->kernel->zero_spin;
    layer.decks.step = deck_for(packed, DECK_OF_STEP, field, key)->words;
    return layer;
}

void packed_make_layers(struct packed *packed, uint64_t key)
{
    for (struct packed_lattice *lattice = packed->lattice; lattice < packed->lattice + packed->store.lattices;
         lattice++) {
        lattice->layers = allocate((size_t)lattice->film.L + 1, sizeof *lattice->layers);
        for (int z = 1; z <= lattice->film.L; z++)
            lattice->layers[z] = describe_layer(packed, lattice, z, key);
    }
}

void packed_free_layers(struct packed *packed)
{
    for (size_t i = 0; i < packed->store.lattices; i++)
        free(packed->lattice[i].layers);
    while (packed->decks) {
        struct shared_deck *deck = packed->decks;
        packed->decks = deck->next;
        free(deck->words);
        free(deck);
    }
}

/* The bulk, the three layers around k0 and two kinds of side bond have a deck each. A seam adds two, and each
 * lattice may add two for its walls. */
double packed_layers_size(const struct packed_kernel *kernel, const struct chain_setup *setup)
{
    const double decks = 6 + 2 * setup->films->system.bc->antiperiodic +
                         (setup->with_fields ? 2 * (double)setup->lattices : 0);
    return decks *
           (double)(deck_words(kernel->shape(true)) * sizeof(struct word) + sizeof(struct shared_deck));
}
