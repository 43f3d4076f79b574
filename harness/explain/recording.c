#include "harness/explain/recording.h"

#include "core/formats/common/summary.h"
#include "core/words/words.h"

#include <string.h>

enum {
    MAX_STAGES = 60,
    MAX_ROWS = 50,
    MAX_COLUMNS = 16,
    MAX_LINK_LINES = 16,
    MAX_SCRIPT_LINES = 60,
    MAX_TEXT_BYTES = 1500,
    MAX_CELL_BYTES = 160,
    MAX_PATH_BYTES = 160,
    /* Events that are not kept still cost the engine time, so the watching ends after this many. */
    MAX_EVENTS_DROPPED = 20000
};

uint32_t recording_keep(recording *trace, tl_sink *text)
{
    const uint32_t number =
        text->length ? tl_strings_add(&trace->strings, text->data, text->length) : 0;
    trace->out_of_memory = trace->out_of_memory || text->failure || number == TL_NONE;
    text->length = 0;
    return number == TL_NONE ? 0 : number;
}

/* The end of a long path says more than its start. */
bool recording_write_path(const recording *trace, size_t side, tl_index node, tl_sink *sink)
{
    const char *path = tl_paths_get(trace->paths[side], node);
    if (!path) {
        return false;
    }
    const size_t length = strlen(path);
    if (length > MAX_PATH_BYTES) {
        path += tl_character_start(path, length - MAX_PATH_BYTES);
        tl_sink_puts(sink, "...");
    }
    tl_sink_visible(sink, path, strlen(path));
    return true;
}

static void write_path(recording *trace, size_t side, tl_index node)
{
    trace->out_of_memory =
        !recording_write_path(trace, side, node, &trace->scratch) || trace->out_of_memory;
}

static void find_relinks(recording *trace, const tl_matching *matching)
{
    enum { BLOCK = 256 }; /* most of a large matching stays as it was, and memcmp sees that fast */
    const tl_index count = matching->old_tree->count;
    for (tl_index start = 0; start < count; start += BLOCK) {
        const tl_index size = count - start < BLOCK ? count - start : BLOCK;
        if (memcmp(trace->partners + start, matching->new_of + start, size * sizeof(tl_index)) ==
            0) {
            continue;
        }
        for (tl_index x = start; x < start + size; x++) {
            const tl_index y = matching->new_of[x];
            if (y != trace->partners[x] && (y == TL_NONE || y < matching->new_tree->count)) {
                trace->partners[x] = y;
                trace->out_of_memory =
                    trace->out_of_memory || !TL_PUSH(trace->relinks, (relink){x, y});
            }
        }
    }
}

/* How many relinks from `at` on join two equal subtrees whole; 1 if they do not. */
static uint32_t whole_subtree(const recording *trace, const tl_matching *matching, size_t at)
{
    const relink top = trace->relinks.items[at];
    const tl_tree *old_tree = matching->old_tree;
    const tl_tree *new_tree = matching->new_tree;
    const tl_order order = old_tree->hashes[TL_UNORDERED] && new_tree->hashes[TL_UNORDERED]
                               ? TL_UNORDERED
                               : TL_ORDERED;
    const uint32_t size = old_tree->nodes[top.old_node].size;
    const bool whole =
        at + size <= trace->relinks.count &&
        trace->relinks.items[at + size - 1].old_node == top.old_node + size - 1 &&
        tl_hash_equal(old_tree->hashes[order][top.old_node], new_tree->hashes[order][top.new_node]);
    return whole ? size : 1;
}

static uint32_t describe_relinks(recording *trace, const tl_matching *matching, size_t at)
{
    tl_sink *text = &trace->scratch;
    for (size_t line = 1; at < trace->relinks.count && !recording_past(trace, line, MAX_LINK_LINES);
         line++) {
        const relink change = trace->relinks.items[at];
        const bool linked = change.new_node != TL_NONE;
        const uint32_t size = linked ? whole_subtree(trace, matching, at) : 1;
        tl_sink_puts(text, linked ? "link " : "unlink ");
        write_path(trace, 0, change.old_node);
        if (linked) {
            tl_sink_puts(text, " = ");
            write_path(trace, 1, change.new_node);
        }
        if (size > 1) {
            tl_sink_printf(text, " (whole subtree, %u nodes)", size);
        } else if (linked && matching->assumed_equal[change.old_node]) {
            tl_sink_puts(text, " (assumed equal)");
        }
        tl_sink_putc(text, '\n');
        at += size;
    }
    if (at < trace->relinks.count) {
        tl_sink_printf(text, "... and %zu more\n", trace->relinks.count - at);
    }
    return recording_keep(trace, text);
}

