#include "explain.h"

#include <inttypes.h>
#include <treelab/toolkit/caption.h>

enum { MOST_BADGES = 2000, MOST_ROWS = 8 };

/* Rows of bits, one under another. Each is a strip, numbered by its place. */
typedef struct bit_rows {
    tl_job *job;
    const xor_signatures *signatures;
    uint32_t count;
    uint64_t sum;  /* the XOR of all */
    uint64_t rest; /* and of those past MOST_ROWS */
} bit_rows;

static const tl_tree *tree_of(const tl_job *job, int side)
{
    return side ? job->new_tree : job->old_tree;
}

static bool is_branch(const tl_tree *tree, tl_index node)
{
    return tl_kind_describe(tree->nodes[node].kind)->branch;
}

static int hex_digits(const xor_signatures *signatures)
{
    return (int)(signatures->bits + 3) / 4;
}

void xor_introduce(tl_job *job, const xor_signatures *signatures)
{
    TL_IDEA(
        job,
        "Every node gets a signature of %u bits: a leaf's is a hash of its value, and a parent's "
        "is the XOR of its children's. "
        "A changed value thus shows in each of its ancestors, and the search need only go down "
        "where two signatures differ. "
        "Equal signatures prove nothing, though: where changes cancel, the search passes them by.",
        signatures->bits);
    TL_IDEA(job, "%s",
            signatures->strong
                ? "Here names and positions are mixed in, so they cancel only by chance."
                : "Two values that change places always cancel.");
    TL_OUTLINE(job, "hash", "Hash each leaf's value.");
    TL_OUTLINE(job, "xor", "Give each parent the XOR of its children.");
    TL_OUTLINE(job, "visit", "Top down, for each pair with the same Id:");
    TL_OUTLINE(job, "prune", "  if the signatures agree, skip both subtrees;");
    TL_OUTLINE(job, "differ", "  if not, something here or below has changed,");
    TL_OUTLINE(job, "children", "  so pair the children by Id, and visit them.");
    TL_OUTLINE(job, "unmatched", "An Id that one tree lacks is a delete or an insert.");
}

static void show_bits(const bit_rows *rows, uint32_t strip, const tl_index nodes[2], uint64_t bits,
                      uint64_t marked)
{
    const unsigned count = rows->signatures->bits;
    for (unsigned at = 0; at < count; at++) {
        const unsigned shift = count - 1 - at;
        TL_ITEM(rows->job, strip, nodes[0], nodes[1], "%d", (int)(bits >> shift & 1U));
        if (marked >> shift & 1U) {
            TL_MARK(rows->job, TL_FOR_STEP, TL_CHOSEN, tl_cell_at(strip, 0, at));
        }
    }
}

static void add_row(bit_rows *rows, int side, tl_index node, uint64_t marked)
{
    const uint64_t bits = rows->signatures->of[side][node];
    rows->sum ^= bits;
    if (++rows->count > MOST_ROWS) {
        rows->rest ^= bits;
        return;
    }
    TL_STRIP(rows->job, TL_FOR_STEP, rows->count, "%s %s", side ? "new" : "old",
             tl_caption_of(tree_of(rows->job, side), node).text);
    show_bits(rows, rows->count, (const tl_index[]){TL_ON_SIDE(side, node)}, bits, marked);
}

static void add_sum(const bit_rows *rows)
{
    static const tl_index no_nodes[] = {TL_NONE, TL_NONE};
    if (rows->count > MOST_ROWS) {
        TL_STRIP(rows->job, TL_FOR_STEP, MOST_ROWS + 1, "XOR of %u more", rows->count - MOST_ROWS);
        show_bits(rows, MOST_ROWS + 1, no_nodes, rows->rest, 0);
    }
    TL_STRIP(rows->job, TL_FOR_STEP, 0, "XOR of these");
    show_bits(rows, 0, no_nodes, rows->sum, 0);
    TL_RANGE(rows->job, TL_FOR_STEP, TL_CURRENT, tl_cell_at(0, 0, 0), rows->signatures->bits);
}

static void show_badges(tl_job *job, const xor_signatures *signatures, bool branches)
{
    for (int side = 0; side < 2; side++) {
        const tl_tree *tree = tree_of(job, side);
        for (tl_index node = 0; TL_SHOWING(job) && node < tree->count && node < MOST_BADGES;
             node++) {
            if (is_branch(tree, node) == branches) {
                TL_BADGE(job, TL_FOR_RUN, TL_ON_SIDE(side, node), "%0*" PRIx64,
                         hex_digits(signatures), signatures->of[side][node]);
            }
        }
    }
}

