#include "constants/profiles.h"

#include "base/memory.h"
#include "constants/special.h"
#include "lattice/scaling.h"
#include "numerics/regression/functional.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

/* What is read from a film's profile. At Tc it is a power of the thickness: m in the middle between like
 * walls, the gradient of m there between opposite walls, or m at an open surface. Above Tc it is the
 * correlation length, from the decay of m. */
enum profile_series { SERIES_MIDDLE, SERIES_GRADIENT, SERIES_SURFACE, SERIES_DECAY, SERIES };

/* The parameters of the fit at Tc, which end with the logarithm of an amplitude and four corrections for each
 * series; and those of the fit above Tc. */
enum { WALL, WALL_AND_OPEN, EXPONENT_SHIFT, AMPLITUDES, PER_SERIES = 5 };
enum { LOG_XI0, G_TAU, G_TAU_SQUARED, LEADING, LATTICE, BULK_PARAMETERS };

enum { LEAST_SIZES = 3 };

static const double UNKNOWN = 100, UNKNOWN_LENGTH = 10; /* as the widths of priors */

/* The widths of the corrections' priors. A correction of order p is expected to be this large, times (2/l)^p
 * at Tc, with l the effective thickness, or times xi^-p above Tc. The leading one has p = omega. ANISOTROPY
 * is for the lattice's correction in xi^-2. */
static const double IMPROVED_LEADING = 0.02, UNIMPROVED_LEADING = 1, HIGHER = 0.5, ANISOTROPY = 0.02;

/* In correlation lengths: how far from the wall the decay is taken to be exponential, and over what distance
 * it is measured. */
static const double ASYMPTOTIC = 3, BASELINE = 1.5;
static const double HOTTEST = 0.35; /* the largest tau that is used */

/* The data of the fits: for each film, the logarithm of the quantity that enum profile_series names. */
struct points {
    struct observation *values;
    struct point {
        enum profile_series series;
        double size; /* L; or tau, for the decay */
    } * items;
    size_t count;
    const struct universality *universality;
    double nu, leading;
    struct records surfaces; /* the last rows of the profiles that tell of the special transition */
};

/* The mean of m in layer `z` and `sign` times m in the mirror layer L + 1 - z. */
static struct estimate folded(struct records film, int z, double sign)
{
    struct combination sum = {0};
    combination_add(&sum, 0.5, &film.items[z - 1].estimate);
    combination_add(&sum, 0.5 * sign, &film.items[film.items->L - z].estimate);
    return combination_result(&sum);
}

static struct estimate logarithm(struct estimate estimate)
{
    struct estimate result = estimate_scale(1 / estimate.value, &estimate);
    result.value = log(estimate.value);
    return result;
}

/* Returns the logarithm of the correlation length, or NAN if the film is too thin. Far from the walls m is a
 * cosh about the middle. Its decay rate is found by iteration, which also moves the two layers that are
 * compared. The next term in m is smaller by exp(-2 z/xi), and counts as an error. The length is defined as
 * on a lattice, xi = 1/(2 sinh(rate/2)). */
static struct estimate decay_length(struct records film)
{
    const int L = film.items->L;
    const double middle = (L + 1) / 2.0;
    double rate = log(folded(film, 2, 1).value / folded(film, 3, 1).value);
    struct estimate ratio = {(double)NAN};
    int near = 0;
    int far = 0;
    for (int round = 0; round < 30; round++) {
        if (round < 10) { /* then the layers stay, so that the iteration cannot cycle */
            if (!(rate > 0 && ASYMPTOTIC / rate + 1 <= L / 2.0))
                return (struct estimate){(double)NAN};
            near = (int)fmax(2, nearbyint(ASYMPTOTIC / rate));
            far = (int)fmin(near + ceil(BASELINE / rate), floor(L / 2.0));
        }
        const struct estimate logs[2] = {logarithm(folded(film, near, 1)), logarithm(folded(film, far, 1))};
        ratio = estimate_difference(&logs[0], &logs[1]);
        rate =
            (ratio.value - log1p(exp(-2 * rate * (middle - near))) + log1p(exp(-2 * rate * (middle - far)))) /
            (far - near);
    }
    const double slope =
        (middle - near) * tanh(rate * (middle - near)) - (middle - far) * tanh(rate * (middle - far));
    return (struct estimate){-log(2 * sinh(rate / 2)),
                             hypot(ratio.error, exp(-2 * rate * near)) / (slope * 2 * tanh(rate / 2)),
                             ratio.flags};
}

