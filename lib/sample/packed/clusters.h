/* Swendsen-Wang steps for single lanes of the multi-spin sampler. One costs as much as 200 sweeps of its
 * lane, so they are for slow modes that sweeps would never relax. */
#ifndef SAMPLE_PACKED_CLUSTERS_H
#define SAMPLE_PACKED_CLUSTERS_H

#include "sample/vector/band.h"

/* One lane of a lattice of Ising spins without fixed walls. */
struct lane {
    const struct film *film;
    const struct grid *grid;
    size_t index;
    double beta, lambda;
    const double *setting;
};

/* Makes one Swendsen-Wang step of the whole film in `lane`, with numbers from `random`. The other lanes stay
 * as they are. */
void clusters_flip(const struct lane *lane, struct random *random);

#endif
