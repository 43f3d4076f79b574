/* Answers libxml2's questions about entities, so that it expands the internal ones within the
 * limit, opens nothing, and reports the rest as TL_REFERENCE_MARK, the name and a semicolon. */
#ifndef TREELAB_CORE_XML_ENTITIES_H
#define TREELAB_CORE_XML_ENTITIES_H

#include "core/util/strings.h"

#include <libxml/parser.h>
#include <treelab/sink.h>

/* Starts zeroed but for the first two fields. */
typedef struct tl_entities {
    xmlParserCtxt *parser; /* the document's own; each expansion runs in another */
    uint64_t allowance;    /* bytes that may still be expanded */
    tl_status status;
    const char *cause; /* of a failure */
    bool made_markup;  /* an expansion held a tag, so the tree no longer mirrors the source */
    xmlEntity stand_in;
    tl_sink stand_in_text;
    tl_strings measured;
    TL_ARRAY(uint64_t) full_lengths; /* by number in `measured` */
} tl_entities;

void tl_entities_declare(xmlParserCtxt *parser, const xmlChar *name, int type,
                         const xmlChar *public_id, const xmlChar *system_id, xmlChar *content);

/* `parser` is the one that asks. */
xmlEntity *tl_entities_general(tl_entities *entities, const xmlParserCtxt *parser,
                               const xmlChar *name);
xmlEntity *tl_entities_parameter(tl_entities *entities, const xmlChar *name);

void tl_entities_free(tl_entities *entities);

#endif
