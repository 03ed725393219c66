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
 *
 * At a fixed aspect ratio the films of a pair differ in width, and so would the free energies of their loose
 * layers. There the bonds within layer k0 are weak too, so that it ends as free spins.
 */
#ifndef LATTICE_FILM_H
#define LATTICE_FILM_H

#include "lattice/boundary.h"
#include "lattice/model.h"
#include "lattice/settings.h"

enum { SIDE_LIMIT = 1000000, THICKNESS_LIMIT = 10000, LINK_LIMIT = 3, LABEL_SIZE = 64 };

/* As k0: no layer comes loose. It lies so far outside that no layer is its neighbour. */
enum { NO_LOOSE_LAYER = -2 };

/* All that the two films of a pair share; but with the setting rho, each has its own Lx and Ly. */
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

/* The usual bonds have the strengths 1, 1 - lambda and lambda: see the drawing above. The seam that closes an
 * antiperiodic film has -1, and the bonds within an open surface have Js. */
enum bond {
    BOND_FULL,
    BOND_WEAK,
    BOND_BRIDGE,
    USUAL_BONDS,
    BOND_SEAM = USUAL_BONDS,
    BOND_SURFACE,
    BOND_KINDS
};

/* The bonds from one layer to the same columns of another. */
struct link {
    int layer;
    enum bond bond;
};

/* What a sampler averages, per unit area. */
enum measure {
    MEASURE_DH,      /* dH/dlambda */
    MEASURE_ENERGY,  /* the bond energy, d(beta F)/dbeta */
    MEASURE_STRESS,  /* the two values of enum stress_value */
    MEASURE_PROFILE, /* the two values of enum profile_value, for each layer in turn */
    MEASURE_RINGS,   /* the mean spin of each ring of sphere.h, for each layer in turn; not per unit area */
};

/* The anisotropy is s.s' on a bond across the film, minus s.s' on a bond along it, averaged over the film.
 * The second value is the sum of s.s' over all bonds, per site. */
enum stress_value { STRESS_ANISOTROPY, STRESS_BONDS, STRESS_VALUES };

/* A layer's order parameter is its spin along the first axis. Its energy is that of the bonds within it and
 * to a wall, and half that of the bonds to other layers. */
enum profile_value { PROFILE_ORDER, PROFILE_ENERGY, PROFILE_VALUES };

/* Fails if Lx or Ly of `system` is out of range. */
bool system_check(const struct system *system, struct report *report);

/* Fails if the sizes or k0 of `film` are out of range, or if its stripes or spheres do not fit the lattice.
 */
bool film_check(const struct film *film, struct report *report);

/* Compares `a` and `b` as strcmp() does: by model, boundary, Lx, Ly and settings, but not by `override`.
 * With the setting rho, only the dimension takes the place of Lx and Ly. */
int system_compare(const struct system *a, const struct system *b);

/* The same, but boxes that differ only in the gap of their spheres are equal. */
int system_compare_but_gap(const struct system *a, const struct system *b);

/* Whether `a` and `b` have the same model, dimension and bulk settings, and so the same critical point. */
bool system_same_bulk(const struct system *a, const struct system *b);

/* Whether `a` and `b` have the same scaling function: the same class, dimension, boundary and fields.
 * Js counts only by how it makes a surface act. */
bool system_same_curve(const struct system *a, const struct system *b);

/* Whether the bulk settings of `system` are the defaults, at which the model's constants hold. */
bool system_has_usual_bulk(const struct system *system);

/* Whether `system` uses any setting that is not part of the model: h, a ray, Js, or a wall's strength or
 * pattern. */
bool system_has_fields(const struct system *system);

/* Whether a wall of `system` has a pattern, a scaled field, or another strength than 1. */
bool system_has_wall_settings(const struct system *system);

/* Whether the strength or the stripes of a wall of `system` follow the film's thickness. */
bool system_has_scaled_wall(const struct system *system);

/* Whether `system` is antiperiodic, or its walls prefer opposite phases. A negative scaled field reverses a
 * wall's preference. */
bool system_has_interface(const struct system *system);

/* Whether `system` lacks the leading correction to scaling: an improved model in d = 3, at its defaults. */
bool system_is_improved(const struct system *system);

/* 2 if `system` is a strip, else 3. */
int system_dimension(const struct system *system);

/* The lowest layer of `system` that may be detached: 1 at a surface or a wall whose bonds are 1, else 2. */
int system_lowest_k0(const struct system *system);

/* The Lx of a film of `L` layers at the aspect ratio `rho`; 0 if L/rho is no whole number, to three digits.
 */
int film_width_at(int L, double rho);

/* The number of sites in a layer of `system`. */
size_t system_area(const struct system *system);

/* Fills `links` with the links of layer `z` of `film`, in 1 .. L, and returns their number. Full bonds and
 * the seam come first, and then up to two crossover links, whose strength depends on lambda. Layer 0 has
 * none. */
int film_links(const struct film *film, int z, struct link links[LINK_LIMIT]);

/* The kind of the bonds within layer `z` of `film`. */
enum bond film_layer_bond(const struct film *film, int z);

/* Which of its layer's two crossover links `link` is: 1 for the bridge and for the link up from k0, else 0. A
 * kernel gives a missing one the strength 0. */
int film_crossover_slot(const struct film *film, struct link link);

/* Whether layer `z` is k0 or next to it. */
bool film_is_crossover(const struct film *film, int z);

/* Whether layer `z` counts its `link`. This is true at only one end of each link, so that a sum over layers
 * counts every bond once. */
bool film_owns_link(int z, struct link link);

/* The sign of the spins of layer `z`, in 0 .. L + 1, in an ordered `film`: -1 above its interface, if it has
 * one, and otherwise 1. Between walls that lies in the middle. Without walls it lies at the weak bonds, which
 * pin it. */
int film_ordered_spin(const struct film *film, int z);

/* Whether `L1` and `L2` form a pair, in a set of `thicknesses` different films. If there are two, the thinner
 * pairs with the thicker. If there are more, each L pairs with 2L. */
bool film_pairs_with(int L1, int L2, size_t thicknesses);

/* The coupling J of `bond` at this `lambda`. Js is taken from `setting`, which may be a lane's own. */
double bond_strength(enum bond bond, double lambda, const double setting[SETTING_COUNT]);

/* The factor on the bonds of `link`: h1 or hL if it leads to a wall, and otherwise 1. The fields are taken
 * from `setting`, which may be a lane's own. A scaled field is converted for the thickness of `film`, and may
 * be negative. */
double film_wall_strength(const struct film *film, const double setting[SETTING_COUNT], struct link link);

/* Like film_wall_strength(), for the `upper` wall or the lower one. */
double film_side_strength(const struct film *film, const double setting[SETTING_COUNT], bool upper);

#endif
