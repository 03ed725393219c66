#include "stats/marginal.h"

#include "base/memory.h"
#include "base/numerics.h"
#include "base/threads.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_multimin.h>
#include <gsl/gsl_qrng.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STEPS_PER_DIMENSION = 150, STALL_PER_DIMENSION = 6, FRAME_ROUNDS = 6, DRAW_ROUNDS = 3, NODES = 128 };

static const double PROGRESS = 0.02;    /* in the logarithm; less is not worth more steps */
static const double WIDENING = 1.1;     /* of the Gaussian, so that it covers the tails */
static const double EVEN_ENOUGH = 0.6;  /* the effective share of the nodes */
static const double MOST_GROWTH = 3;    /* of an axis in one round */
static const double IMPOSSIBLE = -1e30; /* finite, for the simplex */

/* A Gaussian: its centre, and its axes as rows, each one standard deviation long. */
struct frame {
    size_t dimension;
    double centre[DIMENSION_LIMIT];
    double axis[DIMENSION_LIMIT][DIMENSION_LIMIT];
};

struct batch {
    const struct density *density;
    const struct frame *frame;
    double (*offset)[DIMENSION_LIMIT]; /* along the axes */
    struct node *nodes;
};

static double logarithm_at(const struct density *density, const double *at)
{
    return fmax(density->logarithm(at, density->context), IMPOSSIBLE);
}

static double depth(const gsl_vector *at, void *density)
{
    return -logarithm_at(density, at->data);
}

bool marginal_find_peak(const struct density *density, double *at)
{
    const size_t d = density->dimension;
    struct density copy = *density;
    double best = -logarithm_at(density, at);
    if (d == 0 || best == -IMPOSSIBLE)
        return best < -IMPOSSIBLE;
    gsl_multimin_function function = {depth, d, &copy};
    gsl_multimin_fminimizer *simplex = gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, d);
    gsl_vector_view place = gsl_vector_view_array(at, d);
    gsl_vector *steps = gsl_vector_alloc(d);
    gsl_vector_set_all(steps, 1);
    gsl_multimin_fminimizer_set(simplex, &function, &place.vector, steps);
    for (size_t step = 0, stalled = 0; step < STEPS_PER_DIMENSION * d; step++) {
        numerics_tolerate_failure(true);
        const int status = gsl_multimin_fminimizer_iterate(simplex);
        numerics_tolerate_failure(false);
        if (status != GSL_SUCCESS)
            break;
        stalled = simplex->fval < best - PROGRESS ? 0 : stalled + 1;
        best = stalled ? best : simplex->fval;
        if (stalled > STALL_PER_DIMENSION * d && gsl_multimin_fminimizer_size(simplex) < 0.2)
            break;
    }
    gsl_vector_memcpy(&place.vector, gsl_multimin_fminimizer_x(simplex));
    gsl_vector_free(steps);
    gsl_multimin_fminimizer_free(simplex);
    return true;
}

static void displace(const struct frame *frame, const double *offset, double *at)
{
    for (size_t k = 0; k < frame->dimension; k++) {
        at[k] = frame->centre[k];
        for (size_t j = 0; j < frame->dimension; j++)
            at[k] += offset[j] * frame->axis[j][k];
    }
}

/* Leaves the logarithm of the density in place of the weight. */
static void visit(void *context, size_t index)
{
    const struct batch *batch = context;
    struct node *node = &batch->nodes[index];
    displace(batch->frame, batch->offset[index], node->at);
    node->weight = logarithm_at(batch->density, node->at);
}

/* Turns the axes onto the eigenvectors of `matrix`, which is given along them, and stretches each by its
 * eigenvalue to the `power`, within limits. Returns the largest change, as a logarithm. */
static double reshape(struct frame *frame, gsl_matrix *matrix, double power, double least)
{
    const size_t d = frame->dimension;
    gsl_vector *values = gsl_vector_alloc(d);
    gsl_matrix *vectors = gsl_matrix_alloc(d, d);
    gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(d);
    gsl_eigen_symmv(matrix, values, vectors, workspace);
    const struct frame old = *frame;
    double change = 0;
    for (size_t j = 0; j < d; j++) {
        const double stretch =
            fmax(least, fmin(MOST_GROWTH, pow(fmax(gsl_vector_get(values, j), 1e-9), power)));
        change = fmax(change, fabs(log(stretch)));
        for (size_t k = 0; k < d; k++) {
            frame->axis[j][k] = 0;
            for (size_t i = 0; i < d; i++)
                frame->axis[j][k] += stretch * gsl_matrix_get(vectors, i, j) * old.axis[i][k];
        }
    }
    gsl_eigen_symmv_free(workspace);
    gsl_matrix_free(vectors);
    gsl_vector_free(values);
    return change;
}

