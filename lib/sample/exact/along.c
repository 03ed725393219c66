/* The transfer matrix T from column to column, for strips of any length: Z = trace T^Lx.
 *
 * With T' the same matrix times the measured quantity of one column, the mean is trace(T' T^(Lx-1)) / Z. A
 * short strip takes the trace state by state. In a long one only the leading eigenvalues count. */
#include "sample/exact/slice.h"

#include "base/hash.h"
#include "base/memory.h"
#include "lattice/pattern.h"
#include "numerics/numerics.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <math.h>
#include <stdlib.h>

enum { FIRST_SUBSPACE = 16, MOST_POWERS = 64, POWERS_PER_ROUND = 4 };

static const double NEGLIGIBLE = 1e-14;

struct column_transfer {
    struct slice slice;
    struct weights half_column; /* on both sides, which keeps T symmetric */
    struct weights work;
};

struct traces {
    double total, measured;
};

static struct terms column_terms(const struct problem *problem, int lower_wall, const int *spins)
{
    const struct film *film = problem->film;
    struct terms sum = {0, 0};
    for (int z = 1; z <= film->L; z++) {
        struct link links[LINK_LIMIT];
        const int count = film_links(film, z, links);
        for (const struct link *link = links; link < links + count; link++) {
            const int other = link->layer < 1         ? lower_wall
                              : link->layer > film->L ? film->system.bc->upper
                                                      : spins[link->layer - 1];
            const struct terms terms = sum_terms(problem, (struct layer_sum){SUM_LINK, z, *link},
                                                 film_owns_link(z, *link) ? spins[z - 1] * other : 0);
            sum.exponent += terms.exponent;
            sum.measured += terms.measured;
        }
    }
    return sum;
}

static void apply(const struct column_transfer *solver, struct weights weights)
{
    weights_multiply(&solver->slice, weights, solver->half_column);
    weights_transfer(&solver->slice, weights, measure_along(solver->slice.problem->film, 1));
    weights_multiply(&solver->slice, weights, solver->half_column);
}

/* Leaves T v and T' v in the solver's work space. */
static void apply_measured(const struct column_transfer *solver, const double *vector)
{
    memmove(solver->work.plain, vector, solver->slice.states * sizeof *vector);
    memset(solver->work.measured, 0, solver->slice.states * sizeof *vector);
    apply(solver, solver->work);
}

static struct traces trace_directly(const struct column_transfer *solver, int Lx)
{
    struct traces traces = {0, 0};
    for (size_t state = 0; state < solver->slice.states; state++) {
        memset(solver->work.plain, 0, solver->slice.states * sizeof(double));
        solver->work.plain[state] = 1;
        for (int x = 1; x < Lx; x++)
            apply(solver, (struct weights){solver->work.plain, NULL});
        apply_measured(solver, solver->work.plain);
        traces.total += solver->work.plain[state];
        traces.measured += solver->work.measured[state];
    }
    return traces;
}

/* Over stripes the columns are of two kinds, so the measured quantity runs along the whole strip. Every
 * state's weights are scaled as those of the first are, which is the start from all states at once. */
static struct traces trace_over_stripes(const struct column_transfer *solver, const struct system *system)
{
    const struct slice *slice = &solver->slice;
    const struct weights columns[2] = {weights_inside(slice, column_terms, system->bc->lower, 1),
                                       weights_inside(slice, column_terms, -system->bc->lower, 1)};
    const struct weights work = solver->work;
    double *scales = allocate((size_t)system->Lx, sizeof *scales);
    struct traces traces = {0, 0};
    for (size_t start = slice->states + 1; start-- > 0;) {
        for (size_t n = 0; n < slice->states; n++) {
            work.plain[n] = n == start || start == slice->states;
            work.measured[n] = 0;
        }
        for (int x = 0; x < system->Lx; x++) {
            weights_multiply(slice, work,
                             columns[pattern_wall_spin(slice->problem->film, 0, x, 1) != system->bc->lower]);
            weights_transfer(slice, work, measure_along(slice->problem->film, 1));
            for (size_t n = 0; start == slice->states && n < slice->states; n++)
                scales[x] = fmax(scales[x], work.plain[n]);
            for (size_t n = 0; n < slice->states; n++) {
                work.plain[n] *= 1 / scales[x];
                work.measured[n] *= 1 / scales[x];
            }
        }
        traces.total += start < slice->states ? work.plain[start] : 0;
        traces.measured += start < slice->states ? work.measured[start] / system->Lx : 0;
    }
    free(scales);
    weights_free(columns[0]);
    weights_free(columns[1]);
    return traces;
}

