/* Turns an element's stream of characters and markup into nodes: it joins adjacent text, and tells
 * indentation from text. */
#ifndef TREELAB_CORE_XML_CONTENT_H
#define TREELAB_CORE_XML_CONTENT_H

#include "core/tree/store.h"

#include <treelab/sink.h>

typedef struct tl_content_level {
    tl_index element;
    bool preserve;   /* blanks are text here */
    bool mixed;      /* it has non-blank text or a reference */
    bool has_markup; /* it has an element, comment or instruction */
    bool indented;   /* a blank has been taken for indentation */
} tl_content_level;

/* Starts zeroed but for the first two fields. */
typedef struct tl_content {
    tl_builder *builder;
    bool keep_space;
    tl_sink text; /* not yet placed */
    uint32_t text_line;
    bool misjudged; /* an indented element proved to be mixed */
    uint32_t depth;
    tl_content_level levels[TL_MAX_DEPTH + 1];
} tl_content;

void tl_content_text(tl_content *content, const char *text, size_t length, uint32_t line);
/* Any node but text and attributes. An element stays open, for its attributes and content. */
tl_index tl_content_node(tl_content *content, tl_kind kind, const char *name, const char *value,
                         uint32_t line);
/* The open element's xml:space. */
void tl_content_space(tl_content *content, bool preserve);
void tl_content_close(tl_content *content);

/* Takes the builder, as tl_builder_finish does. */
tl_status tl_content_finish(tl_content *content, tl_tree **tree, tl_error *error);
void tl_content_free(tl_content *content);

#endif
