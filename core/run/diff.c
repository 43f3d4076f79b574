/* Runs an engine, and serves it while it runs. */
#include "core/filter/numbers.h"
#include "core/filter/view.h"
#include "core/io/dialect.h"
#include "core/util/system.h"

#include <stdarg.h>
#include <string.h>
#include <treelab/diff.h>

/* Below this many nodes, a second thread costs more than it saves. */
enum { NODES_WORTH_A_THREAD = 20000 };

typedef struct run {
    tl_diff diff; /* first, so that a diff is its run */
    tl_job job;
    tl_observer observer;
    tl_settings *default_settings;
    tl_script *script;
    tl_view views[2];
    tl_tree *rounded[2];
    tl_tree *settled;
    bool one_thread;
    const char *phase;
    double phase_start;
} run;

static run *run_of(tl_job *job)
{
    return (run *)(void *)((char *)job - offsetof(run, job));
}

static void add_measure(tl_measures *measures, const char *name, double amount)
{
    size_t at = 0;
    while (at < measures->count && strcmp(measures->items[at].name, name) != 0) {
        at++;
    }
    if (at < TL_MAX_MEASURES) {
        measures->items[at].name = name;
        measures->items[at].amount += amount;
        measures->count += at == measures->count;
    }
}

void tl_job_count(tl_job *job, const char *name, uint64_t amount)
{
    add_measure(&run_of(job)->diff.counts, name, (double)amount);
}

void tl_job_phase(tl_job *job, const char *name)
{
    run *state = run_of(job);
    const double now = tl_now();
    if (state->phase) {
        add_measure(&state->diff.seconds, state->phase, now - state->phase_start);
    }
    state->phase = name;
    state->phase_start = now;
}

void tl_job_progress(tl_job *job, const char *task, uint64_t done, uint64_t total)
{
    const tl_observer *observer = &run_of(job)->observer;
    if (observer->progress) {
        observer->progress(observer->context, task, done, total);
    }
}

static void release_annex(tl_annex *annex)
{
    if (annex->release) {
        annex->release(annex->data);
    }
}

void tl_job_attach(tl_job *job, const tl_annex *annex)
{
    release_annex(&run_of(job)->diff.annex);
    run_of(job)->diff.annex = *annex;
}

void tl_job_trace(tl_job *job, tl_trace_type type, tl_index old_node, tl_index new_node,
                  const char *format, ...)
{
    const tl_observer *observer = &run_of(job)->observer;
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (job->tracing && vasprintf(&text, format, arguments) >= 0) {
        const tl_trace_event event = {type, text, old_node, new_node, job->matching};
        job->tracing = observer->trace(observer->context, &event);
        free(text);
    }
    va_end(arguments);
}

static const char *kind_name(tl_tree_kind kind)
{
    return kind == TL_TREE_DTD ? "a DTD" : "a document";
}

static tl_status check_input(const tl_engine *engine, const tl_tree *old_tree,
                             const tl_tree *new_tree, tl_error *error)
{
    if (old_tree->kind != new_tree->kind) {
        return TL_FAIL_AT(error, TL_UNSUPPORTED, new_tree->file, 0, "this is %s, but %s is %s",
                          kind_name(new_tree->kind), old_tree->file, kind_name(old_tree->kind));
    }
    if (old_tree->keep_space != new_tree->keep_space) {
        return TL_FAIL(error, TL_BAD_ARGUMENT,
                       "only one of the trees was read with its space kept");
    }
    if (!engine || engine->version < 1 || engine->version > TL_ENGINE_VERSION || !engine->name ||
        !engine->match || engine->order > TL_UNORDERED) {
        return TL_FAIL(error, TL_BAD_ARGUMENT,
                       "the engine is incomplete, or its interface version is not 1 to %d",
                       TL_ENGINE_VERSION);
    }
    if (engine->input != old_tree->kind) {
        return TL_FAIL_AT(error, TL_UNSUPPORTED, old_tree->file, 0,
                          "this is %s, but engine %s takes %s", kind_name(old_tree->kind),
                          engine->name, kind_name(engine->input));
    }
    return TL_OK;
}

typedef struct hashing {
    tl_tree *tree;
    tl_order order;
    tl_status status;
} hashing;

static void hash_one(void *data)
{
    hashing *side = data;
    side->status = tl_tree_hash(side->tree, side->order, NULL);
}

static tl_status prepare_trees(const run *state, tl_tree *old_tree, tl_tree *new_tree,
                               tl_error *error)
{
    const tl_order order = state->diff.engine->order;
    hashing sides[] = {{old_tree, order, TL_OK}, {new_tree, order, TL_OK}};
    tl_run_both(hash_one, &sides[0], &sides[1],
                !state->one_thread && old_tree != new_tree &&
                    old_tree->count > NODES_WORTH_A_THREAD);
    return sides[0].status == TL_OK && sides[1].status == TL_OK
               ? tl_tree_share_names(old_tree, new_tree, error)
               : TL_FAIL_MEMORY(error);
}

