/* Command lines, from one table per tool that also yields its --help.
 *
 * Names must be spelled in full: an abbreviation that works today would break when an option is added. */
#ifndef BASE_OPTIONS_H
#define BASE_OPTIONS_H

#include "base/number.h"

#include <stdio.h>

struct words {
    const char **items;
    size_t count;
};

struct option {
    const char *name;     /* "--sweeps", "-L"; NULL ends a table */
    const char *argument; /* as --help shows it; for a choice, the words: "auto|always|never" */
    const char *help;

    /* Where the value goes. Exactly one is set, and it gives the type. */
    bool *flag;
    int *choice; /* the position of the word in `argument` */
    int *integer;
    uint64_t *count;
    double *real;
    struct list *list;
    const char **text;
    struct words *repeated;

    double least, most; /* bounds on a number, if they differ */
    /* If it has an effect only beside another option: that one's name, and for a choice the words that will
     * do, as in
     * "--curve strip|epsilon"; or "no --ladder". Otherwise it gets a warning. */
    const char *only_with;
    bool required;
    bool unrecorded; /* stays out of the history, so that equal results are equal bytes */
};

struct command_line {
    struct words operands;
    struct words given;    /* the options' names */
    struct words recorded; /* the arguments that belong in the history */
};

/* `tables` ends with NULL. */
bool options_parse(const struct option *const *tables, int argc, char *const *argv, struct command_line *line,
                   struct report *report);

/* Warns of each option that was given and has no effect. A choice that is still negative is not known yet,
 * and passes. */
void options_warn_of_idle(const struct option *const *tables, const struct command_line *line,
                          const struct report *report);
void options_describe(const struct option *const *tables, FILE *out);

/* An option's value of the form NAME=VALUE, or NAME=VALUE:ERROR. */
struct assignment {
    char name[32];
    double value, error;
};

bool assignment_parse(const char *text, bool with_error, struct assignment *assignment,
                      struct report *report);

void words_append(struct words *words, const char *word);

#endif
