/* What every update scheme offers.
 *
 * A chain is a few lattices that advance together. Each lattice holds `lanes` independent copies of its film,
 * side by side in the bits or floats of a vector, and each lane has its own beta and lambda. */
#ifndef SAMPLE_SAMPLER_H
#define SAMPLE_SAMPLER_H

#include "lattice/film.h"

#include <stdint.h>

enum { LANE_LIMIT = 512, LATTICE_LIMIT = 64 };

enum algorithm { ALGORITHM_AUTO, ALGORITHM_HYBRID };
enum start { START_ORDERED, START_RANDOM };
enum isa { ISA_AUTO, ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT };

struct chain_setup {
    size_t lattices;
    const struct film *films; /* [lattice]; all of one system */
    const double *beta;       /* [lane] */
    const double *lambda;     /* [lattice][lane] */
    enum measure measure;
    enum start start;
    enum isa isa;
    uint64_t key; /* names the random streams */
};

/* Each sampler's own chain begins with this. */
struct chain {
    void *state; /* all that changes, without pointers: what a checkpoint keeps */
    size_t state_size;
    int bands; /* a sweep visits the even bands, then the odd; those of one parity may run at once */
};

struct sampler {
    const char *name;
    size_t lanes;
    size_t controls; /* quantities of mean zero that it measures too, as control variates */

    /* A generous guess at the sweeps in which a disturbance of this size relaxes at the critical point. */
    double (*relaxation)(double size);
    /* The shortest time block that is trusted at a slow temperature, in those relaxations. It is for samplers
     * whose fast noise can hide a slow mode from every test of a short run. */
    double least_block;
    /* The bytes that create() would take. It reads only the lattices and films of the setup. */
    double (*memory)(const struct chain_setup *setup);
    struct chain *(*create)(const struct chain_setup *setup);
    void (*destroy)(struct chain *chain);

    /* Updates one band of every lattice, and adds what it measures there to the chain's sums. */
    void (*sweep)(struct chain *chain, int band, uint64_t number);
    /* Copies out the sums, per unit area, as [lattice][1 + controls][lane]. */
    void (*read)(const struct chain *chain, double *sums);
    void (*clear)(struct chain *chain);
};

const struct sampler *sampler_for(const struct model *model, enum algorithm algorithm);

/* Heat bath and Metropolis steps spread a disturbance by diffusion. */
double diffusive_relaxation(double size);

bool isa_supported(enum isa isa);
enum isa isa_best(void);

#endif
