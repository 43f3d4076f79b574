/* Reads a document through libxml2's SAX2 events. No DOM is built but for entity declarations. */
#include "core/io/limits.h"
#include "core/xml/content.h"
#include "core/xml/entities.h"
#include "core/xml/spelling.h"
#include "core/xml/xml.h"

#include <libxml/SAX2.h>
#include <libxml/hash.h>
#include <pthread.h>
#include <string.h>

typedef struct attribute {
    const char *name;
    const char *value;
    size_t length;
    uint32_t rank;
} attribute;

typedef struct reader {
    const tl_source *source;
    size_t given; /* bytes handed to libxml2 */
    xmlParserCtxt *parser;
    uint32_t line; /* where the last event ended, and so the next starts */
    tl_error error;
    tl_entities entities;
    TL_ARRAY(attribute) attributes;
    tl_strings id_attributes; /* "element attribute" */
    tl_sink scratch;
    tl_content content;
} reader;

/* Events come from the document's parser or an entity's; both lead to the reader. */
static reader *reader_of(void *parser)
{
    return ((xmlParserCtxt *)parser)->_private;
}

static uint32_t parser_line(const reader *state)
{
    return state->parser->inputNr > 0 ? (uint32_t)state->parser->inputTab[0]->line : state->line;
}

/* The line on which the event in hand started. */
static uint32_t take_line(reader *state)
{
    const uint32_t start = state->line;
    state->line = parser_line(state);
    return start;
}

/* Space outside the root element is no event, so the start is found by counting back. */
static uint32_t take_markup_line(reader *state, const char *text, size_t length)
{
    const uint32_t start = take_line(state);
    return state->content.depth > 0 ? start : state->line - (tl_line_at(text, length) - 1);
}

static void on_error(void *parser, xmlError *error)
{
    reader *state = reader_of(parser);
    /* Namespace errors leave names as written, but for this one, after which a declaration is gone.
     */
    const bool fatal = error->level == XML_ERR_FATAL || error->code == XML_NS_ERR_XML_NAMESPACE ||
                       error->code == XML_ERR_NO_MEMORY;
    if (!state || !fatal || state->error.status != TL_OK || state->entities.status != TL_OK ||
        tl_builder_failed(state->content.builder)) {
        return;
    }
    const char *message = error->message ? error->message : "not well-formed";
    if (error->code == XML_ERR_DOCUMENT_EMPTY) {
        message = "not XML: expected the root element's start tag";
    }
    tl_error_set(&state->error, error->code == XML_ERR_NO_MEMORY ? TL_NO_MEMORY : TL_BAD_INPUT,
                 state->source->file, parser_line(state), "%.*s", (int)strcspn(message, "\n"),
                 message);
}

static xmlEntity *check_entities(reader *state, xmlEntity *entity)
{
    if (state->entities.status != TL_OK && state->error.status == TL_OK) {
        tl_error_set(&state->error, state->entities.status, state->source->file, parser_line(state),
                     "%s", state->entities.cause);
    }
    return entity;
}

static xmlEntity *on_entity(void *parser, const xmlChar *name)
{
    reader *state = reader_of(parser);
    return check_entities(state, tl_entities_general(&state->entities, parser, name));
}

static xmlEntity *on_parameter_entity(void *parser, const xmlChar *name)
{
    reader *state = reader_of(parser);
    return check_entities(state, tl_entities_parameter(&state->entities, name));
}

static void on_entity_declaration(void *parser, const xmlChar *name, int type,
                                  const xmlChar *public_id, const xmlChar *system_id,
                                  xmlChar *content)
{
    tl_entities_declare(parser, name, type, public_id, system_id, content);
}

static tl_sink *fresh_scratch(reader *state)
{
    state->scratch.length = 0;
    return &state->scratch;
}

static void on_attribute_declaration(void *parser, const xmlChar *element, const xmlChar *name,
                                     int type, int presence, const xmlChar *value,
                                     xmlEnumeration *choices)
{
    (void)presence;
    (void)value;
    reader *state = reader_of(parser);
    xmlFreeEnumeration(choices);
    if (type == XML_ATTRIBUTE_ID) {
        tl_sink *key = fresh_scratch(state);
        tl_sink_printf(key, "%s %s", (const char *)element, (const char *)name);
        if (tl_strings_add(&state->id_attributes, key->data, key->length) == TL_NONE) {
            tl_builder_starve(state->content.builder);
        }
    }
}

static void write_literal(tl_sink *sink, const xmlChar *literal)
{
    if (literal) {
        const char quote = xmlStrchr(literal, '"') ? '\'' : '"';
        tl_sink_printf(sink, " %c%s%c", quote, (const char *)literal, quote);
    }
}

