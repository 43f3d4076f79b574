/* What is asked of an engine on any pair. */
#include "core/run/lesson.h"
#include "harness/conformance/conformance.h"

#include <string.h>
#include <treelab/io.h>
#include <unistd.h>

/* An engine may have a limit of size, but not one so low that the suite would test nothing. */
enum { MOST_NODES_SHOWN = 200, MOST_NODES_NEVER_REFUSED = 200 };

#define BROKEN(error, ...) TL_FAIL(error, TL_BAD_MATCHING, __VA_ARGS__)

static tl_status check_traits(const tl_diff *diff, tl_error *error)
{
    for (size_t at = 0; at < diff->script->count; at++) {
        const tl_op_type type = diff->script->ops[at].type;
        if ((type == TL_MOVE && !(diff->engine->traits & TL_ENGINE_MOVES)) ||
            (type == TL_RENAME && !(diff->engine->traits & TL_ENGINE_RENAMES))) {
            return BROKEN(error, "the script has a %s, which the engine's traits rule out",
                          tl_op_name(type));
        }
    }
    return TL_OK;
}

static tl_status check_answer(const tl_diff *diff, bool equal, tl_error *error)
{
    if (equal && diff->script->cost > 0) {
        return BROKEN(error, "equal documents cost %llu", (unsigned long long)diff->script->cost);
    }
    const tl_status status = tl_diff_verify(diff, error);
    const bool excused = status == TL_MISMATCH && diff->engine->traits & TL_ENGINE_LOSSY;
    return status == TL_OK || excused ? check_traits(diff, error) : status;
}

static tl_status check_cheapest(const tl_diff *diff, tl_error *error)
{
    uint64_t least = 0;
    const tl_status status = conformance_least_cost(diff, &least, error);
    return status == TL_OK && least < diff->script->cost
               ? BROKEN(error,
                        "the engine claims to be exact, but its script costs %llu, and its model "
                        "has one that costs %llu",
                        (unsigned long long)diff->script->cost, (unsigned long long)least)
               : status;
}

typedef struct watcher {
    const tl_tree *old_tree;
    const tl_tree *new_tree;
    size_t events;
    size_t pieces;
    bool strayed;
} watcher;

enum { ENOUGH_EVENTS = 500, ENOUGH_PIECES = 5000 };

static void check_nodes(watcher *seen, tl_index old_node, tl_index new_node)
{
    seen->strayed = seen->strayed || (old_node != TL_NONE && old_node >= seen->old_tree->count) ||
                    (new_node != TL_NONE && new_node >= seen->new_tree->count);
}

static bool watch(void *context, const tl_trace_event *event)
{
    watcher *seen = context;
    check_nodes(seen, event->old_node, event->new_node);
    return ++seen->events < ENOUGH_EVENTS;
}

static bool watch_piece(void *context, const tl_piece_event *event)
{
    watcher *seen = context;
    check_nodes(seen, event->piece.nodes[0], event->piece.nodes[1]);
    return ++seen->pieces < ENOUGH_PIECES;
}

static tl_status check_refusal(const conformance_subject *subject, const tl_tree *old_tree,
                               const tl_tree *new_tree, tl_error *error)
{
    if (subject->refusals && (old_tree->count - 1 > MOST_NODES_NEVER_REFUSED ||
                              new_tree->count - 1 > MOST_NODES_NEVER_REFUSED)) {
        ++*subject->refusals;
        return TL_OK;
    }
    const tl_error refusal = *error;
    return BROKEN(error, "only a file of over %d nodes may be refused, but: %s",
                  MOST_NODES_NEVER_REFUSED, refusal.message);
}

static tl_status check_direction(const conformance_subject *subject, tl_tree *old_tree,
                                 tl_tree *new_tree, tl_error *error)
{
    tl_diff_options options = {.engine = subject->engine, .settings = subject->settings};
    watcher seen = {.old_tree = old_tree, .new_tree = new_tree};
    tl_lesson_observer lesson = {watch, watch_piece, &seen};
    tl_diff *plain = NULL;
    tl_diff *traced = NULL;
    bool equal = false;
    if (subject->seconds_per_pair > 0) {
        alarm(subject->seconds_per_pair);
    }
    tl_status status = tl_diff_run(old_tree, new_tree, &options, &plain, error);
    if (status == TL_UNSUPPORTED) {
        return check_refusal(subject, old_tree, new_tree, error);
    }
    if (status == TL_OK) {
        status = tl_tree_equal(old_tree, new_tree, subject->engine->order, &equal, error);
    }
    if (status == TL_OK) {
        status = check_answer(plain, equal, error);
    }
    if (status == TL_OK && subject->must_be_cheapest) {
        status = check_cheapest(plain, error);
    }
    if (status == TL_OK) {
        options.observer = tl_observer_of_lesson(&lesson);
        status = tl_diff_run(old_tree, new_tree, &options, &traced, error);
    }
    if (status == TL_OK && memcmp(plain->script->matching->new_of, traced->script->matching->new_of,
                                  old_tree->count * sizeof(tl_index)) != 0) {
        status = BROKEN(error, "a second run, with its trace on, gave another matching");
    }
    if (status == TL_OK && seen.strayed) {
        status = BROKEN(error, "the trace names a node that does not exist");
    }
    tl_diff_free(plain);
    tl_diff_free(traced);
    return status;
}

static void show(const char *label, const tl_tree *tree, tl_sink *culprit)
{
    tl_sink_printf(culprit, "--- %s\n", label);
    if (tree->count <= MOST_NODES_SHOWN) {
        tl_tree_write(tree, culprit, NULL);
    } else {
        tl_sink_printf(culprit, "(%s, %u nodes)\n", tree->file, tree->count);
    }
}

tl_status conformance_check_pair(const conformance_subject *subject, tl_tree *first,
                                 tl_tree *second, tl_sink *culprit, tl_error *error)
{
    tl_tree *const directions[][2] = {{first, second}, {second, first}, {first, first}};
    tl_status status = TL_OK;
    for (size_t at = 0; status == TL_OK && at < sizeof directions / sizeof *directions; at++) {
        status = check_direction(subject, directions[at][0], directions[at][1], error);
        if (status != TL_OK) {
            show("old", directions[at][0], culprit);
            show("new", directions[at][1], culprit);
        }
    }
    tl_tree_free(first);
    tl_tree_free(second);
    return status;
}
