/* What the vector samplers share: 512-bit words, their random streams, and the bands of a lattice.
 *
 * A band is a few consecutive rows (values of y) of every layer. It is small enough to stay in the cache
 * while a sweep climbs through the layers, and it has its own random stream, so that the result does not
 * depend on which thread sweeps it. */
#ifndef SAMPLE_VECTOR_BAND_H
#define SAMPLE_VECTOR_BAND_H

#include "lattice/film.h"
#include "sample/random.h"

enum { WORD_PARTS = 8 };

/* Kernels are compiled once per instruction set, under these names. */
#ifdef X86_KERNELS
#define KERNEL_DECLARE(type, name) extern const type name##_portable, name##_avx2, name##_avx512
#define KERNEL_BY_ISA(name)                                             \
    {                                                                   \
        [ISA_PORTABLE] = &name##_portable, &name##_avx2, &name##_avx512 \
    }
#else
#define KERNEL_DECLARE(type, name) extern const type name##_portable
#define KERNEL_BY_ISA(name)               \
    {                                     \
        [ISA_PORTABLE] = &name##_portable \
    }
#endif

struct word {
    _Alignas(64) uint64_t part[WORD_PARTS];
};

struct stream {
    struct word state[4]; /* eight generators side by side */
    struct random scalar;
};

struct band {
    int first, end;
};

/* One pass of a sweep over one band. */
struct pass {
    int band, index;
    uint64_t sweep;
};

/* The spins of one lattice, as [layer 0 .. L + 1][y][x][word of the site]. */
struct grid {
    struct word *words;
    size_t row_words, layer_words;
};

/* The number of bands in a lattice of `system`, which is 1 or a multiple of 4; and the rows y of band number
 * `band`, from `first` to `end` - 1. A band beyond that number is empty. */
int band_count(const struct system *system);
struct band band_rows(const struct system *system, int band);

/* A stream whose generators are all seeded from `key`. */
struct stream stream_from_key(uint64_t key);

static inline void word_set_float(struct word *word, size_t lane, double value)
{
    const float single = (float)value;
    memcpy((char *)word + lane * sizeof single, &single, sizeof single);
}

static inline struct word *grid_row(const struct grid *grid, int z, int y)
{
    return grid->words + (size_t)z * grid->layer_words + (size_t)y * grid->row_words;
}

/* Sets `ahead` to the two rows of `grid` to prefetch while row `y` of layer `z` is updated. The next layer
 * will need the row above it, and at the edges of `band` the rows beside it. */
static inline void grid_look_ahead(const struct grid *grid, const struct film *film, struct band band, int z,
                                   int y, const struct word *ahead[2])
{
    const int Ly = film->system.Ly;
    const int beside = y == band.first ? (y > 0 ? y : Ly) - 1 : y + 1 < Ly ? y + 1 : 0;
    ahead[0] = grid_row(grid, z < film->L ? z + 2 : z, y);
    ahead[1] = grid_row(grid, z + 1, beside);
}

#endif
