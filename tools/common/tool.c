#include "common/tool.h"

#include "base/memory.h"
#include "base/text.h"
#include "lattice/scaling.h"
#include "numerics/numerics.h"

#include <errno.h>
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char VERSION[] = CASIMIR_VERSION;

/* Each process runs one tool. It is global so that callbacks without a context can find its name. */
static struct tool the_tool;

void tool_exit(enum status status, const char *format, ...)
{
    const char *name = the_tool.manual->name;
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", name);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    if (status == STATUS_USAGE)
        fprintf(stderr, "Try '%s --help'.\n", name);
    _Exit((int)status); /* without flushing, since no table is better than half of one */
}

void tool_check(const struct tool *tool, bool ok)
{
    const char *subject = tool->report.subject;
    if (!ok)
        tool_exit(STATUS_FAILED, "%s%s%s", subject ? subject : "", subject ? ": " : "", tool->report.failure);
}

void tool_check_usage(const struct tool *tool, bool ok)
{
    if (!ok)
        tool_exit(STATUS_USAGE, "%s", tool->report.failure);
}

static void print_warning(const char *message)
{
    fprintf(stderr, "%s: warning: %s\n", the_tool.manual->name, message);
}

static void numerical_failure(const char *reason, const char *file, int line, int code)
{
    (void)code;
    if (numerics_failure_is_tolerated())
        return;
    tool_exit(STATUS_FAILED, "numerical failure: %s (GSL, %s:%d)", reason, file, line);
}

static void print_help(const struct manual *manual, const struct option *const *tables)
{
    printf("Usage: %s %s\n%s\n\nOptions:\n", manual->name, manual->synopsis, manual->purpose);
    options_describe(tables, stdout);
    printf("\nExample:\n  %s\n\nThe manual is: man %s\n", manual->example, manual->name);
}

static void assume_units(struct tool *tool, const char *length, bool celsius)
{
    struct assumed_units *units = &tool->units;
    if (celsius)
        unit_parse("degC", QUANTITY_TEMPERATURE, units, &units->temperature, &tool->report);
    if (length && number_parse(length, &units->pixel))
        units->length.factor = units->pixel;
    else if (length)
        tool_check_usage(tool, unit_parse(length, QUANTITY_LENGTH, units, &units->length, &tool->report) ||
                                   FAIL_IN(&tool->report, "--length-unit"));
    if (length && (units->length.factor <= 0 || units->length.factor > 1e9))
        tool_exit(STATUS_USAGE, "--length-unit: '%s' is no unit, and no size from 0 to 1e9 nm", length);
}

struct tool *tool_start(const struct manual *manual, int argc, char *const *argv)
{
    struct tool *tool = &the_tool;
    *tool = (struct tool){.manual = manual, .constants = no_constants, .report.warn = print_warning};
    gsl_set_error_handler(numerical_failure);
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is then a failed write like any other */

    bool help = false;
    bool version = false;
    bool celsius = false;
    const char *length_unit = NULL;
    const struct option constants[] = {
        {"--beta-c", "BETA", "the critical coupling (default: the model's)", .real = &tool->constants.beta_c,
         .least = 1e-6, .most = 1e3, .only_with = manual->constants_only_with},
        {"--nu", "NU", "the correlation length exponent (default: the model's)", .real = &tool->constants.nu,
         .least = 0.1, .most = 10, .only_with = manual->constants_only_with},
        {"--xi0", "XI0", "the correlation length amplitude (default: the model's)",
         .real = &tool->constants.xi0, .least = 1e-6, .most = 1e6, .only_with = manual->constants_only_with},
        {"--omega", "OMEGA",
         "the exponent of the leading correction to scaling (default: that of the model's class)",
         .real = &tool->constants.omega, .least = 0.1, .most = 10, .only_with = manual->constants_only_with},
        {0},
    };
    const struct option blocks[] = {
        {"--blocks", "auto|always|never", "write the columns b1..b32 (default auto: unless to a terminal)",
         .choice = &tool->blocks, .only_with = manual->blocks_only_with},
        {0},
    };
    const struct option input[] = {
        {"--columns", "NAMES",
         "name the columns of a file without a header, as a,b,c; or rename some, as ours=theirs",
         .text = &tool->naming},
        {0},
    };
    const struct option lengths[] = {
        {"--length-unit", "UNIT",
         "of lengths in a table that states none: um, m, or the nm in a pixel (default nm)",
         .text = &length_unit},
        {0},
    };
    const struct option temperatures[] = {
        {"--celsius", NULL, "temperatures in options, and in a table that states no unit, are in Celsius",
         .flag = &celsius},
        {0},
    };
    const struct option standard[] = {
        {"--help", NULL, "show this text", .flag = &help},
        {"--version", NULL, "show the version", .flag = &version},
        {0},
    };
    const struct option none[] = {{0}};
    const struct option *const tables[] = {manual->shared_options ? manual->shared_options : none,
                                           manual->options,
                                           manual->more_options ? manual->more_options : none,
                                           manual->features & READS_FILES ? input : none,
                                           manual->features & USES_CONSTANTS ? constants : none,
                                           manual->features & WRITES_BLOCKS ? blocks : none,
                                           manual->features & READS_LENGTHS ? lengths : none,
                                           manual->features & TAKES_CELSIUS ? temperatures : none,
                                           standard,
                                           NULL};
    const bool ok = options_parse(tables, argc, argv, &tool->line, &tool->report);
    if (help)
        print_help(manual, tables);
    else if (version)
        printf("%s (casimir) %s\n", manual->name, VERSION);
    if (help || version)
        _Exit(tool_finish(tool));
    tool_check_usage(tool, ok);
    if (tool->line.operands.count > 0 && !(manual->features & READS_FILES))
        tool_exit(STATUS_USAGE, "unexpected argument '%s'", tool->line.operands.items[0]);
    assume_units(tool, length_unit, celsius);
    options_warn_of_idle(tables, &tool->line, &tool->report);
    return tool;
}

