/* XPath 1.0 on a tree, by way of a copy that libxml2 can search. */
#ifndef TREELAB_CORE_FILTER_XPATH_H
#define TREELAB_CORE_FILTER_XPATH_H

#include "core/filter/rules.h"

/* What the options make of a node. */
enum tl_mark {
    TL_MARK_HIDDEN = 1,
    TL_MARK_UNORDERED = 2, /* only elements, and the root */
    TL_MARK_LAYOUT = 4,    /* hidden as well: blank text that the rest leave as mere indentation */
    TL_MARK_PAIRED = 8     /* only elements, and the root */
};

/* Adds `mark`, by node, to what the expressions select. Unless it is NULL, `selects` is set, by
 * expression, for those that select any node that can bear the mark. */
tl_status tl_xpath_mark(const tl_tree *tree, const tl_rules *rules, tl_xpaths expressions,
                        enum tl_mark mark, uint8_t *marks, bool *selects, tl_error *error);

/* Whether the expression sees namespace declarations among the attributes. */
bool tl_xpath_sees_declarations(const char *expression);

#endif
