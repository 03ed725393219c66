/* The random numbers and bit-plane arithmetic of the multi-spin kernels, in their portable form. */
#include "check.h"

#include "sample/packed/counter.h"
#include "sample/packed/update.h"

#include <gsl/gsl_math.h>

enum { LANES = VECTOR_BYTES * 8 };

/* What the authors' xoshiro256++ gives from the state 1, 2, 3, 4. */
static const uint64_t published[] = {41943041U,
                                     58720359U,
                                     3588806011781223U,
                                     3591011842654386U,
                                     9228616714210784205U,
                                     9973669472204895162U,
                                     14011001112246962877U,
                                     12406186145184390807U};

static uint64_t lane_of(bits value, int lane)
{
    return value[lane / 64] >> lane % 64 & 1;
}

TEST(the_generators_give_their_published_output)
{
    const bits zero = {0};
    struct random random = {{1, 2, 3, 4}};
    struct generator generator = {{zero + 1, zero + 2, zero + 3, zero + 4}};
    for (size_t i = 0; i < COUNT_OF(published); i++) {
        assert_true(random_next(&random) == published[i]);
        assert_true(generator_next(&generator)[1] == published[i]);
    }
    uint64_t seed = 0;
    assert_true(splitmix_next(&seed) == 0xe220a8397b1dcdafU);
}

TEST(six_bits_are_counted_and_compared_with_every_cut_off)
{
    bits set[6] = {{0}};
    for (uint64_t lane = 0; lane < 64; lane++)
        for (int i = 0; i < 6; i++)
            set[i][0] |= (lane >> i & 1) << lane;
    const struct count count = count_six(set);
    for (uint64_t cutoff = 0; cutoff < 8; cutoff++) {
        const bits zero = {0};
        const bits negated[] = {zero + (cutoff & 1) - 1, zero + (cutoff >> 1 & 1) - 1,
                                zero + (cutoff >> 2) - 1};
        const bits reached = reaches((const bits[]){count.ones, count.twos, count.fours}, negated, 3);
        for (int lane = 0; lane < 64; lane++)
            assert_int_equal(lane_of(reached, lane), (uint64_t)__builtin_popcount((unsigned)lane) >= cutoff);
    }
}

TEST(tallies_carry_into_high_planes)
{
    struct tally *tally = allocate_aligned(1, sizeof *tally);
    const struct stream stream = stream_from_key(2);
    struct generator generator = generator_load(&stream, 0);
    uint64_t expected[LANES] = {0};
    for (int flush = 0; flush < 600; flush++) {
        struct counter counter = {0};
        for (int n = 0; n < COUNTER_LIMIT / 2; n++) {
            const struct couple couple = {generator_next(&generator) | 1, generator_next(&generator) | 1};
            counter_add(&counter, 0, couple);
            for (int lane = 0; lane < LANES; lane++)
                expected[lane] += lane_of(couple.a, lane) + lane_of(couple.b, lane);
        }
        counter_flush(&counter, tally, 0);
    }
    for (int lane = 0; lane < LANES; lane++) {
        uint64_t total = 0;
        for (int plane = 0; plane < TALLY_BITS; plane++)
            total += lane_of(load(&tally->plane[plane], 0), lane) << plane;
        assert_int_equal(total, expected[lane]);
    }
    free(tally);
}

static const struct deck_shape SHAPE = {2, 13, 4};

/* The Blume-Capel heat bath, as two rising lists of chances. */
static void list_chances(double beta, double field, double chances[CHANCE_LIMIT])
{
    for (int n = 0; n < SHAPE.counts; n++) {
        const double up = exp(beta * (n - 6 + field) - 0.655);
        const double down = exp(-beta * (n - 6 + field) - 0.655);
        chances[n] = (up + 1) / (up + 1 + down);
        chances[SHAPE.counts + n] = up / (up + 1 + down);
    }
}

static struct word *deck_of(double beta, double field, uint64_t key)
{
    double chances[CHANCE_LIMIT];
    struct word *deck = allocate_aligned(deck_words(SHAPE), sizeof *deck);
    list_chances(beta, field, chances);
    for (size_t lane = 0; lane < PACKED_LANES; lane++)
        deck_fill_lane(deck, SHAPE, lane, chances, key);
    return deck;
}

/* The lanes of the first slice in which the bit of a cut-off is set at the count n. */
static bits set_at(const struct word *cutoffs, int cutoff, uint64_t n)
{
    bits planes[PLANE_LIMIT];
    bits count[4];
    load_planes(cutoffs, SHAPE, 0, planes);
    for (int i = 0; i < 4; i++)
        count[i] = (bits){0} - (n >> i & 1);
    return reaches(count, planes + (size_t)4 * (size_t)cutoff, 4);
}

static int lanes_set(bits value)
{
    int count = 0;
    for (int part = 0; part < LANES / 64; part++)
        count += __builtin_popcountll(value[part]);
    return count;
}

