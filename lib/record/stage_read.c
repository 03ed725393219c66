/* Reading the table of a stage. */
#include "record/stage.h"

#include "base/number.h"
#include "base/text.h"
#include "lattice/scaling.h"
#include "record/names.h"
#include "table/columns.h"

#include <math.h>
#include <string.h>

enum {
    MODEL = ESTIMATE_COLUMNS,
    BC,
    LX,
    LY,
    L1,
    L2,
    K0,
    Z,
    RING,
    BETA,
    LAMBDA,
    SYSTEMATIC,
    BETA_C,
    NU,
    XI0,
    OMEGA,
    SWEEPS,
    REPLICAS,
    SEED,
    SEEDS,
    QUANTITY,
    THICKNESS,
    PAIR_G,
    PAIR_ERROR,
    PAIR_SYSTEMATIC,
    CORRECTED,
    LADDER,
    SETTINGS,
    COLUMNS = SETTINGS + SETTING_COUNT,
};

_Static_assert((int)COLUMNS <= (int)COLUMN_LIMIT, "the reader has no room for so many settings");

struct stage_reading {
    enum stage stage;
    const struct names *names;
    struct records *records;
    size_t first_rescaled; /* the first line whose blocks disagreed with its error, or 0 */
};

static bool read_size(struct table *table, size_t column, uint64_t most, int *size)
{
    uint64_t count = 0;
    const bool ok = table_count(table, column, most, &count);
    *size = (int)count;
    return ok;
}

/* Reads the name of a model or of a boundary condition. It is copied into tables and messages unquoted, so it
 * must be one short word. */
static bool read_label(struct table *table, size_t column, const char **word)
{
    if (!table_word(table, column, word))
        return false;
    *word += **word == '\''; /* a spreadsheet needs '++ to keep ++ from being a formula */
    if (**word && **word != '#' && strlen(*word) < LABEL_SIZE && !strpbrk(*word, " \t\",;"))
        return true;
    report_failure(table_report(table), "'%.40s' is no label: it must be one short word", *word);
    return table_blame(table, column);
}

/* A table that joins several models has the columns of all of them, so a bulk setting that this row's model
 * lacks is ignored. */
static bool read_settings(struct table *table, struct system *system)
{
    for (enum setting k = 0; k < SETTING_COUNT; k++) {
        const struct setting_row *row = &setting_rows[k];
        const bool foreign =
            row->reach == REACH_BULK && system->model->spin != SPIN_UNKNOWN && row->lack(system);
        const char *text = foreign ? NULL : table_text(table, SETTINGS + k);
        double value = (double)NAN;
        if (text && !row->parse && !table_real(table, SETTINGS + k, &value))
            return false;
        if ((text && row->parse && !row->parse(text, &value, table_report(table))) ||
            !setting_assign(system, k, value, table_report(table)))
            return table_blame(table, SETTINGS + k);
    }
    return true;
}

static bool read_system(struct table *table, struct system *system)
{
    const char *model = "";
    const char *bc = "";
    if (!read_label(table, MODEL, &model) || !read_label(table, BC, &bc))
        return false;
    system->model = model_label(model);
    system->bc = boundary_label(bc);
    system->override = no_constants;
    return read_size(table, LX, SIDE_LIMIT, &system->Lx) &&
           require(table, LX, system->Lx >= 1, "positive", system->Lx) &&
           read_size(table, LY, SIDE_LIMIT, &system->Ly) &&
           require(table, LY, system->Ly >= 1, "positive", system->Ly) && read_settings(table, system) &&
           read_positive(table, BETA_C, &system->override.beta_c) &&
           read_positive(table, NU, &system->override.nu) &&
           read_positive(table, XI0, &system->override.xi0) &&
           read_positive(table, OMEGA, &system->override.omega);
}

static bool read_quantity(struct table *table, enum stress_value *quantity)
{
    const char *word = stress_quantities[0];
    if (!table_word(table, QUANTITY, &word))
        return false;
    for (*quantity = 0; *quantity < STRESS_VALUES; ++*quantity)
        if (!strcmp(word, stress_quantities[*quantity]))
            return true;
    report_failure(table_report(table), "'%.40s' is not %s or %s", word, stress_quantities[0],
                   stress_quantities[1]);
    return table_blame(table, QUANTITY);
}

