#include <stdarg.h>
#include <stdio.h>
#include <treelab/error.h>

void tl_error_set(tl_error *error, tl_status status, const char *file, uint32_t line,
                  const char *format, ...)
{
    if (!error) {
        return;
    }
    /* Built aside, so that the arguments may quote `error` itself. */
    tl_error filled = {.status = status, .line = line};
    snprintf(filled.file, sizeof filled.file, "%s", file ? file : "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(filled.message, sizeof filled.message, format, arguments);
    va_end(arguments);
    *error = filled;
}
