/* Which terms a fit has, and what is known of their parameters before it. */
#ifndef POTENTIAL_MODEL_H
#define POTENTIAL_MODEL_H

#include "lab/surface.h"
#include "measured/measurement.h"
#include "potential/terms.h"

enum role { ROLE_ABSENT, ROLE_FIXED, ROLE_FREE, ROLE_PRIOR };

struct knowledge {
    enum role role;
    double value, error; /* of a fixed parameter, or a prior */
    bool named;          /* by the user */
};

/* Start from {0}, but for the first six. */
struct potential_model {
    const struct casimir_table *casimir;
    double radius, nu;
    double direction;                    /* +1 if the mixed phase lies above Tc */
    const struct casimir_sheet *surface; /* NULL if the curve is for the critical composition only */
    double demixing; /* the temperature, negative for a poor sample, if it gives the excess; else 0 */

    struct knowledge known[PARAMETERS];
    bool by_temperature; /* xi = xi0 |T/Tc - 1|^-nu, where otherwise xi itself is the parameter */
    bool names_xi;       /* the user has named xi, as against xi0 */
    double side;         /* without by_temperature: +1 in the mixed phase, -1 in the demixed */
    struct extent extent;
    struct range range[PARAMETERS];
};

/* Finds a parameter by its name, which ends at a comma, and gives it this role. */
bool model_name(struct potential_model *model, const char *name, struct knowledge knowledge,
                struct report *report);

/* Adds the default terms, and checks that the parameters suit the measurement. */
bool model_complete(struct potential_model *model, const struct measurement *measurement,
                    struct report *report);

/* The same model with one more term, all of whose parameters are free. */
struct potential_model model_with(const struct potential_model *model, const struct term *term);
struct potential_model model_without_force(const struct potential_model *model);

const char *model_parameter_name(const struct potential_model *model, enum parameter parameter);
bool model_has(const struct potential_model *model, enum parameter parameter);

/* Whether the minimiser moves it. The offsets are solved for instead. */
bool model_varies(const struct potential_model *model, enum parameter parameter);

/* Where a search starts. An absent parameter is 0. */
void model_start(const struct potential_model *model, double value[PARAMETERS]);

/* (T - Tc)/Tc, with the sign that makes it positive in the mixed phase. */
double model_tau(const struct potential_model *model, const double value[PARAMETERS], double temperature);

/* Where that temperature lies on the surface. */
struct place_on_surface model_place(const struct potential_model *model, const double value[PARAMETERS],
                                    double temperature);
bool model_is_off_critical(const struct potential_model *model);

/* The derivative of ln xi by Tc. */
double model_log_xi_by_tc(const struct potential_model *model, const double value[PARAMETERS],
                          double temperature);

struct conditions model_conditions(const struct potential_model *model, const double value[PARAMETERS],
                                   double temperature);

#endif