/* libxml2 asks here for the external subset, which is never opened. */
static void on_doctype_end(void *parser, const xmlChar *name, const xmlChar *public_id,
                           const xmlChar *system_id)
{
    reader *state = reader_of(parser);
    tl_sink *value = fresh_scratch(state);
    tl_sink_puts(value, name ? (const char *)name : "");
    if (public_id || system_id) {
        tl_sink_puts(value, public_id ? " PUBLIC" : " SYSTEM");
    }
    write_literal(value, public_id);
    write_literal(value, system_id);
    tl_xml_write_subset(state->source, value);
    const char *text = tl_sink_text(value);
    tl_content_node(&state->content, TL_DOCTYPE, NULL, text,
                    take_markup_line(state, text, strlen(text)));
    /* Else defaulted namespace declarations would pass for written ones. */
    xmlHashFree(state->parser->attsDefault, xmlHashDefaultDeallocator);
    state->parser->attsDefault = NULL;
}

static const char *written_name(reader *state, const xmlChar *prefix, const xmlChar *local)
{
    const xmlChar *name = prefix ? xmlDictQLookup(state->parser->dict, prefix, local) : local;
    if (!name) {
        tl_builder_starve(state->content.builder);
    }
    return name ? (const char *)name : "";
}

static void gather_attribute(reader *state, const char *name, const xmlChar *value, size_t length)
{
    const attribute gathered = {name, (const char *)value, length,
                                (uint32_t)state->attributes.count};
    if (!TL_PUSH(state->attributes, gathered)) {
        tl_builder_starve(state->content.builder);
    }
}

static int compare_attributes(const void *a, const void *b)
{
    return strcmp(((const attribute *)a)->name, ((const attribute *)b)->name);
}

static bool is_id(reader *state, const char *element, const char *name)
{
    if (state->id_attributes.entries.count == 0) {
        return false;
    }
    tl_sink *key = fresh_scratch(state);
    tl_sink_printf(key, "%s %s", element, name);
    return tl_strings_find(&state->id_attributes, key->data, key->length) != TL_NONE;
}

static bool has_value(const attribute *found, const char *value)
{
    return found->length == strlen(value) && memcmp(found->value, value, found->length) == 0;
}

static void add_attributes(reader *state, const char *element)
{
    tl_builder *builder = state->content.builder;
    tl_sort(state->attributes.items, state->attributes.count, sizeof(attribute),
            compare_attributes);
    for (size_t at = 0; at < state->attributes.count; at++) {
        const attribute *found = &state->attributes.items[at];
        const tl_index node =
            tl_builder_leaf(builder, TL_ATTRIBUTE, found->name, found->value, found->length);
        const bool reserved = found->name[0] == 'x';
        tl_builder_rank(builder, node, found->rank);
        if ((reserved && strcmp(found->name, "xml:id") == 0) ||
            is_id(state, element, found->name)) {
            tl_builder_flag(builder, node, TL_NODE_ID);
        }
        if (reserved && strcmp(found->name, "xml:space") == 0 &&
            (has_value(found, "preserve") || has_value(found, "default"))) {
            tl_content_space(&state->content, has_value(found, "preserve"));
        }
    }
    state->attributes.count = 0;
}

static uint32_t take_tag_line(reader *state)
{
    const xmlParserInput *input = state->parser->input;
    const xmlChar *start = input->cur;
    while (state->content.depth == 0 && start > input->base && *start != '<') {
        start--;
    }
    return take_markup_line(state, (const char *)start, (size_t)(input->cur - start));
}

static void on_start(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes)
{
    (void)uri;
    (void)defaulted_count;
    reader *state = reader_of(parser);
    const char *name = written_name(state, prefix, local);
    tl_content_node(&state->content, TL_ELEMENT, name, NULL, take_tag_line(state));
    for (; namespace_count > 0; namespace_count--, namespaces += 2) {
        gather_attribute(
            state,
            namespaces[0] ? written_name(state, (const xmlChar *)"xmlns", namespaces[0]) : "xmlns",
            namespaces[1], (size_t)xmlStrlen(namespaces[1]));
    }
    /* Each is a local name, a prefix, a URI, and the start and end of the value. */
    for (; attribute_count > 0; attribute_count--, attributes += 5) {
        gather_attribute(state, written_name(state, attributes[1], attributes[0]), attributes[3],
                         (size_t)(attributes[4] - attributes[3]));
    }
    add_attributes(state, name);
}

