/* The facts of a bibliography, and their writing under a schema. */
#ifndef TREELAB_GENERATORS_BIBLIOGRAPHY_CATALOGUE_H
#define TREELAB_GENERATORS_BIBLIOGRAPHY_CATALOGUE_H

#include "core/util/strings.h"

#include <treelab/tree.h>

enum { BIB_MOST_AUTHORS = 3 };

/* The elements that state a credit, which is one author's share in one book. */
typedef enum bib_role {
    BIB_BOOK,
    BIB_TITLE,
    BIB_PUBLISHER,
    BIB_YEAR,
    BIB_AUTHOR,
    BIB_NAME,
    BIB_ROLES
} bib_role;

/* The text is numbered in a tl_strings. */
typedef struct bib_book {
    uint32_t title;
    uint32_t publisher;
    uint32_t year;
    uint32_t authors[BIB_MOST_AUTHORS];
    uint32_t author_count; /* 0: this version lacks the book */
    bib_role grouped_by; /* its schema: BIB_AUTHOR, BIB_PUBLISHER, BIB_YEAR, or BIB_BOOK if flat */
} bib_book;

typedef struct bib_credit {
    tl_index nodes[BIB_ROLES];
} bib_credit;

/* One version. A book has the same index in both. */
typedef struct bib_catalogue {
    TL_ARRAY(bib_book) books;
    bib_credit *credits; /* see bib_credit_of */
} bib_catalogue;

/* Makes the document, and notes in `credits` where each fact went. */
tl_status bib_write(bib_catalogue *catalogue, const tl_strings *text, bool year_as_attribute,
                    const char *file, tl_tree **tree, tl_error *error);

static inline bib_credit *bib_credit_of(const bib_catalogue *catalogue, size_t book,
                                        uint32_t author)
{
    return &catalogue->credits[book * BIB_MOST_AUTHORS + author];
}

/* The text that the element in a role stands for; 0 for the book itself. */
static inline uint32_t bib_fact(const bib_book *book, uint32_t author, bib_role role)
{
    const uint32_t facts[BIB_ROLES] = {[BIB_TITLE] = book->title,
                                       [BIB_PUBLISHER] = book->publisher,
                                       [BIB_YEAR] = book->year,
                                       [BIB_AUTHOR] = book->authors[author],
                                       [BIB_NAME] = book->authors[author]};
    return facts[role];
}

#endif
