/* The table of mc-sample --measure profile: a row for each layer. Its blocks are those of m. */
#ifndef COMMON_PROFILE_H
#define COMMON_PROFILE_H

#include "record/stage.h"

struct profile_row {
    struct record film;
    struct estimate value[PROFILE_VALUES];
};

void profile_write(FILE *out, const struct profile_row *rows, size_t count, struct layout layout,
                   const struct history *history);

#endif