static bool add_film(struct records film, struct points *points, struct report *report)
{
    const struct system *system = &film.items->system;
    const int L = film.items->L;
    const double tau = scaling_tau(system, film.items->beta);
    if (film.count != (size_t)L || film.items->z != 1 || L < 4)
        return FAIL(report, "%s: a profile needs one row for each layer, and four layers at least",
                    record_describe(film.items).text);
    const bool usual = system->bc->lower && !system_has_fields(system) && system_dimension(system) == 3;
    const bool critical = fabs(tau) < 1e-9;
    const enum profile_series series = !critical                            ? SERIES_DECAY
                                       : !system->bc->upper                 ? SERIES_SURFACE
                                       : boundary_has_interface(system->bc) ? SERIES_GRADIENT
                                                                            : SERIES_MIDDLE;
    const struct record *surface = &film.items[L - 1];
    if (critical && system->bc->lower && system->setting[SETTING_JS] > 1 &&
        !system_has_wall_settings(system) && system->setting[SETTING_H] == 0 &&
        system_dimension(system) == 3 && points->universality->y_Js > 0 &&
        surface->estimate.value > 5 * surface->estimate.error && surface->estimate.error > 0) {
        records_append(&points->surfaces, surface);
        return true;
    }
    struct estimate value = {(double)NAN};
    if (usual && series == SERIES_SURFACE)
        value = logarithm(film.items[L - 1].estimate);
    else if (usual && critical && L % 2 == 0)
        value = logarithm(folded(film, L / 2, series == SERIES_MIDDLE ? 1 : -1));
    else if (usual && !critical && tau > 0 && tau < HOTTEST && system->bc->upper == system->bc->lower)
        value = decay_length(film);
    if (!(isfinite(value.value) && value.error > 0 && value.error < 0.2)) {
        report_warning(report, "%s: this profile tells nothing of the constants, and is left out",
                       record_describe(film.items).text);
        return true;
    }
    points->values = grow(points->values, points->count, sizeof *points->values);
    points->items = grow(points->items, points->count, sizeof *points->items);
    points->values[points->count] = (struct observation){{value.value, value.error, value.flags}};
    points->items[points->count++] = (struct point){series, critical ? L : tau};
    return true;
}

static double predict_critical(const void *context, size_t index, const struct values *values,
                               struct design *design)
{
    (void)design;
    const double *p = values->parameters;
    const struct points *points = context;
    const struct point point = points->items[index];
    const double *own = p + AMPLITUDES + (size_t)point.series * PER_SERIES;
    const bool surface = point.series == SERIES_SURFACE;
    const double l = point.size + (surface ? p[WALL_AND_OPEN] : 2 * p[WALL]);
    const double exponent = surface ? 2 - points->universality->y_h1 + p[EXPONENT_SHIFT]
                                    : 3 - points->universality->y_h + (point.series == SERIES_GRADIENT);
    return own[0] - exponent * log(l) + own[1] * pow(2 / l, points->universality->omega) +
           own[2] * gsl_pow_2(2 / l) + own[3] * gsl_pow_3(2 / l) + own[4] * gsl_pow_4(2 / l);
}

