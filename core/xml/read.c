/* Reads a document through libxml2's SAX2 events. No DOM is built. */
#include "core/xml/reader.h"
#include "core/xml/spelling.h"
#include "core/xml/xml.h"

#include <stdarg.h>
#include <string.h>

static void run(tl_reader *state, tl_libxml_parse *parse, bool with_doctype);

bool tl_reader_failed(const tl_reader *state)
{
    return state->error.status != TL_OK || state->call.out_of_memory || state->scratch.failure ||
           state->reference.failure || tl_builder_failed(state->content.builder);
}

/* The input ends, which stops libxml2 wherever it is. */
static void abandon(tl_reader *state)
{
    if (state->current) {
        state->current->abandoned = true;
    }
}

void tl_reader_refuse(tl_reader *state, tl_status status, const char *format, ...)
{
    if (!tl_reader_failed(state)) {
        const uint32_t line = state->document ? tl_libxml_line(state->document) : 0;
        char cause[sizeof state->error.message];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(cause, sizeof cause, format, arguments);
        va_end(arguments);
        tl_error_set(&state->error, status, state->source->file, line ? line : state->line,
                     "%s%s%s%s", cause, state->entity ? " (in entity '" : "",
                     state->entity ? state->entity->text : "", state->entity ? "')" : "");
    }
    abandon(state);
}

void tl_reader_out_of_memory(tl_reader *state)
{
    state->call.out_of_memory = true;
    abandon(state);
}

/* The line on which the event in hand started. */
static uint32_t take_line(tl_reader *state)
{
    const uint32_t start = state->line;
    state->line = tl_libxml_line(state->document);
    return start;
}

/* Space outside the root element is no event, so the start is found by counting back. */
uint32_t tl_reader_markup_line(tl_reader *state, const char *text, size_t length)
{
    const uint32_t start = take_line(state);
    return state->content.depth > 0 ? start : state->line - (tl_line_at(text, length) - 1);
}

static void on_error(void *context, const xmlError *error)
{
    tl_reader *state = context;
    /* Namespace errors leave names as written, but after this one a declaration is gone, unless
     * the tag is to be read again. */
    const bool dropped = error->code == XML_NS_ERR_XML_NAMESPACE && state->reference.length == 0;
    if (error->level != XML_ERR_FATAL && !dropped) {
        state->tolerated_errors += error->level == XML_ERR_ERROR;
        return;
    }
    const char *message = error->message ? error->message : "not well-formed";
    const char *note = tl_xml_version_note(state->source);
    if (error->code == XML_ERR_DOCUMENT_EMPTY) {
        tl_reader_refuse(state, TL_BAD_INPUT, "not XML: expected the root element's start tag");
    } else if (error->code == XML_ERR_INVALID_CHAR && error->int1 > 0 && error->int1 < ' ') {
        tl_reader_refuse(state, TL_BAD_INPUT, "the control character U+%04X is not allowed%s",
                         (unsigned)error->int1, note);
    } else {
        tl_reader_refuse(state, TL_BAD_INPUT, "%.*s%s", (int)strcspn(message, "\n"), message,
                         dropped ? note : "");
    }
}

/* Every entity is passed off as a predefined one that stands for TL_REFERENCE_MARK. In content the
 * mark then comes straight to on_text; in an attribute, the tag is read again from the source. */
static xmlEntity *on_entity(void *context, const xmlChar *name)
{
    tl_reader *state = context;
    if (state->doctype.just_declared) {
        state->doctype.just_declared = false;
        return NULL;
    }
    state->reference.length = 0;
    if (state->doctype.open) { /* in a default, which is checked and never used */
        tl_sink_printf(&state->reference, "&%s;", (const char *)name);
        tl_entity_expand_value(state, tl_cursor_of(tl_sink_text(&state->reference)),
                               &state->tags.values);
        state->reference.length = state->tags.values.length = 0;
    } else {
        tl_sink_puts(&state->reference, (const char *)name);
    }
    return tl_entity_stand_in(state, name, XML_INTERNAL_PREDEFINED_ENTITY);
}