static bool read_keys(struct table *table, const struct names *names, struct record *record)
{
    const bool is_one_film =
        record->stage == STAGE_THETA && !table_has(table, L2) && !strcmp(table_name(table, L1), "L");
    if (names->of_pair && !is_one_film && !table_text(table, L2))
        return table_refuse(table, L1,
                            "a pair of films needs L1 and L2; only theta may be that of one film, with L");
    const bool ok =
        read_system(table, &record->system) && read_size(table, L1, THICKNESS_LIMIT, &record->L) &&
        require(table, L1, record->L >= 1, "positive", record->L) &&
        read_size(table, L2, THICKNESS_LIMIT, &record->L2) &&
        require(table, L2, !names->of_pair || is_one_film || record->L2 > record->L, "above L1",
                record->L2) &&
        read_size(table, K0, THICKNESS_LIMIT, &record->k0) &&
        read_size(table, Z, (uint64_t)record->L, &record->z) &&
        read_size(table, RING, SIDE_LIMIT, &record->ring) && read_quantity(table, &record->quantity) &&
        read_positive(table, THICKNESS, &record->thickness) && read_positive(table, BETA, &record->beta) &&
        table_real(table, LAMBDA, &record->lambda);
    if (is_one_film) {
        record->L2 = record->L;
        record->thickness = record->thickness > 0 ? record->thickness : scaling_thickness(record->L);
    }
    record->beta = number_round(record->beta);
    record->lambda = number_round(record->lambda);
    const double rho = record->system.setting[SETTING_RHO];
    const int width = rho > 0 ? film_width_at(record->L, rho) : 0;
    return ok &&
           require(table, SETTINGS + SETTING_RHO,
                   rho == 0 ||
                       (record->system.Lx == width && (record->system.Ly == width || record->system.Ly == 1)),
                   "L/Lx, and L/Ly too unless Ly is 1", rho) &&
           require(table, LAMBDA, record->lambda >= 0 && record->lambda <= 1, "from 0 to 1", record->lambda);
}

const char *stage_advise(const struct table *table, enum stage wanted)
{
    char advice[256] = "";
    for (enum stage found = 0; found < STAGE_THETA_OR_FORCE; found++) {
        const bool suits = found == wanted ||
                           (wanted == STAGE_THETA_OR_FORCE && (found == STAGE_FORCE || found == STAGE_THETA));
        if (suits || !table_shows(table, stage_names[found].value) ||
            !table_shows(table, stage_names[found].error) || !table_shows(table, "beta"))
            continue;
        enum stage stage = found;
        text_append(advice, sizeof advice, "this is a table of %s; a stage is missing: pass it through",
                    stage_names[found].value);
        for (; stage != wanted && stage != STAGE_THETA_OR_FORCE &&
               !(stage == STAGE_FORCE && wanted == STAGE_THETA_OR_FORCE);
             stage = stage_names[stage].next)
            text_append(advice, sizeof advice, "%s %s", stage == found ? "" : " |",
                        stage_names[stage].filter);
        if (stage == found || (stage == STAGE_THETA_OR_FORCE && wanted != stage))
            snprintf(advice, sizeof advice, "this is a table of %s, which is for %s",
                     stage_names[found].value, stage_names[found].filter);
        return text_intern(advice);
    }
    return table_shows(table, "t") && table_shows(table, "value")
               ? "a table of L, t and value is for collapse-fit --ansatz power"
               : NULL;
}

static const char *advise(const struct table *table, const void *reading)
{
    return stage_advise(table, ((const struct stage_reading *)reading)->stage);
}

static bool read_seeds(struct table *table, struct record *record)
{
    struct seed_set set = {0};
    const char *text = table_text(table, SEEDS);
    uint64_t single = 0;
    if (text && number_parse_count(text, &single))
        seeds_add(&set, (struct seed_range){single, single});
    else if (text && !seeds_parse(&set, text)) {
        seeds_free(&set);
        report_failure(table_report(table), "'%.40s' is no list of seeds, such as 1:3+7", text);
        return table_blame(table, SEEDS);
    }
    if (text)
        record_take_seeds(record, &set);
    return true;
}

static bool read_pair(struct table *table, struct record *record)
{
    struct result *pair = &record->pair;
    record->has_pair = table_text(table, PAIR_G) && table_text(table, PAIR_ERROR);
    return read_bounded(table, PAIR_G, &pair->value) && read_bounded(table, PAIR_ERROR, &pair->error) &&
           require(table, PAIR_ERROR, pair->error >= 0, "0 or more", pair->error) &&
           read_bounded(table, PAIR_SYSTEMATIC, &pair->systematic) &&
           require(table, PAIR_SYSTEMATIC, pair->systematic >= 0, "0 or more", pair->systematic);
}

