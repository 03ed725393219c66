#include "collapse/data.h"

#include "base/memory.h"
#include "base/number.h"
#include "force/invert.h"
#include "lattice/scaling.h"
#include "table/columns.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE = ESTIMATE_COLUMNS, CONTROL, COLUMNS };

static void append(struct data *data, struct datum datum)
{
    datum.row = data->count;
    data->items = grow(data->items, data->count, sizeof *data->items);
    data->items[data->count++] = datum;
}

/* Sets `*model` to the index of the row's model in `data`, to which it adds a new one, up to `most`. Fails
 * unless `row` has the same scaling function as `first`. */
static bool find_model(const struct record *row, const struct record *first, size_t most, struct data *data,
                       size_t *model, struct report *report)
{
    const struct system *system = &row->system;
    if (!system_same_curve(system, &first->system))
        return FAIL(report,
                    "%s and %s differ in class, walls, fields, dimension or what Js makes of a surface, and "
                    "have no common curve",
                    record_describe(first).text, record_describe(row).text);
    for (*model = 0; *model < data->models; ++*model)
        if (system_same_bulk(system, &data->systems[*model]) &&
            system->setting[SETTING_JS] == data->systems[*model].setting[SETTING_JS])
            return true;
    if (data->models == most)
        return most == 1
                   ? FAIL(report,
                          "%s and %s are different models, which have no common curve in this ansatz; "
                          "--ansatz best gives each its own corrections",
                          record_describe(first).text, record_describe(row).text)
                   : FAIL(report, "%s: a fit takes at most %zu models", record_describe(row).text, most);
    data->systems[data->models++] = *system;
    return scaling_check(system, true, report) || FAIL_IN(report, "%s", record_describe(row).text);
}

bool data_from_records(const struct records *records, size_t models, struct data *data, struct report *report)
{
    const struct record *first = records->items;
    size_t set = 0;
    for (const struct record *row = first; row < first + records->count; row++) {
        const struct system *system = &row->system;
        size_t model = 0;
        if (!find_model(row, first, models, data, &model, report))
            return false;
        set += row > first && record_by_film(row - 1, row) != 0;
        const double side = system->Ly == 1 ? system->Lx : sqrt((double)system_area(system));
        append(data, (struct datum){.estimate = row->estimate,
                                    .set = set,
                                    .size = record_thickness(row),
                                    .t = scaling_x(system, record_thickness(row), row->beta),
                                    .size2 = row->thickness > 0 ? 0 : scaling_thickness(row->L2),
                                    .tau = scaling_tau(system, row->beta),
                                    .rho = row->L / side,
                                    .dimension = system_dimension(system),
                                    .nu = scaling_constants(system).nu,
                                    .systematic = row->systematic,
                                    .side = side,
                                    .model = model});
    }
    data_sort(data);
    return true;
}

bool data_of_forces(const struct records *records, size_t models, struct data *data, struct report *report)
{
    struct records forces = {0};
    const bool ok = theta_undo(records, &forces, report) && data_from_records(&forces, models, data, report);
    records_free(&forces);
    return ok;
}

struct data data_select(const struct data *data, datum_test *keep, const void *context)
{
    struct data kept = *data;
    kept.items = allocate(data->count, sizeof *kept.items);
    kept.count = 0;
    for (size_t i = 0; i < data->count; i++)
        if (!keep || keep(&data->items[i], context))
            kept.items[kept.count++] = data->items[i];
    return kept;
}

/* The number in a text such as run_L128.dat or "L = 128"; 0 if it has none, or several. */
static double size_in(const char *text)
{
    double size = 0;
    for (const char *c = text; (c = strchr(c, 'L')); c++) {
        const char *digits = c + 1 + strspn(c + 1, "_=-: ");
        if (!isdigit((unsigned char)*digits) || (c > text && isupper((unsigned char)c[-1])))
            continue;
        if (size > 0)
            return 0;
        size = (double)strtoull(digits, NULL, 10);
    }
    return size <= 1e9 ? size : 0;
}