/* An entity is parsed inside an element, which becomes no node. */
static void parse_entity(tl_reader *state, const tl_entity *entity, tl_cursor content)
{
    const tl_entity *outer = state->entity;
    const uint32_t outer_open = state->open;
    xmlParserCtxt **parser = &state->entity_parsers[state->entities.nesting];
    tl_libxml_parse parse = {.head = tl_cursor_of("<entity>"),
                             .text = content,
                             .tail = tl_cursor_of("</entity>"),
                             .parser = *parser};
    state->entity = entity;
    state->open = 0;
    state->entities.nesting++;
    tl_tags_check_size(state, content);
    run(state, &parse, false);
    *parser = parse.parser;
    state->entities.nesting--;
    state->open = outer_open;
    state->entity = outer;
}

static void add_reference(tl_reader *state)
{
    const char *name = tl_sink_text(&state->reference);
    const tl_entity *entity = tl_entity_resolve(state, tl_cursor_of(name), false);
    state->reference.length = 0;
    if (!entity) {
        tl_content_node(&state->content, TL_REFERENCE, name, NULL, take_line(state));
        return;
    }
    const tl_cursor content = tl_cursor_of((const char *)entity->declared.content);
    if (strpbrk(content.at, "<&")) {
        state->made_markup = state->made_markup || strchr(content.at, '<');
        parse_entity(state, entity, content);
    } else {
        tl_content_text(&state->content, content.at, tl_cursor_length(content), take_line(state));
    }
}

static void on_start(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes)
{
    (void)uri;
    (void)defaulted_count;
    tl_reader *state = context;
    if (state->open++ == 0 && state->entity) {
        return;
    }
    const char *name = prefix ? tl_tag_name(state, prefix, local) : (const char *)local;
    const tl_cursor tag =
        state->content.depth == 0 ? tl_tag_in_hand(state) : (tl_cursor){name, name};
    if (tl_content_node(&state->content, TL_ELEMENT, name, NULL,
                        tl_reader_markup_line(state, tag.at, tl_cursor_length(tag))) == TL_NONE) {
        abandon(state);
        return;
    }
    state->tags.namespaces[state->content.depth] = state->tags.namespaces[state->content.depth - 1];
    if (namespace_count > 0 || attribute_count > 0 || tl_tag_needs_rereading(state)) {
        tl_tag_add_attributes(state, name, namespace_count, namespaces, attribute_count,
                              attributes);
    }
}

static void on_end(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)local;
    (void)prefix;
    (void)uri;
    tl_reader *state = context;
    if (--state->open > 0 || !state->entity) {
        take_line(state);
        tl_content_close(&state->content);
    }
}

static void on_text(void *context, const xmlChar *text, int length)
{
    tl_reader *state = context;
    if (length == 1 && text[0] == TL_REFERENCE_MARK) {
        add_reference(state);
    } else {
        tl_content_text(&state->content, (const char *)text, (size_t)length, take_line(state));
    }
}

static void add_remark(tl_reader *state, tl_kind kind, const xmlChar *name, const xmlChar *value)
{
    if (!state->doctype.open) {
        const uint32_t line =
            tl_reader_markup_line(state, (const char *)value, (size_t)xmlStrlen(value));
        tl_content_node(&state->content, kind, (const char *)name, (const char *)value, line);
    }
}

static void on_comment(void *context, const xmlChar *value)
{
    add_remark(context, TL_COMMENT, NULL, value);
}

static void on_instruction(void *context, const xmlChar *target, const xmlChar *data)
{
    add_remark(context, TL_INSTRUCTION, target, data);
}

/* From 2.12, libxml2 may overlook both after an error that it survives, such as an unknown prefix.
 */
static void on_document_end(void *context)
{
    tl_reader *state = context;
    if (state->current->abandoned || tl_reader_failed(state)) {
        return;
    }
    if (state->open > 0) {
        tl_reader_refuse(state, TL_BAD_INPUT, "Premature end of data: an element is never closed");
    } else if (!tl_libxml_at_end(state->current)) {
        tl_reader_refuse(state, TL_BAD_INPUT, "Extra content at the end of the document");
    }
}

