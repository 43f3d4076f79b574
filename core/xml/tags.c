/* Turns a start tag's attributes and namespace declarations into nodes. */
#include "core/util/bytes.h"
#include "core/xml/reader.h"

#include <string.h>

static bool has_too_many_attributes(tl_cursor tag)
{
    unsigned count = 0;
    tl_cursor_skip_tag_name(&tag);
    for (tl_cursor name, value;
         count <= TL_MAX_ATTRIBUTES && tl_cursor_next_attribute(&tag, &name, &value);) {
        count++;
    }
    return count > TL_MAX_ATTRIBUTES;
}

/* Whether a '<' is markup, and not part of a comment or the like. `rest` moves on towards it. */
static bool starts_a_tag(tl_cursor *rest, const char *start)
{
    while (rest->at < rest->end && rest->at <= start) {
        tl_cursor_skip_characters(rest);
        if (tl_cursor_sees(rest, "<!DOCTYPE")) {
            tl_cursor_skip_doctype(rest);
        } else if (rest->at < rest->end && !tl_cursor_skip_remark(rest) && rest->at++ == start) {
            return true;
        }
    }
    return false;
}

/* A tag holds no second '<', and an attribute takes five bytes or more. So a tag past the limit
 * covers a whole window without one, and most windows are cleared by their first few bytes. */
void tl_tags_check_size(tl_reader *state, tl_cursor text)
{
    const size_t window = (size_t)TL_MAX_ATTRIBUTES * 5 / 2;
    tl_cursor unscanned = text;
    for (tl_cursor rest = text; tl_cursor_length(rest) >= window;) {
        if (memchr(rest.at, '<', window)) {
            rest.at += window;
            continue;
        }
        const char *start = memrchr(text.at, '<', (size_t)(rest.at - text.at));
        tl_cursor_skip_to_any(&rest, "<");
        if (start && !strchr("!?", start[1]) &&
            has_too_many_attributes((tl_cursor){start, rest.at}) &&
            starts_a_tag(&unscanned, start)) {
            if (!state->entity) {
                state->line = tl_line_at(text.at, (size_t)(start - text.at));
            }
            tl_reader_refuse(state, TL_LIMIT, "an element is past the limit of %d attributes",
                             TL_MAX_ATTRIBUTES);
            return;
        }
    }
}

tl_cursor tl_tag_in_hand(const tl_reader *state)
{
    const char *text = state->current->text.at;
    const char *end = tl_libxml_position(state->current);
    const char *start = end ? memrchr(text, '<', (size_t)(end - text)) : NULL;
    return start ? (tl_cursor){start, end} : tl_cursor_of("");
}

static const char *kept_name(tl_reader *state, const xmlChar *name)
{
    if (!name) {
        tl_reader_out_of_memory(state);
    }
    return name ? (const char *)name : "";
}

const char *tl_tag_name(tl_reader *state, const xmlChar *prefix, const xmlChar *local)
{
    return prefix ? kept_name(state, xmlDictQLookup(state->tags.names, prefix, local))
                  : (const char *)local;
}

static void gather(tl_reader *state, const char *name, const char *value, size_t length)
{
    const tl_gathered_attribute found = {name, value, length,
                                         (uint32_t)state->tags.attributes.count};
    if (!TL_PUSH(state->tags.attributes, found)) {
        tl_reader_out_of_memory(state);
    }
}

static bool declares_namespace(const char *name)
{
    return name[0] == 'x' && strncmp(name, "xmlns", 5) == 0 &&
           (name[5] == '\0' || (name[5] == ':' && name[6]));
}

/* The rules that libxml2 applies to the declarations whose values it sees. */
static bool may_bind(const char *name, tl_cursor uri)
{
    return tl_cursor_is(uri, (const char *)XML_XML_NAMESPACE) == (strcmp(name, "xmlns:xml") == 0) &&
           !tl_cursor_is(uri, "http://www.w3.org/2000/xmlns/") &&
           strcmp(name, "xmlns:xmlns") != 0 && (uri.at < uri.end || strcmp(name, "xmlns") == 0);
}

/* Takes the values from the source. Returns the number of namespace declarations. */
static uint32_t gather_written(tl_reader *state)
{
    tl_sink *values = &state->tags.values;
    tl_cursor tag = tl_tag_in_hand(state);
    uint32_t count = 0;
    tl_cursor_skip_tag_name(&tag);
    for (tl_cursor written, value; tl_cursor_next_attribute(&tag, &written, &value);) {
        const char *name =
            kept_name(state, xmlDictLookup(state->tags.names, (const xmlChar *)written.at,
                                           (int)tl_cursor_length(written)));
        const bool declaration = declares_namespace(name);
        const size_t offset = values->length;
        tl_entity_expand_value(state, value, values);
        const char *all = tl_sink_text(values);
        if (declaration && !values->failure &&
            !may_bind(name, (tl_cursor){all + offset, all + values->length})) {
            tl_reader_refuse(state, TL_BAD_INPUT, "%s cannot be bound to '%s'", name, all + offset);
        }
        if (!declaration || strcmp(name, "xmlns:xml") != 0) {
            gather(state, name, NULL, values->length - offset);
            count += declaration;
        } else {
            values->length = offset;
        }
    }
    /* Only now have the values stopped moving. */
    const char *value = tl_sink_text(values);
    for (size_t at = 0; at < state->tags.attributes.count && !values->failure; at++) {
        state->tags.attributes.items[at].value = value;
        value += state->tags.attributes.items[at].length;
    }
    return count;
}

static int compare_attributes(const void *a, const void *b)
{
    return tl_compare_texts(((const tl_gathered_attribute *)a)->name,
                            ((const tl_gathered_attribute *)b)->name);
}

