/* The transfer matrix from layer to layer, for small cross-sections.
 *
 * The three crossover layers form a ring, and so does a periodic film. The ring is cut by fixing the spins of
 * layer k0 - 1, and summing over them last: one state for each class that shifts and mirrors make alike.
 * Below k0 = 1 that layer has one state: the wall, or zeros. */
#include "sample/exact/slice.h"

#include "base/memory.h"
#include "lattice/pattern.h"

#include <math.h>
#include <stdlib.h>

struct layer_transfer {
    struct slice slice;
    struct weights layer, loose; /* of the bonds inside a plain layer, and inside layer k0 */
    struct weights scratch;
    int *overlap;
};

static struct terms layer_terms(const struct problem *problem, int z, const int *spins)
{
    const int Lx = problem->film->system.Lx;
    const int area = (int)system_area(&problem->film->system);
    int products = 0;
    for (int i = 0; i < area; i++)
        products += spins[i] * (spins[i - i % Lx + (i + 1) % Lx] + (area > Lx ? spins[(i + Lx) % area] : 0));
    return sum_terms(problem, measure_along(problem->film, z), products);
}

/* Multiplies by the bonds to a layer whose spins are fixed. */
static void couple_to(const struct layer_transfer *solver, struct weights weights, const int *fixed,
                      struct layer_sum bonds)
{
    const struct slice *slice = &solver->slice;
    const struct model *model = slice->problem->film->system.model;
    size_t known = 1;
    const bool is_wall = bonds.link.layer < 1 || bonds.link.layer > slice->problem->film->L;
    const int most = slice->sites * model_largest_spin(model) * (is_wall ? 1 : model_largest_spin(model));
    solver->overlap[0] = most; /* the sum of the products, offset to be an index */
    for (int i = 0; i < slice->sites; i++, known *= (size_t)model->states)
        for (size_t digit = (size_t)model->states; digit-- > 0;)
            for (size_t n = 0; n < known; n++)
                solver->overlap[digit * known + n] = solver->overlap[n] + fixed[i] * model->values[digit];

    double *plain = allocate_scratch(2 * (2 * (size_t)most + 1), sizeof *plain);
    double *measured = plain + 2 * most + 1;
    for (int k = 0; k <= 2 * most; k++) {
        plain[k] = exp(sum_terms(slice->problem, bonds, k - 2 * most).exponent);
        measured[k] = plain[k] * sum_terms(slice->problem, bonds, k - most).measured;
    }
    for (size_t n = 0; n < slice->states; n++) {
        solver->scratch.plain[n] = plain[solver->overlap[n]];
        solver->scratch.measured[n] = measured[solver->overlap[n]];
    }
    free(plain);
    weights_multiply(slice, weights, solver->scratch);
}

/* Moves on to a further layer. Returns the logarithm of the factor by which the weights were scaled down. */
static double step(const struct layer_transfer *solver, struct weights weights, enum bond bond)
{
    weights_transfer(&solver->slice, weights, inner_link(bond));
    weights_multiply(&solver->slice, weights, solver->layer);
    double largest = 0;
    for (size_t n = 0; n < solver->slice.states; n++)
        largest = weights.plain[n] > largest ? weights.plain[n] : largest;
    if (largest < 1e-300)
        return 0;
    for (size_t n = 0; n < solver->slice.states; n++) {
        weights.plain[n] *= 1 / largest;
        weights.measured[n] *= 1 / largest;
    }
    return log(largest);
}

static void wall_spins(const struct film *film, int wall, int spins[SLICE_SITE_LIMIT])
{
    for (int i = 0; i < SLICE_SITE_LIMIT; i++)
        spins[i] = pattern_wall_spin(film, wall, i % film->system.Lx, 1);
}

/* The weights of all that lies beyond a layer, `depth` layers from a surface. `wall` is the layer beyond
 * that. */
static struct weights beyond(const struct layer_transfer *solver, int wall, int depth)
{
    const struct weights weights = weights_inside(&solver->slice, layer_terms, wall > 0 ? wall - 1 : 1, 1);
    int spins[SLICE_SITE_LIMIT];
    wall_spins(solver->slice.problem->film, wall, spins);
    couple_to(solver, weights, spins, (struct layer_sum){SUM_LINK, 1, {wall, BOND_FULL}});
    for (int i = 0; i < depth; i++)
        step(solver, weights, BOND_FULL);
    return weights;
}

