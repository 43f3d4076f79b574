/* Reads truth.json, which a user may have written, or which may be left over from other files. */
#include "core/formats/json/allocator.h"
#include "core/util/strings.h"
#include "generators/truth.h"

#include <jansson.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <treelab/path.h>
#include <treelab/script.h>

#define STALE "; is it the truth of other files?"

/* A tree's nodes by their parent's number and the last step of their path. */
typedef struct step_index {
    const tl_tree *tree;
    const char *side; /* "old" or "new" */
    tl_strings steps;
    tl_map nodes;
} step_index;

typedef struct truth_reader {
    const char *file;
    step_index sides[2];
    tl_generated *known;
    const char *list; /* where the entry that is being read stands */
    size_t place;
} truth_reader;

TL_PRINTF(3, 4)
static tl_status refuse_entry(const truth_reader *state, tl_error *error, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return TL_FAIL_AT(error, TL_BAD_INPUT, state->file, 0, "entry %zu of \"%s\": %s",
                      state->place + 1, state->list, cause);
}

static bool index_steps(step_index *index)
{
    tl_paths *paths = tl_paths_new(index->tree);
    bool ok = paths != NULL;
    for (tl_index node = 1; ok && node < index->tree->count; node++) {
        const char *path = tl_paths_get(paths, node);
        const char *step = path ? strrchr(path, '/') + 1 : NULL;
        const uint32_t number = step ? tl_strings_add(&index->steps, step, strlen(step)) : TL_NONE;
        ok = number != TL_NONE &&
             tl_map_slot(&index->nodes, tl_map_key(index->tree->nodes[node].parent, number), node);
    }
    tl_paths_free(paths);
    return ok;
}

static tl_index find_step(const step_index *index, tl_index parent, const char *step, size_t length)
{
    const uint32_t number = tl_strings_find(&index->steps, step, length);
    return number == TL_NONE ? TL_NONE : tl_map_get(&index->nodes, tl_map_key(parent, number));
}

/* As in XPath, a node that has no like siblings may be numbered all the same. */
static tl_index find_path(const step_index *index, const char *path)
{
    static const char first[] = "[1]";
    const size_t first_length = sizeof first - 1;
    tl_index node = *path == '/' ? 0 : TL_NONE;
    for (size_t length = 0; node != TL_NONE && *path && path[1]; path += length) {
        length = strcspn(++path, "/");
        const tl_index parent = node;
        node = find_step(index, parent, path, length);
        if (node == TL_NONE && length > first_length &&
            memcmp(path + length - first_length, first, first_length) == 0) {
            node = find_step(index, parent, path, length - first_length);
        }
    }
    return node;
}

/* Programs that hold all numbers as reals write 2.0. */
static bool is_whole(const json_t *value)
{
    const double number = json_number_value(value);
    return json_is_number(value) && fabs(number) <= UINT32_MAX && number == floor(number);
}

static tl_status find_node(const truth_reader *state, const step_index *index, const json_t *entry,
                           tl_index *node, tl_error *error)
{
    const json_t *given = json_object_get(entry, index->side);
    if (json_is_string(given)) {
        const char *path = json_string_value(given);
        const char *hint = strchr(path, '=') ? "; a step takes a number, not a value" : STALE;
        *node = find_path(index, path);
        return *node != TL_NONE
                   ? TL_OK
                   : refuse_entry(state, error, "the %s file has no single node %.300s%s",
                                  index->side, path, hint);
    }
    if (!is_whole(given)) {
        return refuse_entry(state, error, "expected \"%s\", with a path or a node's number",
                            index->side);
    }
    const long long number = (long long)json_number_value(given);
    *node = (tl_index)number;
    return number >= 0 && number < index->tree->count
               ? TL_OK
               : refuse_entry(state, error, "the %s nodes are 0 to %u, not %lld" STALE, index->side,
                              index->tree->count - 1, number);
}

static tl_status link_nodes(const truth_reader *state, tl_index x, tl_index y, tl_error *error)
{
    tl_matching *truth = state->known->truth;
    const tl_kind old_kind = truth->old_tree->nodes[x].kind;
    const tl_kind new_kind = truth->new_tree->nodes[y].kind;
    if (!tl_matching_compatible(truth, x, y)) {
        return refuse_entry(state, error, "%s '%.80s' cannot become %s '%.80s'" STALE,
                            tl_kind_describe(old_kind)->name, tl_tree_name(truth->old_tree, x),
                            tl_kind_describe(new_kind)->name, tl_tree_name(truth->new_tree, y));
    }
    if (truth->new_of[x] != y && (truth->new_of[x] != TL_NONE || truth->old_of[y] != TL_NONE)) {
        return refuse_entry(state, error, "an earlier entry gives its %s node another partner",
                            truth->new_of[x] != TL_NONE ? "old" : "new");
    }
    tl_matching_link(truth, x, y);
    return TL_OK;
}

static tl_status link_subtrees(const truth_reader *state, tl_index x, tl_index y, long long count,
                               tl_error *error)
{
    const tl_tree *old_tree = state->sides[0].tree;
    const tl_tree *new_tree = state->sides[1].tree;
    const tl_index old_parent = old_tree->nodes[x].parent;
    const tl_index new_parent = new_tree->nodes[y].parent;
    tl_status status = TL_OK;
    for (long long done = 0; status == TL_OK && done < count; done++) {
        if (x == old_tree->count || old_tree->nodes[x].parent != old_parent ||
            y == new_tree->count || new_tree->nodes[y].parent != new_parent) {
            return refuse_entry(state, error, "the siblings end after %lld of %lld subtrees" STALE,
                                done, count);
        }
        for (const tl_index end = tl_tree_end(old_tree, x); status == TL_OK && x < end; x++, y++) {
            status = old_tree->nodes[x].size == new_tree->nodes[y].size
                         ? link_nodes(state, x, y, error)
                         : refuse_entry(state, error,
                                        "the subtrees differ in shape, at lines %u and %u" STALE,
                                        old_tree->nodes[x].line, new_tree->nodes[y].line);
        }
    }
    return status;
}

