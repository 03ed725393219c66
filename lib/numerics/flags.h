/* Flags say why a value or its error bar may not be trusted. This module names them, and holds the rule by
 * which a result inherits the flags of its inputs. */
#ifndef NUMERICS_FLAGS_H
#define NUMERICS_FLAGS_H

#include <stdbool.h>

enum flag {
    FLAG_SHORT = 1,        /* the run is too short for its autocorrelation time */
    FLAG_DRIFT = 2,        /* the run had not reached equilibrium */
    FLAG_FROZEN = 4,       /* the measured quantity never changed, or an interface cannot move */
    FLAG_METASTABLE = 8,   /* replicas that started in different phases still differ */
    FLAG_UNDEFINED = 16,   /* the row has no value */
    FLAG_NONCRITICAL = 32, /* the fluid is too far from its critical point for the force to be universal */
    FLAG_DERJAGUIN = 64,   /* the gap is too wide against the radius for Derjaguin's approximation */
    FLAG_CONFLICT = 128,   /* the data contradict a prior */
    FLAG_MISFIT = 256,     /* the model does not describe the data */
};

enum { FLAG_KINDS = 9 };

/* How much the inputs with each flag contribute to a result. Start from {0}. */
struct flag_tally {
    double part[FLAG_KINDS];
};

/* Counts one input that has these `flags`, and contributes `part` to the result, in any unit. */
void flags_tally(struct flag_tally *tally, unsigned flags, double part);

/* The flags whose inputs together contribute more than `negligible`. */
unsigned flags_inherited(const struct flag_tally *tally, double negligible);

/* flags_describe() returns "ok" if `flags` is 0, and otherwise the flags' names joined by "+". */
struct flag_names {
    char text[96];
};
struct flag_names flags_describe(unsigned flags);

/* Reads such a `text`, in upper or lower case, into `flags`; "0" also means none. Fails on an
 * unknown name. */
bool flags_parse(const char *text, unsigned *flags);

#endif
