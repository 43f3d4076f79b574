/* Only the bounds of a DOCTYPE are found here; expat checks what lies inside them. */
#include "core/dtd/prolog.h"

#include "core/dtd/dtd.h"
#include "core/xml/xml.h"

#include <string.h>
#include <strings.h>

typedef struct cursor {
    const char *at;
    const char *end;
} cursor;

static bool looks_at(const cursor *text, const char *word)
{
    return (size_t)(text->end - text->at) >= strlen(word) &&
           memcmp(text->at, word, strlen(word)) == 0;
}

static bool take(cursor *text, const char *word)
{
    const bool found = looks_at(text, word);
    text->at += found ? strlen(word) : 0;
    return found;
}

/* What is never closed runs to the end. */
static bool take_between(cursor *text, const char *open, const char *close)
{
    if (!take(text, open)) {
        return false;
    }
    const char *found = memmem(text->at, (size_t)(text->end - text->at), close, strlen(close));
    text->at = found ? found + strlen(close) : text->end;
    return true;
}

static bool take_remark(cursor *text)
{
    return take_between(text, "<!--", "-->") || take_between(text, "<?", "?>");
}

static void skip_space(cursor *text)
{
    while (text->at < text->end && tl_xml_is_space(*text->at)) {
        text->at++;
    }
}

static bool take_literal(cursor *text, tl_span *content)
{
    skip_space(text);
    const char *open = text->at;
    if (!(take_between(text, "\"", "\"") || take_between(text, "'", "'")) ||
        text->at == text->end) {
        return false;
    }
    *content = (tl_span){open + 1, (size_t)(text->at - open) - 2};
    return true;
}

static cursor first_markup(const tl_source *source)
{
    cursor text = {source->text, source->text + source->length};
    do {
        skip_space(&text);
    } while (take_remark(&text));
    return text;
}

static bool has_dtd_name(const char *file)
{
    static const char *const endings[] = {".dtd", ".dtd.gz", ".mod", ".ent"};
    for (size_t at = 0; at < TL_COUNT_OF(endings); at++) {
        const size_t length = strlen(endings[at]);
        if (strlen(file) >= length && strcasecmp(file + strlen(file) - length, endings[at]) == 0) {
            return true;
        }
    }
    return false;
}

static bool looks_at_element(const cursor *text)
{
    return looks_at(text, "<") && !looks_at(text, "<!");
}

bool tl_dtd_recognise(const tl_source *source)
{
    static const char *const starts[] = {"<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION", "<!["};
    const cursor text = first_markup(source);
    for (size_t at = 0; at < TL_COUNT_OF(starts); at++) {
        if (looks_at(&text, starts[at])) {
            return !looks_at(&text, "<![CDATA[");
        }
    }
    return !looks_at_element(&text) && has_dtd_name(source->file);
}

static bool take_identifiers(cursor *text, tl_prolog *prolog)
{
    if (take(text, "PUBLIC")) {
        return take_literal(text, &prolog->public_id) && take_literal(text, &prolog->system_id);
    }
    return !take(text, "SYSTEM") || take_literal(text, &prolog->system_id);
}

static bool take_subset(cursor *text, tl_span *subset)
{
    const char *start = text->at;
    while (text->at < text->end && *text->at != ']') {
        if (!take_remark(text) && !take_between(text, "\"", "\"") &&
            !take_between(text, "'", "'")) {
            text->at++;
        }
    }
    *subset = (tl_span){start, (size_t)(text->at - start)};
    return take(text, "]");
}

static bool take_doctype(cursor *text, tl_prolog *prolog)
{
    skip_space(text);
    while (text->at < text->end && !strchr(TL_XML_SPACE "[>", *text->at)) {
        text->at++;
    }
    skip_space(text);
    if (!take_identifiers(text, prolog)) {
        return false;
    }
    skip_space(text);
    prolog->declarations = (tl_span){text->at, 0};
    if (take(text, "[") && !take_subset(text, &prolog->declarations)) {
        return false;
    }
    skip_space(text);
    return take(text, ">");
}

tl_status tl_prolog_read(const tl_source *source, tl_prolog *prolog, tl_error *error)
{
    *prolog = (tl_prolog){.declarations = {source->text + source->declaration_length,
                                           source->length - source->declaration_length}};
    cursor text = first_markup(source);
    const uint32_t line = tl_line_at(source->text, (size_t)(text.at - source->text));
    if (looks_at_element(&text)) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, source->file, line,
                          "this is a document without a DOCTYPE, so it has no DTD");
    }
    if (take(&text, "<!DOCTYPE") && !take_doctype(&text, prolog)) {
        return TL_FAIL_AT(error, TL_BAD_INPUT, source->file, line,
                          "the DOCTYPE is malformed, or is never closed");
    }
    return TL_OK;
}
