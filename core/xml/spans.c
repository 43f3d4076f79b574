#include "core/xml/spans.h"

#include "core/tree/attribute.h"
#include "core/xml/cursor.h"
#include "core/xml/xml.h"

typedef struct finder {
    const tl_tree *tree;
    const char *source;
    tl_cursor text;
    const char *markup; /* the next that is no CDATA section, if it is not behind `text` */
    tl_span *spans;
    bool mirrors;
} finder;

static tl_cursor cursor_of(tl_slice source, tl_span span)
{
    return (tl_cursor){source.text + span.start, source.text + span.end};
}

static tl_span span_of(const char *source, const char *start, const char *end)
{
    return (tl_span){(uint32_t)(start - source), (uint32_t)(end - source)};
}

static const char *past_tag(tl_cursor tag)
{
    for (char quote = 0; tag.at < tag.end;) {
        const char byte = *tag.at++;
        if (quote) {
            quote = (char)(byte == quote ? 0 : quote);
        } else if (byte == '"' || byte == '\'') {
            quote = byte;
        } else if (byte == '>') {
            break;
        }
    }
    return tag.at;
}

static const char *next_markup(finder *state)
{
    if (state->markup < state->text.at) {
        tl_cursor rest = state->text;
        while (rest.at < rest.end && *rest.at != '<' && tl_xml_is_space(*rest.at)) {
            rest.at++;
        }
        if (tl_cursor_length(rest) < 2 || rest.at[0] != '<' || rest.at[1] == '!') {
            tl_cursor_skip_characters(&rest);
        }
        state->markup = rest.at;
    }
    return state->markup;
}

/* The next reference of that name, outside CDATA sections and before any other markup. */
static tl_cursor find_reference(finder *state, const char *name)
{
    tl_cursor rest = {state->text.at, next_markup(state)};
    while (tl_cursor_skip_to_any(&rest, "&<")) {
        const char *start = rest.at++;
        if (*start == '<') {
            tl_cursor_skip_past(&rest, "]]>");
        } else if (tl_cursor_skip(&rest, name) && tl_cursor_skip(&rest, ";")) {
            return (tl_cursor){start, rest.at};
        }
    }
    state->mirrors = false;
    return rest;
}

static tl_cursor find_text(finder *state, tl_index node)
{
    const tl_tree *tree = state->tree;
    const bool before_reference = node + 1 < tl_tree_end(tree, tree->nodes[node].parent) &&
                                  tree->nodes[node + 1].kind == TL_REFERENCE;
    return (tl_cursor){state->text.at, before_reference
                                           ? find_reference(state, tl_tree_name(tree, node + 1)).at
                                           : next_markup(state)};
}

/* Of an element, only the start tag. */
static tl_cursor find_markup(finder *state, tl_kind kind)
{
    tl_cursor rest = {next_markup(state), state->text.end};
    const char *start = rest.at;
    bool found = false;
    if (kind == TL_ELEMENT) {
        found = tl_cursor_length(rest) > 2 && start[1] != '/' && start[1] != '!' && start[1] != '?';
        rest.at = past_tag(rest);
    } else if (kind == TL_DOCTYPE) {
        found = tl_cursor_sees(&rest, "<!DOCTYPE");
        tl_cursor_skip_doctype(&rest);
    } else {
        found = tl_cursor_sees(&rest, kind == TL_COMMENT ? "<!--" : "<?") &&
                tl_cursor_skip_remark(&rest);
    }
    state->mirrors = state->mirrors && found;
    return (tl_cursor){start, rest.at};
}

static void enter(finder *state, tl_index node)
{
    const tl_kind kind = state->tree->nodes[node].kind;
    tl_cursor found;
    if (kind == TL_TEXT) {
        found = find_text(state, node);
    } else if (kind == TL_REFERENCE) {
        found = find_reference(state, tl_tree_name(state->tree, node));
    } else {
        found = find_markup(state, kind);
    }
    state->spans[node] = span_of(state->source, found.at, found.end);
    state->text.at = found.end;
}

