#include "record/family.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "lattice/scaling.h"

#include <math.h>
#include <stdlib.h>

static const double JUMP_MARGIN = 1.25; /* a factor in y, since the jump moves with the thickness */

static const enum setting LABELS[] = {SETTING_PATTERN, SETTING_H1_SCALED, SETTING_HL_SCALED, SETTING_RAY,
                                      SETTING_RHO};

static int compare_labels(const struct system *a, const struct system *b)
{
    int order = 0;
    for (size_t k = 0; !order && k < COUNT_OF(LABELS); k++)
        order = number_compare(a->setting[LABELS[k]], b->setting[LABELS[k]]);
    return order;
}

static int by_member(const void *a, const void *b)
{
    return compare_labels(&((const struct records *)a)->items->system,
                          &((const struct records *)b)->items->system);
}

bool family_split(const struct records *rows, struct family *family, struct report *report)
{
    *family = (struct family){0};
    for (size_t i = 0; i < rows->count; i++) {
        struct record row = rows->items[i];
        size_t member = 0;
        while (member < family->count && compare_labels(&family->members[member].items->system, &row.system))
            member++;
        if (member == MEMBER_LIMIT)
            return FAIL(report, "%s: a family has at most %d curves", record_describe(&row).text,
                        MEMBER_LIMIT);
        if (setting_in_use(&row.system, SETTING_RAY) && !scaling_check(&row.system, false, report))
            return FAIL_IN(report, "%s", record_describe(&row).text);
        row.beta = scaling_straighten(&row.system, row.beta);
        if (!(row.beta > 0))
            return FAIL(report, "%s: a ray needs the exponent y_h, which is not known for this model",
                        record_describe(&rows->items[i]).text);
        family->count += member == family->count;
        records_append(&family->members[member], &row);
        for (size_t k = 0; k < COUNT_OF(LABELS); k++)
            family->labels[LABELS[k]] |= setting_in_use(&row.system, LABELS[k]);
    }
    qsort(family->members, family->count, sizeof *family->members, by_member);
    for (size_t member = 0; member < family->count; member++)
        records_sort(&family->members[member]);
    return true;
}

void family_free(struct family *family)
{
    for (size_t member = 0; member < family->count; member++)
        records_free(&family->members[member]);
}

/* The scaled distance from the critical point, which is y for a row that has been straightened. */
static double distance_of(const struct record *row)
{
    return scaling_y(&row->system, row->L, row->beta);
}

bool family_cut_at_jump(struct records *member, struct report *report)
{
    double jump = -1;
    for (size_t i = 0; i < member->count; i++) {
        const struct record *row = &member->items[i];
        if (setting_in_use(&row->system, SETTING_RAY) && row->estimate.flags & FLAG_METASTABLE)
            jump = fmax(jump, distance_of(row));
    }
    if (jump < 0)
        return true;
    size_t kept = 0;
    for (size_t i = 0; i < member->count; i++)
        if (distance_of(&member->items[i]) > JUMP_MARGIN * jump)
            member->items[kept++] = member->items[i];
    member->count = kept;
    report_failure(report,
                   "rows up to y = %.3g are metastable, as the mixture condenses between the walls and the "
                   "force jumps; %s",
                   jump, kept ? "only the rows beyond that are used" : "no row lies beyond that");
    if (kept)
        report_warning(report, "%s", report->failure);
    return kept > 0;
}

struct description family_describe(const struct family *family, size_t member)
{
    struct description description = {""};
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        if (family->labels[k])
            text_append(description.text, sizeof description.text, "%s%s = %s", *description.text ? ", " : "",
                        setting_rows[k].name,
                        setting_format(k, family->members[member].items->system.setting[k]).text);
    return description;
}

void put_member(struct writer *writer, const struct family *family, size_t member)
{
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        if (family->labels[k])
            put_text(writer, setting_rows[k].name,
                     setting_format(k, family->members[member].items->system.setting[k]).text);
}