/* Measures the curvature over one step along each axis and each pair of axes, both ways. */
static double follow_curvature(const struct density *density, struct frame *frame)
{
    const size_t d = frame->dimension;
    const size_t count = d * (d + 1);
    struct batch batch = {density, frame, allocate(count, sizeof *batch.offset),
                          allocate(count, sizeof(struct node))};
    for (size_t i = 0, n = 0; i < d; i++)
        for (size_t j = 0; j <= i; j++, n += 2) {
            batch.offset[n][i] = batch.offset[n][j] = 1;
            batch.offset[n + 1][i] = batch.offset[n + 1][j] = -1;
        }
    tasks_run(threads_available(), count, visit, &batch);

    const double top = logarithm_at(density, frame->centre);
    gsl_matrix *curvature = gsl_matrix_alloc(d, d);
    double steepest = 0;
    for (size_t i = 0, n = 0; i < d; i++)
        for (size_t j = 0; j <= i; j++, n += 2) {
            const double drop = fmin(2 * top - batch.nodes[n].weight - batch.nodes[n + 1].weight, 1e4);
            gsl_matrix_set(curvature, i, j, drop);
            steepest = fmax(steepest, drop);
        }
    /* Steps that go far down the flanks say nothing of the cross terms, and are only shortened. */
    for (size_t i = 0; i < d; i++)
        for (size_t j = 0; j < i; j++) {
            double *cross = gsl_matrix_ptr(curvature, i, j);
            *cross = steepest > 50
                         ? 0
                         : (*cross - gsl_matrix_get(curvature, i, i) - gsl_matrix_get(curvature, j, j)) / 2;
            gsl_matrix_set(curvature, j, i, *cross);
        }
    const double change = reshape(frame, curvature, -0.5, 0.01);
    gsl_matrix_free(curvature);
    free(batch.offset);
    free(batch.nodes);
    return change;
}

/* Normal points in opposite pairs, mixed so that their covariance is exactly that of the widened Gaussian. */
static void spread_offsets(size_t d, double offset[NODES][DIMENSION_LIMIT])
{
    gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, (unsigned)d);
    for (size_t n = 0; n < NODES; n += 2) {
        gsl_qrng_get(sequence, offset[n]);
        for (size_t k = 0; k < d; k++) {
            offset[n][k] = gsl_cdf_ugaussian_Pinv(offset[n][k]);
            offset[n + 1][k] = -offset[n][k];
        }
    }
    gsl_qrng_free(sequence);
    gsl_matrix_view points = gsl_matrix_view_array_with_tda(offset[0], NODES, d, DIMENSION_LIMIT);
    for (size_t k = 0; k < d; k++)
        numerics_orthonormalise(&points.matrix, gsl_matrix_column, k, 0);
    gsl_matrix_scale(&points.matrix, WIDENING * sqrt(NODES));
}

/* Turns the nodes' logarithms into weights. Returns the effective share of the nodes. */
static double weigh(const struct batch *batch)
{
    double largest = -HUGE_VAL;
    for (size_t n = 0; n < NODES; n++) {
        for (size_t k = 0; k < batch->frame->dimension; k++)
            batch->nodes[n].weight += gsl_pow_2(batch->offset[n][k] / WIDENING) / 2;
        largest = fmax(largest, batch->nodes[n].weight);
    }
    double sum = 0;
    double squares = 0;
    for (size_t n = 0; n < NODES; n++)
        sum += batch->nodes[n].weight = exp(batch->nodes[n].weight - largest);
    for (size_t n = 0; n < NODES; n++)
        squares += gsl_pow_2(batch->nodes[n].weight /= sum);
    return 1 / (squares * NODES);
}

static void follow_weights(const struct batch *batch, struct frame *frame)
{
    const size_t d = frame->dimension;
    double mean[DIMENSION_LIMIT] = {0};
    double centre[DIMENSION_LIMIT];
    gsl_matrix *covariance = gsl_matrix_calloc(d, d);
    for (size_t n = 0; n < NODES; n++)
        for (size_t k = 0; k < d; k++)
            mean[k] += batch->nodes[n].weight * batch->offset[n][k];
    for (size_t n = 0; n < NODES; n++)
        for (size_t k = 0; k < d * d; k++)
            covariance->data[k] += batch->nodes[n].weight * (batch->offset[n][k / d] - mean[k / d]) *
                                   (batch->offset[n][k % d] - mean[k % d]);
    displace(frame, mean, centre);
    memcpy(frame->centre, centre, d * sizeof *centre);
    reshape(frame, covariance, 0.5, 0.8); /* a few heavy nodes always look too narrow */
    gsl_matrix_free(covariance);
}

struct node *marginal_nodes(const struct density *density, const double *peak, size_t *count)
{
    struct frame frame = {.dimension = density->dimension};
    struct node *nodes = allocate(NODES, sizeof *nodes);
    *count = frame.dimension ? NODES : 1;
    nodes->weight = 1;
    if (frame.dimension == 0)
        return nodes;
    for (size_t k = 0; k < frame.dimension; k++) {
        frame.centre[k] = peak[k];
        frame.axis[k][k] = 1;
    }
    for (int round = 0; round < FRAME_ROUNDS && follow_curvature(density, &frame) > 0.4;)
        round++;

    double offset[NODES][DIMENSION_LIMIT] = {{0}};
    struct batch batch = {density, &frame, offset, nodes};
    spread_offsets(frame.dimension, offset);
    for (int round = 1;; round++) {
        tasks_run(threads_available(), NODES, visit, &batch);
        if (weigh(&batch) > EVEN_ENOUGH || round == DRAW_ROUNDS)
            return nodes;
        follow_weights(&batch, &frame);
    }
}