static void leave(finder *state, tl_index element)
{
    tl_span *span = &state->spans[element];
    if (span->end - span->start > 2 && state->source[span->end - 2] == '/') {
        state->mirrors =
            state->mirrors && state->text.at == state->source + span->end; /* it has no content */
        return;
    }
    tl_cursor rest = {next_markup(state), state->text.end};
    state->mirrors = state->mirrors && tl_cursor_length(rest) > 2 && rest.at[1] == '/';
    state->text.at = past_tag(rest);
    span->end = (uint32_t)(state->text.at - state->source);
}

bool tl_xml_find_spans(const tl_tree *tree, tl_slice source, tl_span *spans)
{
    finder state = {tree, source.text, {source.text, source.text + source.length},
                    NULL, spans,       true};
    spans[0] = (tl_span){0, (uint32_t)source.length};
    tl_cursor start = state.text;
    if (tl_cursor_skip(&start, "<?xml") && start.at < start.end && tl_xml_is_space(*start.at)) {
        tl_cursor_skip_remark(&state.text);
    }
    start = state.text;
    tl_cursor_skip_characters(&start);
    state.markup = start.at;
    tl_index open = 0;
    for (tl_index node = 1; node <= tree->count; node++) {
        for (; open != 0 && tl_tree_end(tree, open) == node; open = tree->nodes[open].parent) {
            leave(&state, open);
        }
        if (node < tree->count && tree->nodes[node].kind != TL_ATTRIBUTE) {
            enter(&state, node);
            open = tree->nodes[node].kind == TL_ELEMENT ? node : open;
        }
    }
    return state.mirrors && next_markup(&state) == state.text.end;
}

void tl_xml_find_attributes(const tl_tree *tree, tl_slice source, tl_index element, tl_span *spans)
{
    tl_cursor tag = cursor_of(source, spans[element]);
    tl_cursor_skip_tag_name(&tag);
    for (tl_cursor name, value; tl_cursor_next_attribute(&tag, &name, &value);) {
        const tl_index attribute = tl_tree_search_attributes(
            tree, element, "", (tl_slice){name.at, tl_cursor_length(name)});
        if (attribute != TL_NONE) {
            spans[attribute] = span_of(source.text, name.at, tag.at);
        }
    }
}

tl_span tl_xml_start_tag(tl_slice source, tl_span element)
{
    const tl_cursor whole = cursor_of(source, element);
    return span_of(source.text, whole.at, past_tag(whole));
}

tl_span tl_xml_end_tag(tl_slice source, tl_span element)
{
    const tl_cursor whole = cursor_of(source, element);
    const char *start = memrchr(whole.at, '<', tl_cursor_length(whole));
    if (!start || tl_cursor_length(whole) < 2) {
        return element;
    }
    return span_of(source.text, start == whole.at ? whole.end - 2 : start, whole.end);
}

tl_span tl_xml_name_in(tl_slice source, tl_span tag)
{
    tl_cursor rest = cursor_of(source, tag);
    (void)(tl_cursor_skip(&rest, "</") || tl_cursor_skip(&rest, "<"));
    const char *start = rest.at;
    tl_cursor_skip_tag_name(&rest);
    return span_of(source.text, start, rest.at);
}

tl_span tl_xml_value_in(tl_slice source, tl_kind kind, tl_span leaf)
{
    tl_cursor rest = cursor_of(source, leaf);
    size_t closing = 0;
    if (kind == TL_ATTRIBUTE && tl_cursor_skip_to_any(&rest, "\"'")) {
        rest.at++;
        closing = 1;
    } else if (kind == TL_COMMENT && tl_cursor_skip(&rest, "<!--")) {
        closing = strlen("-->");
    } else if (kind == TL_INSTRUCTION || kind == TL_DOCTYPE) {
        tl_cursor_skip(&rest, "<?");
        tl_cursor_skip_to_any(&rest, TL_XML_SPACE "?");
        tl_cursor_skip_space(&rest);
        closing = kind == TL_DOCTYPE ? strlen(">") : strlen("?>");
    }
    return span_of(source.text, rest.at,
                   closing > tl_cursor_length(rest) ? rest.at : rest.end - closing);
}