void tool_warn_of_idle_options(const struct tool *tool)
{
    options_warn_of_idle((const struct option *const[]){tool->manual->options, NULL}, &tool->line,
                         &tool->report);
}

double tool_kelvin(const struct tool *tool, double temperature)
{
    return temperature + tool->units.temperature.offset;
}

void tool_read_files(struct tool *tool, const struct words *files, file_reader *read, void *context)
{
    const char *naming = files == &tool->line.operands ? tool->naming : NULL;
    for (size_t i = 0; i < (files->count ? files->count : 1); i++) {
        const bool standard = files->count == 0 || !strcmp(files->items[i], "-");
        FILE *file = standard ? stdin : fopen(files->items[i], "rb");
        if (!file)
            tool_exit(STATUS_FAILED, "%s: %s", files->items[i], strerror(errno));
        if (files->count == 0 && isatty(STDIN_FILENO))
            fprintf(stderr, "%s: reading a table from the terminal; --help shows the usage\n",
                    tool->manual->name);
        tool_check(tool, read(tool,
                              &(struct source){file, standard ? "stdin" : files->items[i], &tool->history,
                                               naming, tool->units},
                              context));
        if (!standard)
            fclose(file);
    }
}

struct stage_input {
    enum stage stage;
    struct records *records;
};

static bool read_stage(struct tool *tool, const struct source *source, void *context)
{
    const struct stage_input *input = context;
    return stage_read(input->stage, source, input->records, &tool->report);
}

void tool_read(struct tool *tool, const struct words *files, enum stage stage, struct records *records)
{
    tool_read_files(tool, files, read_stage, &(struct stage_input){stage, records});
    records_join_temperatures(records);
    tool_check(tool, records_share_constants(records, &tool->constants, &tool->report));
}

static void print_quoted(FILE *out, const struct words *words)
{
    for (size_t i = 0; i < words->count; i++) {
        char *quoted = text_quote(words->items[i]);
        fprintf(out, " %s", quoted);
        free(quoted);
    }
}

void tool_add_history(struct tool *tool, const char *note)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = memory_stream(&text, &size);
    fprintf(out, "%s %s:", tool->manual->name, VERSION);
    print_quoted(out, &tool->line.recorded);
    print_quoted(out, &tool->line.operands);
    if (note)
        fprintf(out, " (%s)", note);
    fclose(out);
    if (size > LINE_LIMIT / 2) /* the next stage must be able to read it */
        memcpy(text + LINE_LIMIT / 2 - sizeof "...", "...", sizeof "...");
    history_add(&tool->history, text);
    free(text);
}

bool tool_wants_blocks(const struct tool *tool, bool available)
{
    return tool->blocks == BLOCKS_ALWAYS ||
           (tool->blocks == BLOCKS_AUTO && available && !isatty(STDOUT_FILENO));
}

void tool_warn_flags(const struct tool *tool, const struct records *records)
{
    static const struct {
        enum flag flag;
        const char *meaning;
    } warnings[] = {
        {FLAG_SHORT, "the run is too short for its autocorrelation time, so the error may be too small; "
                     "sample for longer"},
        {FLAG_DRIFT, "the run still drifts, so the value may be biased; sample or warm up for longer"},
        {FLAG_FROZEN, "the lattice never changed, or its interface is too cold to move, so the error misses "
                      "rare events; sample closer to Tc"},
        {FLAG_METASTABLE, "replicas that started in the two phases stay apart, so the value lies between "
                          "them; this is capillary condensation"},
    };
    for (size_t k = 0; k < COUNT_OF(warnings); k++) {
        size_t count = 0;
        size_t first = 0;
        for (size_t i = 0; i < records->count; i++)
            if (records->items[i].estimate.flags & warnings[k].flag && count++ == 0)
                first = i;
        if (count > 0)
            report_warning(&tool->report, "%zu of %zu rows are flagged %s, from %s on: %s", count,
                           records->count, flags_describe(warnings[k].flag).text,
                           record_describe(&records->items[first]).text, warnings[k].meaning);
    }
}

void tool_write(struct tool *tool, enum stage stage, const struct records *records)
{
    struct layout layout = layout_of(records);
    layout.blocks = tool_wants_blocks(tool, layout.blocks);
    stage_write(stage, stdout, records, layout, &tool->history);
}

int tool_finish(struct tool *tool)
{
    if (ferror(stdout) | fclose(stdout))
        tool_exit(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
    history_free(&tool->history);
    free(tool->line.operands.items);
    free(tool->line.given.items);
    free(tool->line.recorded.items);
    return STATUS_OK;
}
