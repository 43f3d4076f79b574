/* A second opinion on what a document says, from libxml2's DOM and none of treelab's reader. */
#ifndef TREELAB_TESTS_SUPPORT_ORACLE_H
#define TREELAB_TESTS_SUPPORT_ORACLE_H

#include <treelab/treelab.h>

/* Whether two files' bytes are the same document in the model. Ends the test if one is malformed.
 */
bool oracle_equal(const tl_sink *first, const tl_sink *second, tl_order order, bool keep_space);

#endif
