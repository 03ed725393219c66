#include "base/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void report_failure(struct report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report->failure, sizeof report->failure, format, arguments);
    va_end(arguments);
}

void report_warning(const struct report *report, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    const size_t used =
        report->subject ? (size_t)snprintf(message, sizeof message, "%.500s: ", report->subject) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, sizeof message - used, format, arguments);
    va_end(arguments);
    if (report->warn)
        report->warn(message);
}

void report_context(struct report *report, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    const size_t used = strlen(message);
    const size_t room = sizeof message - 1 - used;
    snprintf(message + used, room + 1, ": %.*s", room > 2 ? (int)room - 2 : 0, report->failure);
    memcpy(report->failure, message, sizeof message);
}
