#include "collapse/members.h"

#include "collapse/best/neighbours.h"
#include "force/invert.h"
#include "record/pool.h"

#include <stdlib.h>

bool members_pool(struct records *rows, enum ansatz_input input, struct records *pooled,
                  struct report *report)
{
    for (const struct record *row = rows->items; row < rows->items + rows->count; row++) {
        if (row->thickness == 0 && row->stage == STAGE_THETA && input == INPUT_FORCE)
            return FAIL(report, "%s: this ansatz reads the table of force-diff, and this is theta-invert's",
                        record_describe(row).text);
        if (row->thickness == 0 && rows->items->thickness == 0 && row->stage != rows->items->stage)
            return FAIL(report, "%s and %s: one is from force-diff and one from theta-invert; give one kind",
                        record_describe(rows->items).text, record_describe(row).text);
    }
    return pool_table(rows, record_by_beta, pooled, report);
}

/* The fit knows only the first order in the aspect ratio. */
static void warn_of_narrow_films(const struct records *pooled, const struct report *report)
{
    bool narrow = !setting_in_use(&pooled->items->system, SETTING_RHO);
    for (const struct record *row = pooled->items; row < pooled->items + pooled->count; row++)
        narrow &= row->L2 >= row->system.Lx;
    if (narrow)
        report_warning(report,
                       "every pair has a film that is as thick as it is wide, and the curve is that of "
                       "infinitely wide films, which these hardly tell; for the curve at a fixed aspect "
                       "ratio, sample with --rho");
}

static bool check_member(enum ansatz_input input, const struct records *pooled, struct report *report)
{
    if (!check_one_curve(pooled->items, report))
        return false;
    warn_of_narrow_films(pooled, report);
    /* Warn if the temperatures stop while the force is still large; theta-invert has done so for its own
     * table. In the best ansatz one pair's tail serves all pairs, so only the pair with most rows is
     * checked. */
    struct records fullest = {0};
    for (size_t i = 0; input == INPUT_EITHER && i < pooled->count;
         i += records_group(pooled, i, record_by_film).count)
        fullest = records_group(pooled, i, record_by_film).count > fullest.count
                      ? records_group(pooled, i, record_by_film)
                      : fullest;
    if (pooled->items->stage == STAGE_FORCE)
        tails_warn(fullest.count ? &fullest : pooled, report);
    return true;
}

bool members_fit(struct family *family, struct collapse_input input, struct request request,
                 struct findings *findings, struct report *report)
{
    struct wall_slope *slopes = wall_slopes_find(family, &request);
    bool ok = true;
    for (size_t member = 0; ok && member < family->count; member++) {
        const struct description name = family_describe(family, member);
        report->subject = *name.text ? name.text : NULL;
        request.wall_slope = slopes ? &slopes[member] : NULL;
        ok = family_cut_at_jump(&family->members[member], report);
        input.films = family->members[member];
        ok = ok && (input.films.count == 0 || check_member(request.ansatz->input, &input.films, report)) &&
             request.ansatz->fit(&input, &request, &findings[member], report);
        report->subject = NULL;
        ok = ok || (*name.text && FAIL_IN(report, "%s", name.text));
    }
    free(slopes);
    return ok;
}
