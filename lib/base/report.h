/* How the library speaks: it never prints, it hands messages to the tool that called it. */
#ifndef BASE_REPORT_H
#define BASE_REPORT_H

#include <stdbool.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

enum { MESSAGE_SIZE = 2048 };

struct report {
    char failure[MESSAGE_SIZE];        /* why the last call that returned false failed */
    void (*warn)(const char *message); /* may be NULL */
    const char *subject;               /* what all messages are about for now; may be NULL */
};

void report_failure(struct report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void report_warning(const struct report *report, const char *format, ...) PRINTF_LIKE(2, 3);

/* Puts "context: " before the failure. */
void report_context(struct report *report, const char *format, ...) PRINTF_LIKE(2, 3);

/* `return FAIL(report, ...)` records the cause and returns false. */
#define FAIL(...) (report_failure(__VA_ARGS__), false)
#define FAIL_IN(...) (report_context(__VA_ARGS__), false)

#endif