static double predict_hot(const void *context, size_t index, const struct values *values,
                          struct design *design)
{
    (void)design;
    const double *p = values->parameters;
    const struct points *points = context;
    const double tau = points->items[index].size;
    const double log_xi = p[LOG_XI0] - points->nu * (log(tau) + tau * (p[G_TAU] + tau * p[G_TAU_SQUARED]));
    return log_xi + p[LEADING] * exp(-points->universality->omega * log_xi) + p[LATTICE] * exp(-2 * log_xi);
}

/* A fit holds pointers into itself, so it must not be copied or moved. */
struct profile_fit {
    struct points points;
    struct regression regression;
    struct posterior posterior;
};

static void set_priors(struct profile_fit *fit, bool hot)
{
    const struct points *points = &fit->points;
    struct regression *regression = &fit->regression;
    *regression = hot ? (struct regression){.parameters = BULK_PARAMETERS,
                                            .parameter = {{-1, UNKNOWN},
                                                          {0, UNKNOWN},
                                                          {0, 1},
                                                          {0, points->leading},
                                                          {0, ANISOTROPY}},
                                            .predict = predict_hot}
                      : (struct regression){.parameters = AMPLITUDES + SERIES_DECAY * PER_SERIES,
                                            .parameter = {{1, UNKNOWN_LENGTH},
                                                          {1.5, UNKNOWN_LENGTH},
                                                          {0, points->universality->y_h1_error}},
                                            .predict = predict_critical};
    for (size_t k = AMPLITUDES; !hot && k < regression->parameters; k++)
        regression->parameter[k].width = (const double[PER_SERIES]){UNKNOWN, points->leading, HIGHER, HIGHER,
                                                                    HIGHER}[(k - AMPLITUDES) % PER_SERIES];
    regression->observations = points->values;
    regression->count = points->count;
    regression->hypers = HYPER_OWN;
    regression->context = points;
}

/* Fits the points above Tc if `hot`, and else those at Tc. If `trimmed`, it leaves out those of the hottest
 * temperature or the thinnest film. Returns a bit for each series that has enough points, or 0 if the
 * fit fails. */
static unsigned fit_points(const struct points *all, bool hot, bool trimmed, struct profile_fit *fit)
{
    double extreme = hot ? 0 : HUGE_VAL;
    for (size_t i = 0; i < all->count; i++)
        extreme = (all->items[i].series == SERIES_DECAY) == hot
                      ? (hot ? fmax : fmin)(extreme, all->items[i].size)
                      : extreme;
    struct points points = *all;
    points.values = allocate(all->count + 1, sizeof *points.values);
    points.items = allocate(all->count + 1, sizeof *points.items);
    points.count = 0;
    size_t sizes[SERIES] = {0};
    unsigned enough = 0;
    for (size_t i = 0; i < all->count; i++)
        if ((all->items[i].series == SERIES_DECAY) == hot && !(trimmed && all->items[i].size == extreme)) {
            enough |= (unsigned)(++sizes[all->items[i].series] + trimmed >= LEAST_SIZES)
                      << all->items[i].series;
            points.values[points.count] = all->values[i];
            points.items[points.count++] = all->items[i];
        }
    *fit = (struct profile_fit){points};
    set_priors(fit, hot);
    return enough && posterior_find(&fit->regression, NULL, &fit->posterior, &(struct report){0}) ? enough
                                                                                                  : 0;
}

static void profile_fit_free(struct profile_fit *fit)
{
    posterior_free(&fit->posterior);
    free(fit->points.values);
    free(fit->points.items);
}

/* Returns `of_a` times parameter `a` plus `of_b` times parameter `b`, from the whole fit `fits`[0]. The shift
 * in the trimmed fit `fits`[1] is added to the systematic error. */
static struct result read_off(const struct profile_fit fits[2], size_t a, double of_a, size_t b, double of_b)
{
    const double *whole = fits[0].posterior.mean;
    const double *trimmed = fits[1].posterior.mean;
    struct functional sum = {of_a * whole[a] + of_b * whole[b]};
    sum.gradient[a] += of_a;
    sum.gradient[b] += of_b;
    struct result result = functional_result(sum, &fits->posterior);
    result.systematic = hypot(result.systematic, of_a * trimmed[a] + of_b * trimmed[b] - sum.value);
    return result;
}

