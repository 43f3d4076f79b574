/* What the two delta formats that are themselves XML share: XMLR and XML Patch. */
#ifndef TREELAB_CORE_FORMATS_COMMON_MARKUP_H
#define TREELAB_CORE_FORMATS_COMMON_MARKUP_H

#include "core/xml/names.h"

#include <treelab/diff.h>

/* TL_UNSUPPORTED unless the diff is between documents, and all their order counts. */
tl_status tl_markup_check(const tl_diff *diff, const char *format, tl_error *error);

/* Writes ` name="value"`. */
void tl_markup_write_attribute(const char *name, const char *value, tl_sink *sink);

/* A leaf, with its spelling if that holds in any document. An attribute is led by its space. */
void tl_markup_write_leaf(const tl_tree *tree, tl_index node, tl_sink *sink);
/* What follows the attributes in an element's start tag, and the end tag too if it is `empty`. */
void tl_markup_finish_tag(const tl_tree *tree, tl_index element, bool empty, tl_sink *sink);

/* Writes ` xmlns:prefix="uri"`, or ` xmlns="uri"`. */
void tl_markup_write_declaration(tl_slice prefix, const char *uri, tl_sink *sink);

typedef struct tl_prefix {
    char text[24];
} tl_prefix;

/* Whether a name in either tree uses or declares it. The empty prefix is the default namespace's.
 */
bool tl_markup_uses_prefix(const tl_diff *diff, const char *prefix);
/* `stem`, with a number if that is needed for neither tree to use it. */
tl_prefix tl_markup_unused_prefix(const tl_diff *diff, const char *stem);

#endif
