/* Splits rows into a family of curves, which a second scaling variable labels: a wall's scaled field, the
 * wall's pattern, the angle of a ray off the critical composition, or the aspect ratio (casimir(7), "Families
 * of curves"). Each curve is called a member. Both films of a pair lie on the same member, so it is fitted
 * like a single curve. */
#ifndef RECORD_FAMILY_H
#define RECORD_FAMILY_H

#include "record/stage.h"

enum { MEMBER_LIMIT = 100 };

struct family {
    struct records members[MEMBER_LIMIT]; /* sorted; on a ray, beta is that of scaling_straighten() */
    size_t count;
    bool labels[SETTING_COUNT]; /* the settings that label the members */
};

/* Copies `rows` into `family`, with one member for each combination of labels, in rising order. Rows without
 * labels are a family of one. Fails if there are more than MEMBER_LIMIT members, or if a ray needs a constant
 * that is unknown. Release `family` with family_free(), after a failure too. */
bool family_split(const struct records *rows, struct family *family, struct report *report);
void family_free(struct family *family);

/* Metastable rows on a ray mark capillary condensation, where the force jumps, and no smooth curve may cross
 * that. If `member` has such rows, this keeps only those whose y lies well beyond them all, and warns. Fails
 * if no row is left. */
bool family_cut_at_jump(struct records *member, struct report *report);

/* Names curve number `member` of `family` for messages, as in "h1_scaled = 0.3". The text is empty if the
 * family has no labels. */
struct description family_describe(const struct family *family, size_t member);

/* Writes the labels of curve number `member` of `family`, one column for each. */
void put_member(struct writer *writer, const struct family *family, size_t member);

#endif
