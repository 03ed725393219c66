/* A chain of the XY sampler, which planar.c makes and sweep.c advances. */
#ifndef SAMPLE_PLANAR_CHAIN_H
#define SAMPLE_PLANAR_CHAIN_H

#include "sample/planar/kernel.h"
#include "sample/vector/store.h"

enum {
    SITE_WORDS = 2,
    SHELLS = 5, /* groups of layers, by distance from k0, with a configurational temperature each */
    VALUE = 0,
    TEMPERATURES = 1,
    RESIDUALS = TEMPERATURES + SHELLS,
    CHANNELS = RESIDUALS + PLANAR_RINGS * PLANAR_PAIRINGS,
};

struct channel_sums {
    double channel[CHANNELS][PLANAR_LANES];
};

struct planar_lattice {
    struct word strength[USUAL_BONDS];
    struct film film;
    struct grid grid;
};

struct planar {
    struct store store;
    const struct planar_kernel *kernel;
    const struct planar_slope_kernel *slope_kernel;
    const struct planar_coupled_kernel *coupled_kernel;
    enum measure measure;
    struct planar_lattice *lattice;
    struct word *beta, *trusted;
    struct turns turns;
};

/* The `sweep` of struct sampler. */
void planar_sweep(struct chain *chain, int band, uint64_t number);

#endif
