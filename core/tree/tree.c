#include "core/tree/store.h"

#include "core/util/bytes.h"

void tl_tree_free(tl_tree *tree)
{
    tl_store *store = (tl_store *)tree;
    if (!store || atomic_fetch_sub(&store->holders, 1) > 0) {
        return;
    }
    for (size_t at = 0; at < store->outgrown_names.count; at++) {
        free(store->outgrown_names.items[at]);
    }
    free(store->outgrown_names.items);
    free(store->nodes.items);
    free(store->values.items);
    free(store->listed_children.items);
    tl_map_free(&store->listed_families);
    free(store->hashes[TL_ORDERED]);
    free(store->hashes[TL_UNORDERED]);
    tl_strings_free(&store->names);
    free(store->file);
    free(store->source);
    free(store->layout.items);
    tl_strings_free(&store->layout_text);
    free(store->spelling.items);
    free(store);
}

tl_tree *tl_tree_hold(tl_tree *tree)
{
    atomic_fetch_add(&((tl_store *)tree)->holders, 1);
    return tree;
}

tl_status tl_tree_copy(const tl_tree *tree, tl_tree **copy, tl_error *error)
{
    tl_builder *builder = tl_builder_new_like(tree);
    tl_walk walk = tl_walk_start(tree, 0);
    for (tl_walk_next(&walk); tl_walk_next(&walk) && walk.node != 0;) {
        if (!walk.leaving) {
            tl_builder_copy(builder, tree, walk.node);
        } else if (tl_kind_describe(tree->nodes[walk.node].kind)->branch) {
            tl_builder_close(builder);
        }
    }
    return tl_builder_finish(builder, copy, error);
}

const char *tl_tree_name_text(const tl_tree *tree, uint32_t name)
{
    return tl_strings_text(&tl_store_of(tree)->names, name);
}

tl_index *tl_tree_listed_children(const tl_tree *tree, tl_index node)
{
    const tl_store *store = tl_store_of(tree);
    const uint32_t start = tl_map_get(&store->listed_families, node);
    return start == TL_NONE ? NULL : store->listed_children.items + start;
}

bool tl_tree_same_value(const tl_tree *first, tl_index x, const tl_tree *second, tl_index y)
{
    const uint32_t length = first->nodes[x].length;
    return length == second->nodes[y].length &&
           tl_same_bytes(tl_tree_value(first, x), tl_tree_value(second, y), length);
}

static int compare_ranks(const void *a, const void *b, void *context)
{
    const tl_layout *layout = *(const tl_layout **)context;
    const tl_index x = *(const tl_index *)a;
    const tl_index y = *(const tl_index *)b;
    return layout[x].rank != layout[y].rank ? TL_COMPARE(layout[x].rank, layout[y].rank)
                                            : TL_COMPARE(x, y);
}

bool tl_tree_written_attributes(const tl_tree *tree, tl_index node, tl_indices *attributes)
{
    const tl_layout *layout = tl_store_of(tree)->layout.items;
    const tl_index content = tl_tree_content(tree, node);
    attributes->count = 0;
    bool in_order = true;
    for (tl_index attribute = node + 1; attribute < content; attribute++) {
        in_order = in_order &&
                   (attribute == node + 1 || layout[attribute - 1].rank <= layout[attribute].rank);
        if (!TL_PUSH(*attributes, attribute)) {
            return false;
        }
    }
    if (!in_order) {
        qsort_r(attributes->items, attributes->count, sizeof(tl_index), compare_ranks, &layout);
    }
    return true;
}

bool tl_store_spell(tl_store *store, tl_index node, const char *text, size_t length)
{
    const uint32_t number = tl_strings_add(&store->layout_text, text, length);
    if (number == TL_NONE) {
        return false;
    }
    while (store->spelling.count <= node) {
        if (!TL_PUSH(store->spelling, 0)) {
            return false;
        }
    }
    store->spelling.items[node] = number;
    return true;
}

tl_walk tl_walk_start(const tl_tree *tree, tl_index top)
{
    return (tl_walk){.tree = tree, .top = top, .node = TL_NONE};
}

bool tl_walk_next(tl_walk *walk)
{
    const tl_tree *tree = walk->tree;
    if (walk->node == TL_NONE) {
        walk->node = walk->top;
    } else if (!walk->leaving) {
        walk->leaving = tree->nodes[walk->node].size == 1;
        walk->node += !walk->leaving;
    } else if (walk->node == walk->top) {
        return false;
    } else {
        const tl_index parent = tree->nodes[walk->node].parent;
        const tl_index next = tl_tree_end(tree, walk->node);
        walk->leaving = next == tl_tree_end(tree, parent);
        walk->node = walk->leaving ? parent : next;
    }
    return true;
}
