#include "core/formats/unified/lines.h"

#include "core/encoding/limits.h"
#include "core/words/tokens.h"

#include <string.h>

typedef struct line_writer {
    tl_tokens lines[2];
    bool has_bare_feed; /* else every line ends in CR LF, and the CR is not worth showing */
    tl_unified_style style;
    tl_sink *sink;
} line_writer;

static bool split(line_writer *state, size_t side, const tl_bytes *bytes)
{
    tl_tokens *lines = &state->lines[side];
    lines->text = bytes->data;
    for (size_t at = 0; at < bytes->length;) {
        if (!TL_PUSH(lines->starts, (uint32_t)at)) {
            return false;
        }
        const char *feed = memchr(bytes->data + at, '\n', bytes->length - at);
        state->has_bare_feed |= feed && (feed == bytes->data || feed[-1] != '\r');
        at = feed ? (size_t)(feed - bytes->data) + 1 : bytes->length;
    }
    return TL_PUSH(lines->starts, (uint32_t)bytes->length);
}

static void write_lines(const line_writer *state, char sign, size_t from, size_t to)
{
    const tl_tokens *lines = &state->lines[sign != '-'];
    for (size_t line = from; line < to; line++) {
        const char *text = lines->text + lines->starts.items[line];
        const size_t length = lines->starts.items[line + 1] - lines->starts.items[line];
        const bool ended = text[length - 1] == '\n';
        tl_unified_start_line(sign, state->style.color, state->sink);
        tl_unified_write_text(text, ended ? length - 1 - !state->has_bare_feed : length,
                              state->sink);
        tl_unified_end_line(sign, state->style.color, state->sink);
        tl_sink_puts(state->sink, ended ? "" : "\\ No newline at end of file\n");
    }
}

static void write_hunk(const line_writer *state, const tl_word_change *first,
                       const tl_word_change *last)
{
    const size_t context = state->style.context;
    const size_t rest = state->lines[1].starts.count - 1 - last->end[1];
    const size_t before = first->start[1] < context ? first->start[1] : context;
    const size_t after = rest < context ? rest : context;
    size_t lines[2];
    size_t counts[2];
    for (size_t side = 0; side < 2; side++) {
        counts[side] = before + last->end[side] - first->start[side] + after;
        lines[side] = first->start[side] - before + (counts[side] > 0);
    }
    tl_unified_write_heading(lines, counts, "", state->style.color, state->sink);
    size_t done = first->start[1] - before;
    for (const tl_word_change *change = first; change <= last; change++) {
        write_lines(state, ' ', done, change->start[1]);
        write_lines(state, '-', change->start[0], change->end[0]);
        write_lines(state, '+', change->start[1], change->end[1]);
        done = change->end[1];
    }
    write_lines(state, ' ', done, done + after);
}

tl_status tl_lines_write_diff(const tl_bytes *old_bytes, const tl_bytes *new_bytes,
                              tl_unified_style style, tl_sink *sink, tl_error *error)
{
    const tl_bytes *longer = old_bytes->length > new_bytes->length ? old_bytes : new_bytes;
    if (longer->length > TL_MAX_FILE_BYTES) {
        return TL_FAIL_AT(error, TL_LIMIT, longer->file, 0, TL_FILE_LIMIT_MESSAGE);
    }
    line_writer state = {.style = style, .sink = sink};
    tl_word_changes changes = {0};
    const bool allocated = split(&state, 0, old_bytes) && split(&state, 1, new_bytes) &&
                           tl_tokens_compare(state.lines, &changes);
    if (allocated && changes.count > 0 && old_bytes->file && new_bytes->file) {
        tl_unified_write_file(0, old_bytes->file, "", style.color, sink);
        tl_unified_write_file(1, new_bytes->file, "", style.color, sink);
    }
    for (size_t first = 0, at = 0; allocated && at < changes.count; at++) {
        if (at + 1 == changes.count ||
            changes.items[at + 1].start[1] - changes.items[at].end[1] > 2 * (size_t)style.context) {
            write_hunk(&state, &changes.items[first], &changes.items[at]);
            first = at + 1;
        }
    }
    free(state.lines[0].starts.items);
    free(state.lines[1].starts.items);
    free(changes.items);
    return allocated ? tl_sink_flush(sink, error) : TL_FAIL_MEMORY(error);
}
