#include "core/tree/store.h"
#include "core/util/array.h"
#include "core/util/bytes.h"

#include <string.h>

struct tl_builder {
    tl_store *store;
    tl_index open;
    uint32_t depth;
    uint32_t line;
    tl_error error;
    uint32_t *copied_names; /* by the source's numbers: ours, or 0 until they are needed */
    uint32_t *copied_layout;
    tl_indices children;                    /* of the open nodes, so far */
    uint32_t first_child[TL_MAX_DEPTH + 1]; /* by depth: where an open node's start there */
};

bool tl_builder_failed(const tl_builder *builder)
{
    return !builder || builder->error.status != TL_OK;
}

void tl_builder_out_of_memory(tl_builder *builder)
{
    if (!tl_builder_failed(builder)) {
        (void)TL_FAIL_MEMORY(&builder->error);
    }
}

#define REFUSE(builder, status, ...)                                                  \
    (tl_error_set(&(builder)->error, status, (builder)->store->file, (builder)->line, \
                  __VA_ARGS__),                                                       \
     TL_NONE)

static uint32_t intern(tl_builder *builder, tl_strings *strings, const char *text, size_t length)
{
    const uint32_t number = tl_strings_add(strings, text, length);
    if (number == TL_NONE) {
        tl_builder_out_of_memory(builder);
        return 0;
    }
    return number;
}

static bool attribute_may_follow(const tl_builder *builder, const char *name)
{
    const tl_store *store = builder->store;
    const size_t last = store->nodes.count - 1;
    const tl_node *before = &store->nodes.items[last];
    return last == builder->open ||
           (before->kind == TL_ATTRIBUTE && before->parent == builder->open &&
            tl_compare_texts(tl_strings_text(&store->names, before->name), name) < 0);
}

static tl_index append(tl_builder *builder, tl_kind kind, const char *name, const char *value,
                       size_t length)
{
    tl_store *store = builder->store;
    const size_t offset = store->values.count;
    if (length >= UINT32_MAX - offset || store->nodes.count >= INT32_MAX) {
        return REFUSE(builder, TL_LIMIT,
                      "the tree is past the limit of 4 GiB of text or 2^31 nodes");
    }
    const tl_node node = {
        .parent = builder->open,
        .size = 1,
        .name = name ? intern(builder, &store->names, name, strlen(name)) : 0,
        .value = length ? (uint32_t)offset : 0,
        .length = (uint32_t)length,
        .line = builder->line,
        .kind = (uint8_t)kind,
        .flags = tl_kind_describe(kind)->unordered ? TL_NODE_UNORDERED : 0,
    };
    if (!TL_PUSH(builder->children, (tl_index)store->nodes.count) ||
        !TL_RESERVE(store->values, offset + length + 1) || !TL_PUSH(store->nodes, node) ||
        !TL_PUSH(store->layout, (tl_layout){0})) {
        tl_builder_out_of_memory(builder);
        return TL_NONE;
    }
    if (length > 0) {
        tl_copy_bytes(store->values.items + offset, value, length);
        store->values.items[offset + length] = '\0';
        store->values.count += length + 1;
    }
    return (tl_index)store->nodes.count - 1;
}

tl_builder *tl_builder_new(tl_tree_kind kind, const char *file)
{
    tl_builder *builder = calloc(1, sizeof *builder);
    if (!builder) {
        return NULL;
    }
    tl_store *store = builder->store = calloc(1, sizeof *store);
    builder->open = TL_NONE;
    /* The first byte of the values is the empty value, which all that have none share. */
    if (!store || !(store->file = strdup(file ? file : "")) || !TL_PUSH(store->values, '\0') ||
        append(builder, TL_ROOT, NULL, NULL, 0) == TL_NONE) {
        tl_builder_free(builder);
        return NULL;
    }
    builder->open = 0;
    store->tree.kind = kind;
    tl_builder_flag(builder, 0, kind == TL_TREE_DTD ? TL_NODE_UNORDERED : 0);
    return builder;
}

static uint32_t copy_text(tl_builder *builder, const tl_store *source, uint32_t number)
{
    return intern(builder, &builder->store->layout_text,
                  tl_strings_text(&source->layout_text, number),
                  tl_strings_length(&source->layout_text, number));
}

tl_builder *tl_builder_new_like(const tl_tree *source)
{
    const tl_store *from = tl_store_of(source);
    tl_builder *builder = tl_builder_new(source->kind, source->file);
    if (builder) {
        tl_store *store = builder->store;
        store->tree.keep_space = source->keep_space;
        store->has_source = from->has_source;
        store->encoding = from->encoding;
        store->declaration = copy_text(builder, from, from->declaration);
        store->original = copy_text(builder, from, from->original);
        store->spelled_under = copy_text(builder, from, from->spelled_under);
        store->layout.items[0].closing = copy_text(builder, from, from->layout.items[0].closing);
        tl_builder_flag(builder, 0, source->nodes[0].flags);
    }
    return builder;
}

