#include "core/formats/formats.h"

#include <string.h>

extern const tl_format tl_format_text, tl_format_unified, tl_format_html, tl_format_json,
    tl_format_xmlr, tl_format_xmlr_plain, tl_format_xmlpatch;

const tl_format *tl_format_at(size_t index)
{
    static const tl_format *const formats[] = {
        &tl_format_text, &tl_format_unified,    &tl_format_html,     &tl_format_json,
        &tl_format_xmlr, &tl_format_xmlr_plain, &tl_format_xmlpatch, NULL};
    return index < sizeof formats / sizeof(tl_format *) ? formats[index] : NULL;
}

tl_status tl_format_find(const char *name, const tl_format **format, tl_error *error)
{
    char names[128] = "";
    for (size_t at = 0; (*format = tl_format_at(at)); at++) {
        if (strcmp((*format)->name, name) == 0) {
            return TL_OK;
        }
        snprintf(strchr(names, '\0'), sizeof names - strlen(names), "%s%s", at ? ", " : "",
                 (*format)->name);
    }
    return TL_FAIL(error, TL_BAD_ARGUMENT, "unknown format '%s'; choose from %s", name, names);
}