/* The last node that has two children or more, which is one of the lowest; or TL_NONE. */
static tl_index example_parent(const tl_tree *tree)
{
    for (tl_index node = tree->count < MOST_BADGES ? tree->count : MOST_BADGES; node-- > 0;) {
        if (tree->nodes[node].size > 1 && tl_tree_end(tree, node + 1) < tl_tree_end(tree, node)) {
            return node;
        }
    }
    return TL_NONE;
}

void xor_show_signatures(tl_job *job, const xor_signatures *signatures)
{
    TL_STAGE(job, "Hash each value to %u bits, and XOR the children's signatures%s",
             signatures->bits, signatures->strong ? ", with names and positions mixed in" : "");
    TL_STEP_AT(job, "hash", TL_NONE, TL_NONE,
               "Each leaf gets a hash of its value, shown in hexadecimal");
    show_badges(job, signatures, false);
    const tl_index example =
        job->tracing && !signatures->strong ? example_parent(job->old_tree) : TL_NONE;
    TL_STEP_AT(job, "xor", example, TL_NONE,
               "From the leaves up, each parent gets the XOR of its children's signatures");
    show_badges(job, signatures, true);
    if (example != TL_NONE && TL_SHOWING(job)) {
        bit_rows rows = {.job = job, .signatures = signatures};
        TL_EACH_CHILD (child, job->old_tree, example) {
            add_row(&rows, 0, child, 0);
        }
        add_sum(&rows);
    }
}

/* The first leaf in [node, end), or TL_NONE. */
static tl_index next_leaf(const tl_tree *tree, tl_index node, tl_index end)
{
    while (node < end && is_branch(tree, node)) {
        node++;
    }
    return node < end ? node : TL_NONE;
}

/* The paper's signature is the XOR of all the leaves below. So of two subtrees whose signatures
 * agree, the leaves that differ have an even number of ones in each column. */
static void add_cancelling_leaves(bit_rows *rows, tl_index x, tl_index y)
{
    tl_job *job = rows->job;
    const tl_index ends[] = {tl_tree_end(job->old_tree, x), tl_tree_end(job->new_tree, y)};
    tl_index leaves[] = {next_leaf(job->old_tree, x, ends[0]),
                         next_leaf(job->new_tree, y, ends[1])};
    while (leaves[0] != TL_NONE || leaves[1] != TL_NONE) {
        const bool same = leaves[0] != TL_NONE && leaves[1] != TL_NONE &&
                          tl_tree_same_value(job->old_tree, leaves[0], job->new_tree, leaves[1]);
        if (!same && rows->count < MOST_BADGES) {
            TL_SHADE(job, TL_FOR_STAGE, leaves[0], leaves[1], "changes that cancel");
        }
        for (int side = 0; side < 2; side++) {
            if (leaves[side] != TL_NONE) {
                if (!same) {
                    add_row(rows, side, leaves[side], rows->signatures->of[side][leaves[side]]);
                }
                leaves[side] = next_leaf(tree_of(job, side), leaves[side] + 1, ends[side]);
            }
        }
    }
}

void xor_show_comparison(tl_job *job, const xor_signatures *signatures, const char *id, tl_index x,
                         tl_index y)
{
    const int digits = hex_digits(signatures);
    const uint64_t difference = signatures->of[0][x] ^ signatures->of[1][y];
    /* Only the trace looks at the full hashes, to show a student what the search cannot see. */
    const bool missed = !difference && !tl_hash_equal(job->old_tree->hashes[TL_ORDERED][x],
                                                      job->new_tree->hashes[TL_ORDERED][y]);
    if (difference) {
        TL_STEP_AT(job, "differ", x, y, "%s: %0*" PRIx64 " differs from %0*" PRIx64 ", so %s", id,
                   digits, signatures->of[0][x], digits, signatures->of[1][y],
                   is_branch(job->old_tree, x) ? "go on to the children" : "this value changed");
    } else {
        TL_STEP_AT(job, "prune", x, y,
                   "%s: both signatures are %0*" PRIx64 ", so prune a subtree of size %u%s", id,
                   digits, signatures->of[0][x], job->old_tree->nodes[x].size,
                   missed ? ". This is a miss drop: the subtrees differ" : "");
    }
    if (!TL_SHOWING(job) || (!difference && !missed)) {
        return;
    }
    bit_rows rows = {.job = job, .signatures = signatures};
    if (missed && !signatures->strong) {
        add_cancelling_leaves(&rows, x, y);
    }
    if (missed && rows.count == 0) {
        TL_SHADE_SUBTREES(job, TL_FOR_STAGE, x, y, "%s",
                          signatures->strong ? "signatures that agree by chance"
                                             : "equal values under other names or parents");
    }
    if (rows.count == 0) {
        add_row(&rows, 0, x, difference);
        add_row(&rows, 1, y, difference);
    }
    add_sum(&rows);
}
