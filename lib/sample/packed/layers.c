/* Sorts each layer's bonds into the three kinds of kernel.h, and gives it its decks. */
#include "sample/packed/chain.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum deck_kind { DECK_OF_STEP, DECK_OF_SIDE };

/* What a deck is made from, in each lane. */
struct deck_recipe {
    enum deck_kind kind;
    double coupling[PACKED_LANES]; /* of the counted bonds, or of the side bond */
    double field[PACKED_LANES];    /* 0 for a side bond */
};

/* Layers that feel the same share a deck. */
struct shared_deck {
    struct word negative; /* the lanes whose coupling is */
    struct shared_deck *next;
    struct deck_recipe recipe;
    struct word *words;
};

static void find_chances(const struct packed *packed, const struct deck_recipe *recipe,
                         struct deck_shape shape, size_t lane, double *chances)
{
    const struct lane_state *conditions = &packed->conditions[lane];
    const struct surroundings around = {conditions->beta, packed->lattice->film.system.setting[SETTING_D],
                                        recipe->field[lane], recipe->coupling[lane], conditions->slow};
    const int unit = packed->kernel->least_loss;
    for (int cutoff = 0; cutoff < shape.cutoffs; cutoff++)
        for (int count = 0; count < shape.counts; count++)
            *chances++ = recipe->kind == DECK_OF_STEP
                             ? packed->kernel->chance(cutoff, unit * count - NEIGHBOURS, &around)
                             : exp(-conditions->beta * fabs(around.coupling) * unit * (cutoff + 1));
}

static bool are_equal(const double a[PACKED_LANES], const double b[PACKED_LANES])
{
    bool equal = true;
    for (size_t lane = 0; equal && lane < PACKED_LANES; lane++)
        equal = a[lane] == b[lane];
    return equal;
}

static const struct shared_deck *deck_for(struct packed *packed, const struct deck_recipe *recipe,
                                          uint64_t key)
{
    for (const struct shared_deck *deck = packed->decks; deck; deck = deck->next)
        if (deck->recipe.kind == recipe->kind && are_equal(deck->recipe.coupling, recipe->coupling) &&
            are_equal(deck->recipe.field, recipe->field))
            return deck;
    const struct deck_shape shape = recipe->kind == DECK_OF_STEP ? packed->kernel->shape(packed->any_slow)
                                                                 : side_shape(packed->kernel->least_loss);
    struct shared_deck *deck = allocate_aligned(1, sizeof *deck);
    *deck = (struct shared_deck){.next = packed->decks,
                                 .recipe = *recipe,
                                 .words = allocate_aligned(deck_words(shape), sizeof(struct word))};
    for (size_t lane = 0; lane < PACKED_LANES; lane++) {
        double chances[CHANCE_LIMIT];
        find_chances(packed, recipe, shape, lane, chances);
        deck_fill_lane(deck->words, shape, lane, chances, key);
        deck->negative.part[lane / 64] |= (uint64_t)(recipe->coupling[lane] < 0) << lane % 64;
    }
    return packed->decks = deck;
}

/* A recipe without a field, whose coupling is that of `link`. */
static struct deck_recipe recipe_of(const struct packed *packed, const struct packed_lattice *lattice,
                                    enum deck_kind kind, struct link link)
{
    struct deck_recipe recipe = {kind};
    for (size_t lane = 0; lane < PACKED_LANES; lane++) {
        const double *setting = packed->conditions[lane].setting;
        recipe.coupling[lane] = bond_strength(link.bond, lattice->lambda[lane], setting) *
                                film_wall_strength(&lattice->film, setting, link);
    }
    return recipe;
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
    struct deck_recipe step = recipe_of(packed, lattice, DECK_OF_STEP, measure_along(film, z).link);
    struct link links[LINK_LIMIT];
    const int count = film_links(film, z, links);
    for (const struct link *link = links; link < links + count; link++) {
        const struct deck_recipe side = recipe_of(packed, lattice, DECK_OF_SIDE, *link);
        if (are_equal(side.coupling, step.coupling)) {
            layer.counted[layer.counted_links++] = link->layer;
        } else if (uniform_spin(film, link->layer) != 0) {
            for (size_t lane = 0; lane < PACKED_LANES; lane++)
                step.field[lane] += uniform_spin(film, link->layer) * side.coupling[lane];
        } else if (!are_equal(side.coupling, (const double[PACKED_LANES]){0})) {
            const struct shared_deck *deck = deck_for(packed, &side, key);
            layer.decks.side[layer.decks.sides] = (struct side_bond){deck->words, &deck->negative};
            layer.side[layer.decks.sides++] = link->layer;
        }
    }
    /* The kernel counts a row of zero bits for each neighbour that is missing, and the field takes that back.
     */
    const int missing = NEIGHBOURS - 2 * (system_dimension(&film->system) - 1) - layer.counted_links;
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        step.field[lane] += packed->conditions[lane].setting[SETTING_H] -
                            step.coupling[lane] * missing * packed->kernel->zero_spin;
    layer.decks.step = deck_for(packed, &step, key)->words;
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
 * lattice may add two for its walls or surfaces. */
double packed_layers_size(const struct packed_kernel *kernel, const struct chain_setup *setup)
{
    const double decks = 6 + 2 * setup->films->system.bc->antiperiodic +
                         (setup->with_fields ? 2 * (double)setup->lattices : 0);
    return decks *
           (double)(deck_words(kernel->shape(true)) * sizeof(struct word) + sizeof(struct shared_deck));
}
