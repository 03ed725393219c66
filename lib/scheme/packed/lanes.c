#include "scheme/packed/lanes.h"

#include "base/memory.h"

#include <math.h>

static void set_lane(struct word *word, size_t lane, uint64_t bit)
{
    word->part[lane / 64] |= (bit & 1) << lane % 64;
}

static struct surroundings surroundings_of(const struct film *film, int z, double beta, double lambda)
{
    struct surroundings surroundings = {.beta = beta,
                                        .D = film->system.setting[SETTING_D],
                                        .full_bonds = 2 * system_dimension(&film->system) - 2};
    struct link links[LINK_LIMIT];
    const int count = film_links(film, z, links);
    for (int i = 0; i < count; i++)
        if (links[i].bond == BOND_FULL)
            surroundings.full_bonds++;
        else
            surroundings.crossover[film_crossover_slot(film, links[i])] =
                bond_strength(links[i].bond, lambda);
    return surroundings;
}

int lanes_full_bonds(const struct film *film, int z)
{
    return surroundings_of(film, z, 0, 0).full_bonds;
}

/* Whether a spin leaves a perfectly ordered neighbourhood less than once in 64 visits. */
static bool is_cold(const struct system *system, const struct conditions *conditions)
{
    const double field =
        (2 * system_dimension(system) + fabs(conditions->setting[SETTING_H])) * conditions->beta;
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

static void shuffle_deck(struct lanes *lanes, size_t lane, struct random *random)
{
    unsigned deck[CARDS] = {0};
    for (unsigned value = 0; value < CARDS; value++) {
        const unsigned place = (unsigned)(random_uniform(random) * (value + 1));
        deck[value] = deck[place];
        deck[place] = value;
    }
    for (int card = 0; card < CARDS; card++)
        for (int digit = 0; digit < SHALLOW; digit++)
            set_lane(&lanes->deck[card][digit], lane, deck[card] >> (SHALLOW - 1 - digit));
}

void lanes_shuffle(struct lanes *lanes, uint64_t key)
{
    struct random random = random_from_key(key);
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        shuffle_deck(lanes, lane, &random);
}

void lanes_init(struct lanes *lanes, const struct chain_setup *setup)
{
    lanes_shuffle(lanes, hash_word(setup->key, UINT64_MAX));
    for (size_t lane = 0; lane < PACKED_LANES; lane++) {
        lanes->conditions[lane] = setup->conditions[lane];
        set_lane(&lanes->slow, lane, setup->conditions[lane].slow);
        lanes->deep |= is_cold(&setup->films[0].system, &setup->conditions[lane]);
    }
}

void lanes_compare_cards(const struct lanes *lanes, struct threshold *threshold)
{
    for (int card = 0; card < CARDS; card++)
        for (int part = 0; part < WORD_PARTS; part++) {
            uint64_t below = 0;
            uint64_t equal = UINT64_MAX;
            for (int i = 0; i < SHALLOW; i++) {
                const uint64_t digit = lanes->deck[card][i].part[part];
                const uint64_t bound = threshold->plane[i].part[part];
                below |= equal & ~digit & bound;
                equal &= ~(digit ^ bound);
            }
            threshold->card[card].below.part[part] = below;
            threshold->card[card].not_above.part[part] = below | equal;
        }
}

static void set_chance(struct threshold *threshold, size_t lane, double chance)
{
    const double one = ldexp(1, THRESHOLD_BITS);
    const uint64_t bits = (uint64_t)fmin(fmax(chance * one, 0), one - 1);
    threshold->certain = chance >= 1 && (lane == 0 || threshold->certain);
    for (int plane = 0; plane < THRESHOLD_BITS; plane++)
        set_lane(&threshold->plane[plane], lane, bits >> (THRESHOLD_BITS - 1 - plane));
}

struct threshold *lanes_thresholds(const struct lanes *lanes, const struct packed_kernel *kernel,
                                   const struct film *film, int z, const double lambda[PACKED_LANES])
{
    const int count = kernel->thresholds[film_is_crossover(film, z)];
    struct threshold *thresholds = allocate_aligned((size_t)count, sizeof *thresholds);
    for (size_t lane = 0; lane < PACKED_LANES; lane++) {
        struct surroundings around = surroundings_of(film, z, lanes->conditions[lane].beta, lambda[lane]);
        around.slow = lanes->conditions[lane].slow;
        for (int i = 0; i < count; i++)
            set_chance(&thresholds[i], lane, kernel->threshold(i, &around));
    }
    for (int i = 0; i < count; i++)
        lanes_compare_cards(lanes, &thresholds[i]);
    return thresholds;
}

struct threshold *lanes_acceptance(const struct lanes *lanes, const double strengths[PACKED_LANES],
                                   double as_none)
{
    bool differ = false;
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        differ |= strengths[lane] != as_none;
    struct threshold *acceptance = differ ? allocate_aligned(2, sizeof *acceptance) : NULL;
    for (int loss = 1; differ && loss <= 2; loss++) {
        for (size_t lane = 0; lane < PACKED_LANES; lane++)
            set_chance(&acceptance[loss - 1], lane,
                       exp(-lanes->conditions[lane].beta * fabs(strengths[lane]) * loss));
        lanes_compare_cards(lanes, &acceptance[loss - 1]);
    }
    return acceptance;
}

void lanes_put_spins(const struct packed_kernel *kernel, const int spins[PACKED_LANES], struct word *site)
{
    memset(site, 0, (size_t)kernel->site_words * sizeof *site);
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        for (int w = 0; w < kernel->site_words; w++)
            set_lane(&site[w], lane, kernel->encode(spins[lane]) >> w);
}
