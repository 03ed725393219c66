/* The spin models, with their critical constants and universality classes. A configuration has the weight
 *
 *     exp( beta [ sum J s.s' + h sum s + h1 sum s.w(0) + hL sum s.w(L + 1) ] - on-site terms ),
 *
 * where the field h and the spins w of the walls, in layers 0 and L + 1, lie along the first axis. The
 * on-site terms are D s^2 for Blume-Capel, and s^2 + quartic (s^2 - 1)^2 for phi4. */
#ifndef LATTICE_MODEL_H
#define LATTICE_MODEL_H

#include "base/report.h"

#include <stddef.h>

/* The bulk critical point, with xi = xi0 tau^-nu above it, and the exponent of the leading correction to
 * scaling. NAN stands for unknown. A model takes its omega from its class. */
struct constants {
    double beta_c, nu, xi0, omega;
};

/* What the models of one universality class share in three dimensions. */
struct universality {
    const char *name;
    double omega;               /* the exponent of the leading correction to scaling */
    bool goldstone;             /* Goldstone modes keep the force finite far below the critical temperature */
    const char *improved_model; /* the name of the class's improved model, for messages */
    double y_h, y_h1; /* the exponents of the bulk and the surface field; 0 if they are not known here */
    double y_h1_error;
    /* The exponents of Js and of the surface field at the special transition (surface.h); 0 likewise. */
    double y_Js, y_Js_error, y_h1_special, y_h1_special_error;
};

enum spin_kind {
    SPIN_UNKNOWN,  /* the model is only a name in a table */
    SPIN_DISCRETE, /* one of `values` */
    SPIN_PLANAR,   /* a unit vector in the plane */
    SPIN_SOFT,     /* any vector of N components */
};

enum { STATE_LIMIT = 16, SPIN_LIMIT = 127, COMPONENT_LIMIT = 4 };

struct model {
    const char *name;
    enum spin_kind spin;
    int states;              /* the number of `values`; 0 for continuous spins */
    int values[STATE_LIMIT]; /* rising, and at most SPIN_LIMIT in magnitude; a wall's are +1 or -1 */
    double quartic;          /* the default quartic coupling of phi4 */
    int components;          /* of a continuous spin */
    bool improved;           /* at the defaults, it has no leading correction to scaling */
    bool has_D;
    double D;                                /* the default, at which the constants hold */
    struct constants strip, cubic;           /* d = 2 and d = 3; zero where there are none */
    double xi0_error;                        /* relative, in d = 3 */
    const struct universality *universality; /* NULL if it is not known */
    double special_Js, special_error;        /* of the special transition (surface.h); 0 if it is not known */
};

extern const struct model model_ising, model_xy, model_blume_capel;

/* The name of the universality class of `model`, or the model's own name if its class is unknown. */
const char *model_class(const struct model *model);

/* Whether `model` breaks a continuous symmetry below Tc. False if its class is unknown. */
bool model_has_goldstone_modes(const struct model *model);

/* Whether -s is a spin of `model` whenever s is, as cluster steps and reversals of the film need. */
bool model_is_symmetric(const struct model *model);

/* The discrete spin of `model` that is nearest to `target`. For continuous spins it is the sign of
 * `target`. */
int model_spin_near(const struct model *model, int target);

/* The largest magnitude of a discrete spin of `model`; 1 for continuous spins. */
int model_largest_spin(const struct model *model);

/* If `model` is phi4, returns the phi4 model with N = `components`, from 1 to COMPONENT_LIMIT. Any other
 * model is returned as it is. */
const struct model *model_with_components(const struct model *model, int components);

/* Sets `*model` to the built-in model called `name`, in any letter case; phi4 comes with N = 1. Fails,
 * listing the known models, if there is none. */
bool model_find(const char *name, const struct model **model, struct report *report);

/* Like model_find(), but for a table, which may come from another program: an unknown `name` gives a model of
 * SPIN_UNKNOWN. Equal names give the same pointer, which is never freed. This is not thread-safe. */
const struct model *model_label(const char *name);

#endif
