#include "common/profile.h"

#include "table/columns.h"

struct writing {
    const struct profile_row *rows;
    struct layout layout;
};

static void write_row(struct writer *writer, size_t index, const void *context)
{
    const struct writing *writing = context;
    const struct profile_row *row = &writing->rows[index];
    put_keys(writer, &row->film);
    put_count(writer, "z", (uint64_t)row->film.z);
    put_estimate(writer, "m", "m_err", &row->value[PROFILE_ORDER]);
    put_estimate(writer, "E", "E_err", &row->value[PROFILE_ENERGY]);
    put_flags(writer, row->value[PROFILE_ORDER].flags | row->value[PROFILE_ENERGY].flags);
    put_constants(writer, &row->film.system, writing->layout);
    put_count(writer, "sweeps", row->film.sweeps);
    put_count(writer, "seed", row->film.seed);
    put_count(writer, "replicas", row->film.replicas);
    if (writing->layout.blocks)
        put_blocks(writer, &row->value[PROFILE_ORDER]);
}

void profile_write(FILE *out, const struct profile_row *rows, size_t count, struct layout layout,
                   const struct history *history)
{
    table_write(out, history, count, write_row, &(struct writing){rows, layout});
}