static void fit_constants(const struct points *points, struct result constants[CONSTANTS],
                          const struct report *report)
{
    for (int hot = 0; hot < 2; hot++) {
        struct profile_fit fits[2];
        const struct posterior *whole = &fits->posterior;
        const unsigned series =
            fit_points(points, hot, false, &fits[0]) & fit_points(points, hot, true, &fits[1]);
        const bool wall = series & (1U << SERIES_MIDDLE | 1U << SERIES_GRADIENT);
        if (wall)
            constants[CONSTANT_WALL] = read_off(fits, WALL, 1, WALL, 0);
        if (series >> SERIES_SURFACE & 1)
            constants[CONSTANT_WALL_AND_OPEN] = read_off(fits, WALL_AND_OPEN, 1, WALL, 0);
        if (wall && series >> SERIES_SURFACE & 1)
            constants[CONSTANT_OPEN] = read_off(fits, WALL_AND_OPEN, 1, WALL, -1);
        if (series >> SERIES_DECAY & 1) {
            constants[CONSTANT_G_TAU] = read_off(fits, G_TAU, 1, G_TAU, 0);
            constants[CONSTANT_XI0] = read_off(fits, LOG_XI0, exp(whole->mean[LOG_XI0]), LOG_XI0, 0);
            constants[CONSTANT_XI0].value = exp(whole->mean[LOG_XI0]);
        }
        if (series && whole->chi2 > whole->freedom + 3 * sqrt(2 * fmax(whole->freedom, 1)))
            report_warning(report,
                           "%s Tc, chi2 is %.3g for %.0f degrees of freedom; the errors are widened for it",
                           hot ? "above" : "at", whole->chi2, whole->freedom);
        profile_fit_free(&fits[0]);
        profile_fit_free(&fits[1]);
    }
    for (size_t i = 0; i < points->count; i++)
        for (enum constant k = 0; k <= CONSTANT_G_TAU; k++)
            constants[k].flags |= (k >= CONSTANT_XI0) == (points->items[i].series == SERIES_DECAY)
                                      ? points->values[i].estimate.flags
                                      : 0;
}

bool constants_measure(const struct records *profiles, const struct universality *universality,
                       struct result constants[CONSTANTS], struct report *report)
{
    const struct record *first = profiles->items;
    struct points points = {.universality = universality ? universality : first->system.model->universality,
                            .nu = scaling_constants(&first->system).nu,
                            .leading =
                                system_is_improved(&first->system) ? IMPROVED_LEADING : UNIMPROVED_LEADING};
    bool ok = scaling_check(&first->system, false, report);
    if (ok && first->system.model->universality && points.universality != first->system.model->universality)
        ok = FAIL(report, "%s: this model is in the class %s, which --class contradicts",
                  record_describe(first).text, first->system.model->universality->name);
    if (ok && !(points.universality && points.universality->y_h > 0))
        ok = FAIL(report,
                  "%s: the exponents of the ising and xy classes are known here, and no others; --class says "
                  "if the model is in one of them",
                  record_describe(first).text);
    struct records film;
    for (size_t i = 0; ok && i < profiles->count; i += film.count) {
        film = records_group(profiles, i, record_by_beta);
        ok = system_same_bulk(&film.items->system, &first->system)
                 ? add_film(film, &points, report)
                 : FAIL(report, "%s and %s are different models", record_describe(first).text,
                        record_describe(film.items).text);
    }
    if (ok)
        fit_constants(&points, constants, report);
    if (ok && points.surfaces.count > 0)
        special_locate(&points.surfaces, points.universality, points.leading, constants, report);
    records_free(&points.surfaces);
    free(points.values);
    free(points.items);
    return ok;
}
