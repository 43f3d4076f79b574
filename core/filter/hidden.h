/* The stage of a view that hides nodes, and its undoing. */
#ifndef TREELAB_CORE_FILTER_HIDDEN_H
#define TREELAB_CORE_FILTER_HIDDEN_H

#include "core/filter/view.h"

/* Makes `shown` and `hollow` from the view's input and marks, which gain TL_MARK_LAYOUT. */
tl_status tl_hidden_remove(tl_view *view, tl_error *error);

/* Puts the hidden nodes back into a draft of the patched view. `images` says what each node of the
 * view's input became there, and gains those that return. */
void tl_hidden_restore(const tl_view *view, tl_index *images, tl_draft *draft);

/* The DOCTYPE, or an instruction beside it that names the document's schema or style sheet. */
bool tl_tells_document_type(const tl_tree *tree, tl_index node);

/* Moves a DOCTYPE that has come to follow the root element. */
void tl_put_doctype_first(tl_draft *draft);

/* By node: whether it is an element in which, but for what `marks` hides, a line break beside a
 * child would be indentation. `marks` may be NULL. An array to free; NULL when memory runs out. */
bool *tl_indentable_elements(const tl_tree *tree, const uint8_t *marks);

/* Whether all that the element holds is a blank with a line break: what is left of its indentation
 * once someone deletes its only child, say. It must be indentable. */
bool tl_holds_stray_line(const tl_tree *tree, tl_index element);

#endif
