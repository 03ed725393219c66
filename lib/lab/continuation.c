#include "lab/continuation.h"

#include "base/memory.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>
#include <string.h>

static const double ZETA_3 = 1.2020569031595943;

/* xi above Tc over xi as far below, in the Ising class. */
static const double XI_RATIO = 1.896;

/* An interface feels each wall from half the thickness, and its capillary waves weaken that decay by the
 * factor 1 + w/2, with w about 0.8 (Parry and Evans 1990). */
static const double CAPILLARY = 0.8;

/* The size of the next order in 1/(k u); and the k u from which on a tail may replace data. */
static const double NEXT_ORDER = 2;
static const double ASYMPTOTIC = 6;

struct tail {
    double power, mass;
    double least_mass; /* that it might have instead */
    double plateau;
};

static int goldstone_modes(const struct curve_kind *kind)
{
    static const char *const classes[] = {"xy", "heisenberg", "o4"};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (!strcmp(kind->universality, classes[i]))
            return (int)i + 1;
    return 0;
}

/* A curve that does not say what it is counts as one of a mixture between walls. */
static struct tail tail_of(const struct curve_kind *kind, bool cold)
{
    const bool periodic = !strcmp(kind->bc, "periodic");
    const bool free_surface = !strcmp(kind->bc, "free") || !strcmp(kind->bc, "+o");
    if (!cold) /* a free surface keeps the symmetry, and exchanges only pairs */
        return (struct tail){periodic || free_surface ? 2 : 3, free_surface ? 2 : 1, free_surface ? 2 : 1};
    if (goldstone_modes(kind)) {
        const double like = -goldstone_modes(kind) * ZETA_3 / (8 * M_PI);
        if (!strcmp(kind->bc, "+-"))
            return (struct tail){1, .plateau = like};
        return (struct tail){-1, .plateau = periodic                  ? 8 * like
                                            : !strcmp(kind->bc, "+o") ? -0.75 * like
                                                                      : like};
    }
    if (periodic || free_surface || !strcmp(kind->bc, "++"))
        return (struct tail){periodic ? 2 : 3, XI_RATIO, XI_RATIO};
    return (struct tail){3, XI_RATIO / (2 + CAPILLARY), XI_RATIO / (2 + 2 * CAPILLARY)};
}

static struct theta tail_from(const struct curve_point *edge, const struct curve_kind *kind, double nu,
                              double x)
{
    const struct tail tail = tail_of(kind, x < 0);
    const double from = pow(fabs(edge->x), nu);
    const double u = pow(fabs(x), nu);
    const double decay = exp(tail.power * log(u / from) - tail.mass * (u - from));
    const double slowest = exp(tail.power * log(u / from) - tail.least_mass * (u - from));
    const double size = hypot(edge->theta - tail.plateau, hypot(edge->error, edge->systematic));
    /* The approach to a plateau may as well be over already. */
    const double form = tail.power > 0
                            ? fmin(1, NEXT_ORDER * (1 / from - 1 / u) / (tail.mass > 0 ? tail.mass : 1))
                            : 1 - decay;
    const double guessed = size * (form * decay + slowest - decay);
    return (struct theta){{tail.plateau + (edge->theta - tail.plateau) * decay, edge->error * decay,
                           hypot(edge->systematic * decay, guessed), guessed}};
}

static struct theta theta_of(const struct curve_point *point)
{
    return (struct theta){{point->theta, point->error, point->systematic}};
}

/* Steffen's spline does not overshoot, so scattered points do no harm. */
struct continuation continuation_create(const struct curve_table *curve, double nu)
{
    struct continuation result = {curve, nu};
    double *x = allocate(curve->count, sizeof *x);
    double *y = allocate(curve->count, sizeof *y);
    for (int part = 0; part < THETA_GUESSED && curve->count > 1; part++) {
        for (size_t i = 0; i < curve->count; i++) {
            x[i] = curve->points[i].x;
            y[i] = theta_of(&curve->points[i]).part[part];
        }
        result.spline[part] =
            gsl_spline_alloc(curve->count > 2 ? gsl_interp_steffen : gsl_interp_linear, curve->count);
        gsl_spline_init(result.spline[part], x, y, curve->count);
        if (part == THETA_VALUE && curve->count > 2) {
            result.rival = gsl_spline_alloc(gsl_interp_cspline, curve->count);
            gsl_spline_init(result.rival, x, y, curve->count);
        }
    }
    free(x);
    free(y);
    return result;
}

void continuation_free(struct continuation *continuation)
{
    for (int part = 0; part < THETA_GUESSED; part++)
        gsl_spline_free(continuation->spline[part]);
    gsl_spline_free(continuation->rival);
}

double theta_systematic(const struct theta *theta)
{
    return hypot(theta->part[THETA_SYSTEMATIC], theta->part[THETA_COARSE]);
}

bool continuation_grows(const struct continuation *continuation, double x)
{
    const struct tail tail = tail_of(&continuation->curve->kind, x < 0);
    return tail.mass == 0 && tail.power > 0;
}

struct theta continuation_at(const struct continuation *continuation, double x)
{
    const struct curve_table *curve = continuation->curve;
    const struct curve_point *first = curve->points;
    const struct curve_point *last = first + curve->count - 1;
    if (x < first->x || x > last->x) {
        const struct curve_point *edge = x < first->x ? first : last;
        if (edge->x * x > 0 && fabs(x) > fabs(edge->x))
            return tail_from(edge, &curve->kind, continuation->nu, fmax(fmin(x, 1e100), -1e100));
        return (struct theta){{(double)NAN, (double)NAN, (double)NAN, (double)NAN, (double)NAN}};
    }
    struct theta theta = theta_of(first);
    for (int part = 0; part < THETA_GUESSED && curve->count > 1; part++)
        theta.part[part] = gsl_spline_eval(continuation->spline[part], x, NULL);
    /* Two splines that both miss a feature still share some of their error. */
    if (continuation->rival)
        theta.part[THETA_COARSE] =
            2 * fabs(gsl_spline_eval(continuation->rival, x, NULL) - theta.part[THETA_VALUE]);
    return theta;
}

/* The point from which on the tail is most precise at the table's end. */
static size_t best_edge(const struct curve_table *curve, bool cold)
{
    const size_t end = cold ? 0 : curve->count - 1;
    const double x = curve->points[end].x;
    size_t best = end;
    double least = hypot(curve->points[end].error, curve->points[end].systematic);
    for (size_t i = 0; i < curve->count; i++) {
        const struct curve_point *point = &curve->points[i];
        if ((point->x < 0) != cold ||
            tail_of(&curve->kind, cold).least_mass * pow(fabs(point->x), curve->kind.nu) < ASYMPTOTIC)
            continue;
        const struct theta there = tail_from(point, &curve->kind, curve->kind.nu, x);
        const double error = hypot(there.part[THETA_ERROR], there.part[THETA_SYSTEMATIC]);
        best = error < least ? i : best;
        least = fmin(least, error);
    }
    return best;
}

void continuation_trim(struct curve_table *curve)
{
    const size_t first = best_edge(curve, true);
    curve->count = best_edge(curve, false) + 1 - first;
    memmove(curve->points, curve->points + first, curve->count * sizeof *curve->points);
}
