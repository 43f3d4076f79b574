#include "core/util/bytes.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <treelab/sink.h>
#include <treelab/toolkit/array.h>
#include <treelab/tree.h>

enum { STREAM_BUFFER = 1 << 16 };

static void send(tl_sink *sink, const char *data, size_t length)
{
    if (!sink->failure && length > 0 && fwrite(data, 1, length, sink->stream) != length) {
        sink->failure = errno ? errno : EIO;
    }
}

static void drain(tl_sink *sink)
{
    send(sink, sink->data, sink->length);
    sink->length = 0;
}

static bool grow(tl_sink *sink, size_t length)
{
    if (sink->stream) {
        drain(sink);
        length = length < STREAM_BUFFER ? STREAM_BUFFER - 1 : length;
    }
    if (!sink->failure && length >= sink->capacity - sink->length) {
        sink->data = tl_array_grow(sink->data, &sink->capacity, sink->length + length + 1, 1);
        sink->failure = length < sink->capacity - sink->length ? 0 : ENOMEM;
    }
    return !sink->failure;
}

/* Room for `length` bytes and a NUL. */
static bool make_room(tl_sink *sink, size_t length)
{
    return length < sink->capacity - sink->length || grow(sink, length);
}

__attribute__((noinline)) static void write_beyond_room(tl_sink *sink, const char *data,
                                                        size_t length)
{
    if (length > STREAM_BUFFER && sink->stream) {
        drain(sink);
        send(sink, data, length);
    } else if (length > 0 && grow(sink, length)) {
        memcpy(sink->data + sink->length, data, length);
        sink->length += length;
    }
}

void tl_sink_write(tl_sink *sink, const char *data, size_t length)
{
    if (length < sink->capacity - sink->length) {
        sink->length += length;
        tl_copy_bytes(sink->data + sink->length - length, data, length);
    } else {
        write_beyond_room(sink, data, length);
    }
}

void tl_sink_puts(tl_sink *sink, const char *text)
{
    tl_sink_write(sink, text, strlen(text));
}

void tl_sink_putc(tl_sink *sink, char byte)
{
    if (make_room(sink, 1)) {
        sink->data[sink->length++] = byte;
    }
}

void tl_sink_number(tl_sink *sink, uint64_t number)
{
    char digits[20];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    tl_sink_write(sink, digits + start, sizeof digits - start);
}

void tl_sink_printf(tl_sink *sink, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length > 0 && make_room(sink, (size_t)length)) {
        va_start(arguments, format);
        vsnprintf(sink->data + sink->length, (size_t)length + 1, format, arguments);
        va_end(arguments);
        sink->length += (size_t)length;
    }
}

static void write_escape(tl_sink *sink, unsigned code)
{
    static const char *const short_forms[] = {
        ['\t'] = "\\t", ['\n'] = "\\n", ['\r'] = "\\r", ['"'] = "\\\"", ['\\'] = "\\\\"};
    if (code < TL_COUNT_OF(short_forms) && short_forms[code]) {
        tl_sink_puts(sink, short_forms[code]);
    } else {
        tl_sink_printf(sink, "\\u%04x", code);
    }
}

/* The code of the character that starts `bytes`, if it reorders or breaks a line, or has no width
 * and joins nothing; else 0. */
static unsigned invisible_code(const unsigned char *bytes, size_t length)
{
    if (length < 3 || bytes[0] < 0xe2) {
        return length > 1 && bytes[0] == 0xd8 && bytes[1] == 0x9c ? 0x61c : 0;
    }
    const unsigned code = (bytes[0] & 0x1fU) << 12U | (bytes[1] & 0x3fU) << 6U | (bytes[2] & 0x3fU);
    return code == 0x200b || code == 0x200e || code == 0x200f || code == 0xfeff ||
                   (code >= 0x2028 && code <= 0x202e) || (code >= 0x2060 && code <= 0x2069)
               ? code
               : 0;
}

