/* The interface that every Monte Carlo update scheme, or sampler, implements.
 *
 * A chain is a few lattices that advance together. Each lattice holds `lanes` independent copies of its film,
 * side by side in the bits or floats of a vector, and each lane has its own beta and lambda. */
#ifndef SAMPLE_SAMPLER_H
#define SAMPLE_SAMPLER_H

#include "lattice/measure.h"

#include <stdint.h>

enum { LANE_LIMIT = 512, LATTICE_LIMIT = 64 };

enum start { START_ORDERED, START_RANDOM };

/* The spins of an ordered start. */
enum phase { PHASE_OF_WALLS, PHASE_UP, PHASE_DOWN, PHASE_VACANT };
enum isa { ISA_AUTO, ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT };

/* What one lane simulates, in every lattice. */
struct lane_state {
    double beta;
    double setting[SETTING_COUNT];
    bool slow;    /* slow modes make most of the noise, so relaxing counts for more than coupling the films */
    bool domains; /* it is a strip that breaks into domains along its length */
    enum phase phase;
};

struct chain_setup {
    size_t lattices;
    const struct film *films;            /* [lattice]; they differ in L, k0 and shape alone */
    const struct lane_state *conditions; /* [lane] */
    const double *lambda;                /* [lattice][lane] */
    enum measure measure;
    size_t values;    /* the number of values of that measure */
    bool with_fields; /* some state of the run has a bulk field, a pattern, or a wall or surface of another
                         strength */
    enum start start;
    enum isa isa;
    uint64_t key; /* names the random streams */
};

/* Each sampler's own chain begins with this. */
struct chain {
    void *state; /* all that changes, without pointers: what a checkpoint keeps */
    size_t state_size;
    size_t sums_at; /* where in the state the sums begin */
    int bands;      /* a sweep visits the even bands, then the odd; those of one parity may run at once */
};

struct sampler {
    const char *name;
    bool (*serves)(const struct system *system, enum measure measure, bool with_fields);
    size_t lanes;
    size_t controls; /* quantities of mean zero that it measures too, as control variates */

    /* A generous guess at the sweeps in which a disturbance of this size relaxes at the critical point. */
    double (*relaxation)(double size);
    /* The shortest time block that is trusted at a slow temperature, in those relaxations. It is for samplers
     * whose fast noise can hide a slow mode from every test of a short run. */
    double least_block;
    /* The bytes that create() would take. It reads nothing of the lanes. */
    double (*memory)(const struct chain_setup *setup);
    struct chain *(*create)(const struct chain_setup *setup);
    void (*destroy)(struct chain *chain);

    /* Updates one `band` of every lattice in the sweep with this `number`, and adds what it measures there to
     * the chain's sums. */
    void (*sweep)(struct chain *chain, int band, uint64_t number);
    /* Copies the chain's sums to `sums`, per unit area, as [lattice][values + controls][lane]. */
    void (*read)(const struct chain *chain, double *sums);
    /* Sets the chain's sums to zero. */
    void (*clear)(struct chain *chain);

    /* For flip.h; both are NULL if the sampler needs no flips. total() adds to each lane's entry of `totals`
     * the `sum` over a link, or that of the spins in `layers` layers from sum->z up. reverse() reverses the
     * spins of the layers `first` to `last` in the lanes for which `lanes` is true. */
    void (*total)(const struct chain *chain, size_t lattice, const struct layer_sum *sum, int layers,
                  double *totals);
    void (*reverse)(struct chain *chain, size_t lattice, int first, int last, const bool *lanes);
};

/* Whether layer `z` of `film` starts from random spins in a chain with this `setup` and so many `lanes`. A
 * surface with stronger bonds never does: like a wall, it might keep its first sign for ever. */
bool layer_starts_at_random(const struct chain_setup *setup, size_t lanes, const struct film *film, int z);

/* The value of the spins in layer `z` of `film`, in an ordered start of a lane with these `conditions`. */
int lane_first_spin(const struct lane_state *conditions, const struct film *film, int z);

/* The spin at `column` of the wall in layer `z` of `film`, with the pattern of `conditions`. `uniform` is a
 * random number from 0 to 1, for random walls: see lattice/pattern.h. */
int lane_wall_spin(const struct lane_state *conditions, const struct film *film, int z, size_t column,
                   double uniform);

/* The `relaxation` of a sampler whose steps spread a disturbance by diffusion, as heat bath and Metropolis
 * steps do: 2 `size`^2 sweeps. */
double diffusive_relaxation(double size);

/* Whether both this build and this processor have the instruction set `isa`; and the widest that they
 * have. */
bool isa_supported(enum isa isa);
enum isa isa_best(void);

#endif
