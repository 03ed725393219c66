/* A scaling function as a table: x theta, and theta_err, theta_sys, nu, flag, class, bc and d if it has them.
 */
#ifndef RECORD_CURVE_H
#define RECORD_CURVE_H

#include "lattice/film.h"
#include "table/reader.h"
#include "table/writer.h"

/* Which function it is. What the table does not say is empty, or 0. */
struct curve_kind {
    char universality[LABEL_SIZE], bc[LABEL_SIZE];
    int dimension;
    double nu; /* the exponent in x */
};

struct curve_point {
    double x, theta, error, systematic;
    unsigned flags;
    struct origin origin;
};

struct curve_table {
    struct curve_point *points;
    size_t count;
    struct curve_kind kind;
};

struct curve_kind curve_kind_of(const struct system *system);
void put_curve_point(struct writer *writer, const struct curve_point *point, const struct curve_kind *kind);

/* Appends the rows of one file. */
bool curve_read(const struct source *source, struct curve_table *curve, struct report *report);

/* Version 1.1 wrote no column d. This sets the dimension of such a table from its nu or from its history. */
void curve_upgrade(struct curve_kind *kind, const struct history *history);

/* Sorts by x and drops repeated rows. Fails if one x has two values. */
bool curve_sort(struct curve_table *curve, struct report *report);

#endif