/* Twice is enough for full precision. A row that was all in the earlier ones is only rounding by then, and is
 * dropped. */
static void orthonormalise(gsl_matrix *basis)
{
    for (size_t k = 0; k < 2 * basis->size1; k++)
        numerics_orthonormalise(basis, gsl_matrix_row, k / 2, k % 2 ? 1e-6 : 1e-290);
}

/* Subspace iteration: the rows end up spanning the leading eigenvectors. */
static gsl_matrix *leading_subspace(const struct column_transfer *solver, size_t size, int powers)
{
    gsl_matrix *basis = gsl_matrix_alloc(size, solver->slice.states);
    uint64_t key = 0;
    for (size_t i = 0; i < size * solver->slice.states; i++)
        basis->data[i] = (double)splitmix_next(&key) * 0x1p-63 - 1;
    for (int power = 0; power < powers; power += POWERS_PER_ROUND) {
        for (size_t k = 0; k < size * POWERS_PER_ROUND; k++)
            apply(solver, (struct weights){gsl_matrix_ptr(basis, k / POWERS_PER_ROUND, 0), NULL});
        orthonormalise(basis);
    }
    return basis;
}

static void project(const struct column_transfer *solver, gsl_matrix *basis, gsl_matrix *plain,
                    gsl_matrix *measured)
{
    gsl_vector_view image[2] = {gsl_vector_view_array(solver->work.plain, basis->size2),
                                gsl_vector_view_array(solver->work.measured, basis->size2)};
    for (size_t i = 0; i < basis->size1; i++) {
        gsl_vector_view row[2] = {gsl_matrix_row(plain, i), gsl_matrix_row(measured, i)};
        apply_measured(solver, gsl_matrix_ptr(basis, i, 0));
        for (int k = 0; k < 2; k++)
            gsl_blas_dgemv(CblasNoTrans, 1, basis, &image[k].vector, 0, &row[k].vector);
    }
}

/* The traces within a subspace, over the top eigenvalue^Lx. Returns whether what it leaves out is negligible.
 */
static bool trace_in_subspace(const struct column_transfer *solver, size_t size, int Lx,
                              struct traces *traces)
{
    const int powers = Lx < MOST_POWERS ? Lx : MOST_POWERS;
    gsl_matrix *basis = leading_subspace(solver, size, powers);
    gsl_matrix *plain = gsl_matrix_alloc(size, size);
    gsl_matrix *measured = gsl_matrix_alloc(size, size);
    gsl_matrix *vectors = gsl_matrix_alloc(size, size);
    gsl_vector *values = gsl_vector_alloc(size);
    gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(size);
    project(solver, basis, plain, measured);
    gsl_eigen_symmv(plain, values, vectors, workspace);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, measured, vectors, 0, plain);

    const double top = gsl_vector_max(values);
    *traces = (struct traces){0, 0};
    for (size_t i = 0; i < size; i++) {
        gsl_vector_view vector = gsl_matrix_column(vectors, i);
        gsl_vector_view image = gsl_matrix_column(plain, i);
        double element = 0;
        gsl_blas_ddot(&vector.vector, &image.vector, &element);
        traces->total += pow(gsl_vector_get(values, i) / top, Lx);
        traces->measured += pow(gsl_vector_get(values, i) / top, Lx - 1) * element / top;
    }
    const bool enough = !(pow(fabs(gsl_vector_min(values)) / top, powers) > NEGLIGIBLE);
    gsl_eigen_symmv_free(workspace);
    gsl_vector_free(values);
    gsl_matrix_free(vectors);
    gsl_matrix_free(measured);
    gsl_matrix_free(plain);
    gsl_matrix_free(basis);
    return enough;
}

double solve_along(const struct problem *problem)
{
    const int Lx = problem->film->system.Lx;
    struct column_transfer solver = {.slice = slice_create(problem, problem->film->L)};
    const size_t states = solver.slice.states;
    solver.half_column = weights_inside(&solver.slice, column_terms, problem->film->system.bc->lower, 0.5);
    solver.work = weights_create(&solver.slice);
    struct traces traces = {0, 0};
    if (pattern_stripe_width(problem->film) > 0)
        traces = trace_over_stripes(&solver, &problem->film->system);
    else if (Lx <= SHORT_STRIP)
        traces = trace_directly(&solver, Lx);
    else
        for (size_t size = FIRST_SUBSPACE;
             !trace_in_subspace(&solver, size < states ? size : states, Lx, &traces) && size < states;)
            size *= 2;
    weights_free(solver.half_column);
    weights_free(solver.work);
    return traces.measured / traces.total;
}
