/* A document as a sequence of tokens (section 2.2): start tags, end tags and leaves, depth first.
 *
 * A start tag and its attributes are one token, so each token is an encoding unit of section 4.2.
 */
#ifndef TREELAB_ENGINES_FAXMA_TOKENS_H
#define TREELAB_ENGINES_FAXMA_TOKENS_H

#include <treelab/sink.h>
#include <treelab/tree.h>

/* A hash of the token's type and content; always odd. */
typedef uint64_t faxma_token;

/* Equal to no token. It ends a sequence, and overwrites the old tokens that have been matched. */
#define FAXMA_TAKEN ((faxma_token)0)

/* Where a token comes from. */
typedef struct faxma_event {
    tl_index node;
    bool end_tag;
} faxma_event;

typedef struct faxma_sequence {
    const tl_tree *tree;
    faxma_token *tokens;
    faxma_event *landmarks; /* of every few tokens, which saves a quarter of the engine's memory */
    uint32_t length;
} faxma_sequence;

/* False when memory runs out. Free the sequence either way. */
bool faxma_tokenize(const tl_tree *tree, faxma_sequence *sequence);
void faxma_sequence_free(faxma_sequence *sequence);

faxma_event faxma_event_at(const faxma_sequence *sequence, uint32_t position);

/* After the last token comes the document node's end. */
static inline faxma_event faxma_next_event(const tl_tree *tree, faxma_event event)
{
    const tl_node *node = &tree->nodes[event.node];
    const bool opens = node->kind == TL_ELEMENT && !event.end_tag;
    const tl_index parent = opens ? event.node : node->parent;
    const tl_index next = opens ? tl_tree_content(tree, event.node) : event.node + node->size;
    return next < tl_tree_end(tree, parent) ? (faxma_event){next, false}
                                            : (faxma_event){parent, true};
}

/* Some tokens in the paper's notation, such as SE(a) C("text") EE(a). Long runs are cut short. */
void faxma_write_tokens(const faxma_sequence *sequence, uint32_t start, uint32_t length,
                        tl_sink *sink);

/* The rolling hash of a window: its tokens are the digits of a number modulo 2^64. */
#define FAXMA_RADIX UINT64_C(0x9E3779B97F4A7C15)

typedef struct faxma_window {
    uint32_t size;
    uint64_t shift; /* the radix to the power of `size` */
} faxma_window;

faxma_window faxma_window_of(uint32_t size);

static inline uint64_t faxma_winhash(faxma_window window, const faxma_token *tokens)
{
    uint64_t hash = 0;
    for (uint32_t at = 0; at < window.size; at++) {
        hash = hash * FAXMA_RADIX + tokens[at];
    }
    return hash;
}

/* From the hash of the window at `tokens` to that of the window one token further on. */
static inline uint64_t faxma_roll(faxma_window window, uint64_t hash, const faxma_token *tokens)
{
    return hash * FAXMA_RADIX + (tokens[window.size] - tokens[0] * window.shift);
}

#endif
