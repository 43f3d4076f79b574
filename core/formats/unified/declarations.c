#include "core/formats/unified/declarations.h"

#include "core/dtd/dtd.h"
#include "core/formats/unified/marked_line.h"
#include "core/formats/unified/style.h"
#include "core/words/words.h"

typedef struct hunk_writer {
    const tl_tree *trees[2];
    const tl_index *partners[2];
    bool *written[2]; /* by declaration */
    bool color;
    tl_sink lines[2];
    tl_text_marks marks;
    tl_word_changes changes;
    tl_sink heading;
    tl_sink body;
    size_t counts[2];
    bool out_of_memory;
} hunk_writer;

static void add_line(hunk_writer *state, size_t side, char sign)
{
    const tl_slice line = tl_slice_of(tl_sink_text(&state->lines[side]));
    state->marks.count = 0;
    for (size_t at = 0; at < state->changes.count; at++) {
        const tl_word_change *change = &state->changes.items[at];
        const tl_span span = {(uint32_t)change->start[side], (uint32_t)change->end[side]};
        state->out_of_memory |= !TL_PUSH(state->marks, (tl_text_mark){span, false});
    }
    tl_unified_start_line(sign, state->color, &state->body);
    tl_marked_line_write(line.text, (tl_span){0, (uint32_t)line.length}, &state->marks, sign,
                         state->color, &state->body);
    tl_unified_end_line(sign, state->color, &state->body);
    state->counts[0] += sign != '+';
    state->counts[1] += sign != '-';
}

/* An attribute list has a line for its name, and one for each attribute. Either node may be
 * TL_NONE.
 */
static void add_lines(hunk_writer *state, const tl_index nodes[2], bool even_if_same)
{
    for (size_t side = 0; side < 2; side++) {
        const tl_tree *tree = state->trees[side];
        tl_sink *line = &state->lines[side];
        line->length = 0;
        if (nodes[side] != TL_NONE && tree->nodes[nodes[side]].kind == TL_DTD_ATTLIST) {
            tl_sink_printf(line, "<!ATTLIST %s", tl_tree_name(tree, nodes[side]));
        } else if (nodes[side] != TL_NONE) {
            tl_sink_puts(line, tree->nodes[nodes[side]].parent == 0 ? "" : "  ");
            tl_dtd_preview(tree, nodes[side], SIZE_MAX, line);
        }
    }
    state->out_of_memory |= !tl_words_compare(tl_sink_text(&state->lines[0]),
                                              tl_sink_text(&state->lines[1]), &state->changes);
    if (state->changes.count == 0 && even_if_same) {
        add_line(state, 1, ' ');
    }
    for (size_t side = 0; state->changes.count > 0 && side < 2; side++) {
        if (nodes[side] != TL_NONE) {
            add_line(state, side, "-+"[side]);
        }
    }
}

static void add_attributes(hunk_writer *state, size_t side, const tl_index lists[2])
{
    TL_EACH_CHILD (child, state->trees[side], lists[side]) {
        const tl_index partner = state->partners[side][child];
        const bool stays =
            partner != TL_NONE && state->trees[!side]->nodes[partner].parent == lists[!side];
        if (side == 1) {
            add_lines(state, (tl_index[]){stays ? partner : TL_NONE, child}, false);
        } else if (!stays) {
            add_lines(state, (tl_index[]){child, TL_NONE}, false);
        }
    }
}

static void write_hunk(hunk_writer *state, const tl_index nodes[2], tl_sink *sink)
{
    size_t lines[] = {0, 0};
    state->body.length = state->heading.length = state->counts[0] = state->counts[1] = 0;
    add_lines(state, nodes, true);
    for (size_t side = 0; side < 2; side++) {
        if (nodes[side] != TL_NONE) {
            const tl_node *own = &state->trees[side]->nodes[nodes[side]];
            state->written[side][nodes[side]] = true;
            lines[side] = own->line;
            if (own->kind == TL_DTD_ATTLIST) {
                add_attributes(state, side, nodes);
            }
        }
    }
    const size_t side = nodes[1] != TL_NONE;
    const char *module = tl_dtd_module(state->trees[side], nodes[side]);
    tl_sink_putc(&state->heading, '/');
    tl_dtd_write_step(state->trees[side], nodes[side], &state->heading);
    tl_sink_printf(&state->heading, "%s%s", *module ? " in " : "", module);
    tl_unified_write_heading(lines, state->counts, tl_sink_text(&state->heading), state->color,
                             sink);
    tl_sink_puts(sink, tl_sink_text(&state->body));
}

static void write_around(hunk_writer *state, size_t side, tl_index node, tl_sink *sink)
{
    while (node != TL_NONE && state->trees[side]->nodes[node].parent != 0) {
        node = state->trees[side]->nodes[node].parent;
    }
    if (node != TL_NONE && !state->written[side][node]) {
        const tl_index partner = state->partners[side][node];
        write_hunk(state, (tl_index[]){side ? partner : node, side ? node : partner}, sink);
    }
}

bool tl_declarations_write_hunks(const tl_script *script, bool color, tl_sink *sink)
{
    const tl_matching *matching = script->matching;
    hunk_writer state = {.trees = {matching->old_tree, matching->new_tree},
                         .partners = {matching->new_of, matching->old_of},
                         .written = {tl_zero_array(matching->old_tree->count, sizeof(bool)),
                                     tl_zero_array(matching->new_tree->count, sizeof(bool))},
                         .color = color};
    state.out_of_memory = !state.written[0] || !state.written[1];
    for (size_t at = 0; !state.out_of_memory && at < script->count; at++) {
        write_around(&state, 0, script->ops[at].old_node, sink);
        write_around(&state, 1, script->ops[at].new_node, sink);
    }
    tl_sink *const scratch[] = {&state.lines[0], &state.lines[1], &state.heading, &state.body};
    for (size_t at = 0; at < TL_COUNT_OF(scratch); at++) {
        state.out_of_memory |= scratch[at]->failure != 0;
        tl_sink_free(scratch[at]);
    }
    free(state.written[0]);
    free(state.written[1]);
    free(state.marks.items);
    free(state.changes.items);
    return !state.out_of_memory;
}
