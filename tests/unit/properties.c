/* Properties of tables and pooling, on seeded random rows. */
#include "check.h"

#include "integrate/lambda.h"
#include "lattice/scaling.h"
#include "record/pool.h"
#include "record/stage.h"

enum { TRIALS = 40, FILMS = 3, NODES = 5, RUNS = 4, ROWS = FILMS * NODES * RUNS };

static struct report report;

static struct records random_slopes(struct random *random)
{
    struct records rows = {0};
    struct record row = {.system = {&model_blume_capel,
                                    NULL,
                                    7,
                                    5,
                                    {[SETTING_D] = 0.3,
                                     [SETTING_H1] = 1,
                                     [SETTING_HL] = 1,
                                     [SETTING_H1_SCALED] = HUGE_VAL,
                                     [SETTING_HL_SCALED] = HUGE_VAL,
                                     [SETTING_GAP] = HUGE_VAL,
                                     [SETTING_JS] = 1},
                                    no_constants},
                         .k0 = 2,
                         .replicas = 1,
                         .has_seed = true};
    assert_true(boundary_find("+-", &row.system.bc, &report));
    row.beta = number_round(random_uniform(random));
    row.system.override.nu = 0.75;
    for (int i = 0; i < ROWS; i++) {
        row.L = 4 + i % FILMS;
        row.lambda = (double)(i / FILMS % NODES) / (NODES - 1);
        row.seed = UINT64_MAX - (uint64_t)(i / (FILMS * NODES));
        row.sweeps = 1000 * (1 + row.seed % 7);
        row.estimate =
            (struct estimate){.value = gaussian(random), .flags = random_next(random) % 8, .blocked = true};
        struct random signs =
            random_from_key(row.seed); /* a run's films are coupled, and runs are independent */
        for (int b = 0; b < BLOCKS; b += 2) {
            row.estimate.deviation[b] =
                copysign(row.L + random_uniform(random), gaussian(&signs)) / sqrt((double)row.sweeps);
            row.estimate.deviation[b + 1] = -row.estimate.deviation[b];
        }
        row.estimate.error = blocks_error(row.estimate.deviation);
        records_append(&rows, &row);
    }
    return rows;
}

static void assert_same(struct records a, struct records b, double tolerance)
{
    assert_int_equal(a.count, b.count);
    for (size_t i = 0; i < a.count; i++) {
        const struct estimate *x = &a.items[i].estimate;
        const struct estimate *y = &b.items[i].estimate;
        assert_int_equal(record_by_beta(&a.items[i], &b.items[i]), 0);
        assert_true(a.items[i].seed == b.items[i].seed && a.items[i].sweeps == b.items[i].sweeps &&
                    x->flags == y->flags);
        assert_near(a.items[i].system.override.nu, b.items[i].system.override.nu, 0);
        assert_near(x->value, y->value, tolerance);
        for (int k = 0; k < BLOCKS; k++)
            assert_near(x->deviation[k], y->deviation[k], tolerance);
    }
}

static struct records integrate(struct records slopes)
{
    struct records integrals = {0};
    assert_true(lambda_integrate(&slopes, RULE_AUTO, &integrals, &report));
    return integrals;
}

TEST(what_is_written_is_read)
{
    struct random random = random_from_key(1);
    for (int trial = 0; trial < TRIALS; trial++) {
        struct records written = random_slopes(&random);
        struct records read = {0};
        struct history history = {0};
        FILE *file = tmpfile();
        stage_write(STAGE_SLOPE, file, &written, layout_of(&written), &history);
        rewind(file);
        assert_true(stage_read(STAGE_SLOPE, &(struct source){file, "table", &history}, &read, &report));
        assert_same(written, read, 2e-12);
        fclose(file);
        records_free(&written);
        records_free(&read);
    }
}

TEST(shuffled_rows_give_the_same_bits)
{
    struct random random = random_from_key(2);
    for (int trial = 0; trial < TRIALS; trial++) {
        struct records slopes = random_slopes(&random);
        struct records before = integrate(slopes);
        for (size_t i = 1; i < slopes.count; i++) {
            const size_t other = random_next(&random) % (i + 1);
            const struct record row = slopes.items[i];
            slopes.items[i] = slopes.items[other];
            slopes.items[other] = row;
        }
        struct records after = integrate(slopes);
        assert_same(before, after, 0);
        records_free(&slopes);
        records_free(&before);
        records_free(&after);
    }
}

TEST(runs_of_equal_noise_may_be_pooled_before_or_after_the_integral)
{
    struct random random = random_from_key(3);
    for (int trial = 0; trial < TRIALS; trial++) {
        struct records slopes = random_slopes(&random);
        const size_t split = (size_t)FILMS * NODES * (1 + (size_t)trial % (RUNS - 1));
        struct records parts = integrate((struct records){slopes.items, split});
        assert_true(lambda_integrate(&(struct records){slopes.items + split, ROWS - split}, RULE_AUTO, &parts,
                                     &report));
        struct records pooled = {0};
        assert_true(pool_table(&parts, record_by_beta, &pooled, &report));
        struct records whole = integrate(slopes);
        assert_same(whole, pooled, 1e-14);
        records_free(&slopes);
        records_free(&parts);
        records_free(&pooled);
        records_free(&whole);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_written_is_read),
        cmocka_unit_test(shuffled_rows_give_the_same_bits),
        cmocka_unit_test(runs_of_equal_noise_may_be_pooled_before_or_after_the_integral),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