struct general_file {
    struct data *data;
    struct size_list *sizes;
    double named; /* the size in the file's name, or 0 */
    double size;  /* that of the previous row; 0 if unknown */
    size_t first; /* the file's first datum */
};

/* The size of a row at `t` in a table without a column L, or 0 if it is unknown. A block without a title
 * keeps the size of the block before, unless its t turns back. */
static double size_of_row(const struct table *table, struct general_file *file, double t)
{
    const struct preamble *preamble = table_preamble(table);
    const size_t before = file->data->count - file->first;
    struct size_list *sizes = file->sizes;
    if (sizes->list.count > 0) {
        sizes->used += before == 0 || (sizes->of_blocks && preamble->has_gap);
        return sizes->used <= sizes->list.count ? sizes->list.values[sizes->used - 1] : 0;
    }
    if (file->named > 0 || size_in(preamble->title) > 0)
        return file->named > 0 ? file->named : size_in(preamble->title);
    if (!preamble->has_gap || before < 2)
        return file->size;
    const struct datum *end = file->data->items + file->data->count;
    return (t - end[-1].t) * (end[-1].t - end[-2].t) <= 0 ? 0 : file->size;
}

static bool read_datum(struct table *table, void *context)
{
    struct general_file *file = context;
    struct datum datum = {0};
    bool rescaled = false;
    if (!read_positive(table, SIZE, &datum.size) || !read_bounded(table, CONTROL, &datum.t) ||
        !estimate_read(table, &datum.estimate, &rescaled))
        return false;
    if (table_has(table, COLUMN_ERROR) && !table_text(table, COLUMN_ERROR)) {
        report_failure(table_report(table), "an error is needed in every row or in none");
        return table_blame(table, COLUMN_ERROR);
    }
    file->size = size_of_row(table, file, datum.t);
    datum.size = table_has(table, SIZE) ? datum.size : file->size;
    if (datum.size == 0) {
        report_failure(
            table_report(table),
            "a size is needed: in this column, by --sizes for each file or block, by a name such as "
            "run_L128.dat, or by a comment such as L = 128 above the block");
        return table_blame(table, SIZE);
    }
    append(file->data, datum);
    return true;
}

static const char *advise(const struct table *table, const void *context)
{
    (void)context;
    return table_shows(table, "correction_err")
               ? "this is the output of collapse-fit; give the tables that went into it"
               : NULL;
}

bool data_read_general(const struct source *source, struct size_list *sizes, struct data *data,
                       struct report *report)
{
    const char *slash = strrchr(source->name, '/');
    struct general_file file = {data, sizes, size_in(slash ? slash + 1 : source->name), .first = data->count};
    struct column columns[COLUMNS] = {
        [SIZE] = {"L", .usual = file.named == 0 && sizes->list.count == 0}, [CONTROL] = {"t", true}};
    estimate_columns(columns, "value", "value_err");
    columns[COLUMN_ERROR].required = false;
    return table_read(
        source, &(struct table_request){columns, COLUMNS, read_datum, &file, advise, .has_titles = true},
        report);
}

static int by_set(const struct datum *a, const struct datum *b)
{
    return a->set != b->set ? (a->set > b->set) - (a->set < b->set) : number_compare(a->size, b->size);
}

static int by_everything(const void *first, const void *second)
{
    const struct datum *a = first;
    const struct datum *b = second;
    int order = by_set(a, b);
    order = order ? order : number_compare(a->t, b->t);
    order = order ? order : number_compare(a->estimate.value, b->estimate.value);
    return order ? order : number_compare(a->estimate.error, b->estimate.error);
}

void data_sort(struct data *data)
{
    qsort(data->items, data->count, sizeof *data->items, by_everything);
    struct datum previous = data->items[0];
    size_t kept = 1;
    data->items[0].set = 0;
    for (size_t i = 1; i < data->count; i++) {
        const struct datum datum = data->items[i];
        if (by_everything(&previous, &datum) == 0)
            continue;
        data->items[kept] = datum;
        data->items[kept].set = data->items[kept - 1].set + (by_set(&previous, &datum) != 0);
        kept++;
        previous = datum;
    }
    data->count = kept;
}
