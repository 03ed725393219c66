#include "plan/candidates.h"

#include "base/memory.h"
#include "base/number.h"
#include "collapse/best/priors.h"
#include "lattice/pattern.h"
#include "lattice/scaling.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>

/* WINDOW is the number of neighbouring temperatures in a candidate that has only some of them. */
enum { WINDOW = 8, STRIP_ASPECT = 16 };

/* The stress is normalised with its thicker film as the bulk. That film's width is an error of all the pair's
 * rows, which no sampling shrinks: 1% at a width of 6 L, and 0.2% at this one. */
enum { STRESS_ASPECT = 8 };

static const int THICKNESSES[] = {4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48};

/* The widths, in units of L. The best ansatz has only the first order in the aspect ratio, so films with long
 * correlations along them must be wider, and take the second row. A strip takes the first row, times
 * STRIP_ASPECT. */
static const int ASPECTS[2][4] = {{3, 4, 6, 9}, {6, 9, 12, 16}};

/* Beyond these values of tau a thin film is far from critical. */
static const double COLDEST = -0.3, HOTTEST = 0.6;

/* The nu of a model of which nothing is known. It decides only which temperatures thin films skip. */
static const double USUAL_NU = 0.65;

/* The stress is normalised from its own rows, whose statistical error must be no more than this. */
static const double STRESS_NOISE = 0.05;

double candidate_round(double y)
{
    return round(y * (1 / Y_STEP)) / (1 / Y_STEP) + 0;
}

double candidate_y(const struct record *row)
{
    return candidate_round(scaling_y(&row->system, row->L, row->beta));
}

bool candidate_is_near_tc(const struct system *system, int L, double y)
{
    const double nu = scaling_constants(system).nu;
    const double tau = y / pow(scaling_thickness(L), 1 / (isnan(nu) ? USUAL_NU : nu));
    return tau > COLDEST && tau < HOTTEST;
}

int candidate_thickness(int L, const struct list *rhos)
{
    for (int raised = L; raised <= THICKNESSES[COUNT_OF(THICKNESSES) - 1]; raised++) {
        bool suits = true;
        for (size_t i = 0; i < rhos->count; i++)
            suits &= rhos->values[i] == 0 || film_width_at(raised, rhos->values[i]) >= 3;
        if (suits)
            return raised;
    }
    return rhos->values[0] == 0 ? L : 0;
}

int candidate_width(const struct system *system, int L, int aspect, enum measure measure)
{
    if (setting_in_use(system, SETTING_RHO))
        return film_width_at(L, system->setting[SETTING_RHO]);
    aspect = measure == MEASURE_STRESS && aspect < STRESS_ASPECT ? STRESS_ASPECT : aspect;
    return L * aspect * (system_dimension(system) == 2 ? STRIP_ASPECT : 1);
}

bool candidate_suits(struct film *film)
{
    const double width = pattern_stripe_width(film);
    if (width != floor(width) || film->system.Lx < 3)
        return false;
    if (setting_in_use(&film->system, SETTING_RHO))
        return width == 0 || film->system.Lx % (2 * (int)width) == 0;
    if (width > 0)
        film->system.Lx = (int)(4 * width * ceil(film->system.Lx / (4 * width)));
    return true;
}

/* Writes to `y` the different y of the forces, rising, and thinned out if they are too many. If they enclose
 * Tc, the nearest is moved to y = 0. Returns how many. */
static size_t find_temperatures(const struct records *forces, double y[CANDIDATE_TEMPERATURES])
{
    double *all = allocate(forces->count, sizeof *all);
    for (size_t i = 0; i < forces->count; i++)
        all[i] = candidate_y(&forces->items[i]);
    gsl_sort(all, 1, forces->count);
    size_t distinct = 1;
    for (size_t i = 1; i < forces->count; i++)
        if (all[i] > all[distinct - 1])
            all[distinct++] = all[i];
    const size_t count = distinct < CANDIDATE_TEMPERATURES ? distinct : CANDIDATE_TEMPERATURES;
    size_t nearest = 0;
    for (size_t k = 0; k < count; k++) {
        y[k] = all[count > 1 ? k * (distinct - 1) / (count - 1) : 0];
        nearest = fabs(y[k]) < fabs(y[nearest]) ? k : nearest;
    }
    y[nearest] = y[0] < 0 && y[count - 1] > 0 ? 0 : y[nearest];
    free(all);
    return count;
}