static void run(tl_reader *state, tl_libxml_parse *parse, bool with_doctype)
{
    xmlSAXHandler events = {
        .initialized = XML_SAX2_MAGIC,
        .endDocument = on_document_end,
        .getEntity = on_entity,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .ignorableWhitespace = on_text,
        .cdataBlock = on_text,
        .comment = on_comment,
        .processingInstruction = on_instruction,
    };
    if (with_doctype) {
        tl_doctype_listen(&events);
    }
    tl_libxml_parse *outer = state->current;
    state->current = parse;
    state->document = outer ? state->document : parse;
    const bool ok = !tl_reader_failed(state) && tl_libxml_run(&state->call, parse, &events, state);
    if (!outer) {
        xmlFreeParserCtxt(parse->parser);
        state->document = NULL;
    }
    state->current = outer;
    if (tl_reader_failed(state) || (!ok && !parse->abandoned)) {
        tl_reader_refuse(state, TL_BAD_INPUT, "not well-formed");
    }
}

/* An empty DOCTYPE and as many line feeds take the place of what has been read. */
static void parse_after_doctype(tl_reader *state, tl_cursor whole)
{
    tl_sink head = {0};
    tl_sink_puts(&head, "<!DOCTYPE d []>");
    for (uint32_t line = tl_line_at(whole.at, (size_t)(state->doctype.end - whole.at)); line > 1;
         line--) {
        tl_sink_putc(&head, '\n');
    }
    if (head.failure) {
        tl_reader_out_of_memory(state);
    }
    run(state,
        &(tl_libxml_parse){.head = tl_cursor_of(tl_sink_text(&head)),
                           .text = {state->doctype.end, whole.end}},
        false);
    tl_sink_free(&head);
}

/* False when memory runs out. */
static bool parse(tl_reader *state)
{
    const tl_cursor whole = {state->source->text, state->source->text + state->source->length};
    if (!tl_libxml_enter(&state->call)) {
        return false;
    }
    state->call.on_error = on_error;
    state->call.context = state;
    state->tags.names = xmlDictCreate();
    if (!state->tags.names) {
        tl_reader_out_of_memory(state);
    }
    tl_tags_check_size(state, whole);
    run(state, &(tl_libxml_parse){.text = whole}, true);
    if (state->doctype.end) {
        parse_after_doctype(state, whole);
    }
    for (size_t nesting = 0; nesting < TL_MAX_ENTITY_NESTING && state->entity_parsers[nesting];
         nesting++) {
        xmlFreeParserCtxt(state->entity_parsers[nesting]);
    }
    xmlDictFree(state->tags.names);
    return tl_libxml_leave(&state->call) && !state->scratch.failure && !state->reference.failure &&
           !state->tags.values.failure;
}

static void free_reader(tl_reader *state)
{
    tl_content_free(&state->content);
    tl_entities_free(&state->entities);
    tl_strings_free(&state->doctype.attributes);
    free(state->doctype.types.items);
    free(state->tags.attributes.items);
    tl_sink_free(&state->tags.values);
    tl_sink_free(&state->reference);
    tl_sink_free(&state->scratch);
    free(state);
}

tl_status tl_xml_read(const tl_source *source, const tl_read_options *options, tl_tree **tree,
                      tl_error *error)
{
    tl_reader *state = calloc(1, sizeof *state);
    if (!state) {
        return TL_FAIL_MEMORY(error);
    }
    state->source = source;
    state->entities.allowance = tl_expansion_limit(source->length);
    state->content.builder = tl_builder_new(TL_TREE_DOCUMENT, source->file);
    state->content.keep_space = options->keep_space;
    enum { USUAL_BYTES_A_NODE = 12 };
    tl_builder_expect(state->content.builder, source->length / USUAL_BYTES_A_NODE,
                      source->length / 2);
    if (!parse(state)) {
        tl_error_set(&state->error, TL_NO_MEMORY, source->file, 0, "out of memory");
    }
    tl_status status = state->error.status;
    if (status == TL_OK) {
        status = tl_content_finish(&state->content, tree, error);
    } else if (error) {
        *error = state->error;
    }
    if (status == TL_OK && options->keep_spelling && !state->made_markup &&
        !tl_xml_take_spelling(source, *tree)) {
        status = TL_FAIL_MEMORY(error);
    }
    free_reader(state);
    return status;
}
