#include "core/formats/unified/style.h"

#include "core/encoding/encoding.h"
#include "core/words/marking.h"

#include <string.h>

static bool is_plain(char byte)
{
    return (byte >= ' ' && byte <= '~') || byte == '\t';
}

void tl_unified_write_text(const char *text, size_t length, tl_sink *sink)
{
    for (size_t at = 0, size = 0; at < length; at += size) {
        for (size = 0; at + size < length && is_plain(text[at + size]);) {
            size++;
        }
        if (size > 0) {
            tl_sink_write(sink, text + at, size);
            continue;
        }
        uint32_t code = 0;
        size = tl_utf8_next(text + at, length - at, &code);
        if (size == 0 || code == TL_REFERENCE_MARK) {
            tl_sink_printf(sink, "\\x%02x", (unsigned char)text[at]);
            size = 1;
        } else {
            tl_sink_visible(sink, text + at, size);
        }
    }
}

void tl_unified_write_file(size_t side, const char *name, const char *note, bool color,
                           tl_sink *sink)
{
    tl_sink_puts(sink, color ? "\033[1m" : "");
    tl_sink_puts(sink, side ? "+++ " : "--- ");
    tl_unified_write_text(name, strlen(name), sink);
    tl_sink_puts(sink, *note ? "\t" : "");
    tl_sink_puts(sink, note);
    tl_color_end(sink, color);
    tl_sink_putc(sink, '\n');
}

void tl_unified_write_heading(const size_t lines[2], const size_t counts[2], const char *heading,
                              bool color, tl_sink *sink)
{
    tl_sink_puts(sink, color ? "\033[36m@@" : "@@");
    for (size_t side = 0; side < 2; side++) {
        tl_sink_puts(sink, side ? " +" : " -");
        tl_sink_number(sink, lines[side]);
        if (counts[side] != 1) {
            tl_sink_putc(sink, ',');
            tl_sink_number(sink, counts[side]);
        }
    }
    tl_sink_puts(sink, " @@");
    tl_color_end(sink, color);
    tl_sink_puts(sink, *heading ? " " : "");
    tl_unified_write_text(heading, strlen(heading), sink);
    tl_sink_putc(sink, '\n');
}

void tl_unified_start_line(char sign, bool color, tl_sink *sink)
{
    const bool moves = sign == '<' || sign == '>';
    const tl_op_type type = sign == '+' ? TL_INSERT : TL_DELETE;
    if (color && sign != ' ') {
        tl_color_start(sink, color, moves ? TL_MOVE : type);
    }
    tl_sink_write(sink, moves ? "~" : &sign, 1); /* an angle bracket would read as a tag's */
}

void tl_unified_end_line(char sign, bool color, tl_sink *sink)
{
    tl_color_end(sink, color && sign != ' ');
    tl_sink_putc(sink, '\n');
}
