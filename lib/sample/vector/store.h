/* The state of a vector sampler's chain, as a checkpoint keeps it: a random stream for each band, then the
 * sums of each band in each lattice, then the spins of each lattice. */
#ifndef SAMPLE_VECTOR_STORE_H
#define SAMPLE_VECTOR_STORE_H

#include "sample/sampler.h"
#include "sample/vector/band.h"

/* What differs between samplers. */
struct store_shape {
    int site_words;
    size_t sums_size; /* in bytes, a multiple of a word's */
};

/* A vector sampler's chain begins with this. */
struct store {
    struct chain chain;
    size_t lattices, sums_size;
    size_t longest_row;     /* in words */
    struct stream *streams; /* [band] */
    struct film films[LATTICE_LIMIT];
    struct grid grids[LATTICE_LIMIT];
    struct word *zero_row; /* stands for a missing neighbour */
};

/* The bytes of the state of a chain with this `setup` and `shape`. It is a double, since it is asked for
 * before anyone knows that the lattices fit in memory. */
double store_size(const struct chain_setup *setup, struct store_shape shape);

/* Allocates the state of `store` for `setup` and `shape`. The streams are seeded, and the sums and spins are
 * zero. store_free() frees that memory, but not the struct itself. */
void store_create(struct store *store, const struct chain_setup *setup, struct store_shape shape);
void store_free(struct store *store);

/* The largest L among the films of `store`. */
int store_thickest(const struct store *store);

/* Fills `lattices` with the indices of those whose L is at least `z`, and returns their number. */
size_t store_films_with(const struct store *store, int z, size_t lattices[LATTICE_LIMIT]);

/* Where the sums of `band` in `lattice` lie in the state. Their layout is the sampler's own. */
void *store_sums(const struct store *store, int band, size_t lattice);

/* The `read` of a sampler whose sums are doubles already, in the order of `out`. It adds up the bands, and
 * divides by the area. */
void store_read_floats(const struct chain *chain, double *out);

/* A sampler's `clear`. */
void store_clear(struct chain *chain);

#endif