static tl_status take_match(const truth_reader *state, const json_t *entry, tl_index x, tl_index y,
                            tl_error *error)
{
    const json_t *subtrees = json_object_get(entry, "subtrees");
    if (subtrees && (!is_whole(subtrees) || json_number_value(subtrees) < 0)) {
        return refuse_entry(state, error, "\"subtrees\" must be a whole number, 0 or more");
    }
    const long long count = (long long)json_number_value(subtrees);
    return count == 0 ? link_nodes(state, x, y, error) : link_subtrees(state, x, y, count, error);
}

static tl_status take_association(const truth_reader *state, const json_t *entry, tl_index x,
                                  tl_index y, tl_error *error)
{
    (void)entry;
    if (state->sides[0].tree->nodes[x].kind != TL_ELEMENT ||
        state->sides[1].tree->nodes[y].kind != TL_ELEMENT) {
        return refuse_entry(state, error, "only elements can be associated");
    }
    return TL_PUSH(state->known->associations, (tl_association){x, y}) ? TL_OK
                                                                       : TL_FAIL_MEMORY(error);
}

typedef tl_status entry_taker(const truth_reader *state, const json_t *entry, tl_index x,
                              tl_index y, tl_error *error);

static tl_status read_list(truth_reader *state, const json_t *top, const char *name,
                           entry_taker *take, tl_error *error)
{
    const json_t *list = json_object_get(top, name);
    if (!json_is_array(list)) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, state->file, 0,
                          "expected \"%s\": [{\"old\": PATH, \"new\": PATH}, ...]", name);
    }
    tl_status status = TL_OK;
    state->list = name;
    for (state->place = 0; status == TL_OK && state->place < json_array_size(list);
         state->place++) {
        const json_t *entry = json_array_get(list, state->place);
        tl_index nodes[2] = {0};
        for (int side = 0; status == TL_OK && side < 2; side++) {
            status = find_node(state, &state->sides[side], entry, &nodes[side], error);
        }
        if (status == TL_OK) {
            status = take(state, entry, nodes[0], nodes[1], error);
        }
    }
    return status;
}

/* Most later edits of the files leave every path in place, but not the cost. */
static tl_status check_cost(const truth_reader *state, const json_t *stated, tl_error *error)
{
    if (!json_is_number(stated)) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, state->file, 0, "\"cost\" must be a number");
    }
    tl_script *script = NULL;
    tl_status status = tl_script_build(state->known->truth, TL_ORDERED, &script, error);
    if (status == TL_OK && (double)script->cost != json_number_value(stated)) {
        status = TL_FAIL_AT(error, TL_BAD_INPUT, state->file, 0,
                            "its \"cost\" is %.15g, but its matches cost %llu" STALE,
                            json_number_value(stated), (unsigned long long)script->cost);
    }
    tl_script_free(script);
    return status;
}

static tl_status read_top(truth_reader *state, const json_t *top, tl_error *error)
{
    const json_t *format = json_object_get(top, "format");
    if (json_number_value(format) != TL_TRUTH_FORMAT) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, state->file, 0, "%s \"format\": %d",
                          json_is_number(format) ? "this treelab knows only"
                                                 : "expected an object with the number",
                          TL_TRUTH_FORMAT);
    }
    state->known->truth = tl_matching_new(state->sides[0].tree, state->sides[1].tree);
    if (!state->known->truth || !index_steps(&state->sides[0]) || !index_steps(&state->sides[1])) {
        return TL_FAIL_MEMORY(error);
    }
    tl_status status = read_list(state, top, "matches", take_match, error);
    if (status == TL_OK && json_object_get(top, "associations")) {
        status = read_list(state, top, "associations", take_association, error);
    }
    const json_t *cost = json_object_get(top, "cost");
    return status == TL_OK && cost ? check_cost(state, cost, error) : status;
}

tl_status tl_truth_read(const char *text, const char *file, tl_generated *pair, tl_error *error)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0) {
        text += strlen(byte_order_mark);
    }
    truth_reader state = {
        .file = file,
        .sides = {{.tree = pair->old_tree, .side = "old"}, {.tree = pair->new_tree, .side = "new"}},
        .known = pair};
    json_error_t problem;
    tl_jansson_enter(NULL);
    json_t *top = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    tl_status status = tl_jansson_leave() ? TL_OK : TL_FAIL_MEMORY(error);
    if (status == TL_OK && !top) {
        status =
            TL_FAIL_AT(error, TL_BAD_INPUT, file, problem.line > 0 ? (uint32_t)problem.line : 0,
                       "not JSON: %s", problem.text);
    }
    if (status == TL_OK) {
        status = tl_tree_share_names(pair->old_tree, pair->new_tree, error);
    }
    if (status == TL_OK) {
        status = read_top(&state, top, error);
    }
    json_decref(top);
    for (int side = 0; side < 2; side++) {
        tl_strings_free(&state.sides[side].steps);
        tl_map_free(&state.sides[side].nodes);
    }
    return status;
}