/* Passes over whole words of printable ASCII without a quote or a backslash, which is most text. */
static size_t skip_plain_words(const char *text, size_t length)
{
    size_t at = 0;
    const uint64_t ones = UINT64_MAX / 0xff;
    for (uint64_t word = 0; length - at >= sizeof word; at += sizeof word) {
        memcpy(&word, text + at, sizeof word);
        /* Each term sets a byte's high bit if some byte is of its kind. */
        const uint64_t special = word | (word + ones) | (word - ' ' * ones) |
                                 ((word ^ '"' * ones) - ones) | ((word ^ '\\' * ones) - ones);
        if (special & 0x80 * ones) {
            break;
        }
    }
    return at;
}

static void write_escaped(tl_sink *sink, const char *text, size_t length, bool quoted,
                          bool for_people)
{
    const unsigned char *bytes = (const unsigned char *)text;
    size_t written = 0;
    tl_sink_write(sink, "\"", quoted);
    for (size_t at = skip_plain_words(text, length); at < length; at++) {
        const unsigned byte = bytes[at];
        const unsigned code =
            byte >= 0xd8 && for_people ? invisible_code(bytes + at, length - at) : 0;
        if (code) {
            tl_sink_write(sink, text + written, at - written);
            write_escape(sink, code);
            written = at + 2 + (byte > 0xd8);
        }
        /* The C1 controls and, for people, the no-break space, which looks like a space. */
        const bool unseen = byte == 0xc2 && at + 1 < length && bytes[at + 1] < 0xa0 + for_people;
        if (byte >= ' ' && byte != 0x7f && !unseen && !(quoted && (byte == '"' || byte == '\\'))) {
            continue;
        }
        tl_sink_write(sink, text + written, at - written);
        if (for_people && byte == TL_REFERENCE_MARK) {
            tl_sink_putc(sink, '&');
        } else {
            write_escape(sink, unseen ? bytes[++at] : byte);
        }
        written = at + 1;
    }
    tl_sink_write(sink, text + written, length - written);
    tl_sink_write(sink, "\"", quoted);
}

void tl_sink_json(tl_sink *sink, const char *text, size_t length)
{
    write_escaped(sink, text, length, true, false);
}

void tl_sink_quoted(tl_sink *sink, const char *text, size_t length)
{
    write_escaped(sink, text, length, true, true);
}

void tl_sink_visible(tl_sink *sink, const char *text, size_t length)
{
    write_escaped(sink, text, length, false, true);
}

void tl_sink_markup(tl_sink *sink, const char *text, size_t length)
{
    static const char *const escapes[] = {[TL_REFERENCE_MARK] = "&amp;",
                                          ['"'] = "&quot;",
                                          ['&'] = "&amp;",
                                          ['\''] = "&#39;",
                                          ['<'] = "&lt;",
                                          ['>'] = "&gt;"};
    for (size_t at = 0; at < length; at++) {
        const unsigned char byte = (unsigned char)text[at];
        if (byte < TL_COUNT_OF(escapes) && escapes[byte]) {
            tl_sink_puts(sink, escapes[byte]);
        } else {
            tl_sink_putc(sink, text[at]);
        }
    }
}

const char *tl_sink_text(tl_sink *sink)
{
    if (sink->failure || !sink->data) {
        return "";
    }
    sink->data[sink->length] = '\0';
    return sink->data;
}

tl_status tl_sink_flush(tl_sink *sink, tl_error *error)
{
    if (sink->stream) {
        drain(sink);
        if (!sink->failure && fflush(sink->stream) != 0) {
            sink->failure = errno;
        }
    }
    if (sink->failure == ENOMEM) {
        return TL_FAIL_MEMORY(error);
    }
    return sink->failure ? TL_FAIL(error, TL_IO, "cannot write: %s", strerror(sink->failure))
                         : TL_OK;
}

void tl_sink_free(tl_sink *sink)
{
    free(sink->data);
    *sink = (tl_sink){.stream = sink->stream};
}
