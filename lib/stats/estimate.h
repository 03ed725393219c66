/* A number with its error, and the one place that carries errors through a linear map.
 *
 * Errors are correlated between films, nodes and temperatures. So an estimate keeps how far each of 32
 * independent blocks of the run deviates from it, and a linear map acts on the deviations as on the value. */
#ifndef STATS_ESTIMATE_H
#define STATS_ESTIMATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { BLOCKS = 32 };

/* Why an error bar may not be trusted. A result carries the flags of all that went into it. */
enum flag {
    FLAG_SHORT = 1,      /* the run is too short for its autocorrelation time */
    FLAG_DRIFT = 2,      /* it still drifts */
    FLAG_FROZEN = 4,     /* the measured quantity never changed */
    FLAG_METASTABLE = 8, /* replicas that started in different phases still differ */
};

enum { FLAG_KINDS = 4 };

struct estimate {
    double value, error;
    unsigned flags;
    bool blocked; /* without blocks it counts as independent of everything else */
    double deviation[BLOCKS];
};

/* A linear combination in the making. Start from {0}. */
struct combination {
    struct estimate sum;
    double independent_variance;
};

/* The standard error of the mean of the blocks. */
double blocks_error(const double deviation[BLOCKS]);

void combination_add(struct combination *combination, double weight, const struct estimate *term);

/* It has blocks if they account for all of its error. */
struct estimate combination_result(const struct combination *combination);

/* Raises the error to at least this, by noise in the blocks that is independent of any with another key. */
void estimate_raise_error(struct estimate *estimate, double least, uint64_t key);

struct estimate estimate_scale(double factor, const struct estimate *estimate);
struct estimate estimate_difference(const struct estimate *a, const struct estimate *b);

#endif
