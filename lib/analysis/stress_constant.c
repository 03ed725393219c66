#include "analysis/stress_constant.h"

#include "base/memory.h"
#include "base/numerics.h"
#include "lattice/scaling.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

enum { LEAST_HOT_ROWS = 4, MOST_EQUATIONS = 128 };

/* The spline's true error is about a sixteenth of its change on halving. This allows twice that. */
static const double HALVING = 8;

/* The lowest excitation of a critical periodic film, times its thickness: pi/4 in a strip, and about this per
 * dimension in every class. */
static const double GAP_PER_DIMENSION = 0.4;

/* Beyond the hottest row, the free energy is taken to fall as a power of u = L/xi times exp(-u). That is good
 * to this part of it, if u is large. Lattice models have about this xi0. */
static const double TAIL_DOUBT = 0.3;
static const double TYPICAL_XI0 = 0.5;

/* Away from T_c, c drifts by about this times tau. */
static const double DRIFT = 0.5;

/* What may be wrong with the equations. Each is one error, common to all the rows. */
enum doubt { DOUBT_SPLINE, DOUBT_TAIL, DOUBT_DRIFT, DOUBTS };

struct equations {
    size_t count;
    gsl_matrix *of_bonds; /* [equation][row]: the right-hand side, as weights of the bonds */
    gsl_matrix *doubts;   /* [equation][doubt] */
    gsl_vector *shape; /* of the left-hand side. It is not taken from the data, whose noise would bias c. */
    double rough_c;
};

static double y_of(const struct stress_pair *pair, size_t row)
{
    const struct record *record = &pair->thin.items[row];
    return scaling_tau(&record->system, record->beta) * pow(record->L, 1 / pair->nu);
}

/* The integral of the bonds from infinite temperature to the hottest row, over their value there. */
static double tail_length(const struct stress_pair *pair, double *relative_doubt)
{
    const double xi0 = scaling_constants(&pair->thin.items->system).xi0;
    const double u = pow(y_of(pair, 0), pair->nu) / (isnan(xi0) ? TYPICAL_XI0 : xi0);
    *relative_doubt = TAIL_DOUBT * (1 + 1 / (u * u));
    return (pair->beta_c - pair->thin.items->beta) / (pair->nu * u) * (1 + (pair->dimension - 1) / (2 * u));
}

static struct equations write_equations(const struct stress_pair *pair, size_t count)
{
    const size_t rows = pair->thin.count;
    struct equations equations = {count, gsl_matrix_calloc(count, rows), gsl_matrix_calloc(count, DOUBTS),
                                  gsl_vector_alloc(count)};
    const struct estimate *hottest = &pair->bonds.items->estimate;
    const double factor = pair->dimension - 1;
    double tail_doubt = 0;
    const double tail = tail_length(pair, &tail_doubt);
    struct samples bonds = records_against_beta(pair->bonds);
    struct cardinal spline = cardinal_create(&bonds);
    double *changes = allocate(rows, sizeof *changes);
    cardinal_halving_changes(&spline, bonds.values, changes);
    double sides[2] = {0};
    for (size_t i = 0; i < count; i++) {
        double *weights = gsl_matrix_ptr(equations.of_bonds, i, 0);
        double *doubts = gsl_matrix_ptr(equations.doubts, i, 0);
        cardinal_add_integral(&spline, bonds.places[0], bonds.places[i], factor, weights);
        weights[0] += factor * tail;
        weights[i] -= factor * (bonds.places[i] - pair->beta_c) / (pair->dimension * pair->nu);
        const double side = records_combine(pair->bonds, weights).value;
        for (size_t k = 0; k + 1 < spline.knot_count && spline.knots[k] < bonds.places[i]; k++)
            doubts[DOUBT_SPLINE] += factor * changes[k] / HALVING;
        doubts[DOUBT_TAIL] = factor * tail * tail_doubt * hypot(hottest->value, hottest->error);
        doubts[DOUBT_DRIFT] = DRIFT * scaling_tau(&pair->thin.items->system, bonds.places[i]) * side;
        gsl_vector_set(equations.shape, i, exp(-y_of(pair, i) / 2));
        sides[0] += gsl_vector_get(equations.shape, i) * pair->anisotropy.items[i].estimate.value;
        sides[1] += gsl_vector_get(equations.shape, i) * side;
    }
    equations.rough_c = sides[1] / sides[0];
    free(changes);
    cardinal_free(&spline);
    samples_free(&bonds);
    return equations;
}

/* Generalised least squares. Even exact rows get a little noise, so that the weights stay tame. Of very many
 * equations, neighbours are added up and share a weight. */
