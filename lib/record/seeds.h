/* The seeds of all the runs in a pooled row, as text: rising numbers and ranges, such as 1:3+7. The texts are
 * interned, so equal sets are equal pointers, and nobody frees them. */
#ifndef RECORD_SEEDS_H
#define RECORD_SEEDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct seed_range {
    uint64_t first, last;
};

/* Start from {0}. */
struct seed_set {
    struct seed_range *ranges;
    size_t count;
};

void seeds_add(struct seed_set *set, struct seed_range range);

/* Adds those of a text. Fails if it is no such text. */
bool seeds_parse(struct seed_set *set, const char *text);

/* Sorts and joins the ranges, and returns how many seeds there are. */
double seeds_merge(struct seed_set *set);

/* The set as text, such as 1:3+7. It must have been through seeds_merge(). */
const char *seeds_text(const struct seed_set *set);

/* How many seeds two merged sets share. */
double seeds_in_common(const struct seed_set *a, const struct seed_set *b);

void seeds_free(struct seed_set *set);

#endif
