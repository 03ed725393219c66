/* Reads and writes a scaling function theta(x), or a family of them, as a table. The columns x and theta are
 * required. theta_err, theta_sys, nu, flag, class, bc, d and the label of a family are optional. */
#ifndef RECORD_CURVE_H
#define RECORD_CURVE_H

#include "lattice/film.h"
#include "table/reader.h"
#include "table/writer.h"

/* The column that tells apart the curves of one table. The columns ray, and h1_scaled or hL_scaled
 * (LABEL_FIELD), are in a model's units. The columns angle and wall are universal. */
enum curve_label { LABEL_NONE, LABEL_RAY, LABEL_FIELD, LABEL_ANGLE, LABEL_WALL };

/* This strength stands for infinity, that is, for a wall of fixed spins. */
static const double FIXED_WALL = 1e6;

/* Which scaling function a table holds. A field that the table does not give is empty, or 0. */
struct curve_kind {
    char universality[LABEL_SIZE], bc[LABEL_SIZE];
    int dimension;
    double nu; /* the exponent in x */
    enum curve_label label;
    char pattern[LABEL_SIZE];
};

struct curve_point {
    double x, theta, error, systematic;
    unsigned flags;
    double label, w; /* the value in the label's column, and the variable w of curves/families.h */
    struct origin origin;
};

/* Start from {0}, and free `points`. */
struct curve_table {
    struct curve_point *points;
    size_t count;
    struct curve_kind kind;
};

/* The kind of curve that films of `system` lie on. A neutral random wall counts as an open surface, and a
 * surface with Js as what it acts as. */
struct curve_kind curve_kind_of(const struct system *system);

/* Writes the columns of one row: `point`, on a curve of this `kind`. Of the labels, it writes only the
 * universal ones. */
void put_curve_point(struct writer *writer, const struct curve_point *point, const struct curve_kind *kind);

/* Appends a copy of `point` to `curve`. */
void curve_append(struct curve_table *curve, const struct curve_point *point);

/* Writes `curve`, which must not be empty, to `out` with the comments of `history`. */
void curve_write(FILE *out, const struct curve_table *curve, const struct history *history);

/* Appends the rows of `source` to `curve`, and fills in its kind. Fails on a malformed table, if the rows are
 * not all of one kind, or if they have two labels. */
bool curve_read(const struct source *source, struct curve_table *curve, struct report *report);

/* Tables of version 1.1 have no column d. If `kind` lacks a dimension, this infers d = 2 or 4 from its nu or
 * from the table's `history`, and otherwise leaves it 0. */
void curve_upgrade(struct curve_kind *kind, const struct history *history);

/* Fails, with advice, if `curve` holds several members of a family, or a ray in a model's units. */
bool curve_check_single(const struct curve_table *curve, struct report *report);

/* The union of the flags of the points that span the interval between `x` and `far`, in either order, on the
 * sorted `curve`. That includes the nearest point outside each end, unless the end is itself a point. */
unsigned curve_flags(const struct curve_table *curve, double x, double far);

/* Sorts `curve`, which must not be empty, by x and drops repeated rows. Fails if one x has two values of
 * theta. */
bool curve_sort(struct curve_table *curve, struct report *report);

#endif
