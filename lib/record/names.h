/* What the table of each stage calls its values, and which stage follows it. */
#ifndef RECORD_NAMES_H
#define RECORD_NAMES_H

#include "record/record.h"

struct names {
    const char *value, *error, *systematic;
    const char *filter; /* the next in the chain, which reads it */
    enum stage next;    /* what that writes */
    bool at_lambda, is_sample, of_pair;
};

extern const struct names stage_names[STAGE_PROFILE + 1];
extern const char *const stress_quantities[STRESS_VALUES];

#endif
