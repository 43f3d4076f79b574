/* Random inserts, deletes, updates and moves on any document.
 *
 * No edit undoes or repeats another, so the true matching's script has exactly the operations asked
 * for. Elements arrive only where their like already stand: under a parent of the same name, and
 * under the same namespace declarations and xml:space. */
#ifndef TREELAB_GENERATORS_COMMON_EDITS_H
#define TREELAB_GENERATORS_COMMON_EDITS_H

#include "generators/generator.h"

/* The options that tl_edits_make reads, for a generator's list. */
/* clang-format off */
#define TL_EDIT_OPTIONS(default_edits)                                                            \
    {"edits", TL_OPTION_INTEGER, default_edits, "number of edits", 0, 1e8, NULL},                 \
    {"insert", TL_OPTION_REAL, "1", "relative frequency of inserts", 0, 1e9, NULL},               \
    {"delete", TL_OPTION_REAL, "1", "relative frequency of deletes", 0, 1e9, NULL},               \
    {"update", TL_OPTION_REAL, "1", "relative frequency of updates", 0, 1e9, NULL},               \
    {"move", TL_OPTION_REAL, "1", "relative frequency of moves", 0, 1e9, NULL},                   \
    {"subtrees", TL_OPTION_SWITCH, "on", "also insert, delete and move elements that hold others", \
     0, 0, NULL}
/* clang-format on */

/* What differs from one kind of document to another. */
typedef struct tl_edit_style {
    /* Writes a new value for a leaf. It is asked again while that equals the present one. */
    void (*rewrite)(gsl_rng *rng, const tl_tree *tree, tl_index leaf, tl_sink *value);
    bool deletes_leaves; /* attributes, text, comments and instructions, beside elements */
} tl_edit_style;

/* Sets `new_tree` and `truth` from `pair->old_tree`. TL_BAD_ARGUMENT if that has no room for the
 * edits. */
tl_status tl_edits_make(const tl_edit_style *style, const tl_settings *settings, gsl_rng *rng,
                        tl_generated *pair, tl_error *error);

#endif
