/* A family of curves, labelled by a second scaling variable: a scaled wall, stripes that grow with the film,
 * or a ray. Within one member the films of a pair lie on one curve, so each is fitted as any curve is. */
#ifndef RECORD_FAMILY_H
#define RECORD_FAMILY_H

#include "record/stage.h"

enum { MEMBER_LIMIT = 100 };

struct family {
    struct records members[MEMBER_LIMIT]; /* each is sorted, and on a ray straightened (lattice/scaling.h) */
    size_t count;
    bool labels[SETTING_COUNT]; /* the settings that name a member */
};

/* Rows without such a setting are a family of one. Release it with family_free(), after a failure too. */
bool family_split(const struct records *rows, struct family *family, struct report *report);
void family_free(struct family *family);

/* Metastable rows on a ray mark a jump in the force, which no smooth curve may cross. This keeps the rows of
 * a member that lie beyond it, with a warning, and fails if there are none. */
bool family_cut_at_jump(struct records *member, struct report *report);

/* "h1_scaled = 0.3", for messages; empty if the family has no labels. */
struct description family_describe(const struct family *family, size_t member);
void put_member(struct writer *writer, const struct family *family, size_t member);

#endif
