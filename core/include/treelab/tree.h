/* The tree that every engine reads.
 *
 * Nodes lie in one array in document order, so a subtree is the range [node, tl_tree_end(node)),
 * and a backward loop meets children before their parent. Attributes are a node's first children,
 * sorted by name. Only leaves have values. All text is UTF-8. */
#ifndef TREELAB_TREE_H
#define TREELAB_TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <treelab/error.h>
#include <treelab/kind.h>

TL_BEGIN_API

typedef uint32_t tl_index;
#define TL_NONE UINT32_MAX

/* Levels of branch nodes below the root. */
#define TL_MAX_DEPTH 2000

/* In an attribute's value, this byte stands for the '&' of a reference that was not expanded. */
#define TL_REFERENCE_MARK '\x01'

typedef enum tl_order {
    TL_ORDERED,  /* sibling order counts, except under a node flagged TL_NODE_UNORDERED */
    TL_UNORDERED /* sibling order never counts */
} tl_order;

enum tl_node_flag {
    TL_NODE_UNORDERED = 1, /* the order of its children means nothing */
    TL_NODE_ID = 2         /* an attribute that the internal subset declares an ID, or xml:id */
};

typedef struct tl_node {
    tl_index parent; /* TL_NONE for the root */
    uint32_t size;   /* nodes in the subtree, this one included */
    uint32_t name;   /* interned; 0 is the empty name */
    uint32_t value;  /* offset in the tree's `values` */
    uint32_t length; /* of the value */
    uint32_t line;   /* where it starts in the source; 0 if it has none */
    uint8_t kind;    /* a tl_kind */
    uint8_t flags;
} tl_node;

typedef struct tl_hash {
    uint64_t low;
    uint64_t high;
} tl_hash;

/* Read the fields freely; only the library makes, changes and frees a tree. */
typedef struct tl_tree {
    const tl_node *nodes;
    uint32_t count;
    uint32_t name_count; /* every `name` is below it */
    const char *values;
    const tl_hash *hashes[2]; /* by tl_order, then by node; NULL before tl_tree_hash */
    tl_tree_kind kind;
    bool keep_space;  /* indentation was read as text */
    const char *file; /* for messages */
} tl_tree;

void tl_tree_free(tl_tree *tree);

/* The text of an interned name. It lasts as long as the tree. */
const char *tl_tree_name_text(const tl_tree *tree, uint32_t name);

/* Renumbers names so that equal names have equal numbers in both trees. `first` keeps its numbers,
 * unless only `second` belongs to a diff: such a tree always keeps them, and so two that differ
 * give TL_BAD_ARGUMENT. Trees that an engine receives have been through this. */
tl_status tl_tree_share_names(tl_tree *first, tl_tree *second, tl_error *error);

/* Fills `hashes[order]`, once. Subtrees are equal in that model just when their hashes are. */
tl_status tl_tree_hash(tl_tree *tree, tl_order order, tl_error *error);

/* Compares two trees in a model, hashing them if need be. */
tl_status tl_tree_equal(tl_tree *first, tl_tree *second, tl_order order, bool *equal,
                        tl_error *error);

TL_INLINE tl_index tl_tree_end(const tl_tree *tree, tl_index node)
{
    return node + tree->nodes[node].size;
}

TL_INLINE const char *tl_tree_name(const tl_tree *tree, tl_index node)
{
    return tl_tree_name_text(tree, tree->nodes[node].name);
}

/* Ended by a NUL. */
TL_INLINE const char *tl_tree_value(const tl_tree *tree, tl_index node)
{
    return tree->values + tree->nodes[node].value;
}

bool tl_tree_same_value(const tl_tree *first, tl_index x, const tl_tree *second, tl_index y);

/* The first child that is no attribute, or the node's end. */
TL_INLINE tl_index tl_tree_content(const tl_tree *tree, tl_index node)
{
    const tl_index end = tl_tree_end(tree, node);
    tl_index child = node + 1;
    while (child < end && tree->nodes[child].kind == TL_ATTRIBUTE) {
        child++;
    }
    return child;
}

/* The attribute of that name, or TL_NONE. */
tl_index tl_tree_attribute(const tl_tree *tree, tl_index node, const char *name);

TL_INLINE bool tl_tree_is_ordered(const tl_tree *tree, tl_index node, tl_order order)
{
    return order == TL_ORDERED && (tree->nodes[node].flags & TL_NODE_UNORDERED) == 0;
}

TL_INLINE bool tl_hash_equal(tl_hash a, tl_hash b)
{
    return a.low == b.low && a.high == b.high;
}

/* For TL_EACH_CHILD. Each child tells where the next one lies, so a loop over many large children
 * would wait for memory at every step. The tree lists such families: this gives the children and
 * then the node's end, only to be read, or NULL. */
#define TL_LEAST_LISTED_SIZE 1024
tl_index *tl_tree_listed_children(const tl_tree *tree, tl_index node);

/* Loops over a node's children, attributes included, declaring `child`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `child` is a name being declared */
#define TL_EACH_CHILD(child, tree, node)                                            \
    for (tl_index child = (node) + 1, child##_end = tl_tree_end(tree, node),        \
                  *child##_listed = child##_end - child < TL_LEAST_LISTED_SIZE      \
                                        ? NULL                                      \
                                        : tl_tree_listed_children(tree, child - 1); \
         child < child##_end;                                                       \
         child = child##_listed && *child##_listed == child ? *++child##_listed     \
                                                            : tl_tree_end(tree, child))
/* NOLINTEND(bugprone-macro-parentheses) */

/* Enters and leaves each node of a subtree, leaves too, without recursion:
 *     for (tl_walk walk = tl_walk_start(tree, node); tl_walk_next(&walk);) ... */
typedef struct tl_walk {
    const tl_tree *tree;
    tl_index top;
    tl_index node;
    bool leaving; /* set it on entering to pass over the node's children and its leaving */
} tl_walk;

tl_walk tl_walk_start(const tl_tree *tree, tl_index top);
bool tl_walk_next(tl_walk *walk);

TL_END_API

#endif
