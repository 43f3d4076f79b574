/* Where the nodes of a document lie in its source, found afterwards so that reading pays nothing.
 */
#ifndef TREELAB_CORE_XML_SPANS_H
#define TREELAB_CORE_XML_SPANS_H

#include "core/util/slice.h"

#include <treelab/tree.h>

/* Bytes [start, end). */
typedef struct tl_span {
    uint32_t start;
    uint32_t end;
} tl_span;

/* Fills `spans` for all nodes but attributes. False if the tree does not mirror the source, as when
 * an entity holds markup: then they are only within it. */
bool tl_xml_find_spans(const tl_tree *tree, tl_slice source, tl_span *spans);

/* Fills `spans` for an element's attributes, each from its name to its closing quote. */
void tl_xml_find_attributes(const tl_tree *tree, tl_slice source, tl_index element, tl_span *spans);

/* Parts of a node with that span. The end tag of <a/> is its last two bytes. */
tl_span tl_xml_start_tag(tl_slice source, tl_span element);
tl_span tl_xml_end_tag(tl_slice source, tl_span element);
tl_span tl_xml_name_in(tl_slice source, tl_span tag);
tl_span tl_xml_value_in(tl_slice source, tl_kind kind, tl_span leaf);

#endif