static size_t relinks_told(const recording *trace)
{
    return trace->scenes.count ? trace->scenes.items[trace->scenes.count - 1].relinks_end : 0;
}

/* Adds a scene with the text in `scratch`, and the links made since the scene before. */
static void add_scene(recording *trace, scene_type type, const tl_matching *matching,
                      tl_index old_node, tl_index new_node)
{
    const tl_tree *trees[] = {matching->old_tree, matching->new_tree};
    scene next = {.type = type,
                  .focus = {old_node, new_node},
                  .text = recording_keep(trace, &trace->scratch)};
    for (size_t side = 0; side < 2; side++) {
        if (next.focus[side] < trees[side]->count) {
            write_path(trace, side, next.focus[side]);
            next.paths[side] = recording_keep(trace, &trace->scratch);
        } else {
            next.focus[side] = TL_NONE;
        }
    }
    find_relinks(trace, matching);
    next.links = describe_relinks(trace, matching, relinks_told(trace));
    next.relinks_end = trace->relinks.count;
    if (trace->scenes.count > 0) {
        const scene *before = &trace->scenes.items[trace->scenes.count - 1];
        next.stage = before->stage + (type == SCENE_STAGE);
        next.line = type == SCENE_STEP ? before->line : 0;
    }
    trace->pieces_of_step = 0;
    trace->out_of_memory = trace->out_of_memory || !TL_PUSH(trace->scenes, next);
}

static void add_row(recording *trace, const char *row)
{
    for (size_t column = 1;; column++) {
        const size_t length = strcspn(row, "\t");
        if (recording_past(trace, column, MAX_COLUMNS)) {
            tl_sink_puts(&trace->table, "...");
            break;
        }
        tl_write_clipped(&trace->table, row, length, MAX_CELL_BYTES);
        if (!row[length]) {
            break;
        }
        tl_sink_putc(&trace->table, '\t');
        row += length + 1;
    }
    tl_sink_putc(&trace->table, '\n');
}

static void end_table(recording *trace)
{
    if (trace->table.length > 0 && trace->scenes.count > 0) {
        if (recording_past(trace, trace->rows, MAX_ROWS)) {
            tl_sink_printf(&trace->table, "... %s%zu more rows\n",
                           trace->stopped ? "at least " : "", trace->rows - MAX_ROWS);
        }
        trace->scenes.items[trace->scenes.count - 1].table = recording_keep(trace, &trace->table);
    }
    trace->out_of_memory = trace->out_of_memory || trace->table.failure;
    trace->table.length = 0;
    trace->rows = 0;
}

/* Accounts for what a stage did after the last step that was kept. */
static void end_stage(recording *trace, const tl_matching *matching)
{
    end_table(trace);
    find_relinks(trace, matching);
    scene_type type = SCENE_NOTICE;
    if (trace->stopped) {
        tl_sink_puts(&trace->scratch, "Cut short: the input is large, so the remaining steps are "
                                      "not shown. --steps 0 shows them all.");
    } else if (recording_past(trace, trace->steps, trace->step_limit)) {
        tl_sink_printf(&trace->scratch,
                       "Cut short: only %zu of this stage's %zu steps are shown. --steps 0 shows "
                       "them all.",
                       trace->step_limit, trace->steps);
    } else if (trace->relinks.count > relinks_told(trace)) {
        tl_sink_puts(&trace->scratch,
                     "Before the stage ends, the matching also changes as follows.");
        type = SCENE_STEP;
    }
    if (trace->scratch.length > 0) {
        add_scene(trace, type, matching, TL_NONE, TL_NONE);
    }
    trace->steps = 0;
}

static bool start(recording *trace, const tl_matching *matching)
{
    if (!trace->partners && !trace->out_of_memory) {
        trace->partners = tl_none_array(matching->old_tree->count);
        trace->paths[0] = tl_paths_new(matching->old_tree);
        trace->paths[1] = tl_paths_new(matching->new_tree);
        trace->out_of_memory = !trace->partners || !trace->paths[0] || !trace->paths[1];
        if (trace->partners) {
            trace->partners[0] = 0;
        }
    }
    return !trace->out_of_memory;
}