tl_store *tl_builder_store(tl_builder *builder)
{
    return builder->store;
}

void tl_builder_expect(tl_builder *builder, size_t nodes, size_t value_bytes)
{
    if (builder) {
        tl_store *store = builder->store;
        (void)(TL_RESERVE(store->nodes, nodes) && TL_RESERVE(store->layout, nodes) &&
               TL_RESERVE(store->values, value_bytes));
    }
}

void tl_builder_line(tl_builder *builder, uint32_t line)
{
    if (builder) {
        builder->line = line;
    }
}

tl_index tl_builder_open(tl_builder *builder, tl_kind kind, const char *name)
{
    if (tl_builder_failed(builder)) {
        return TL_NONE;
    }
    if (builder->depth == TL_MAX_DEPTH) {
        return REFUSE(builder, TL_LIMIT, "nested deeper than the limit of %d levels", TL_MAX_DEPTH);
    }
    const tl_index node = append(builder, kind, name, NULL, 0);
    if (node != TL_NONE) {
        builder->open = node;
        builder->first_child[++builder->depth] = (uint32_t)builder->children.count;
    }
    return node;
}

tl_index tl_builder_leaf(tl_builder *builder, tl_kind kind, const char *name, const char *value,
                         size_t length)
{
    if (tl_builder_failed(builder)) {
        return TL_NONE;
    }
    if (kind == TL_ATTRIBUTE && (!name || !attribute_may_follow(builder, name))) {
        return REFUSE(builder, TL_BAD_INPUT, "attribute '%s' is repeated or out of place",
                      name ? name : "");
    }
    return append(builder, kind, name, value, length);
}

/* Where children are few or small, their nodes are as quick to follow as a list. */
static void list_children(tl_builder *builder, tl_index parent)
{
    enum { LEAST_CHILDREN = 64, LEAST_MEAN_SIZE = 4 };
    tl_store *store = builder->store;
    tl_indices *listed = &store->listed_children;
    const uint32_t size = store->nodes.items[parent].size;
    const size_t count = builder->children.count - builder->first_child[builder->depth];
    if (count < LEAST_CHILDREN || size / count < LEAST_MEAN_SIZE) {
        return;
    }
    if (!TL_RESERVE(*listed, listed->count + count + 1) ||
        !tl_map_slot(&store->listed_families, parent, (uint32_t)listed->count)) {
        tl_builder_out_of_memory(builder);
        return;
    }
    memcpy(listed->items + listed->count,
           builder->children.items + builder->first_child[builder->depth],
           count * sizeof(tl_index));
    listed->count += count;
    listed->items[listed->count++] = parent + size;
}

void tl_builder_close(tl_builder *builder)
{
    if (!tl_builder_failed(builder) && builder->depth > 0) {
        tl_node *node = &builder->store->nodes.items[builder->open];
        node->size = (uint32_t)builder->store->nodes.count - builder->open;
        if (node->size > TL_LEAST_LISTED_SIZE) {
            list_children(builder, builder->open);
        }
        builder->children.count = builder->first_child[builder->depth];
        builder->open = node->parent;
        builder->depth--;
    }
}

tl_index tl_builder_copy(tl_builder *builder, const tl_tree *source, tl_index node)
{
    const tl_node *from = &source->nodes[node];
    const bool branch = tl_kind_describe(from->kind)->branch;
    const char *name = tl_tree_name(source, node);
    tl_builder_line(builder, from->line);
    const tl_index copy = branch ? tl_builder_open(builder, from->kind, name)
                                 : tl_builder_leaf(builder, from->kind, name,
                                                   tl_tree_value(source, node), from->length);
    if (copy == TL_NONE) {
        return TL_NONE;
    }
    tl_layout layout = tl_store_of(source)->layout.items[node];
    layout.indent = copy_text(builder, tl_store_of(source), layout.indent);
    if (branch) {
        layout.closing = copy_text(builder, tl_store_of(source), layout.closing);
    }
    builder->store->layout.items[copy] = layout;
    tl_builder_flag(builder, copy, from->flags);
    const char *spelling = tl_tree_spelling(source, node);
    if (*spelling) {
        tl_builder_spelling(builder, copy, spelling, strlen(spelling));
    }
    return copy;
}

static inline uint32_t translate(tl_builder *builder, const tl_strings *from, tl_strings *to,
                                 uint32_t *known, uint32_t number)
{
    if (known[number] == 0 && number != 0) {
        known[number] =
            intern(builder, to, tl_strings_text(from, number), tl_strings_length(from, number));
    }
    return known[number];
}