static void on_end(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)local;
    (void)prefix;
    (void)uri;
    reader *state = reader_of(parser);
    take_line(state);
    tl_content_close(&state->content);
}

static void on_text(void *parser, const xmlChar *text, int length)
{
    reader *state = reader_of(parser);
    if (length > 2 && text[0] == TL_REFERENCE_MARK) {
        tl_sink *name = fresh_scratch(state);
        tl_sink_write(name, (const char *)text + 1, (size_t)length - 2);
        tl_content_node(&state->content, TL_REFERENCE, tl_sink_text(name), NULL, take_line(state));
    } else {
        tl_content_text(&state->content, (const char *)text, (size_t)length, take_line(state));
    }
}

static void add_remark(reader *state, tl_kind kind, const xmlChar *name, const xmlChar *value)
{
    if (!state->parser->inSubset) {
        const uint32_t line =
            take_markup_line(state, (const char *)value, (size_t)xmlStrlen(value));
        tl_content_node(&state->content, kind, (const char *)name, (const char *)value, line);
    }
}

static void on_comment(void *parser, const xmlChar *value)
{
    add_remark(reader_of(parser), TL_COMMENT, NULL, value);
}

static void on_instruction(void *parser, const xmlChar *target, const xmlChar *data)
{
    add_remark(reader_of(parser), TL_INSTRUCTION, target, data);
}

/* After a failure the input ends, which stops libxml2 wherever it is. */
static int give_input(void *context, char *buffer, int room)
{
    reader *state = context;
    const bool failed = state->error.status != TL_OK || tl_builder_failed(state->content.builder);
    const size_t left = failed ? 0 : state->source->length - state->given;
    const size_t length = left < (size_t)room ? left : (size_t)room;
    memcpy(buffer, state->source->text + state->given, length);
    state->given += length;
    return (int)length;
}

void tl_xml_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, xmlInitParser);
}

static void parse(reader *state)
{
    xmlSAXHandler events = {
        .initialized = XML_SAX2_MAGIC,
        .startDocument = xmlSAX2StartDocument,
        .internalSubset = xmlSAX2InternalSubset,
        .externalSubset = on_doctype_end,
        .entityDecl = on_entity_declaration,
        .unparsedEntityDecl = xmlSAX2UnparsedEntityDecl,
        .attributeDecl = on_attribute_declaration,
        .getEntity = on_entity,
        .getParameterEntity = on_parameter_entity,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .ignorableWhitespace = on_text,
        .cdataBlock = on_text,
        .comment = on_comment,
        .processingInstruction = on_instruction,
        .serror = on_error,
    };
    tl_xml_start();
    xmlParserCtxt *parser =
        xmlCreateIOParserCtxt(&events, NULL, give_input, NULL, state, XML_CHAR_ENCODING_NONE);
    if (!parser) {
        tl_builder_starve(state->content.builder);
        return;
    }
    parser->_private = state;
    state->parser = state->entities.parser = parser;
    /* HUGE lifts libxml2's limits; ours stand in for them. */
    xmlCtxtUseOptions(parser,
                      XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
    xmlParseDocument(parser);
    if (state->scratch.failure) {
        tl_builder_starve(state->content.builder);
    }
    if (!parser->wellFormed) {
        on_error(parser, &(xmlError){.level = XML_ERR_FATAL});
    }
    xmlFreeDoc(parser->myDoc);
    xmlFreeParserCtxt(parser);
}

tl_status tl_xml_read(const tl_source *source, const tl_read_options *options, tl_tree **tree,
                      tl_error *error)
{
    reader *state = calloc(1, sizeof *state);
    if (!state) {
        return TL_FAIL_MEMORY(error);
    }
    state->source = source;
    state->entities.allowance = tl_expansion_limit(source->length);
    state->content.builder = tl_builder_new(TL_TREE_DOCUMENT, source->file);
    state->content.keep_space = options->keep_space;
    tl_builder_expect(state->content.builder, source->length);
    parse(state);
    tl_status status = state->error.status;
    if (status == TL_OK) {
        status = tl_content_finish(&state->content, tree, error);
    } else if (error) {
        *error = state->error;
    }
    if (status == TL_OK && options->keep_spelling && !state->entities.made_markup &&
        !tl_xml_take_spelling(source, *tree)) {
        status = TL_FAIL_MEMORY(error);
    }
    tl_content_free(&state->content);
    tl_entities_free(&state->entities);
    tl_strings_free(&state->id_attributes);
    tl_sink_free(&state->scratch);
    free(state->attributes.items);
    free(state);
    return status;
}
