#include "record/pool_weights.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NEIGHBOURS = 4 }; /* temperatures on each side */

/* The rms of the logarithm of the ratio of two equal variances, each from 32 blocks. */
static const double SCATTER = 0.36;

/* Two thresholds on the logarithm of a ratio of variances. Below ALIKE, weighting by sweeps alone loses less
 * than 2%. If the logarithm at one temperature exceeds its mean at the neighbouring ones by UNRELATED, they
 * are no guide to it. */
static const double ALIKE = 0.25;
static const double UNRELATED = 2;

struct ranked_row {
    struct record *row;
    int layer; /* the rank of its k0 among the rows with the same state, seeds and lattice */
};

/* The rows of one run at one state. A state is a system at one beta, with all its films or all the gaps of
 * its spheres. A run is the rows with the same seeds and the same rank of k0. */
struct state_run {
    struct ranked_row *entries;
    size_t count;
    double effort; /* the sweeps of its thinnest film, summed over rows and replicas */
    double noise;  /* log(variance * effort); NAN if the variance is 0 */
};

/* Orders the lattices of one state: films by their thickness, and boxes by the gap of their spheres. */
static int by_lattice(const struct record *a, const struct record *b)
{
    return a->L != b->L ? a->L - b->L
                        : number_compare(a->system.setting[SETTING_GAP], b->system.setting[SETTING_GAP]);
}

static int by_state(const struct record *a, const struct record *b)
{
    int order = system_compare_but_gap(&a->system, &b->system);
    order = order ? order : a->L2 - b->L2; /* each pair's force is a quantity of its own */
    order = order || !a->L2 ? order : a->L - b->L;
    return order ? order : number_compare(a->beta, b->beta);
}

static int by_seeds(const struct record *a, const struct record *b)
{
    const int order = (a->seed > b->seed) - (a->seed < b->seed);
    return order ? order : strcmp(a->seeds ? a->seeds : "", b->seeds ? b->seeds : "");
}

static int by_run(const struct ranked_row *a, const struct ranked_row *b)
{
    const int order = by_seeds(a->row, b->row);
    return order ? order : a->layer - b->layer;
}

static int by_everything(const void *first, const void *second)
{
    const struct record *a = ((const struct ranked_row *)first)->row;
    const struct record *b = ((const struct ranked_row *)second)->row;
    int order = by_state(a, b);
    order = order ? order : by_run(first, second);
    order = order ? order : by_lattice(a, b);
    order = order ? order : a->k0 != b->k0 ? a->k0 - b->k0 : (int)a->quantity - (int)b->quantity;
    order = order ? order : a->z != b->z ? a->z - b->z : number_compare(a->lambda, b->lambda);
    return order ? order : number_compare(record_effort(b), record_effort(a));
}

/* Sets each entry's `layer` and sorts the entries. Rows with one seed but different k0 are different runs. */
static void rank_layers(struct ranked_row *entries, size_t count)
{
    qsort(entries, count, sizeof *entries, by_everything);
    bool several = false;
    for (struct ranked_row *entry = entries + 1; entry < entries + count; entry++) {
        const struct record *before = entry[-1].row;
        if (!by_state(before, entry->row) && !by_seeds(before, entry->row) && !by_lattice(before, entry->row))
            entry->layer = entry[-1].layer + (before->k0 != entry->row->k0);
        several |= entry->layer > 0;
    }
    if (several)
        qsort(entries, count, sizeof *entries, by_everything);
}

/* Sets the run's effort and noise. The variance is that of the mean of the first lattice's rows, less the
 * mean of the next one's if there is one. A repeated row counts once. */
static void measure_noise(struct state_run *visit)
{
    struct combination films[2] = {0};
    double rows[2] = {0};
    for (size_t i = 0, film = 0; i < visit->count; i++) {
        const struct record *row = visit->entries[i].row;
        const struct record *before = visit->entries[i - (i > 0)].row;
        const bool is_next = by_lattice(row, before) != 0;
        film += is_next;
        if (film > 1 ||
            (i > 0 && !is_next && row->lambda == before->lambda && row->quantity == before->quantity))
            continue;
        combination_add(&films[film], 1, &row->estimate);
        rows[film]++;
        visit->effort += film ? 0 : record_effort(row);
    }
    struct combination difference = {0};
    for (int film = 0; film < 2 && rows[film] > 0; film++) {
        const struct estimate sum = combination_result(&films[film]);
        combination_add(&difference, (film ? -1 : 1) / rows[film], &sum);
    }
    const double error = combination_result(&difference).error;
    visit->noise = error > 0 ? log(error * error * visit->effort) : (double)NAN;
}