/* It adds up all the draws with their probabilities. At the ends, many chances lie within one card. */
TEST(a_deck_gives_each_chance_to_its_last_digit)
{
    static const double states[][2] = {{0, 0},     {0.002, 0}, {0.388, 0}, {0.388, -2.3},
                                       {0.7, 0.1}, {3, 0.5},   {20, 0}};
    for (size_t i = 0; i < COUNT_OF(states); i++) {
        double chances[CHANCE_LIMIT];
        double sums[CHANCE_LIMIT][8] = {{0}};
        struct word *deck = deck_of(states[i][0], states[i][1], i);
        list_chances(states[i][0], states[i][1], chances);
        for (size_t draw = 0; draw < (size_t)CARDS * SPLIT_DIGITS; draw++) {
            const int digit = (int)(draw / CARDS);
            struct word cutoffs[PLANE_LIMIT];
            const uint64_t card = draw % CARDS;
            const struct draw shared =
                draw_from(deck, SHAPE, card << (64 - CARD_BITS) | UINT64_C(1) << digit);
            work_out(SHAPE, shared, (bits){0} - card % 2, load(shared.group + PLANE_LIMIT + shared.digit, 0),
                     0, cutoffs);
            for (int k = 0; k < 2 * SHAPE.counts; k++)
                for (int lane = 0; lane < 8; lane++)
                    sums[k][lane] +=
                        ldexp((double)lane_of(set_at(cutoffs, k / SHAPE.counts, (uint64_t)(k % SHAPE.counts)),
                                              lane),
                              -CARD_BITS - GSL_MIN(digit + 1, SPLIT_DIGITS - 1));
        }
        for (int k = 0; k < 8 * 2 * SHAPE.counts; k++)
            assert_near(sums[k / 8][k % 8], chances[k / 8], 1e-13);
        free(deck);
    }
}

/* The mean and the variance of the number of lanes that take a step, as parts of those of independent lanes.
 */
static void measure_lanes(const struct word *deck, bool deep, uint64_t n, double chance, int draws,
                          double ratios[2])
{
    struct stream stream = stream_from_key(deck->part[0]);
    for (int drawn = 0; drawn < draws; drawn += RUN) {
        struct hand hand;
        draw_cards(deck, SHAPE, RUN, deep, &stream, &hand);
        for (int site = 0; site < RUN; site++) {
            const int set = lanes_set(set_at(hand.plane[site], 1, n));
            ratios[0] += set / (LANES * chance * draws);
            ratios[1] += gsl_pow_2(set - LANES * chance) / (LANES * chance * (1 - chance) * draws);
        }
    }
}

/* In one shuffle the variance may be off by sqrt(2/PAIRS). Each limit is about four standard errors. */
TEST(lanes_step_as_independent_ones_would)
{
    enum { SHUFFLES = 40 };
    static const struct {
        double beta;
        uint64_t n;
        bool deep;
    } cases[] = {{0.388, 6, false}, {0.388, 1, false}, {0.7, 0, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double chances[CHANCE_LIMIT];
        double ratios[2] = {0};
        list_chances(cases[i].beta, 0, chances);
        for (uint64_t key = 0; key < SHUFFLES; key++) {
            struct word *deck = deck_of(cases[i].beta, 0, key);
            measure_lanes(deck, cases[i].deep, cases[i].n, chances[SHAPE.counts + (int)cases[i].n], 16384,
                          ratios);
            free(deck);
        }
        assert_near(ratios[0] / SHUFFLES, 1, 0.03);
        assert_near(ratios[1] / SHUFFLES, 1, 4 * sqrt(2.0 / PAIRS / SHUFFLES));
    }
}

/* Two spins without a field are independent, so the sum of their product over the lanes has a known variance.
 * Lanes that shared a whole card would raise it by LANES/CARDS, which is 0.5 or more. */
TEST(products_of_two_steps_are_independent_between_lanes)
{
    enum { RUNS = 8192, NO_FIELD = 6 };
    double chances[CHANCE_LIMIT];
    struct word *deck = deck_of(0.388, 0, 3);
    struct stream stream = stream_from_key(4);
    double squares = 0;
    for (int run = 0; run < RUNS; run++) {
        struct hand hand;
        draw_cards(deck, SHAPE, RUN, false, &stream, &hand);
        for (int site = 0; site < RUN; site += 2) {
            const bits up[] = {set_at(hand.plane[site], 1, NO_FIELD),
                               set_at(hand.plane[site + 1], 1, NO_FIELD)};
            const bits down[] = {~set_at(hand.plane[site], 0, NO_FIELD),
                                 ~set_at(hand.plane[site + 1], 0, NO_FIELD)};
            squares += gsl_pow_2(lanes_set((up[0] & up[1]) | (down[0] & down[1])) -
                                 lanes_set((up[0] & down[1]) | (down[0] & up[1])));
        }
    }
    list_chances(0.388, 0, chances);
    const double occupied = 2 * chances[SHAPE.counts + NO_FIELD];
    assert_near(2 * squares / RUN / RUNS / LANES / gsl_pow_2(occupied), 1, 0.03);
    free(deck);
}

/* Two heat baths that share a uniform number differ as often as their chances do, which is by 0.013 here. */
TEST(decks_of_one_key_are_coupled)
{
    struct word *decks[] = {deck_of(0.388, 0, 5), deck_of(0.388, 0.1, 5)};
    double differing = 0;
    for (size_t card = 0; card < CARDS; card++)
        differing += lanes_set(set_at(decks[0] + deck_card(SHAPE, card), 1, 7) ^
                               set_at(decks[1] + deck_card(SHAPE, card), 1, 7));
    assert_near(differing / CARDS / LANES, 0.013, 0.01);
    free(decks[0]);
    free(decks[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_generators_give_their_published_output),
        cmocka_unit_test(six_bits_are_counted_and_compared_with_every_cut_off),
        cmocka_unit_test(tallies_carry_into_high_planes),
        cmocka_unit_test(a_deck_gives_each_chance_to_its_last_digit),
        cmocka_unit_test(lanes_step_as_independent_ones_would),
        cmocka_unit_test(products_of_two_steps_are_independent_between_lanes),
        cmocka_unit_test(decks_of_one_key_are_coupled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
