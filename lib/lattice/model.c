#include "lattice/model.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct universality class_ising = {"ising", 0.8297, false, "blume-capel", 2.48185, 0.7249,
                                                0.0006,  0.718,  0.002, 1.6465,        0.0006};
static const struct universality class_xy = {"xy", 0.789, true, "phi4 with N = 2", 2.48091, 0.781, 0.002};
static const struct universality class_heisenberg = {"heisenberg", 0.759, true, "phi4 with N = 3"};
static const struct universality class_o4 = {"o4", 0.76, true, "phi4 with N = 4"};

/* A special Js is the published one. We have that from memory, so its error is what our own profiles allow:
 * their error, and their distance from it, in quadrature. */
const struct model model_ising = {
    .name = "ising",
    .spin = SPIN_DISCRETE,
    .states = 2,
    .values = {-1, 1},
    /* beta_c = ln(1 + sqrt 2)/2 and xi0 = 1/(4 beta_c) */
    .strip = {.beta_c = 0.44068679350977151, .nu = 1, .xi0 = 0.56729632855325546},
    .cubic = {.beta_c = 0.2216544, .nu = 0.6301, .xi0 = 0.501},
    .xi0_error = 0.004,
    .universality = &class_ising,
    .special_Js = 1.5024,
    .special_error = 0.0021,
};

const struct model model_xy = {
    .name = "xy",
    .spin = SPIN_PLANAR,
    .components = 2,
    .cubic = {.beta_c = 0.45420, .nu = 0.662, .xi0 = 0.498},
    .xi0_error = 0.02, /* it goes with a nu that is 1.4% below the best value */
    .universality = &class_xy,
};

/* In the Ising class. At this D its leading correction to scaling vanishes. */
const struct model model_blume_capel = {
    .name = "blume-capel",
    .spin = SPIN_DISCRETE,
    .states = 3,
    .values = {-1, 0, 1},
    .has_D = true,
    .D = 0.655,
    .cubic = {.beta_c = 0.387721735, .nu = 0.62997, .xi0 = 0.4147},
    .xi0_error = 0.002,
    .universality = &class_ising,
    .improved = true,
    .special_Js = 1.4163,
    .special_error = 0.0007,
};

/* At these couplings the leading correction to scaling vanishes. A xi0 of 0 is unknown. */
#define PHI4(n, q, beta_c, nu, xi0, class)                                                 \
    {                                                                                      \
        "phi4", SPIN_SOFT, .components = (n), .quartic = (q), .cubic = {beta_c, nu, xi0},  \
                           .xi0_error = 0.0045, .universality = &(class), .improved = true \
    }

static const struct model models_phi4[COMPONENT_LIMIT] = {
    PHI4(1, 1.1, 0.3750966, 0.629971, 0, class_ising),
    PHI4(2, 2.15, 0.50874988, 0.67169, 0.4184, class_xy),
    PHI4(3, 5.2, 0.68798521, 0.71164, 0.4241, class_heisenberg),
    PHI4(4, 18.5, 0.91787555, 0.74817, 0, class_o4),
};

static const struct model *const models[] = {&model_ising, &model_xy, &model_blume_capel, models_phi4};

const struct model *model_with_components(const struct model *model, int components)
{
    return model->spin == SPIN_SOFT ? &models_phi4[components - 1] : model;
}

bool model_find(const char *name, const struct model **model, struct report *report)
{
    for (size_t i = 0; i < COUNT_OF(models); i++)
        if (!strcasecmp(name, models[i]->name)) {
            *model = models[i];
            return true;
        }
    report_failure(report, "unknown model '%s'; there are:", name);
    struct guess guess = {name};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        text_append(report->failure, sizeof report->failure, " %s", models[i]->name);
        guess_consider(&guess, models[i]->name, strlen(models[i]->name));
    }
    guess_tell(&guess, report);
    return false;
}

const struct model *model_label(const char *name)
{
    static struct model **labels;
    static size_t count;
    struct report unknown = {0};
    const struct model *model = NULL;
    if (model_find(name, &model, &unknown))
        return model;
    for (size_t i = 0; i < count; i++)
        if (!strcasecmp(name, labels[i]->name))
            return labels[i];
    labels = grow(labels, count, sizeof(struct model *));
    labels[count] = allocate(1, sizeof **labels);
    labels[count]->name = text_intern(name);
    return labels[count++];
}

const char *model_class(const struct model *model)
{
    return model->universality ? model->universality->name : model->name;
}

bool model_has_goldstone_modes(const struct model *model)
{
    return model->universality && model->universality->goldstone;
}

bool model_is_symmetric(const struct model *model)
{
    bool symmetric = true;
    for (int i = 0; i < model->states; i++)
        symmetric &= model->values[i] == -model->values[model->states - 1 - i];
    return symmetric;
}

int model_spin_near(const struct model *model, int target)
{
    int nearest = model->states ? model->values[0] : (target > 0) - (target < 0);
    for (int i = 1; i < model->states; i++)
        nearest = abs(model->values[i] - target) < abs(nearest - target) ? model->values[i] : nearest;
    return nearest;
}

int model_largest_spin(const struct model *model)
{
    const int highest = model_spin_near(model, SPIN_LIMIT);
    const int lowest = model_spin_near(model, -SPIN_LIMIT);
    return highest > -lowest ? highest : -lowest;
}
