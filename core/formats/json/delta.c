#include "core/formats/json/delta.h"

#include "core/formats/json/filter.h"
#include "core/io/dialect.h"

#include <string.h>

static bool find_input(const char *name, tl_tree_kind *kind)
{
    for (*kind = TL_TREE_DOCUMENT; tl_dialect_of(*kind); ++*kind) {
        if (strcmp(tl_dialect_of(*kind)->name, name) == 0) {
            return true;
        }
    }
    return false;
}

static tl_status parse(const tl_source *source, tl_delta *delta, tl_error *error)
{
    const char *file = source->file;
    json_error_t problem;
    delta->json = json_loadb(source->text, source->length, JSON_REJECT_DUPLICATES, &problem);
    if (!delta->json) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, file, problem.line > 0 ? (uint32_t)problem.line : 1,
                          "not a delta, such as 'treelab diff -f json' writes: %s",
                          source->length ? problem.text : "the file is empty");
    }
    const json_int_t format = json_integer_value(json_object_get(delta->json, "format"));
    if (format > TL_DELTA_FORMAT_LATEST) {
        return TL_FAIL_AT(error, TL_UNSUPPORTED, file, 1,
                          "the delta has format %lld, and this treelab reads up to %d: upgrade it",
                          format, TL_DELTA_FORMAT_LATEST);
    }
    if (format < 1) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, file, 1, "not a delta: it has no \"format\" number");
    }
    const char *input = NULL;
    const char *order = NULL;
    int keep_space = 0;
    if (json_unpack_ex(delta->json, &problem, 0, "{s:s, s:s, s:b, s:s, s:s, s:o}", "input", &input,
                       "order", &order, "keep_space", &keep_space, "old_digest", &delta->digests[0],
                       "new_digest", &delta->digests[1], "operations", &delta->operations) != 0) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, file, 1, "damaged delta: %s", problem.text);
    }
    delta->keep_space = keep_space;
    delta->order = strcmp(order, "ordered") == 0 ? TL_ORDERED : TL_UNORDERED;
    if (!find_input(input, &delta->input) ||
        (delta->order == TL_UNORDERED && strcmp(order, "unordered") != 0) ||
        !json_is_array(delta->operations)) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, file, 1,
                          "damaged delta: bad \"input\", \"order\" or \"operations\"");
    }
    const tl_status status = tl_rules_read(delta->json, &delta->rules, &delta->filter_storage);
    delta->rules.order = delta->order;
    if (status == TL_UNSUPPORTED) {
        return TL_FAIL_AT(error, status, file, 1,
                          "the delta's filter is of a later version than %d: upgrade treelab",
                          TL_FILTER_VERSION);
    }
    if (status == TL_BAD_INPUT ||
        (delta->input != TL_TREE_DOCUMENT && tl_rules_need_view(&delta->rules))) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, file, 1, "damaged delta: bad \"filter\"");
    }
    return status == TL_OK ? TL_OK : TL_FAIL_MEMORY(error);
}

tl_status tl_delta_read(const tl_source *source, tl_delta *delta, tl_error *error)
{
    *delta = (tl_delta){.source = source};
    tl_jansson_enter(&delta->arena);
    const tl_status status = parse(source, delta, error);
    return tl_jansson_leave() ? status : TL_FAIL_MEMORY(error);
}

void tl_delta_free(tl_delta *delta)
{
    tl_rules_free(&delta->rules);
    free(delta->filter_storage);
    tl_json_arena_free(&delta->arena);
    *delta = (tl_delta){0};
}