static tl_status match(run *state, tl_tree *old_tree, tl_tree *new_tree, tl_error *error)
{
    state->job = (tl_job){old_tree, new_tree, state->diff.settings,
                          tl_matching_new(old_tree, new_tree), state->observer.trace != NULL};
    tl_job_phase(&state->job, "hash");
    tl_status status = state->job.matching ? prepare_trees(state, old_tree, new_tree, error)
                                           : TL_FAIL_MEMORY(error);
    if (status != TL_OK) {
        return status;
    }
    tl_error problem = {.message = "the engine failed without saying why"};
    tl_job_phase(&state->job, "match");
    status = state->diff.engine->match(&state->job, &problem);
    tl_job_phase(&state->job, "script");
    return status == TL_OK
               ? TL_OK
               : TL_FAIL_AT(error, status, problem.file, problem.line, "%s", problem.message);
}

static tl_status match_within_tolerance(run *state, tl_tree *old_tree, const tl_tree *new_tree,
                                        tl_error *error)
{
    const double tolerance = state->diff.filter->tolerance;
    tl_status status = tl_numbers_round(old_tree, tolerance, &state->rounded[0], error);
    if (status == TL_OK) {
        status = tl_numbers_round(new_tree, tolerance, &state->rounded[1], error);
    }
    if (status == TL_OK) {
        status = match(state, state->rounded[0], state->rounded[1], error);
    }
    if (status == TL_OK) {
        status = tl_matching_check(state->job.matching, error);
    }
    if (status == TL_OK) {
        status = tl_numbers_settle(old_tree, new_tree, state->job.matching->old_of, tolerance,
                                   &state->settled, error);
    }
    if (status == TL_OK) {
        state->job.matching->old_tree = old_tree;
        state->job.matching->new_tree = state->settled;
        status = prepare_trees(state, old_tree, state->settled, error);
    }
    return status;
}

static tl_status check_filter(const tl_engine *engine, const tl_filter *filter, tl_error *error)
{
    if (engine->input != TL_TREE_DOCUMENT) {
        return TL_FAIL(error, TL_UNSUPPORTED,
                       "only documents can be compared with parts overlooked, not DTDs");
    }
    if (filter->unordered.count > 0 && engine->order == TL_ORDERED &&
        !(engine->traits & TL_ENGINE_LOCAL_ORDER)) {
        return TL_FAIL(error, TL_UNSUPPORTED,
                       "engine %s cannot leave some elements unordered; anchor can", engine->name);
    }
    if (filter->compare_numbers && engine->traits & TL_ENGINE_NO_UPDATES) {
        return TL_FAIL(error, TL_UNSUPPORTED,
                       "engine %s never pairs values that differ, so it cannot use a tolerance",
                       engine->name);
    }
    return filter->tolerance >= 0
               ? TL_OK
               : TL_FAIL(error, TL_BAD_ARGUMENT, "a tolerance cannot be negative");
}

static tl_status compare(run *state, tl_tree *old_tree, tl_tree *new_tree, tl_error *error)
{
    const tl_filter *filter = state->diff.filter;
    tl_tree *trees[] = {old_tree, new_tree};
    tl_status status = filter ? check_filter(state->diff.engine, filter, error) : TL_OK;
    for (size_t side = 0; status == TL_OK && filter && tl_filter_needs_view(filter) && side < 2;
         side++) {
        status = tl_view_make(trees[side], filter, &state->views[side], error);
        trees[side] = state->views[side].shown.tree;
    }
    if (status == TL_OK) {
        status = filter && filter->compare_numbers
                     ? match_within_tolerance(state, trees[0], trees[1], error)
                     : match(state, trees[0], trees[1], error);
    }
    if (status == TL_OK) {
        status =
            tl_script_build(state->job.matching, state->diff.engine->order, &state->script, error);
        tl_job_phase(&state->job, NULL);
        state->diff.script = state->script;
        state->diff.old_tree = state->job.matching->old_tree;
        state->diff.new_tree = state->job.matching->new_tree;
    }
    return status;
}

tl_status tl_diff_run(tl_tree *old_tree, tl_tree *new_tree, const tl_diff_options *options,
                      tl_diff **diff, tl_error *error)
{
    static const tl_diff_options defaults = {0};
    options = options ? options : &defaults;
    *diff = NULL;
    const tl_engine *engine = options->engine ? options->engine : tl_engine_default(old_tree->kind);
    tl_status status = check_input(engine, old_tree, new_tree, error);
    if (status != TL_OK) {
        return status;
    }
    run *state = calloc(1, sizeof *state);
    if (!state) {
        return TL_FAIL_MEMORY(error);
    }
    const tl_settings *settings = options->settings;
    if (!settings) {
        settings = state->default_settings = tl_settings_new(engine->name, engine->options);
    }
    const tl_filter *filter = options->filter;
    const bool filtering = filter && (tl_filter_needs_view(filter) || filter->compare_numbers);
    state->diff =
        (tl_diff){.engine = engine, .settings = settings, .filter = filtering ? filter : NULL};
    state->observer = options->observer;
    state->one_thread = options->one_thread;
    status = settings ? compare(state, old_tree, new_tree, error) : TL_FAIL_MEMORY(error);
    if (status == TL_OK) {
        *diff = &state->diff;
    } else {
        tl_diff_free(&state->diff);
    }
    return status;
}

void tl_diff_free(tl_diff *diff)
{
    run *state = (run *)diff;
    if (state) {
        release_annex(&diff->annex);
        tl_script_free(state->script);
        tl_matching_free(state->job.matching);
        tl_settings_free(state->default_settings);
        for (size_t side = 0; side < 2; side++) {
            tl_view_free(&state->views[side]);
            tl_tree_free(state->rounded[side]);
        }
        tl_tree_free(state->settled);
        free(state);
    }
}
