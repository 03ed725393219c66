#include "record/seeds.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

void seeds_add(struct seed_set *set, struct seed_range range)
{
    set->ranges = grow(set->ranges, set->count, sizeof *set->ranges);
    set->ranges[set->count++] = range;
}

static bool parse_seed(const char **text, uint64_t *seed)
{
    char *end = NULL;
    if (!isdigit((unsigned char)**text))
        return false;
    errno = 0;
    *seed = strtoull(*text, &end, 10);
    *text = end;
    return errno == 0;
}

bool seeds_parse(struct seed_set *set, const char *text)
{
    for (struct seed_range range; parse_seed(&text, &range.first); text++) {
        range.last = range.first;
        if (*text == ':') {
            text++;
            if (!parse_seed(&text, &range.last) || range.last < range.first)
                return false;
        }
        seeds_add(set, range);
        if (*text != '+')
            return !*text;
    }
    return false;
}

static int by_first(const void *first, const void *second)
{
    const struct seed_range *a = first;
    const struct seed_range *b = second;
    return (a->first > b->first) - (a->first < b->first);
}

double seeds_merge(struct seed_set *set)
{
    if (set->count == 0)
        return 0;
    qsort(set->ranges, set->count, sizeof *set->ranges, by_first);
    struct seed_range *open = set->ranges;
    for (const struct seed_range *next = open + 1; next < set->ranges + set->count; next++)
        if (next->first > open->last && next->first - open->last > 1)
            *++open = *next;
        else if (next->last > open->last)
            open->last = next->last;
    set->count = (size_t)(open - set->ranges) + 1;
    return seeds_in_common(set, set);
}

const char *seeds_text(const struct seed_set *set)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = memory_stream(&text, &size);
    for (size_t i = 0; i < set->count; i++) {
        fprintf(out, "%s%" PRIu64, i ? "+" : "", set->ranges[i].first);
        if (set->ranges[i].last > set->ranges[i].first)
            fprintf(out, ":%" PRIu64, set->ranges[i].last);
    }
    fclose(out);
    const char *interned = text_intern(text);
    free(text);
    return interned;
}

double seeds_in_common(const struct seed_set *a, const struct seed_set *b)
{
    double count = 0;
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        const struct seed_range one = a->ranges[i];
        const struct seed_range other = b->ranges[j];
        const uint64_t first = one.first > other.first ? one.first : other.first;
        const uint64_t last = one.last < other.last ? one.last : other.last;
        count += first <= last ? (double)(last - first) + 1 : 0;
        ++*(one.last < other.last ? &i : &j);
    }
    return count;
}

void seeds_free(struct seed_set *set)
{
    free(set->ranges);
    *set = (struct seed_set){0};
}
