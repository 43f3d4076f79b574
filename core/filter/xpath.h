/* XPath over our trees, by way of a libxml2 copy. */
#ifndef TREELAB_CORE_FILTER_XPATH_H
#define TREELAB_CORE_FILTER_XPATH_H

#include <treelab/filter.h>
#include <treelab/tree.h>

/* Sets `selected[node]` for each node that any of the expressions selects. */
tl_status tl_xpath_select(const tl_tree *tree, tl_xpaths expressions, bool *selected,
                          tl_error *error);

#endif
