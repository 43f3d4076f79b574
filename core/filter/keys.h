/* Keys: what identifies an element. Users list them as ELEMENT@ATTRIBUTE or ELEMENT/CHILD, with
 * commas between, and with * for any element. */
#ifndef TREELAB_CORE_FILTER_KEYS_H
#define TREELAB_CORE_FILTER_KEYS_H

#include "core/filter/rules.h"

#include <treelab/diff.h>

typedef enum tl_key_kind {
    TL_KEY_ATTRIBUTE,
    TL_KEY_CHILD,
    TL_KEY_PAIR /* not listed: the option "pairs" brings it */
} tl_key_kind;

#define TL_ANY_ELEMENT 0

/* Names are interned. */
typedef struct tl_key {
    tl_key_kind kind;
    uint32_t element; /* or TL_ANY_ELEMENT */
    uint32_t name;    /* of the attribute or child */
} tl_key;

typedef TL_ARRAY(tl_key) tl_keys;

/* Adds the listed keys, numbered as `tree` and all that share its names have them, but for those
 * whose names it lacks; and that of pairs, if the rules have any. The tree is as the rules show it.
 * They and `list` may be NULL. Free `keys->items` whatever the result. */
tl_status tl_keys_read(const tl_rules *rules, const char *list, const tl_tree *tree, tl_keys *keys,
                       tl_error *error);

/* Whether the list, which may be NULL, is valid and has a child or a *. */
bool tl_keys_go_beyond_attributes(const char *list);

/* All the keys that hold for an engine's trees, and for a diff's. A list that only a plugin
 * understands gives TL_BAD_ARGUMENT. */
tl_status tl_job_keys(tl_job *job, tl_keys *keys, tl_error *error);
tl_status tl_diff_keys(const tl_diff *diff, tl_keys *keys, tl_error *error);

/* The node that identifies `node` by that key, or TL_NONE. It is an attribute; or the only child
 * element of its name, which takes a look at every child; or, for either half of a pair, the first
 * half. */
tl_index tl_key_node(const tl_tree *tree, tl_index node, tl_key key);

#endif