static bool read_row(struct table *table, void *context)
{
    struct stage_reading *reading = context;
    struct record record = {
        .origin = table_origin(table), .replicas = 1, .has_seed = table_text(table, SEED) != NULL};
    bool rescaled = false;
    if (table_has(table, LADDER)) {
        report_failure(table_report(table),
                       "this table is from theta-invert --ladder, whose rows share their runs and "
                       "lie on no one curve; give that of force-diff");
        return table_blame(table, LADDER);
    }
    record.stage = reading->stage;
    if (record.stage == STAGE_THETA_OR_FORCE)
        record.stage =
            strcmp(table_name(table, COLUMN_VALUE), reading->names->value) ? STAGE_FORCE : STAGE_THETA;
    if (!(read_keys(table, reading->names, &record) && estimate_read(table, &record.estimate, &rescaled) &&
          table_real(table, SYSTEMATIC, &record.systematic) &&
          require(table, SYSTEMATIC, record.systematic >= 0, "0 or more", record.systematic) &&
          table_count(table, SWEEPS, UINT64_MAX, &record.sweeps) &&
          table_count(table, REPLICAS, UINT32_MAX, &record.replicas) &&
          table_count(table, SEED, UINT64_MAX, &record.seed) && read_seeds(table, &record) &&
          read_pair(table, &record)))
        return false;
    if (record.system.bc->spheres > 0 && !reading->names->of_spheres)
        return table_refuse(table, SETTINGS + (record.system.bc->lower ? SETTING_SPHERE : SETTING_SPHERES),
                            "this tool is for films; the tables of spheres are for sphere-force");
    if (table_has(table, CORRECTED)) {
        report_failure(table_report(table),
                       "this is the output of collapse-fit, whose rows are corrected already and "
                       "would count their runs twice; give only the tables that went into it");
        return table_blame(table, CORRECTED);
    }
    if (rescaled && !reading->first_rescaled)
        reading->first_rescaled = record.origin.line;
    records_append(reading->records, &record);
    return true;
}

bool stage_read(enum stage stage, const struct source *source, struct records *records, struct report *report)
{
    const struct names *names = &stage_names[stage];
    const bool may_be_theta = stage == STAGE_THETA || stage == STAGE_THETA_OR_FORCE;
    const bool has_layers = stage == STAGE_PROFILE || stage == STAGE_RINGS;
    struct column columns[COLUMNS] = {
        [MODEL] = {"model", true},
        [BC] = {"bc", true},
        [LX] = {"Lx", true},
        [LY] = {"Ly", true},
        [L1] = {names->of_pair ? "L1" : "L", true, .or_else = may_be_theta ? "L" : NULL},
        [L2] = {names->of_pair ? "L2" : NULL, names->of_pair && !may_be_theta},
        [K0] = {stage == STAGE_SLOPE ? "k0" : NULL, false},
        [Z] = {has_layers ? "z" : NULL, has_layers},
        [RING] = {stage == STAGE_RINGS ? "ring" : NULL, stage == STAGE_RINGS},
        [BETA] = {"beta", true},
        [LAMBDA] = {names->at_lambda ? "lambda" : NULL, names->at_lambda},
        [SYSTEMATIC] = {names->systematic, false},
        [BETA_C] = {"beta_c", false},
        [NU] = {"nu", false},
        [XI0] = {"xi0", false},
        [OMEGA] = {"omega", false},
        [SWEEPS] = {"sweeps", false},
        [REPLICAS] = {"replicas", false},
        [SEED] = {"seed", false},
        [QUANTITY] = {stage == STAGE_STRESS ? "quantity" : NULL, stage == STAGE_STRESS},
        [THICKNESS] = {names->of_pair ? "thickness" : NULL, false},
        [PAIR_G] = {may_be_theta ? "pair_g" : NULL, false},
        [PAIR_ERROR] = {may_be_theta ? "pair_g_err" : NULL, false},
        [PAIR_SYSTEMATIC] = {may_be_theta ? "pair_g_sys" : NULL, false},
        [SEEDS] = {"seeds", false},
        [LADDER] = {"h_scaled", false},
        [CORRECTED] = {"correction_err", false},
    };
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        columns[SETTINGS + k].name = setting_rows[k].name;
    estimate_columns(columns, names->value, names->error);
    if (stage == STAGE_THETA_OR_FORCE) {
        columns[COLUMN_VALUE].or_else = stage_names[STAGE_FORCE].value;
        columns[COLUMN_ERROR].or_else = stage_names[STAGE_FORCE].error;
        columns[SYSTEMATIC].or_else = stage_names[STAGE_FORCE].systematic;
    }
    struct stage_reading reading = {stage, names, records, 0};
    if (!table_read(source, &(struct table_request){columns, COLUMNS, read_row, &reading, advise}, report))
        return false;
    if (reading.first_rescaled)
        report_warning(report,
                       "%s:%zu: the blocks disagree with %s, here and maybe below; they are scaled to fit it",
                       source->name, reading.first_rescaled, names->error);
    return true;
}
