/* What SAX events leave out, taken from the source once libxml2 has found it well-formed. */
#ifndef TREELAB_CORE_XML_SPELLING_H
#define TREELAB_CORE_XML_SPELLING_H

#include "core/encoding/encoding.h"

/* Notes how each node was written. The tree must hold just the source's own markup: none from
 * entities. False when memory runs out. */
bool tl_xml_take_spelling(const tl_source *source, tl_tree *tree);

/* A node's spelling if it means the same whatever the DOCTYPE declares, and otherwise "". */
const char *tl_xml_portable_spelling(const tl_tree *tree, tl_index node);

#endif
