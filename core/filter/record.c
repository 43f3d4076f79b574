#include "core/filter/record.h"

#include "core/util/array.h"

#include <errno.h>

static json_t *pack_xpaths(tl_xpaths expressions)
{
    json_t *array = json_array();
    for (size_t at = 0; at < expressions.count; at++) {
        if (json_array_append_new(array, json_string(expressions.items[at])) != 0) {
            json_decref(array);
            return NULL;
        }
    }
    return array;
}

void tl_filter_write(const tl_filter *filter, tl_sink *sink)
{
    json_t *member =
        json_pack("{s:b, s:b, s:o, s:o, s:o*}", "ignore_prefixes", filter->ignore_prefixes,
                  "ignore_comments", filter->ignore_comments, "ignore", pack_xpaths(filter->ignore),
                  "unordered", pack_xpaths(filter->unordered), "tolerance",
                  filter->compare_numbers ? json_real(filter->tolerance) : NULL);
    char *text = json_dumps(member, JSON_REAL_PRECISION(15));
    sink->failure = text ? sink->failure : ENOMEM;
    tl_sink_printf(sink, ",\n \"filter\": %s,\n \"cannot_rebuild\": [", text ? text : "");
    free(text);
    json_decref(member);
    const struct {
        bool applies;
        const char *what;
    } losses[] = {
        {filter->ignore_prefixes, "namespace prefixes"},
        {filter->ignore_comments, "comments"},
        {filter->ignore.count > 0, "ignored nodes"},
        {filter->unordered.count > 0, "order within the unordered elements"},
        {filter->compare_numbers, "numbers that changed within the tolerance"},
    };
    const char *comma = "";
    for (size_t at = 0; at < TL_COUNT_OF(losses); at++) {
        if (losses[at].applies) {
            tl_sink_printf(sink, "%s\"%s\"", comma, losses[at].what);
            comma = ", ";
        }
    }
    tl_sink_putc(sink, ']');
}

static bool unpack_xpaths(const json_t *array, const char **items, tl_xpaths *expressions)
{
    *expressions = (tl_xpaths){items, json_array_size(array)};
    bool valid = json_is_array(array);
    for (size_t at = 0; valid && at < expressions->count; at++) {
        items[at] = json_string_value(json_array_get(array, at));
        valid = items[at] != NULL;
    }
    return valid;
}

bool tl_filter_read(json_t *member, tl_filter *filter, const char ***storage)
{
    int prefixes = 0;
    int comments = 0;
    json_t *ignore = NULL;
    json_t *unordered = NULL;
    *filter = (tl_filter){.compare_numbers = json_object_get(member, "tolerance") != NULL};
    *storage = NULL;
    if (!member) {
        return true;
    }
    /* A member that we do not know would be a filter that we cannot apply. */
    if (json_unpack(member, "{s:b, s:b, s:o, s:o, s?F!}", "ignore_prefixes", &prefixes,
                    "ignore_comments", &comments, "ignore", &ignore, "unordered", &unordered,
                    "tolerance", &filter->tolerance) != 0) {
        return false;
    }
    filter->ignore_prefixes = prefixes;
    filter->ignore_comments = comments;
    *storage = tl_zero_array(json_array_size(ignore) + json_array_size(unordered), sizeof(char *));
    return *storage && unpack_xpaths(ignore, *storage, &filter->ignore) &&
           unpack_xpaths(unordered, *storage + filter->ignore.count, &filter->unordered);
}
