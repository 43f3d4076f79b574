/* XPath expressions for the documents of prose.h, each with its answer for the judge. */
#ifndef TREELAB_TESTS_SUPPORT_EXPRESSIONS_H
#define TREELAB_TESTS_SUPPORT_EXPRESSIONS_H

#include "tests/support/judge.h"

typedef struct expression {
    const char *xpath;
    judge_selector *selector;
    unsigned one_in;
    bool by_context; /* what it selects may change with a patch, which may then have to refuse */
} expression;

/* For --ignore, for --unordered, and for --pairs. */
extern const expression ignorable[9];
extern const expression orderless[3];
extern const expression paired;

#endif
