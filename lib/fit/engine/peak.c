/* The extremum of a posterior's curve, and how well its place is known. */
#include "fit/engine/functional.h"

#include "stats/climb.h"

#include <gsl/gsl_statistics_double.h>

enum { PEAK_GRID = 200, DRAWS = 4000 };

/* The first or the second difference of the curve around u, over a step h. */
static struct functional difference(const struct posterior *posterior, double u, double h, int order)
{
    struct functional functional = {0};
    functional_add_curve(&functional, posterior, u + h, order == 1 ? 0.5 / h : 1 / (h * h));
    functional_add_curve(&functional, posterior, u - h, order == 1 ? -0.5 / h : 1 / (h * h));
    functional_add_curve(&functional, posterior, u, order == 1 ? 0 : -2 / (h * h));
    return functional;
}

/* The peak moves by the change in the slope over the curvature. Both are taken over about as far as it may
 * move. */
static struct result peak_place(const struct posterior *posterior, double u, double step, double range)
{
    struct result place = {0};
    for (int round = 0; round < 3; round++) {
        const struct functional slope = difference(posterior, u, step, 1);
        const struct functional bend = difference(posterior, u, step, 2);
        place = result_scaled(1 / functional_value(&bend, posterior, posterior->mean),
                              functional_result(slope, posterior));
        step = fmin(fmax(step, sqrt(step * result_total_error(place))), range / 4);
    }
    place.value = u;
    return place;
}

/* In steps of the grid, by a parabola through the highest three values. */
static double highest_place(const struct sparse *grid, const double *coefficients)
{
    double values[PEAK_GRID + 1];
    for (size_t i = 0; i <= PEAK_GRID; i++)
        values[i] = sparse_row_times(grid, i, coefficients);
    const size_t i = gsl_stats_max_index(values, 1, PEAK_GRID + 1);
    if (i == 0 || i == PEAK_GRID)
        return (double)i;
    return (double)i + (values[i + 1] - values[i - 1]) / 2 / (2 * values[i] - values[i + 1] - values[i - 1]);
}

/* A rare draw peaks far away, where the curve is hardly known. It counts as five errors off, as the other
 * draws measure them. */
static double robust_rms(double distances[DRAWS])
{
    const double most = 5.0 / 2 * gsl_stats_select(distances, 1, DRAWS, (size_t)(erf(M_SQRT2) * DRAWS));
    double squares = 0;
    for (int i = 0; i < DRAWS; i++)
        squares += gsl_pow_2(fmin(distances[i], most));
    return sqrt(squares / DRAWS);
}

/* The curvature at the peak is itself uncertain, and knows nothing of a second hump or a shoulder. So this
 * draws whole curves from the posterior, and returns the rms distance of their peaks from that of the mean.
 */
static double drawn_distance(const struct posterior *posterior, double sign, double low, double high)
{
    const double step = (high - low) / PEAK_GRID;
    const struct basis_view view = basis_open(posterior->regression->basis[0]);
    struct sparse grid = {0};
    for (int i = 0; i <= PEAK_GRID; i++) {
        sparse_add_splines(&grid, view, low + step * i, sign, 0, NULL);
        sparse_end_row(&grid);
    }
    basis_close(view);
    const double centre = highest_place(&grid, posterior->mean);
    const struct draws draws = draws_open(posterior, posterior->coefficients);
    double distances[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
        double drawn[RESULT_LIMIT];
        draws_next(&draws, drawn);
        distances[i] = fabs(highest_place(&grid, drawn) - centre);
    }
    draws_close(draws);
    sparse_free(&grid);
    return step * robust_rms(distances);
}

static double mean_at(double u, void *context)
{
    const struct posterior *const *posterior = context;
    const struct functional curve = functional_of_curve(*posterior, u);
    return functional_value(&curve, *posterior, (*posterior)->mean);
}

struct peak posterior_peak(const struct posterior *posterior, double low, double high)
{
    const double step = (high - low) / PEAK_GRID;
    const bool logarithmic = posterior->regression->logarithmic;
    double most = -HUGE_VAL;
    double u = low;
    for (int i = 0; i <= PEAK_GRID; i++) {
        const struct functional curve = functional_of_curve(posterior, low + step * i);
        const double mean = mean_at(low + step * i, &posterior);
        const double sure = (logarithmic ? mean : fabs(mean)) -
                            sqrt(fmax(functional_covariance(&curve, &curve, posterior), 0));
        u = sure > most ? low + step * i : u;
        most = fmax(most, sure);
    }
    const double sign = logarithmic ? 1 : copysign(1, mean_at(u, &posterior));
    u = climb((gsl_function){mean_at, &posterior}, sign, u, step, low, high);
    if (!(u > low && u < high))
        return (struct peak){result_unknown(), result_unknown()};
    struct result place = peak_place(posterior, u, step, high - low);
    const double drawn = drawn_distance(posterior, sign, low, high);
    place.systematic = fmax(place.systematic, sqrt(fmax(0, drawn * drawn - place.error * place.error)));
    return (struct peak){place, functional_result(functional_of_curve(posterior, u), posterior)};
}
