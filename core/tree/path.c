#include "core/io/dialect.h"
#include "core/tree/siblings.h"

/* Among like siblings the numbers count from 1; one with no like sibling keeps 0. */
struct tl_paths {
    tl_sibling_table families;
    uint32_t *latest; /* by name and kind, within one family: one past its last such child so far */
    tl_sink text;
    /* The last path, whose leading steps the next one usually shares. */
    uint32_t depth;
    tl_index steps[TL_MAX_DEPTH + 1];
    size_t ends[TL_MAX_DEPTH + 1];
};

tl_paths *tl_paths_new(const tl_tree *tree)
{
    tl_paths *paths = calloc(1, sizeof *paths);
    uint32_t *latest = calloc((size_t)tree->name_count * TL_KIND_COUNT, sizeof *latest);
    if (!paths || !latest) {
        free(paths);
        free(latest);
        return NULL;
    }
    paths->families.tree = tree;
    paths->latest = latest;
    return paths;
}

void tl_paths_free(tl_paths *paths)
{
    if (paths) {
        tl_sibling_table_free(&paths->families);
        free(paths->latest);
        tl_sink_free(&paths->text);
        free(paths);
    }
}

static uint32_t *latest_like(const tl_paths *paths, tl_index node)
{
    const tl_node *like = &paths->families.tree->nodes[node];
    return &paths->latest[(size_t)like->name * TL_KIND_COUNT + like->kind];
}

static void number_children(const tl_paths *paths, tl_siblings family)
{
    for (uint32_t at = 0; at < family.count; at++) {
        uint32_t *latest = latest_like(paths, family.children[at].node);
        if (*latest > 0) {
            tl_sibling *previous = &family.children[*latest - 1];
            previous->number += previous->number == 0;
            family.children[at].number = previous->number + 1;
        }
        *latest = at + 1;
    }
    for (uint32_t at = 0; at < family.count; at++) {
        *latest_like(paths, family.children[at].node) = 0;
    }
}

static bool add_step(tl_paths *paths, tl_index node)
{
    const tl_tree *tree = paths->families.tree;
    const tl_siblings family = tl_siblings_under(&paths->families, tree->nodes[node].parent);
    if (!family.children) {
        return false;
    }
    if (family.is_new) {
        number_children(paths, family);
    }
    const uint32_t number = tl_siblings_find(family, node)->number;
    tl_sink *text = &paths->text;
    tl_sink_putc(text, '/');
    tl_dialect_of(tree->kind)->write_step(tree, node, text);
    if (number > 0) {
        tl_sink_putc(text, '[');
        tl_sink_number(text, number);
        tl_sink_putc(text, ']');
    }
    paths->steps[paths->depth] = node;
    paths->ends[paths->depth++] = text->length;
    return !text->failure;
}

const char *tl_paths_get(tl_paths *paths, tl_index node)
{
    const tl_tree *tree = paths->families.tree;
    while (paths->depth > 0 && (node < paths->steps[paths->depth - 1] ||
                                node >= tl_tree_end(tree, paths->steps[paths->depth - 1]))) {
        paths->depth--;
    }
    paths->text.length = paths->depth ? paths->ends[paths->depth - 1] : 0;
    const tl_index shared = paths->depth ? paths->steps[paths->depth - 1] : 0;
    uint32_t missing = 0;
    for (tl_index step = node; step != shared; step = tree->nodes[step].parent) {
        missing++;
    }
    for (uint32_t at = missing; at-- > 0; node = tree->nodes[node].parent) {
        paths->steps[paths->depth + at] = node;
    }
    for (; missing > 0; missing--) {
        if (!add_step(paths, paths->steps[paths->depth])) {
            return NULL;
        }
    }
    return paths->depth ? tl_sink_text(&paths->text) : "/";
}