/* Counts an event, ends what it follows, and tells whether it is within the limits. */
static bool admit(recording *trace, const tl_trace_event *event)
{
    switch (event->type) {
    case TL_TRACE_STAGE:
        trace->stopped = recording_past(trace, ++trace->stages, MAX_STAGES);
        if (!trace->stopped) {
            end_stage(trace, event->matching);
        }
        return !trace->stopped;
    case TL_TRACE_STEP:
        end_table(trace);
        return !recording_past(trace, ++trace->steps, trace->step_limit);
    default:
        return !recording_past(trace, trace->steps, trace->step_limit) &&
               !recording_past(trace, ++trace->rows, MAX_ROWS);
    }
}

bool recording_record(void *context, const tl_trace_event *event)
{
    recording *trace = context;
    if (!start(trace, event->matching)) {
        return false;
    }
    if (!admit(trace, event)) {
        trace->stopped = trace->stopped || ++trace->events_dropped > MAX_EVENTS_DROPPED;
    } else if (event->type == TL_TRACE_ROW) {
        add_row(trace, event->text);
    } else {
        tl_write_clipped(&trace->scratch, event->text, strlen(event->text), MAX_TEXT_BYTES);
        add_scene(trace, event->type == TL_TRACE_STAGE ? SCENE_STAGE : SCENE_STEP, event->matching,
                  event->old_node, event->new_node);
    }
    return !trace->stopped && !trace->out_of_memory;
}

static uint32_t keep_script(recording *trace, const char *script)
{
    size_t lines = 0;
    while (*script) {
        const size_t length = strcspn(script, "\n");
        if (!recording_past(trace, ++lines, MAX_SCRIPT_LINES)) {
            tl_write_clipped(&trace->scratch, script, length, MAX_TEXT_BYTES);
            tl_sink_putc(&trace->scratch, '\n');
        }
        script += length + (script[length] != '\0');
    }
    if (recording_past(trace, lines, MAX_SCRIPT_LINES)) {
        tl_sink_printf(&trace->scratch, "... %zu more lines, which 'treelab diff' shows\n",
                       lines - MAX_SCRIPT_LINES);
    }
    return recording_keep(trace, &trace->scratch);
}

static tl_status add_result(recording *trace, const tl_diff *diff, const char *script,
                            tl_error *error)
{
    const tl_status verdict =
        diff->engine->traits & TL_ENGINE_LOSSY ? tl_diff_verify(diff, error) : TL_OK;
    if (verdict != TL_OK && verdict != TL_MISMATCH) {
        return verdict;
    }
    scene result = {
        .type = SCENE_RESULT, .focus = {TL_NONE, TL_NONE}, .relinks_end = trace->relinks.count};
    result.script = keep_script(trace, script);
    tl_sink_puts(&trace->scratch, "The matching implies ");
    tl_summary_write_line(diff->script, &trace->scratch);
    tl_sink_putc(&trace->scratch, '.');
    trace->missed = verdict == TL_MISMATCH;
    if (trace->missed) {
        tl_sink_puts(&trace->scratch, " The engine missed a change: this script does not turn the "
                                      "old file into the new one.");
    }
    result.text = recording_keep(trace, &trace->scratch);
    return TL_PUSH(trace->scenes, result) && !trace->out_of_memory ? TL_OK : TL_FAIL_MEMORY(error);
}

tl_status recording_finish(recording *trace, const tl_diff *diff, tl_error *error)
{
    if (!start(trace, diff->script->matching)) {
        return TL_FAIL_MEMORY(error);
    }
    end_stage(trace, diff->script->matching);
    tl_sink script = {0};
    tl_status status = tl_diff_write_text(diff, &script, error);
    if (status == TL_OK) {
        status = add_result(trace, diff, tl_sink_text(&script), error);
    }
    tl_sink_free(&script);
    return status;
}

void recording_free(recording *trace)
{
    free(trace->scenes.items);
    free(trace->relinks.items);
    free(trace->outline.items);
    free(trace->pieces.items);
    free(trace->boards.items);
    tl_map_free(&trace->board_numbers);
    free(trace->partners);
    tl_strings_free(&trace->strings);
    tl_paths_free(trace->paths[0]);
    tl_paths_free(trace->paths[1]);
    tl_sink_free(&trace->table);
    tl_sink_free(&trace->scratch);
}
