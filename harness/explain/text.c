/* A recording as plain text. */
#include "harness/explain/text_layout.h"
#include "harness/explain/text_pieces.h"

#include <string.h>

static void write_opening(tl_sink *sink, const scene *shown, const char *text, size_t *steps)
{
    switch (shown->type) {
    case SCENE_STAGE:
        tl_sink_puts(sink, "\n== ");
        text_write_wrapped(sink, text, 3);
        return;
    case SCENE_STEP:
        tl_sink_printf(sink, "\n%*zu. ", TEXT_INDENT - 2, ++*steps);
        break;
    case SCENE_NOTICE:
        tl_sink_printf(sink, "\n%*s ", TEXT_INDENT - 1, "...");
        break;
    case SCENE_RESULT:
        tl_sink_printf(sink, "\n== Result\n\n%*s", TEXT_INDENT, "");
        break;
    }
    text_write_wrapped(sink, text, TEXT_INDENT);
}

static void write_heading(const tl_diff *diff, tl_sink *sink)
{
    const tl_tree *trees[] = {diff->old_tree, diff->new_tree};
    tl_sink_printf(sink, "%s: %s\n", diff->engine->name,
                   diff->engine->summary ? diff->engine->summary : "an engine");
    for (size_t side = 0; side < 2; side++) {
        tl_sink_puts(sink, side ? "new: " : "old: ");
        tl_sink_visible(sink, trees[side]->file, strlen(trees[side]->file));
        tl_sink_printf(sink, " (%u node%s)\n", trees[side]->count - 1,
                       trees[side]->count == 2 ? "" : "s");
    }
}

static void write_introduction(const recording *trace, tl_sink *sink)
{
    if (trace->idea) {
        tl_sink_putc(sink, '\n');
        text_write_wrapped(sink, recording_text(trace, trace->idea), 0);
    }
    for (size_t at = 0; at < trace->outline.count; at++) {
        tl_sink_printf(sink, "%s%*zu) ", at ? "" : "\n", TEXT_INDENT - 2, at + 1);
        tl_sink_printf(sink, "%s\n", recording_text(trace, trace->outline.items[at].text));
    }
}

/* The result is last, so a stage always has a scene after it. */
static bool is_empty_stage(const scene *shown)
{
    return shown->type == SCENE_STAGE && !shown->table &&
           (shown[1].type == SCENE_STAGE || shown[1].type == SCENE_RESULT);
}

tl_status recording_write_text(const recording *trace, const tl_diff *diff, tl_sink *sink,
                               tl_error *error)
{
    write_heading(diff, sink);
    write_introduction(trace, sink);
    size_t steps = 0;
    size_t pieces_end = 0;
    for (size_t at = 0; at < trace->scenes.count; at++) {
        const scene *shown = &trace->scenes.items[at];
        const size_t first_piece = pieces_end;
        while (pieces_end < trace->pieces.count && trace->pieces.items[pieces_end].scene == at) {
            pieces_end++;
        }
        if (is_empty_stage(shown)) {
            continue;
        }
        write_opening(sink, shown, recording_text(trace, shown->text), &steps);
        if (shown->line && shown->type == SCENE_STEP) {
            tl_sink_printf(sink, "%*sat   %u) of the outline\n", TEXT_INDENT, "", shown->line);
        }
        for (size_t side = 0; side < 2; side++) {
            if (shown->focus[side] != TL_NONE) {
                tl_sink_printf(sink, "%*s%s  %s\n", TEXT_INDENT, "", side ? "new" : "old",
                               recording_text(trace, shown->paths[side]));
            }
        }
        if (!text_write_table(sink, recording_text(trace, shown->table)) ||
            !text_write_pieces(trace, first_piece, pieces_end, sink)) {
            return TL_FAIL_MEMORY(error);
        }
        text_write_lines(sink,
                         shown->cut ? "... the rest of this step's pieces are cut short\n" : "");
        text_write_lines(sink, recording_text(trace, shown->links));
        text_write_lines(sink, recording_text(trace, shown->script));
    }
    return tl_sink_flush(sink, error);
}