static bool make_room_for_copy(tl_builder *builder, const tl_store *from, uint32_t size)
{
    tl_store *store = builder->store;
    if (!builder->copied_names) {
        builder->copied_names = tl_zero_array(tl_strings_count(&from->names), sizeof(uint32_t));
        builder->copied_layout =
            tl_zero_array(tl_strings_count(&from->layout_text), sizeof(uint32_t));
    }
    const size_t count = store->nodes.count + size;
    return builder->copied_names && builder->copied_layout && TL_RESERVE(store->nodes, count) &&
           TL_RESERVE(store->layout, count) &&
           TL_PUSH(builder->children, (tl_index)store->nodes.count);
}

tl_index tl_builder_copy_subtree(tl_builder *builder, const tl_tree *source, tl_index top)
{
    const tl_store *from = tl_store_of(source);
    const uint32_t size = source->nodes[top].size;
    size_t bytes = 0;
    if (tl_builder_failed(builder) || size > TL_LEAST_LISTED_SIZE ||
        builder->depth + size > TL_MAX_DEPTH) {
        return TL_NONE;
    }
    for (tl_index at = top; at < top + size; at++) {
        bytes += (size_t)source->nodes[at].length + 1;
    }
    tl_store *store = builder->store;
    if (bytes >= UINT32_MAX - store->values.count || store->nodes.count + size >= INT32_MAX) {
        return TL_NONE;
    }
    if (!TL_RESERVE(store->values, store->values.count + bytes) ||
        !make_room_for_copy(builder, from, size)) {
        tl_builder_out_of_memory(builder);
        return TL_NONE;
    }
    const tl_index copy = (tl_index)store->nodes.count;
    for (tl_index at = top; at < top + size; at++) {
        tl_node node = source->nodes[at];
        tl_layout layout = from->layout.items[at];
        node.parent = at == top ? builder->open : node.parent - top + copy;
        node.name =
            translate(builder, &from->names, &store->names, builder->copied_names, node.name);
        if (node.length > 0) {
            node.value = (uint32_t)store->values.count;
            tl_copy_bytes(store->values.items + node.value, tl_tree_value(source, at),
                          (size_t)node.length + 1);
            store->values.count += (size_t)node.length + 1;
        }
        layout.indent = translate(builder, &from->layout_text, &store->layout_text,
                                  builder->copied_layout, layout.indent);
        if (node.kind != TL_ATTRIBUTE) {
            layout.closing = translate(builder, &from->layout_text, &store->layout_text,
                                       builder->copied_layout, layout.closing);
        }
        store->nodes.items[store->nodes.count++] = node;
        store->layout.items[store->layout.count++] = layout;
        const char *spelling = tl_tree_spelling(source, at);
        if (*spelling) {
            tl_builder_spelling(builder, at - top + copy, spelling, strlen(spelling));
        }
    }
    return copy;
}

void tl_builder_flag(tl_builder *builder, tl_index node, unsigned flags)
{
    if (!tl_builder_failed(builder)) {
        builder->store->nodes.items[node].flags |= (uint8_t)flags;
    }
}

void tl_builder_indent(tl_builder *builder, tl_index node, const char *text, size_t length)
{
    if (!tl_builder_failed(builder)) {
        builder->store->layout.items[node].indent =
            intern(builder, &builder->store->layout_text, text, length);
    }
}

void tl_builder_closing(tl_builder *builder, tl_index node, const char *text, size_t length)
{
    if (!tl_builder_failed(builder)) {
        builder->store->layout.items[node].closing =
            intern(builder, &builder->store->layout_text, text, length);
    }
}

void tl_builder_rank(tl_builder *builder, tl_index attribute, uint32_t rank)
{
    if (!tl_builder_failed(builder)) {
        builder->store->layout.items[attribute].rank = rank;
    }
}

void tl_builder_spelling(tl_builder *builder, tl_index node, const char *text, size_t length)
{
    if (!tl_builder_failed(builder) && !tl_store_spell(builder->store, node, text, length)) {
        tl_builder_out_of_memory(builder);
    }
}

tl_status tl_builder_finish(tl_builder *builder, tl_tree **tree, tl_error *error)
{
    *tree = NULL;
    if (!builder) {
        return TL_FAIL_MEMORY(error);
    }
    const tl_status status = builder->error.status;
    if (status == TL_OK) {
        while (builder->depth > 0) {
            tl_builder_close(builder);
        }
        tl_store *store = builder->store;
        TL_TRIM(store->nodes);
        TL_TRIM(store->layout);
        TL_TRIM(store->values);
        store->nodes.items[0].size = store->tree.count = (uint32_t)store->nodes.count;
        store->tree.nodes = store->nodes.items;
        store->tree.values = store->values.items;
        store->tree.name_count = tl_strings_count(&store->names);
        store->tree.file = store->file;
        *tree = &store->tree;
        builder->store = NULL;
    } else if (error) {
        *error = builder->error;
    }
    tl_builder_free(builder);
    return status;
}

void tl_builder_free(tl_builder *builder)
{
    if (builder) {
        tl_tree_free((tl_tree *)builder->store);
        free(builder->copied_names);
        free(builder->copied_layout);
        free(builder->children.items);
        free(builder);
    }
}
