/* Top-down change detection with XOR signatures.
 *
 * A leaf's signature is a hash of its value, a few bits long, and an element's is the XOR of its
 * children's (section 4.4). The search starts at the roots and compares the signatures of nodes
 * with the same Id. Where they agree it skips both subtrees; where they differ it goes down, until
 * it reaches the leaves that changed (section 4.5).
 *
 * Different signatures prove a change, but equal ones prove nothing. Some changes cancel by chance,
 * and some always do: XOR does not see names or order, and drops any value that occurs twice. The
 * strong signature, which is not the paper's, leaves only the chance. */
#include "explain.h"

#include <endian.h>
#include <string.h>
#include <treelab/toolkit/array.h>
#include <treelab/toolkit/id_walk.h>

#define XXH_INLINE_ALL 1 /* so that, as a plugin, it needs no library */
#include <xxhash.h>

typedef struct search {
    xor_signatures signatures;
    uint64_t changed;
} search;

/* Not linear in either argument, so that XOR cannot undo it. */
static uint64_t mix(uint64_t signature, uint64_t salt)
{
    const uint64_t parts[] = {htole64(signature), htole64(salt)};
    return XXH3_64bits(parts, sizeof parts);
}

static uint64_t hash_label(const tl_tree *tree, tl_index node)
{
    const char *name = tl_tree_name(tree, node);
    return XXH3_64bits_withSeed(name, strlen(name), tree->nodes[node].kind);
}

/* NULL when memory runs out. Going backward, a node is reached after its children have added
 * their signatures to its own. */
static uint64_t *compute_signatures(const xor_signatures *scheme, const tl_tree *tree)
{
    const uint64_t mask = UINT64_MAX >> (64 - scheme->bits);
    uint64_t *signatures = tl_zero_array(tree->count, sizeof *signatures);
    for (tl_index at = tree->count; signatures && at-- > 0;) {
        const tl_node *node = &tree->nodes[at];
        uint64_t signature = tl_kind_describe(node->kind)->branch
                                 ? signatures[at]
                                 : XXH3_64bits(tl_tree_value(tree, at), node->length);
        if (scheme->strong) {
            signature = mix(signature, hash_label(tree, at));
        }
        signatures[at] = signature & mask;
        if (at > 0) {
            signatures[node->parent] ^=
                scheme->strong ? mix(signatures[at], at - node->parent) & mask : signatures[at];
        }
    }
    return signatures;
}

static bool compare_signatures(tl_job *job, void *context, const char *id, tl_index x, tl_index y)
{
    search *state = context;
    const bool agree = state->signatures.of[0][x] == state->signatures.of[1][y];
    state->changed += !agree && !tl_kind_describe(job->old_tree->nodes[x].kind)->branch;
    if (job->tracing) {
        xor_show_comparison(job, &state->signatures, id, x, y);
    }
    return agree;
}

static tl_status match(tl_job *job, tl_error *error)
{
    search state = {
        .signatures = {
            .bits = (unsigned)tl_settings_integer(job->settings, "bits"),
            .strong = strcmp(tl_settings_text(job->settings, "signature"), "strong") == 0,
        }};
    xor_signatures *signatures = &state.signatures;
    tl_job_phase(job, "signatures");
    signatures->of[0] = compute_signatures(signatures, job->old_tree);
    signatures->of[1] = compute_signatures(signatures, job->new_tree);
    tl_job_phase(job, "match");
    tl_status status = signatures->of[0] && signatures->of[1] ? TL_OK : TL_FAIL_MEMORY(error);
    if (status == TL_OK) {
        xor_introduce(job, signatures);
        xor_show_signatures(job, signatures);
        TL_STAGE(job, "Search from the roots down, pruning where signatures agree");
        status = tl_id_walk(job, compare_signatures, &state, error);
        tl_job_count(job, "changed", state.changed);
    }
    free(signatures->of[0]);
    free(signatures->of[1]);
    return status;
}

static const tl_option options[] = {
    {"bits", TL_OPTION_INTEGER, "32", "the length of a signature", 4, 64, NULL},
    {"signature", TL_OPTION_CHOICE, "paper",
     "paper: values only; strong: names and positions mixed in", 0, 0, "paper|strong"},
    {0},
};

const tl_engine tl_engine_xor = {
    .version = TL_ENGINE_VERSION,
    .name = "xor",
    .summary = "XOR top-down: skips subtrees whose signatures agree, and may miss changes",
    .input = TL_TREE_DOCUMENT,
    .order = TL_ORDERED,
    .traits = TL_ENGINE_MOVES | TL_ENGINE_LOSSY,
    .options = options,
    .match = match,
};
