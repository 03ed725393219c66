/* Cutting a line into fields. */
#ifndef TABLE_FIELDS_H
#define TABLE_FIELDS_H

#include <stdbool.h>
#include <stddef.h>

/* A blank stands for any run of spaces and tabs. */
enum separator { BY_TAB = '\t', BY_SEMICOLON = ';', BY_COMMA = ',', BY_BLANKS = ' ' };

struct fields {
    char **items; /* trimmed and unquoted */
    size_t count;
    size_t filled; /* the count without the empty fields at the end */
    bool open_quote;
    char *storage;
    size_t capacity;
};

/* Reuses the memory of `fields`, which starts as {0}. */
void fields_split(struct fields *fields, const char *text, enum separator separator);

/* The same for a header, where a unit in brackets belongs to the name before it, also after a blank. */
void fields_split_names(struct fields *fields, const char *text, enum separator separator);

/* How many of them look like numbers, with either decimal mark. */
size_t fields_numeric(const struct fields *fields);

void fields_free(struct fields *fields);

#endif
