#include "analysis/derjaguin.h"

#include "base/memory.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_spline.h>
#include <math.h>
#include <stdlib.h>

static const double BOLTZMANN = 1.380649e-23; /* J/K, exact in the SI */
static const double NANOMETRE = 1e-9;
static const double FEMTONEWTON = 1e-15;

enum part { THETA, ERROR, SYSTEMATIC, PARTS };

static const double TOLERANCE[PARTS] = {1e-6, 1e-4, 1e-4}; /* relative, of the integrals */

struct interpolation {
    gsl_spline *spline[PARTS]; /* NULL for a curve of one point */
    const struct curve_point *first, *last;
};

struct ring {
    const struct interpolation *curve;
    enum part part;
    double x, nu;
    bool potential;
};

static double part_of(const struct curve_point *point, enum part part)
{
    return part == THETA ? point->theta : part == ERROR ? point->error : point->systematic;
}

/* Steffen's spline does not overshoot, so scattered points do no harm. */
static struct interpolation interpolate(const struct curve_table *curve)
{
    struct interpolation result = {.first = curve->points, .last = curve->points + curve->count - 1};
    double *x = allocate(curve->count, sizeof *x);
    double *y = allocate(curve->count, sizeof *y);
    for (enum part part = 0; part < PARTS && curve->count > 1; part++) {
        for (size_t i = 0; i < curve->count; i++) {
            x[i] = curve->points[i].x;
            y[i] = part_of(&curve->points[i], part);
        }
        result.spline[part] =
            gsl_spline_alloc(curve->count > 2 ? gsl_interp_steffen : gsl_interp_linear, curve->count);
        gsl_spline_init(result.spline[part], x, y, curve->count);
    }
    free(x);
    free(y);
    return result;
}

static double value_at(const struct interpolation *curve, enum part part, double x)
{
    if (!curve->spline[part])
        return part_of(curve->first, part);
    return gsl_spline_eval(curve->spline[part], fmin(fmax(x, curve->first->x), curve->last->x), NULL);
}

static double ring_term(double s, void *context)
{
    const struct ring *ring = context;
    const double x = ring->x == 0 ? 0 : ring->x * pow(s, -1 / ring->nu);
    return (ring->potential ? 1 - s : s) * value_at(ring->curve, ring->part, x);
}

/* Rings with s below `end` lie beyond the curve. They count as 0, and may be as large as its last point. */
static struct measurement sum_rings(struct ring ring, double unit, double *cut_off)
{
    const struct curve_point *edge = ring.x > 0 ? ring.curve->last : ring.curve->first;
    const double end = ring.x == 0 ? 0 : pow(ring.x / edge->x, ring.nu);
    gsl_integration_cquad_workspace *workspace = gsl_integration_cquad_workspace_alloc(200);
    double sums[PARTS] = {0};
    for (ring.part = 0; ring.part < PARTS && end < 1; ring.part++)
        gsl_integration_cquad(&(gsl_function){ring_term, &ring}, end, 1, 1e-14, TOLERANCE[ring.part],
                              workspace, &sums[ring.part], NULL, NULL);
    gsl_integration_cquad_workspace_free(workspace);
    *cut_off = unit * fabs(edge->theta) * (ring.potential ? end - end * end / 2 : end * end / 2);
    return (struct measurement){unit * sums[THETA], unit * sums[ERROR], unit * sums[SYSTEMATIC] + *cut_off};
}

void derjaguin_evaluate(const struct curve_table *curve, const struct fluid *fluid, double radius,
                        struct interaction *interactions, size_t count)
{
    struct interpolation theta = interpolate(curve);
    const double kT = BOLTZMANN * fluid->temperature;
    for (struct interaction *at = interactions; at < interactions + count; at++) {
        const double metres = at->distance * NANOMETRE;
        at->x = fluid->tau * pow(at->distance / fluid->xi0, 1 / fluid->nu);
        at->pressure = at->force = at->potential =
            (struct measurement){(double)NAN, (double)NAN, (double)NAN};
        if (!(at->x >= theta.first->x && at->x <= theta.last->x))
            continue;
        const double pascals = kT / (metres * metres * metres);
        at->pressure = (struct measurement){pascals * value_at(&theta, THETA, at->x),
                                            pascals * value_at(&theta, ERROR, at->x),
                                            pascals * value_at(&theta, SYSTEMATIC, at->x)};
        if (radius == 0)
            continue;
        const double rings = 2 * M_PI * radius / at->distance;
        at->force = sum_rings((struct ring){&theta, THETA, at->x, fluid->nu, false},
                              rings * kT / metres / FEMTONEWTON, &at->cut_off);
        at->potential = sum_rings((struct ring){&theta, THETA, at->x, fluid->nu, true}, rings, &at->cut_off);
    }
    for (enum part part = 0; part < PARTS; part++)
        gsl_spline_free(theta.spline[part]);
}
