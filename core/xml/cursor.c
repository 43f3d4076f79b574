#include "core/xml/cursor.h"

#include "core/xml/xml.h"

#include <limits.h>
#include <string.h>

tl_cursor tl_cursor_of(const char *text)
{
    return (tl_cursor){text, text + strlen(text)};
}

bool tl_cursor_is(tl_cursor text, const char *whole)
{
    return tl_cursor_skip(&text, whole) && text.at == text.end;
}

bool tl_cursor_sees(const tl_cursor *text, const char *start)
{
    const size_t length = strlen(start);
    return tl_cursor_length(*text) >= length && memcmp(text->at, start, length) == 0;
}

bool tl_cursor_skip(tl_cursor *text, const char *start)
{
    const bool found = tl_cursor_sees(text, start);
    text->at += found ? strlen(start) : 0;
    return found;
}

void tl_cursor_skip_past(tl_cursor *text, const char *mark)
{
    const char *found = memmem(text->at, tl_cursor_length(*text), mark, strlen(mark));
    text->at = found ? found + strlen(mark) : text->end;
}

bool tl_cursor_skip_to_any(tl_cursor *text, const char *bytes)
{
    if (!bytes[1]) {
        const char *found = memchr(text->at, *bytes, tl_cursor_length(*text));
        text->at = found ? found : text->end;
        return found != NULL;
    }
    bool wanted[UCHAR_MAX + 1] = {0};
    for (; *bytes; bytes++) {
        wanted[(unsigned char)*bytes] = true;
    }
    const char *at = text->at;
    while (at < text->end && !wanted[(unsigned char)*at]) {
        at++;
    }
    text->at = at;
    return text->at < text->end;
}

void tl_cursor_skip_space(tl_cursor *text)
{
    while (text->at < text->end && tl_xml_is_space(*text->at)) {
        text->at++;
    }
}

static inline bool skip_enclosed(tl_cursor *text, const char *start, const char *end)
{
    if (!tl_cursor_skip(text, start)) {
        return false;
    }
    tl_cursor_skip_past(text, end);
    return true;
}

bool tl_cursor_skip_literal(tl_cursor *text)
{
    return skip_enclosed(text, "\"", "\"") || skip_enclosed(text, "'", "'");
}

bool tl_cursor_skip_remark(tl_cursor *text)
{
    return skip_enclosed(text, "<!--", "-->") || skip_enclosed(text, "<?", "?>");
}

void tl_cursor_skip_characters(tl_cursor *text)
{
    do {
        if (text->at < text->end && *text->at != '<') {
            tl_cursor_skip_to_any(text, "<");
        }
    } while (skip_enclosed(text, "<![CDATA[", "]]>"));
}

tl_cursor tl_cursor_skip_doctype(tl_cursor *text)
{
    while (tl_cursor_skip_to_any(text, "\"'[>") && tl_cursor_skip_literal(text)) {
    }
    tl_cursor subset = {text->at, text->at};
    if (tl_cursor_sees(text, "[")) {
        while (tl_cursor_skip_to_any(text, "\"'<]") && *text->at != ']') {
            text->at += !tl_cursor_skip_literal(text) && !tl_cursor_skip_remark(text);
        }
        tl_cursor_skip_past(text, "]");
        subset.end = text->at;
    }
    tl_cursor_skip_past(text, ">");
    return subset;
}

void tl_cursor_skip_tag_name(tl_cursor *text)
{
    tl_cursor_skip_to_any(text, TL_XML_SPACE "/>");
}

bool tl_cursor_next_attribute(tl_cursor *text, tl_cursor *name, tl_cursor *value)
{
    tl_cursor_skip_space(text);
    if (text->at == text->end || *text->at == '/' || *text->at == '>') {
        return false;
    }
    name->at = text->at;
    const char *at = text->at;
    while (at < text->end && *at != '=' && !tl_xml_is_space(*at)) {
        at++;
    }
    name->end = at;
    while (at < text->end && *at != '"' && *at != '\'') {
        at++;
    }
    text->at = at;
    if (at == text->end) {
        return false;
    }
    const char *quote = memchr(at + 1, *at, (size_t)(text->end - at - 1));
    *value = (tl_cursor){at + 1, quote ? quote : text->end};
    text->at = value->end + (quote != NULL);
    return true;
}
