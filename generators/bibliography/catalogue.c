/* Flat, a book holds all its facts:
 *
 *     <book><title>T</title><publisher>P</publisher><year>Y</year>
 *           <author><name>N</name></author>...</book>
 *
 * A schema takes one of them out and gathers the books under it: <publisher>P<book>...</publisher>.
 * By author, a book with co-authors stands once under each. */
#include "generators/bibliography/catalogue.h"

#include <treelab/builder.h>

/* One <book> element to write. */
typedef struct entry {
    bib_role grouped_by;
    uint32_t heading; /* the fact that its group shares */
    uint32_t book;
    uint32_t first_author; /* the credits that it states */
    uint32_t author_count;
} entry;

typedef TL_ARRAY(entry) entries;

typedef struct writer {
    const bib_catalogue *catalogue;
    const tl_strings *text;
    bool year_as_attribute;
    tl_builder *builder;
    bib_credit open; /* the latest element in each role */
} writer;

static int compare_entries(const void *a, const void *b)
{
    const entry *x = a;
    const entry *y = b;
    if (x->grouped_by != y->grouped_by) {
        return TL_COMPARE(x->grouped_by, y->grouped_by);
    }
    return x->heading != y->heading ? TL_COMPARE(x->heading, y->heading)
                                    : TL_COMPARE(x->book, y->book);
}

static bool list_entries(const bib_catalogue *catalogue, entries *list)
{
    for (uint32_t at = 0; at < catalogue->books.count; at++) {
        const bib_book *book = &catalogue->books.items[at];
        const uint32_t each = book->grouped_by == BIB_AUTHOR ? 1 : book->author_count;
        for (uint32_t author = 0; author < book->author_count; author += each) {
            const uint32_t heading = bib_fact(book, author, book->grouped_by);
            if (!TL_PUSH(*list, (entry){book->grouped_by, heading, at, author, each})) {
                return false;
            }
        }
    }
    tl_sort(list->items, list->count, sizeof(entry), compare_entries);
    return true;
}

static tl_index add_leaf(writer *state, tl_kind kind, const char *name, uint32_t fact)
{
    return tl_builder_leaf(state->builder, kind, name, tl_strings_text(state->text, fact),
                           tl_strings_length(state->text, fact));
}

static void open_element(writer *state, bib_role role)
{
    static const char *const names[BIB_ROLES] = {"book", "title",  "publisher",
                                                 "year", "author", "name"};
    state->open.nodes[role] = tl_builder_open(state->builder, TL_ELEMENT, names[role]);
}

/* Opens the element that states a fact, and states it. */
static void open_fact(writer *state, bib_role role, uint32_t fact)
{
    open_element(state, role);
    if (role == BIB_AUTHOR) {
        open_element(state, BIB_NAME);
        add_leaf(state, TL_TEXT, NULL, fact);
        tl_builder_close(state->builder);
    } else if (role == BIB_YEAR && state->year_as_attribute) {
        add_leaf(state, TL_ATTRIBUTE, "value", fact);
    } else {
        add_leaf(state, TL_TEXT, NULL, fact);
    }
}

static void add_fact(writer *state, const bib_book *book, uint32_t author, bib_role role)
{
    if (role != book->grouped_by) {
        open_fact(state, role, bib_fact(book, author, role));
        tl_builder_close(state->builder);
    }
}

static void write_book(writer *state, const entry *item)
{
    const bib_book *book = &state->catalogue->books.items[item->book];
    open_element(state, BIB_BOOK);
    if (state->year_as_attribute && book->grouped_by != BIB_YEAR) {
        state->open.nodes[BIB_YEAR] = add_leaf(state, TL_ATTRIBUTE, "year", book->year);
    }
    add_fact(state, book, 0, BIB_TITLE);
    add_fact(state, book, 0, BIB_PUBLISHER);
    if (!state->year_as_attribute) {
        add_fact(state, book, 0, BIB_YEAR);
    }
    for (uint32_t at = 0; at < item->author_count; at++) {
        add_fact(state, book, item->first_author + at, BIB_AUTHOR);
        *bib_credit_of(state->catalogue, item->book, item->first_author + at) = state->open;
    }
    tl_builder_close(state->builder);
}

static bool same_group(const entry *x, const entry *y)
{
    return x->grouped_by == y->grouped_by && x->heading == y->heading;
}

static void write_entries(writer *state, const entries *list)
{
    tl_builder_open(state->builder, TL_ELEMENT, "bib");
    for (size_t at = 0; at < list->count; at++) {
        const entry *item = &list->items[at];
        const bool grouped = item->grouped_by != BIB_BOOK;
        if (grouped && (at == 0 || !same_group(item, item - 1))) {
            open_fact(state, item->grouped_by, item->heading);
        }
        write_book(state, item);
        if (grouped && (at + 1 == list->count || !same_group(item, item + 1))) {
            tl_builder_close(state->builder);
        }
    }
}

tl_status bib_write(bib_catalogue *catalogue, const tl_strings *text, bool year_as_attribute,
                    const char *file, tl_tree **tree, tl_error *error)
{
    entries list = {0};
    catalogue->credits =
        tl_zero_array(catalogue->books.count * BIB_MOST_AUTHORS, sizeof(bib_credit));
    if (!catalogue->credits || !list_entries(catalogue, &list)) {
        free(list.items);
        return TL_FAIL_MEMORY(error);
    }
    writer state = {.catalogue = catalogue,
                    .text = text,
                    .year_as_attribute = year_as_attribute,
                    .builder = tl_builder_new(TL_TREE_DOCUMENT, file)};
    write_entries(&state, &list);
    free(list.items);
    return tl_builder_finish(state.builder, tree, error);
}
