/* Small awkward documents, for checking engines. */
#ifndef TREELAB_GENERATORS_COMMON_RANDOM_DOCUMENT_H
#define TREELAB_GENERATORS_COMMON_RANDOM_DOCUMENT_H

#include <gsl/gsl_rng.h>
#include <treelab/tree.h>

/* About `nodes` nodes of every kind, from so few names and values that duplicates and mixed content
 * abound. */
tl_status tl_random_document(gsl_rng *rng, unsigned nodes, tl_tree **tree, tl_error *error);

#endif
