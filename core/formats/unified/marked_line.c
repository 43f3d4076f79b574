#include "core/formats/unified/marked_line.h"

#include "core/formats/unified/style.h"
#include "core/words/words.h"
#include "core/xml/xml.h"

/* Of a long line, so much is kept on each side of a cut. */
enum { LONG_LINE_BYTES = 240, KEPT_BYTES = 60, WORD_BYTES = 15 };

static int compare_marks(const void *a, const void *b)
{
    return TL_COMPARE(((const tl_text_mark *)a)->span.start, ((const tl_text_mark *)b)->span.start);
}

void tl_text_marks_sort(tl_text_marks *marks)
{
    size_t count = 1;
    while (count < marks->count &&
           compare_marks(&marks->items[count - 1], &marks->items[count]) <= 0) {
        count++;
    }
    tl_sort(marks->items, count < marks->count ? marks->count : 0, sizeof *marks->items,
            compare_marks);
    count = 0;
    for (size_t at = 0; at < marks->count; at++) {
        const tl_text_mark mark = marks->items[at];
        tl_text_mark *last = count > 0 ? &marks->items[count - 1] : NULL;
        if (last && mark.span.start <= last->span.end) {
            last->span.end = mark.span.end > last->span.end ? mark.span.end : last->span.end;
            last->quiet = last->quiet && mark.quiet;
        } else {
            marks->items[count++] = mark;
        }
    }
    marks->count = count;
}

/* The first that reaches the offset. */
static size_t first_mark(const tl_text_marks *marks, uint32_t offset)
{
    size_t low = 0;
    for (size_t high = marks->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (marks->items[middle].span.end <= offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void write_span(const char *text, size_t start, size_t end, tl_sink *sink)
{
    tl_unified_write_text(text + start, end - start, sink);
}

static void write_unmarked(const char *text, tl_span span, bool may_cut, tl_sink *sink)
{
    if (!may_cut || span.end - span.start < 3 * KEPT_BYTES) {
        write_span(text, span.start, span.end, sink);
        return;
    }
    const char *head = memrchr(text + span.start + KEPT_BYTES - WORD_BYTES, ' ', WORD_BYTES);
    const char *tail = memchr(text + span.end - KEPT_BYTES, ' ', WORD_BYTES);
    write_span(text, span.start,
               head ? (size_t)(head + 1 - text) : tl_character_start(text, span.start + KEPT_BYTES),
               sink);
    tl_sink_puts(sink, "[...]");
    write_span(text, tail ? (size_t)(tail - text) : tl_character_start(text, span.end - KEPT_BYTES),
               span.end, sink);
}

static void write_marked(const char *text, tl_span span, char sign, bool color, tl_sink *sink)
{
    static const char *const around[2][2][2] = {{{"[-", "-]"}, {"{+", "+}"}},
                                                {{"\033[7m", "\033[27m"}, {"\033[7m", "\033[27m"}}};
    tl_sink_puts(sink, around[color][sign == '+'][0]);
    write_span(text, span.start, span.end, sink);
    tl_sink_puts(sink, around[color][sign == '+'][1]);
}

void tl_marked_line_write(const char *text, tl_span line, const tl_text_marks *marks, char sign,
                          bool color, tl_sink *sink)
{
    const bool may_cut = line.end - line.start > LONG_LINE_BYTES;
    tl_span content = line;
    while (content.start < content.end && tl_xml_is_space(text[content.start])) {
        content.start++;
    }
    while (content.start < content.end && tl_xml_is_space(text[content.end - 1])) {
        content.end--;
    }
    uint32_t done = line.start;
    for (size_t at = marks ? first_mark(marks, line.start) : 0;
         marks && at < marks->count && marks->items[at].span.start < line.end; at++) {
        tl_span span = marks->items[at].span;
        const bool whole = span.start <= content.start && span.end >= content.end &&
                           (content.start < content.end || span.start <= line.start);
        span.start = span.start < line.start ? line.start : span.start;
        span.end = span.end > line.end ? line.end : span.end;
        /* Indentation goes with the line break before it. */
        const uint32_t start = marks->items[at].span.start < line.start && span.end >= content.start
                                   ? content.start
                                   : span.start;
        write_unmarked(text, (tl_span){done, span.start}, may_cut, sink);
        if (whole || marks->items[at].quiet || start == span.end) {
            write_span(text, span.start, span.end, sink);
        } else {
            write_span(text, span.start, start, sink);
            write_marked(text, (tl_span){start, span.end}, sign, color, sink);
        }
        done = span.end;
    }
    write_unmarked(text, (tl_span){done, line.end}, may_cut, sink);
}