/* The size of the class of `state`, or 0 if a higher state stands for it. */
static int class_size(const struct slice *slice, size_t state)
{
    const struct system *system = &slice->problem->film->system;
    const size_t q = (size_t)system->model->states;
    size_t digits[SLICE_SITE_LIMIT] = {0};
    for (size_t i = 0, rest = state; i < (size_t)slice->sites; i++, rest /= q)
        digits[i] = rest % q;
    if (pattern_stripe_width(slice->problem->film) > 0) /* stripes break most of the symmetries */
        return 1;
    int fixing = 1; /* the identity, symmetry 0 */
    for (int symmetry = 1; symmetry < 4 * slice->sites; symmetry++) {
        const int shift = symmetry / 4;
        size_t image = 0;
        for (int i = slice->sites - 1; i >= 0; i--) {
            const int x = (symmetry & 1 ? system->Lx - i % system->Lx : i) + shift;
            const int y = (symmetry & 2 ? system->Ly - i / system->Lx : i / system->Lx) + shift / system->Lx;
            image = image * q + digits[y % system->Ly * system->Lx + x % system->Lx];
        }
        if (image > state)
            return 0;
        fixing += image == state;
    }
    return 4 * slice->sites / fixing;
}

double solve_across(const struct problem *problem)
{
    const struct film *film = problem->film;
    const struct boundary *bc = film->system.bc;
    struct layer_transfer solver = {.slice = slice_create(problem, (int)system_area(&film->system))};
    const struct slice *slice = &solver.slice;
    solver.layer = weights_inside(slice, layer_terms, film->k0 == 2 ? 3 : 2, 1);
    solver.loose = weights_inside(slice, layer_terms, film->k0, 1);
    solver.scratch = weights_create(slice);
    solver.overlap = allocate(slice->states, sizeof *solver.overlap);
    const bool outermost = film->k0 == 1;
    const struct weights below =
        outermost ? weights_create(slice) : beyond(&solver, 0, bc->periodic ? 0 : film->k0 - 2);
    const struct weights above = beyond(&solver, film->L + 1, bc->periodic ? 0 : film->L - film->k0 - 1);
    const struct weights ring = weights_create(slice);

    double total = 0;
    double measured = 0;
    double reference = (double)NAN; /* the scale of the first state, all spins up */
    for (size_t state = outermost ? 1 : slice->states; state-- > 0;) {
        const int count = class_size(slice, state);
        int fixed[SLICE_SITE_LIMIT];
        if (count == 0)
            continue;
        if (outermost)
            wall_spins(film, 0, fixed);
        else
            slice_spins(slice, state, fixed);
        weights_reset(slice, ring);
        couple_to(&solver, ring, fixed, inner_link(BOND_WEAK));
        weights_multiply(slice, ring, solver.loose);
        weights_transfer(slice, ring, inner_link(BOND_WEAK));
        couple_to(&solver, ring, fixed, inner_link(BOND_BRIDGE));
        weights_multiply(slice, ring, above);

        double scale = 0;
        for (int z = film->k0 + 1; bc->periodic && z < film->L + film->k0 - 1;
             z++) /* round to k0 - 1 again */
            scale += step(&solver, ring, z == film->L && bc->antiperiodic ? BOND_SEAM : BOND_FULL);
        reference = isnan(reference) ? scale : reference;
        const double factor = count * exp(scale - reference);
        if (bc->periodic) {
            total += factor * ring.plain[state];
            measured += factor * ring.measured[state];
        }
        for (size_t n = 0; !bc->periodic && n < slice->states; n++) {
            total += factor * below.plain[state] * ring.plain[n];
            measured +=
                factor * (below.plain[state] * ring.measured[n] + below.measured[state] * ring.plain[n]);
        }
    }
    weights_free(ring);
    weights_free(above);
    weights_free(below);
    weights_free(solver.scratch);
    weights_free(solver.layer);
    weights_free(solver.loose);
    free(solver.overlap);
    return total > 1e-250 ? measured / total / slice->sites : (double)NAN;
}