/* For the usual few, qsort's set-up would cost more than the sorting. */
static void sort_attributes(tl_gathered_attribute *items, size_t count)
{
    enum { FEW = 8 };
    if (count > FEW) {
        tl_sort(items, count, sizeof *items, compare_attributes);
        return;
    }
    for (size_t next = 1; next < count; next++) {
        const tl_gathered_attribute moving = items[next];
        size_t at = next;
        for (; at > 0 && compare_attributes(&items[at - 1], &moving) > 0; at--) {
            items[at] = items[at - 1];
        }
        items[at] = moving;
    }
}

/* A value of any type but CDATA has single spaces, and none at its ends. */
static tl_cursor collapse_spaces(tl_reader *state, tl_cursor value)
{
    tl_sink *collapsed = &state->scratch;
    collapsed->length = 0;
    while (value.at < value.end) {
        const char *word = value.at;
        tl_cursor_skip_to_any(&value, " ");
        if (value.at > word && collapsed->length > 0) {
            tl_sink_putc(collapsed, ' ');
        }
        tl_sink_write(collapsed, word, (size_t)(value.at - word));
        value.at += value.at < value.end;
    }
    return tl_cursor_of(tl_sink_text(collapsed));
}

static void add_attribute(tl_reader *state, const char *element, const tl_gathered_attribute *found)
{
    tl_builder *builder = state->content.builder;
    tl_cursor value = {found->value, found->value + found->length};
    const xmlAttributeType type = state->doctype.types.count > 0
                                      ? tl_doctype_attribute_type(state, element, found->name)
                                      : XML_ATTRIBUTE_CDATA;
    if (type != XML_ATTRIBUTE_CDATA) {
        value = collapse_spaces(state, value);
    }
    const tl_index node =
        tl_builder_leaf(builder, TL_ATTRIBUTE, found->name, value.at, tl_cursor_length(value));
    const bool reserved = found->name[0] == 'x';
    tl_builder_rank(builder, node, found->rank);
    if (type == XML_ATTRIBUTE_ID || (reserved && strcmp(found->name, "xml:id") == 0)) {
        tl_builder_flag(builder, node, TL_NODE_ID);
    }
    if (reserved && strcmp(found->name, "xml:space") == 0 &&
        (tl_cursor_is(value, "preserve") || tl_cursor_is(value, "default"))) {
        tl_content_space(&state->content, tl_cursor_is(value, "preserve"));
    }
}

static int compare_with_attribute(const void *name, const void *attribute)
{
    const tl_cursor *written = name;
    const char *other = ((const tl_gathered_attribute *)attribute)->name;
    const int order = strncmp(written->at, other, tl_cursor_length(*written));
    return order ? order : -(other[tl_cursor_length(*written)] != '\0');
}

/* libxml2 tells only where a tag ends. The sorted attributes are the nodes after the element. */
static void find_lines_of_attributes(tl_reader *state)
{
    const tl_tags *tags = &state->tags;
    tl_node *element = tl_builder_store(state->content.builder)->nodes.items +
                       state->content.levels[state->content.depth].element;
    uint32_t line = element->line;
    if (line == state->line || tags->attributes.count == 0 || tl_reader_failed(state)) {
        return;
    }
    tl_cursor tag = tl_tag_in_hand(state);
    const char *counted = tag.at;
    tl_cursor_skip_tag_name(&tag);
    for (tl_cursor name, value; tl_cursor_next_attribute(&tag, &name, &value); counted = name.at) {
        line += tl_line_at(counted, (size_t)(name.at - counted)) - 1;
        const tl_gathered_attribute *found =
            bsearch(&name, tags->attributes.items, tags->attributes.count, sizeof *found,
                    compare_with_attribute);
        if (found) {
            element[1 + (found - tags->attributes.items)].line = line;
        }
    }
}

static void count_namespaces(tl_reader *state, uint32_t declared)
{
    uint32_t *count = &state->tags.namespaces[state->content.depth];
    *count += declared;
    if (*count > TL_MAX_NAMESPACES) {
        tl_reader_refuse(state, TL_LIMIT,
                         "an element and its ancestors are past the limit of %d namespace "
                         "declarations",
                         TL_MAX_NAMESPACES);
    }
}

void tl_tag_add_attributes(tl_reader *state, const char *element, int namespace_count,
                           const xmlChar **namespaces, int attribute_count,
                           const xmlChar **attributes)
{
    tl_tags *tags = &state->tags;
    if (tl_tag_needs_rereading(state)) {
        state->reference.length = tags->values.length = 0;
        count_namespaces(state, gather_written(state));
    } else {
        count_namespaces(state, (uint32_t)namespace_count);
        for (; namespace_count > 0; namespace_count--, namespaces += 2) {
            const char *uri = kept_name(state, namespaces[1]);
            gather(state,
                   namespaces[0] ? tl_tag_name(state, (const xmlChar *)"xmlns", namespaces[0])
                                 : "xmlns",
                   uri, strlen(uri));
        }
        /* Each is a local name, a prefix, a URI, and the start and end of the value. */
        for (; attribute_count > 0; attribute_count--, attributes += 5) {
            gather(state, tl_tag_name(state, attributes[1], attributes[0]),
                   (const char *)attributes[3], (size_t)(attributes[4] - attributes[3]));
        }
    }
    sort_attributes(tags->attributes.items, tags->attributes.count);
    for (size_t at = 0; at < tags->attributes.count && !tags->values.failure; at++) {
        add_attribute(state, element, &tags->attributes.items[at]);
    }
    find_lines_of_attributes(state);
    tags->attributes.count = 0;
}
