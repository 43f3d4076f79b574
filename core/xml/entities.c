#include "core/xml/entities.h"

#include "core/io/limits.h"

#include <libxml/SAX2.h>
#include <libxml/entities.h>
#include <string.h>
#include <treelab/tree.h>

enum { MAX_NESTING = 200 };
#define TOO_NESTED "an entity refers to itself, or entities nest more than 200 deep"

void tl_entities_declare(xmlParserCtxt *parser, const xmlChar *name, int type,
                         const xmlChar *public_id, const xmlChar *system_id, xmlChar *content)
{
    xmlChar nothing[] = "";
    if (type == XML_EXTERNAL_PARAMETER_ENTITY) {
        xmlSAX2EntityDecl(parser, name, XML_INTERNAL_PARAMETER_ENTITY, NULL, NULL, nothing);
    } else {
        xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
    }
}

static void refuse(tl_entities *entities, tl_status status, const char *cause)
{
    if (entities->status == TL_OK) {
        entities->status = status;
        entities->cause = cause;
    }
}

static const xmlEntity *find_internal(const tl_entities *entities, const char *name, size_t length)
{
    xmlChar *copy = xmlStrndup((const xmlChar *)name, (int)length);
    const xmlEntity *entity = copy ? xmlGetDocEntity(entities->parser->myDoc, copy) : NULL;
    xmlFree(copy);
    return entity && entity->etype == XML_INTERNAL_GENERAL_ENTITY && entity->content ? entity
                                                                                     : NULL;
}

/* The next '&' outside comments and CDATA sections, or NULL. */
static const char *next_reference(const char *text)
{
    while (text && (text = strpbrk(text, "&<")) && *text == '<') {
        if (strncmp(text, "<!--", 4) == 0) {
            text = strstr(text, "-->");
        } else if (strncmp(text, "<![", 3) == 0) {
            text = strstr(text, "]]>");
        } else {
            text++;
        }
    }
    return text;
}

/* What an entity would expand to, worked out without expanding it, so that a refusal is quick. */
/* NOLINTNEXTLINE(misc-no-recursion): MAX_NESTING bounds it */
static uint64_t full_length(tl_entities *entities, const xmlEntity *entity, unsigned nesting)
{
    const uint32_t number = tl_strings_add(&entities->measured, (const char *)entity->name,
                                           (size_t)xmlStrlen(entity->name));
    while (number != TL_NONE && entities->full_lengths.count <= number &&
           TL_PUSH(entities->full_lengths, 0)) {
    }
    if (number >= entities->full_lengths.count) {
        refuse(entities, TL_NO_MEMORY, "out of memory");
        return 0;
    }
    if (nesting > MAX_NESTING) {
        refuse(entities, TL_BAD_INPUT, TOO_NESTED);
    }
    if (entities->full_lengths.items[number] > 0) {
        return entities->full_lengths.items[number];
    }
    uint64_t length = (uint64_t)entity->length;
    for (const char *at = next_reference((const char *)entity->content);
         at && entities->status == TL_OK && length <= entities->allowance;
         at = next_reference(at + 1)) {
        const xmlEntity *inner = find_internal(entities, at + 1, strcspn(at + 1, ";&< "));
        length += inner ? full_length(entities, inner, nesting + 1) : 0;
    }
    return entities->full_lengths.items[number] = length;
}

/* Charges for the entity's own text; what it refers to is charged when its turn comes. */
static bool afford(tl_entities *entities, const xmlEntity *entity, uint64_t length)
{
    if (length > entities->allowance) {
        refuse(entities, TL_LIMIT, TL_EXPANSION_LIMIT_MESSAGE);
    } else {
        entities->allowance -= (uint64_t)entity->length;
    }
    return entities->status == TL_OK;
}

/* An entity that yields the stand-in text. libxml2 hands a predefined entity's text straight to the
 * content, but takes only its first byte in an attribute. */
static xmlEntity *stand_in(tl_entities *entities, const xmlChar *name, xmlEntityType type)
{
    tl_sink *text = &entities->stand_in_text;
    tl_sink_putc(text, '\0');
    if (text->failure) {
        refuse(entities, TL_NO_MEMORY, "out of memory");
        return NULL;
    }
    entities->stand_in = (xmlEntity){.type = XML_ENTITY_DECL,
                                     .etype = type,
                                     .name = name,
                                     .content = (xmlChar *)text->data,
                                     .length = (int)text->length - 1,
                                     .checked = 2};
    return &entities->stand_in;
}

xmlEntity *tl_entities_general(tl_entities *entities, const xmlParserCtxt *parser,
                               const xmlChar *name)
{
    const xmlParserCtxt *document = entities->parser;
    xmlEntity *entity = xmlGetDocEntity(document->myDoc, name);
    const bool in_attribute = parser->instate == XML_PARSER_ATTRIBUTE_VALUE;
    if (document->inSubset && !in_attribute) {
        return entity; /* it is being declared, not used */
    }
    const bool declared_elsewhere =
        (document->hasExternalSubset || document->hasPErefs) && document->standalone != 1;
    entities->stand_in_text.length = 0;
    if (entity ? entity->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY && !in_attribute
               : declared_elsewhere) {
        tl_sink_printf(&entities->stand_in_text, "%c%s;", TL_REFERENCE_MARK, (const char *)name);
    } else if (!entity || entity->etype != XML_INTERNAL_GENERAL_ENTITY || !entity->content) {
        return entity; /* libxml2 says what is wrong */
    } else if (afford(entities, entity, full_length(entities, entity, 0))) {
        const char *content = (const char *)entity->content;
        entities->made_markup = entities->made_markup || strchr(content, '<');
        if (in_attribute || strpbrk(content, "<&")) {
            return entity;
        }
        tl_sink_puts(&entities->stand_in_text, content); /* plain text needs no parser of its own */
    }
    return stand_in(entities, name,
                    in_attribute ? XML_INTERNAL_GENERAL_ENTITY : XML_INTERNAL_PREDEFINED_ENTITY);
}

xmlEntity *tl_entities_parameter(tl_entities *entities, const xmlChar *name)
{
    xmlEntity *entity = xmlGetParameterEntity(entities->parser->myDoc, name);
    if (entities->parser->inputNr > MAX_NESTING) {
        refuse(entities, TL_BAD_INPUT, TOO_NESTED);
    }
    return entity && afford(entities, entity, (uint64_t)entity->length) ? entity : NULL;
}

void tl_entities_free(tl_entities *entities)
{
    tl_sink_free(&entities->stand_in_text);
    tl_strings_free(&entities->measured);
    free(entities->full_lengths.items);
}
