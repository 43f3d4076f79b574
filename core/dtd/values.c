/* The parts of an attribute's type and default. */
#include "core/dtd/dtd.h"

#include <string.h>

bool tl_dtd_next_value(const char **value, size_t *length)
{
    const char *separator = strpbrk(*value + *length, "(|");
    if (!separator) {
        return false;
    }
    *value = separator + 1;
    *length = strcspn(*value, "|)");
    return true;
}

int tl_dtd_compare_values(const char *a, const char *b)
{
    const size_t a_length = strcspn(a, "|)");
    const size_t b_length = strcspn(b, "|)");
    const int order = memcmp(a, b, a_length < b_length ? a_length : b_length);
    return order ? order : TL_COMPARE(a_length, b_length);
}

const char *tl_dtd_default_value(const char *property, size_t *length)
{
    const char *open = strchr(property, '"');
    const char *close = strrchr(property, '"');
    if (open == close) {
        return NULL;
    }
    *length = (size_t)(close - open) - 1;
    return open + 1;
}