/* The runs of one state, in the order of by_run(). */
struct state {
    struct state_run *visits;
    size_t count;
};

static int visit_by_run(const void *first, const void *second)
{
    return by_run(((const struct state_run *)first)->entries, ((const struct state_run *)second)->entries);
}

/* The noise that the run of `visit` has at another `state`; NAN if it has no rows there for the same film. */
static double noise_in(const struct state *state, const struct state_run *visit)
{
    const struct record *ours = visit->entries->row;
    const struct record *theirs = state->visits->entries->row;
    const struct state_run *found = bsearch(visit, state->visits, state->count, sizeof *visit, visit_by_run);
    return found && !record_by_film(found->entries->row, ours) && !record_by_system(ours, theirs)
               ? found->noise
               : (double)NAN;
}

/* The logarithm of the ratio of the variances per sweep of `visit` and `longest`, two runs of `states[here]`.
 * It is taken from the neighbouring temperatures where possible, and is 0 unless it is significant. */
static double excess_noise(const struct state *states, size_t count, size_t here,
                           const struct state_run *visit, const struct state_run *longest)
{
    const double own = visit->noise - longest->noise;
    double sum = 0;
    double found = 0;
    for (size_t k = here > NEIGHBOURS ? here - NEIGHBOURS : 0; k <= here + NEIGHBOURS && k < count; k++) {
        const double excess = noise_in(&states[k], visit) - noise_in(&states[k], longest);
        sum += k != here && !isnan(excess) ? excess : 0;
        found += k != here && !isnan(excess);
    }
    /* A short run that has missed the rare events looks quieter than it is, but never noisier. */
    if (found == 0 || own - sum / found > UNRELATED)
        return fabs(own) > 3 * SCATTER ? own : 0;
    return fabs(sum / found) > fmax(ALIKE, 3 * SCATTER / sqrt(found)) ? sum / found : 0;
}

static bool has_second_lattice(const struct state_run *visit)
{
    return by_lattice(visit->entries->row, visit->entries[visit->count - 1].row) != 0;
}

/* Sets the pooling weights of the runs of `states[here]`. A run is comparable with the longest if their
 * first lattices have the same thickness, and both or neither have a second one. */
static void weigh_state(const struct state *states, size_t count, size_t here)
{
    const struct state *state = &states[here];
    const struct state_run *longest = state->visits;
    for (const struct state_run *visit = state->visits; visit < state->visits + state->count; visit++)
        longest = visit->effort > longest->effort ? visit : longest;
    for (const struct state_run *visit = state->visits; visit < state->visits + state->count; visit++) {
        const bool comparable = visit != longest && visit->entries->row->L == longest->entries->row->L &&
                                has_second_lattice(visit) == has_second_lattice(longest);
        const double factor = comparable ? exp(-excess_noise(states, count, here, visit, longest)) : 1;
        for (size_t i = 0; i < visit->count && (comparable || visit == longest); i++)
            visit->entries[i].row->pooling_weight = factor * record_effort(visit->entries[i].row);
    }
}

void pool_weights_assign(struct records *rows)
{
    struct ranked_row *entries = allocate(rows->count, sizeof *entries);
    size_t count = 0;
    for (struct record *row = rows->items; row < rows->items + rows->count; row++) {
        row->pooling_weight = 0;
        if (row->has_seed && record_effort(row) > 0)
            entries[count++].row = row;
    }
    rank_layers(entries, count);
    struct state_run *visits = allocate_scratch(count + 1, sizeof *visits);
    struct state *states = allocate_scratch(count + 1, sizeof *states);
    size_t visit_count = 0;
    size_t state_count = 0;
    for (struct ranked_row *entry = entries; entry < entries + count; entry++) {
        const bool new_state = entry == entries || by_state(entry[-1].row, entry->row);
        if (new_state)
            states[state_count++] = (struct state){visits + visit_count};
        if (new_state || by_run(entry - 1, entry)) {
            visits[visit_count++] = (struct state_run){entry};
            states[state_count - 1].count++;
        }
        visits[visit_count - 1].count++;
    }
    for (size_t k = 0; k < visit_count; k++)
        measure_noise(&visits[k]);
    for (size_t k = 0; k < state_count; k++)
        weigh_state(states, state_count, k);
    free(states);
    free(visits);
    free(entries);
}
