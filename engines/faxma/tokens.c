#include "engines/faxma/tokens.h"

#include "core/util/array.h"

#include <xxhash.h>

static uint64_t mix(uint64_t first, uint64_t second)
{
    const uint64_t both[] = {first, second};
    return XXH3_64bits(both, sizeof both);
}

static void append(faxma_sequence *sequence, uint64_t hash, tl_index node)
{
    sequence->tokens[sequence->length] = hash | 1U;
    sequence->nodes[sequence->length++] = node;
}

/* Appends the end tags of `open` and its ancestors, up to `parent`. */
static void close_elements(faxma_sequence *sequence, tl_index open, tl_index parent)
{
    const tl_node *nodes = sequence->tree->nodes;
    for (; open != parent; open = nodes[open].parent) {
        append(sequence, mix(nodes[open].name, FAXMA_END_TAG), open + FAXMA_END_TAG);
    }
}

bool faxma_tokenize(const tl_tree *tree, faxma_sequence *sequence)
{
    /* No node gives more than two tokens, and the pages that are never written cost nothing. */
    const size_t most = 2 * (size_t)tree->count;
    *sequence = (faxma_sequence){.tree = tree,
                                 .tokens = tl_zero_array(most, sizeof(faxma_token)),
                                 .nodes = tl_zero_array(most, sizeof(tl_index))};
    if (!sequence->tokens || !sequence->nodes) {
        return false;
    }
    const tl_hash *hashes = tree->hashes[TL_ORDERED];
    tl_index open = 0;
    for (tl_index next = 1; next < tree->count;) {
        const tl_index node = next++;
        close_elements(sequence, open, tree->nodes[node].parent);
        if (tree->nodes[node].kind == TL_ELEMENT) {
            uint64_t tag = mix(tree->nodes[node].name, 0);
            while (next < tree->count && tree->nodes[next].kind == TL_ATTRIBUTE) {
                tag = mix(tag, hashes[next++].low);
            }
            append(sequence, tag, node);
            open = node;
        } else {
            append(sequence, hashes[node].low, node);
            open = tree->nodes[node].parent;
        }
    }
    close_elements(sequence, open, 0);
    return true;
}

void faxma_sequence_free(faxma_sequence *sequence)
{
    free(sequence->tokens);
    free(sequence->nodes);
}

faxma_window faxma_window_of(uint32_t size)
{
    faxma_window window = {size, 1};
    for (uint32_t power = 0; power < size; power++) {
        window.shift *= FAXMA_RADIX;
    }
    return window;
}

static void write_value(const tl_tree *tree, tl_index node, tl_sink *sink)
{
    enum { LONGEST = 24 };
    const char *value = tl_tree_value(tree, node);
    size_t length = tree->nodes[node].length < LONGEST ? tree->nodes[node].length : LONGEST;
    while (((unsigned char)value[length] & 0xC0U) == 0x80U) {
        length--; /* to the start of a character */
    }
    tl_sink_quoted(sink, value, length);
    tl_sink_puts(sink, value[length] ? "..." : "");
}

static void write_token(const tl_tree *tree, tl_index marked_node, tl_sink *sink)
{
    static const char *const events[TL_KIND_COUNT] = {
        [TL_ELEMENT] = "SE",     [TL_TEXT] = "C",        [TL_COMMENT] = "COMMENT",
        [TL_INSTRUCTION] = "PI", [TL_REFERENCE] = "REF", [TL_DOCTYPE] = "DOCTYPE"};
    const tl_index node = marked_node & ~FAXMA_END_TAG;
    const bool end_tag = node != marked_node;
    tl_sink_printf(sink, "%s(%s", end_tag ? "EE" : events[tree->nodes[node].kind],
                   tl_tree_name(tree, node));
    const tl_index content = tl_tree_content(tree, node);
    for (tl_index attribute = node + 1; !end_tag && attribute < content; attribute++) {
        tl_sink_printf(sink, " %s=", tl_tree_name(tree, attribute));
        write_value(tree, attribute, sink);
    }
    if (tree->nodes[node].length > 0) {
        tl_sink_puts(sink, tree->nodes[node].name ? " " : "");
        write_value(tree, node, sink);
    }
    tl_sink_putc(sink, ')');
}

void faxma_write_tokens(const faxma_sequence *sequence, uint32_t start, uint32_t length,
                        tl_sink *sink)
{
    enum { MOST_SHOWN = 16 };
    for (uint32_t at = 0; at < length && at < MOST_SHOWN; at++) {
        tl_sink_puts(sink, at ? " " : "");
        write_token(sequence->tree, sequence->nodes[start + at], sink);
    }
    if (length > MOST_SHOWN) {
        tl_sink_printf(sink, " and %u more", length - MOST_SHOWN);
    }
}
