#include "lattice/boundary.h"

#include "base/memory.h"
#include "base/text.h"

#include <strings.h>

static const struct boundary boundaries[] = {
    {.name = "++", .lower = 1, .upper = 1},
    {.name = "+-", .lower = 1, .upper = -1},
    {.name = "+o", .lower = 1, .upper_Js = true},
    {.name = "free", .lower_Js = true, .upper_Js = true},
    {.name = "+s", .lower = 1, .upper_Js = true, .special = true},
    {.name = "os", .upper_Js = true, .special = true},
    {.name = "ss", .lower_Js = true, .upper_Js = true, .special = true},
    {.name = "periodic", .periodic = true},
    {.name = "antiperiodic", .periodic = true, .antiperiodic = true},
};

static const struct boundary boxes[] = {
    {.name = "++", .lower = 1, .spheres = 1, .upper_sphere = 1},
    {.name = "+-", .lower = 1, .spheres = 1, .upper_sphere = -1},
    {.name = "++", .spheres = 2, .upper_sphere = 1},
    {.name = "+-", .spheres = 2, .upper_sphere = -1},
};

const struct boundary *boundary_with_spheres(const struct boundary *boundary, int spheres)
{
    for (const struct boundary *box = boxes; box < boxes + COUNT_OF(boxes); box++)
        if (box->spheres == spheres && !strcasecmp(box->name, boundary->name))
            return box;
    return NULL;
}

bool boundary_find(const char *name, const struct boundary **boundary, struct report *report)
{
    for (size_t i = 0; i < COUNT_OF(boundaries); i++)
        if (!strcasecmp(name, boundaries[i].name)) {
            *boundary = &boundaries[i];
            return true;
        }
    report_failure(report, "unknown boundary condition '%s'; there are:", name);
    for (size_t i = 0; i < COUNT_OF(boundaries); i++)
        text_append(report->failure, sizeof report->failure, " %s", boundaries[i].name);
    return false;
}

const struct boundary *boundary_label(const char *name)
{
    static struct boundary **labels;
    static size_t count;
    struct report unknown = {0};
    const struct boundary *boundary = NULL;
    if (boundary_find(name, &boundary, &unknown))
        return boundary;
    for (size_t i = 0; i < count; i++)
        if (!strcasecmp(name, labels[i]->name))
            return labels[i];
    labels = grow(labels, count, sizeof(struct boundary *));
    labels[count] = allocate(1, sizeof **labels);
    *labels[count] = (struct boundary){text_intern(name), .label = true};
    return labels[count++];
}

bool boundary_has_interface(const struct boundary *boundary)
{
    return boundary->antiperiodic || boundary->lower * boundary->upper < 0;
}
