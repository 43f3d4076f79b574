#include "core/words/marking.h"

#include "core/words/words.h"

#include <errno.h>
#include <string.h>

enum { LONG_VALUE_BYTES = 60, CONTEXT_BYTES = 30 };

void tl_color_start(tl_sink *sink, bool color, tl_op_type type)
{
    static const char *const codes[TL_OP_TYPE_COUNT] = {[TL_INSERT] = "\033[32m",
                                                        [TL_DELETE] = "\033[31m",
                                                        [TL_UPDATE] = "\033[33m",
                                                        [TL_RENAME] = "\033[36m",
                                                        [TL_MOVE] = "\033[35m"};
    tl_sink_puts(sink, color ? codes[type] : "");
}

void tl_color_end(tl_sink *sink, bool color)
{
    tl_sink_puts(sink, color ? "\033[m" : "");
}

/* The nearest space to cut at, from `at` on in the direction of `step`; failing that, `at`. */
static size_t cut_near(const char *text, size_t at, int step)
{
    for (int distance = 0; distance < CONTEXT_BYTES / 2; distance++) {
        const char *place = text + at + (ptrdiff_t)distance * step;
        if (*place == ' ') {
            return (size_t)(place - text);
        }
    }
    return tl_character_start(text, at);
}

/* Of an unchanged stretch, keeps what lies next to a change. */
static void write_context(tl_sink *sink, const char *text, size_t length, bool follows_change,
                          bool precedes_change)
{
    if (length <= (size_t)CONTEXT_BYTES * (1U + follows_change + precedes_change)) {
        tl_sink_visible(sink, text, length);
        return;
    }
    const size_t head = follows_change ? cut_near(text, CONTEXT_BYTES, -1) : 0;
    const size_t tail = precedes_change ? cut_near(text, length - CONTEXT_BYTES, 1) : length;
    tl_sink_visible(sink, text, head);
    tl_sink_puts(sink, follows_change ? " ..." : "...");
    tl_sink_visible(sink, text + tail, length - tail);
}

static void write_words(tl_sink *sink, bool color, const char *value, const tl_word_change *change,
                        size_t side)
{
    if (change->start[side] < change->end[side]) {
        tl_color_start(sink, color, side ? TL_INSERT : TL_DELETE);
        tl_sink_puts(sink, side ? "{+" : "[-");
        tl_sink_visible(sink, value + change->start[side], change->end[side] - change->start[side]);
        tl_sink_puts(sink, side ? "+}" : "-]");
        tl_color_end(sink, color);
    }
}

static void write_merged(tl_sink *sink, bool color, const char *old_value, const char *new_value,
                         const tl_word_changes *changes)
{
    size_t done = 0;
    tl_sink_putc(sink, '"');
    for (size_t at = 0; at < changes->count; at++) {
        const tl_word_change *change = &changes->items[at];
        write_context(sink, old_value + done, change->start[0] - done, at > 0, true);
        write_words(sink, color, old_value, change, 0);
        write_words(sink, color, new_value, change, 1);
        done = change->end[0];
    }
    write_context(sink, old_value + done, strlen(old_value + done), true, false);
    tl_sink_putc(sink, '"');
}

static void write_whole(tl_sink *sink, bool color, const char *value, tl_op_type type)
{
    tl_color_start(sink, color, type);
    tl_sink_quoted(sink, value, strlen(value));
    tl_color_end(sink, color);
}

void tl_write_change(tl_sink *sink, bool color, const char *old_value, const char *new_value,
                     const tl_word_changes *known)
{
    const size_t old_length = strlen(old_value);
    const size_t new_length = strlen(new_value);
    tl_word_changes found = {0};
    const tl_word_changes *changes = known ? known : &found;
    size_t shared = 0;
    if (old_length > LONG_VALUE_BYTES || new_length > LONG_VALUE_BYTES) {
        if (!known && !tl_words_compare(old_value, new_value, &found)) {
            sink->failure = ENOMEM;
        }
        shared = old_length;
        for (size_t at = 0; at < changes->count; at++) {
            shared -= changes->items[at].end[0] - changes->items[at].start[0];
        }
    }
    if (3 * shared > (old_length < new_length ? old_length : new_length)) {
        write_merged(sink, color, old_value, new_value, changes);
    } else {
        write_whole(sink, color, old_value, TL_DELETE);
        tl_sink_puts(sink, " -> ");
        write_whole(sink, color, new_value, TL_INSERT);
    }
    free(found.items);
}