static void weigh_equations(const struct stress_pair *pair, const struct equations *equations,
                            gsl_vector *weights)
{
    const size_t count = equations->count;
    const size_t groups = count < MOST_EQUATIONS ? count : MOST_EQUATIONS;
    const size_t rows = pair->bonds.count;
    const double least_noise = 1e-3 * fabs(pair->anisotropy.items[count - 1].estimate.value) + 1e-100;
    gsl_matrix *covariance = gsl_matrix_calloc(groups, groups);
    gsl_matrix *causes = gsl_matrix_calloc(groups, rows + DOUBTS); /* the effect of each, at one error */
    gsl_vector *shared = gsl_vector_calloc(groups);
    for (size_t i = 0; i < count; i++) {
        const size_t group = i * groups / count;
        for (size_t k = 0; k < rows + DOUBTS; k++)
            *gsl_matrix_ptr(causes, group, k) +=
                k < rows ? gsl_matrix_get(equations->of_bonds, i, k) * pair->bonds.items[k].estimate.error
                         : gsl_matrix_get(equations->doubts, i, k - rows);
        *gsl_matrix_ptr(covariance, group, group) +=
            gsl_pow_2(equations->rough_c * hypot(pair->anisotropy.items[i].estimate.error, least_noise));
        *gsl_vector_ptr(shared, group) += gsl_vector_get(equations->shape, i);
    }
    gsl_blas_dsyrk(CblasLower, CblasNoTrans, 1, causes, 1, covariance);
    if (numerics_cholesky(covariance)) /* else the shape itself will do: any weights are unbiased */
        gsl_linalg_cholesky_svx(covariance, shared);
    for (size_t i = 0; i < count; i++)
        gsl_vector_set(weights, i, gsl_vector_get(shared, i * groups / count));
    gsl_vector_free(shared);
    gsl_matrix_free(causes);
    gsl_matrix_free(covariance);
}

/* In the thicker film, how much the finite width may change the free energy, against the pair's difference.
 */
static double width_doubt(const struct stress_pair *pair, const struct record *row)
{
    const double rho =
        (double)row->L2 /
        (row->system.Ly > 1 && row->system.Ly < row->system.Lx ? row->system.Ly : row->system.Lx);
    const double reach = GAP_PER_DIMENSION * pair->dimension / rho;
    const int components = row->system.model->components ? row->system.model->components : 1;
    return components * pow(rho, pair->dimension - 1) * (1 + reach) * exp(-reach) *
           pow((double)row->L / row->L2, pair->dimension);
}

static struct estimate solve(const struct stress_pair *pair, const struct equations *equations, double *doubt)
{
    gsl_vector *by_row = gsl_vector_calloc(pair->thin.count);
    gsl_vector *of_bonds = gsl_vector_alloc(pair->thin.count);
    gsl_vector *doubts = gsl_vector_alloc(DOUBTS);
    gsl_vector_view weights = gsl_vector_subvector(by_row, 0, equations->count);
    weigh_equations(pair, equations, &weights.vector);
    gsl_blas_dgemv(CblasTrans, 1, equations->of_bonds, &weights.vector, 0, of_bonds);
    gsl_blas_dgemv(CblasTrans, 1, equations->doubts, &weights.vector, 0, doubts);
    const struct estimate above = records_combine(pair->bonds, of_bonds->data);
    const struct estimate below = records_combine(pair->anisotropy, by_row->data);
    const double ratio = above.value / below.value;
    struct combination sum = {0};
    combination_add(&sum, 1 / below.value, &above);
    combination_add(&sum, -ratio / below.value, &below);
    struct estimate c = combination_result(&sum);
    c.value = ratio;
    *doubt = gsl_blas_dnrm2(doubts) / fabs(above.value) +
             width_doubt(pair, pair->thin.items) /
                 fabs(ratio * pair->thin.items[equations->count - 1].estimate.value);
    gsl_vector_free(doubts);
    gsl_vector_free(of_bonds);
    gsl_vector_free(by_row);
    return c;
}

bool stress_constant(const struct stress_pair *pair, struct estimate *c, double *doubt, struct report *report)
{
    size_t hot = 0;
    while (hot < pair->thin.count && y_of(pair, hot) > -1e-3)
        hot++;
    if (pair->thin.count == 0)
        return FAIL(report, "a pair of films has no rows");
    if (hot < LEAST_HOT_ROWS)
        return FAIL(report,
                    "%s: the normalisation needs at least %d temperatures from y = 0 up, and best a dozen up "
                    "to y = 6",
                    record_describe(pair->thin.items).text, LEAST_HOT_ROWS);
    struct equations equations = write_equations(pair, hot);
    *c = solve(pair, &equations, doubt);
    gsl_matrix_free(equations.of_bonds);
    gsl_matrix_free(equations.doubts);
    gsl_vector_free(equations.shape);
    return (isfinite(c->value) && c->value > 2 * c->error) ||
           FAIL(report,
                "%s: the normalisation, %.2g +- %.2g, is lost in the noise; raise --sweeps, or spread the "
                "temperatures from y = 0 to 6",
                record_describe(pair->thin.items).text, c->value, c->error);
}
