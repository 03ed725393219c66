/* The film and its crossover couplings. Every sampler and the exact solver read this one description.
 *
 * Layers 1 .. L fluctuate, each Lx by Ly and periodic; Ly = 1 is a strip, without y bonds. Fixed walls are
 * layers 0 and L + 1. As lambda goes from 0 to 1, layer k0 comes loose and its neighbours join:
 *
 *     k0 + 1   o-----.
 *              | 1 - lambda
 *     k0       o     | lambda
 *              | 1 - lambda
 *     k0 - 1   o-----'
 *
 * k0 may be 1. Layer 0 is then the wall; or it is empty, and only the upper weak bond is left.
 */
#ifndef LATTICE_FILM_H
#define LATTICE_FILM_H

#include "lattice/boundary.h"
#include "lattice/model.h"
#include "lattice/settings.h"

enum { SIDE_LIMIT = 1000000, THICKNESS_LIMIT = 10000, LINK_LIMIT = 3, LABEL_SIZE = 64 };

/* As k0: no layer comes loose. It lies so far outside that no layer is its neighbour. */
enum { NO_LOOSE_LAYER = -2 };

/* All that the two films of a pair share. */
struct system {
    const struct model *model;
    const struct boundary *bc;
    int Lx, Ly;
    double setting[SETTING_COUNT];
    struct constants override; /* NAN where the model's own constant holds */
};

struct film {
    struct system system;
    int L, k0;
};

enum bond { BOND_FULL, BOND_WEAK, BOND_BRIDGE, BOND_KINDS };

/* The bonds from one layer to the same columns of another. */
struct link {
    int layer;
    enum bond bond;
};

/* What a sampler averages, per unit area. */
enum measure {
    MEASURE_DH,      /* dH/dlambda */
    MEASURE_ENERGY,  /* the bond energy, d(beta F)/dbeta */
    MEASURE_STRESS,  /* the two of enum stress_value */
    MEASURE_PROFILE, /* the two of enum profile_value, for each layer in turn */
};

/* s.s' on one bond across the film minus that on one along it; and its sum over a site's share of the bonds.
 */
enum stress_value { STRESS_ANISOTROPY, STRESS_BONDS, STRESS_VALUES };

/* The spin along the first axis; and the energy of a layer's bonds, with half of those to other layers. */
enum profile_value { PROFILE_ORDER, PROFILE_ENERGY, PROFILE_VALUES };

bool system_check(const struct system *system, struct report *report);
bool film_check(const struct film *film, struct report *report);
int system_compare(const struct system *a, const struct system *b);
bool system_same_bulk(const struct system *a, const struct system *b);  /* and so the same critical point */
bool system_same_curve(const struct system *a, const struct system *b); /* in the scaling limit */
bool system_has_usual_bulk(const struct system *system);    /* at which the model's constants hold */
bool system_has_fields(const struct system *system);        /* any setting beyond the bulk's */
bool system_has_wall_settings(const struct system *system); /* any of those but h and the ray */
bool system_has_scaled_wall(const struct system *system); /* whose strength or stripes follow the thickness */
bool system_has_interface(const struct system *system);   /* its walls prefer opposite phases */
bool system_is_improved(const struct system *system);
int system_dimension(const struct system *system);
int system_lowest_k0(const struct system *system);
size_t system_area(const struct system *system);

/* The links of layer z in 1 .. L, and their number. Full bonds come first, and then up to two crossover
 * links. Layer 0 has none. */
int film_links(const struct film *film, int z, struct link links[LINK_LIMIT]);

/* Which of its layer's two crossover links this is, 0 or 1. A kernel gives a missing one the strength 0. */
int film_crossover_slot(const struct film *film, struct link link);

/* Whether layer z is k0 or next to it. */
bool film_is_crossover(const struct film *film, int z);

/* True for one end of each link, so that a sum over layers counts every bond once. */
bool film_owns_link(int z, struct link link);

/* The spins of layer z in 0 .. L + 1 in a ground state. */
int film_ordered_spin(const struct film *film, int z);

/* Whether L1 and L2 form a pair, of `thicknesses` different ones: two always do, and of more each L with 2L.
 */
bool film_pairs_with(int L1, int L2, size_t thicknesses);

double bond_strength(enum bond bond, double lambda);

/* Of the link from layer z to a wall: h1 or hL, which a scaled field may make negative. It is 1 for any other
 * link. */
double film_wall_strength(const struct film *film, const double setting[SETTING_COUNT], struct link link);
double film_side_strength(const struct film *film, const double setting[SETTING_COUNT], bool upper);

#endif