static void add_candidate(struct candidates *candidates, size_t first, size_t count,
                          const struct pricing *pricing)
{
    const struct record *row = &candidates->rows.items[first];
    struct price price = cost_price(&row->system, row->L, count, pricing);
    for (size_t i = first; pricing->measure == MEASURE_STRESS && i < first + count; i++)
        price.least_sweeps =
            fmax(price.least_sweeps, candidates->variances[i] / (price.copies * STRESS_NOISE * STRESS_NOISE));
    if (!price_fits(price, pricing))
        return;
    candidates->items = grow(candidates->items, candidates->count, sizeof *candidates->items);
    candidates->items[candidates->count++] = (struct candidate){first, count, price};
}

/* Adds the rows and the candidates of the pair in `row`, at the temperatures `y`. A run for the stress must
 * have all the temperatures, which its normalisation needs. */
static void add_pair(struct candidates *candidates, const struct records *forces, struct record row,
                     const struct list *y, const struct pricing *pricing)
{
    const size_t first = candidates->rows.count;
    const bool divisible = pricing->measure != MEASURE_STRESS;
    for (size_t k = 0; k < y->count; k++) {
        if (!candidate_is_near_tc(&row.system, row.L, y->values[k]))
            continue;
        row.beta = scaling_beta(&row.system, row.L, y->values[k]);
        candidates->variances =
            grow(candidates->variances, candidates->rows.count, sizeof *candidates->variances);
        candidates->variances[candidates->rows.count] =
            cost_variance(forces, &row.system, row.L, y->values[k]);
        records_append(&candidates->rows, &row);
        if (divisible)
            add_candidate(candidates, candidates->rows.count - 1, 1, pricing);
    }
    for (size_t from = first; divisible && from + WINDOW < candidates->rows.count; from += WINDOW / 2)
        add_candidate(candidates, from, WINDOW, pricing);
    if (candidates->rows.count > first + 1)
        add_candidate(candidates, first, candidates->rows.count - first, pricing);
}

struct candidates candidates_create(const struct records *forces, const struct system *system,
                                    const struct pricing *pricing)
{
    struct candidates candidates = {0};
    double y[CANDIDATE_TEMPERATURES];
    const struct list temperatures = {y, find_temperatures(forces, y)};
    const bool strip = system_dimension(system) == 2;
    const int *aspects = ASPECTS[!strip && boundary_priors_of(system).soft_when_cold];
    double rho = system->setting[SETTING_RHO];
    struct film last = {0};
    for (size_t pair = 0; pair < COUNT_OF(THICKNESSES) * COUNT_OF(*ASPECTS); pair++) {
        struct film film = {
            *system, candidate_thickness(THICKNESSES[pair / COUNT_OF(*ASPECTS)], &(struct list){&rho, 1})};
        film.system.Lx =
            candidate_width(system, film.L, aspects[pair % COUNT_OF(*ASPECTS)], pricing->measure);
        /* Stripes, the stress or a fixed aspect ratio may make two widths the same. */
        if (!candidate_suits(&film) || (film.L == last.L && film.system.Lx == last.system.Lx))
            continue;
        last = film;
        film.system.Ly = strip ? 1 : film.system.Lx;
        add_pair(&candidates, forces,
                 (struct record){film.system, film.L, 2 * film.L,
                                 .thickness = pricing->measure == MEASURE_STRESS ? film.L : 0},
                 &temperatures, pricing);
    }
    return candidates;
}

void candidates_free(struct candidates *candidates)
{
    records_free(&candidates->rows);
    free(candidates->variances);
    free(candidates->items);
}
