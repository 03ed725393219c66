/* The data of a collapse, from tables. */
#ifndef FIT_DATA_H
#define FIT_DATA_H

#include "record/record.h"

enum { MODEL_LIMIT = 3, DATA_LIMIT = 20000 };

struct datum {
    struct estimate estimate;
    size_t set;   /* the data of one lattice size share a number */
    size_t row;   /* for the caller */
    double size;  /* l = L1 - 1/2, or L for the power ansatz */
    double t;     /* the uncorrected x, or the control parameter */
    double size2; /* L2 - 1/2; 0 if the value is the force in one film */
    double tau, rho, dimension, nu;
    double common; /* a systematic error that all rows may share */
    double side;   /* the film's width */
    size_t model;  /* which of the data's */
};

/* The universal curve's part in a datum is factor * f(x). */
struct term {
    double x, factor;
};

struct data {
    struct datum *items;
    size_t count;
    struct system systems[MODEL_LIMIT]; /* one of each model */
    size_t models;                      /* 0 for general data */
};

/* Sorted data from sorted, pooled rows of theta or g, of at most `models` models that have one scaling
 * function. The second first turns theta-invert's rows back into g. */
bool data_from_records(const struct records *records, size_t models, struct data *data,
                       struct report *report);
bool data_of_forces(const struct records *records, size_t models, struct data *data, struct report *report);

/* Some of the data, in memory of their own. */
typedef bool datum_test(const struct datum *datum, const void *context);
struct data data_select(const struct data *data, datum_test *keep, const void *context);

/* Appends the rows of a table L t value value_err. Without a column L they have this size, unless it is 0. */
bool data_read_general(const struct source *source, double size, struct data *data, struct report *report);

/* The size in a name such as run_L128.dat, or 0. */
double data_size_in_name(const char *path);

/* Sorts by set and t, and numbers the sets of general data. A row that is given twice counts once. */
void data_sort(struct data *data);

#endif
