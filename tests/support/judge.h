/* A second reading of docs/command.md's options, which shares nothing with the product: expat reads
 * the documents, and each XPath is answered by a C function. */
#ifndef TREELAB_TESTS_SUPPORT_JUDGE_H
#define TREELAB_TESTS_SUPPORT_JUDGE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum judged_kind {
    J_ROOT,
    J_ELEMENT,
    J_ATTRIBUTE,
    J_TEXT,
    J_COMMENT,
    J_PI,
    J_DOCTYPE
} judged_kind;

typedef struct judged {
    judged_kind kind;
    char *name; /* as written */
    char *value;
    const char *uri;
    struct judged *parent;
    struct judged *first; /* attributes, and then content */
    struct judged *next;
    bool hidden;
    bool unordered;
    bool paired;
    bool preserves;
    bool indentable;
    bool hollow;
} judged;

struct judge_options;
typedef bool judge_selector(const judged *node, const struct judge_options *options);

/* Each set has the keys of those before it. */
typedef enum judge_keys { J_NO_KEYS, J_ID_OF_A, J_ID_OF_ANY, J_V_OF_A } judge_keys;

/* The selectors' lists end with NULL. */
typedef struct judge_options {
    judge_selector *ignore[8];
    judge_selector *unordered[8];
    judge_selector *pairs[8];
    bool ignore_space;
    bool ignore_case;
    bool ignore_doctype;
    bool ignore_comments;
    bool ignore_prefixes;
    bool keep_space;
    bool any_order;
    judge_keys keys;
    double tolerance; /* negative for none */
} judge_options;

/* Rewrites the values below a filtered document as the options on space and case see them. */
void judge_normalize(judged *root, const judge_options *options);

const char *judged_local_name(const judged *node);
const judged *judged_attribute(const judged *element, const char *name);

bool judge_near(const char *first, const char *second, const judge_options *options);
bool judge_equal(const char *first, const char *second, const judge_options *options);
/* How many nodes other than text the options hide, subtrees counting as one. */
size_t judge_count_hidden(const char *document, const judge_options *options);

#endif
