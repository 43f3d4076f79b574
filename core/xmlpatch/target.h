/* The document that a patch is editing, as selectors see it.
 *
 * Attributes stay first among an element's children. Text nodes that come to touch are not joined
 * until the end: the first of them stands for the run. Running out of memory starves the draft. */
#ifndef TREELAB_CORE_XMLPATCH_TARGET_H
#define TREELAB_CORE_XMLPATCH_TARGET_H

#include "core/delta/markup.h"
#include "core/tree/draft.h"

typedef struct tl_listing {
    uint32_t place;   /* among its parent's listed children, or TL_NONE */
    uint32_t by_kind; /* the lists for its kind and for its name; TL_NONE before they are known */
    uint32_t by_name;
} tl_listing;

/* A parent's children are listed from the first on, as far as has been asked for, and an edit
 * forgets only those from its place on. So a patch that works through a long family in either
 * direction finds each position in constant time. */
typedef struct tl_target {
    tl_draft draft;
    tl_strings tests;
    tl_map list_numbers; /* by parent and test */
    TL_ARRAY(tl_indices) lists;
    TL_ARRAY(tl_listing) listings; /* by node */
    tl_sink scratch;
} tl_target;

void tl_target_free(tl_target *target);

/* A number for the node test: any node of this kind if `name` is NULL, else those of that name. */
uint32_t tl_target_test(tl_target *target, tl_kind kind, const char *uri, const char *name);
/* The child at `position`, from 0, among those that pass the test; or TL_NONE. */
tl_index tl_target_child(tl_target *target, tl_index parent, uint32_t test, uint64_t position);

/* For any node but an attribute. Removing text removes its run. */
void tl_target_insert(tl_target *target, tl_index node, tl_index parent, tl_index before);
void tl_target_remove(tl_target *target, tl_index node);
void tl_target_add_attribute(tl_target *target, tl_index element, const char *name,
                             const char *value);
/* To be called when a namespace declaration on an element has changed. */
void tl_target_forget(tl_target *target, tl_index element);

/* False for TL_NONE. */
bool tl_target_is(const tl_target *target, tl_index node, tl_kind kind);
/* The first child that is no attribute, or TL_NONE. */
tl_index tl_target_content(const tl_target *target, tl_index element);
/* The sibling that follows a node, or its run of text; or TL_NONE. */
tl_index tl_target_after(const tl_target *target, tl_index node);
/* The node after `node` in document order within the subtree of `top`, or TL_NONE. */
tl_index tl_target_next(const tl_target *target, tl_index top, tl_index node);

/* The element's own declaration of a prefix, or TL_NONE. */
tl_index tl_target_declaration(const tl_target *target, tl_index element, tl_slice prefix);
/* The namespace that a prefix stands for at an element; "" if none. Valid until the next edit. */
const char *tl_target_namespace(const tl_target *target, tl_index element, tl_slice prefix);
/* The attribute with this namespace and local name, or TL_NONE. */
tl_index tl_target_attribute(const tl_target *target, tl_index element, const char *uri,
                             const char *local);

/* The element's first attribute if `after` is the element, else the one after that; or TL_NONE. */
tl_index tl_target_next_attribute(const tl_target *target, tl_index after);

#endif
