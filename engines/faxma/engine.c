/* faxma: Lindholm, Kangasharju and Tarkoma, "Fast and Simple XML Tree Differencing by Sequence
 * Alignment", DocEng 2006.
 *
 * Both trees are flattened into sequences of tokens, and aligned the way xdelta aligns bytes. The
 * match list describes the new sequence: at first it is one insert, and matching turns parts of it
 * into copies from the old sequence. Each lap has a window size. It takes the first window of each
 * insert, looks for it among the old tokens that are still free, and extends a hit as far as it
 * goes; after a miss it skips one window. Long windows come first because they seldom occur twice.
 * The search starts beside the last hit and zigzags outwards, because edits tend to be local.
 *
 * At the end, a node is matched if its token lies in a copy. Matched nodes are always equal, so a
 * changed value is a delete and an insert, never an update. */
#include "core/run/run.h"
#include "engines/faxma/explain.h"

#include <ctype.h>

enum { LARGEST_WINDOW = 65536 };

/* End tags are passed over: a start tag alone decides its element. So a copy's nodes follow each
 * other in both trees. Equal hashes are not trusted for their number, and the script builder
 * compares names and values. */
static void link_copy(const faxma_matcher *state, faxma_operation copy, uint32_t position)
{
    const tl_index x = faxma_first_node(&state->old_tokens, copy.from);
    const tl_index y = faxma_first_node(&state->new_tokens, position);
    const uint32_t count = faxma_first_node(&state->new_tokens, position + copy.length) - y;
    if (count == faxma_first_node(&state->old_tokens, copy.from + copy.length) - x) {
        for (uint32_t at = 0; at < count; at++) {
            tl_matching_link(state->job->matching, x + at, y + at);
        }
    }
}

/* What becomes of the new tokens from `position`: a copy that stops by `end` at the latest, or an
 * insert of one window. */
static faxma_operation findmatch(faxma_matcher *state, uint32_t position, uint32_t end)
{
    const faxma_token *wanted = &state->new_tokens.tokens[position];
    faxma_operation result = {state->indexed ? faxma_index_find(&state->index, wanted)
                                             : faxma_zigzag(&state->regions, state->window, wanted),
                              state->window.size};
    if (state->job->tracing) {
        faxma_show_search(state, position, result.from);
    }
    if (result.from != TL_NONE) {
        const faxma_token *found = &state->regions.tokens[result.from];
        while (position + result.length < end && found[result.length] == wanted[result.length]) {
            result.length++;
        }
        faxma_regions_take(&state->regions, result.from, result.length);
    }
    return result;
}

static bool match_insert(faxma_matcher *state, uint32_t position, uint32_t end)
{
    while (end - position >= state->window.size) {
        const faxma_operation result = findmatch(state, position, end);
        if (!faxma_append(&state->next_list, result)) {
            return false;
        }
        if (state->job->tracing && result.from != TL_NONE) {
            link_copy(state, result, position); /* early, so that a viewer sees the matching grow */
            faxma_show_copy(state, position, result);
        }
        if (!state->indexed) {
            tl_job_progress(state->job, "scanning", position, state->new_tokens.length);
        }
        position += result.length;
    }
    return faxma_append(&state->next_list, (faxma_operation){TL_NONE, end - position});
}

/* One lap over the match list. False when memory runs out. */
static bool match(faxma_matcher *state, uint32_t size)
{
    TL_STAGE(state->job, "Window size %u", size);
    state->window = faxma_window_of(size);
    state->regions.cursor = 0;
    bool allocated =
        !state->indexed || faxma_index_build(&state->index, &state->regions, state->window);
    uint32_t position = 0;
    for (size_t at = 0; allocated && at < state->list.count; at++) {
        const faxma_operation next = state->list.items[at];
        allocated = next.from == TL_NONE ? match_insert(state, position, position + next.length)
                                         : faxma_append(&state->next_list, next);
        position += next.length;
    }
    faxma_index_free(&state->index);
    free(state->list.items);
    state->list = state->next_list;
    state->next_list = (faxma_match_list){0};
    const bool copied = state->regions.cursor > 0;
    if (allocated && copied && state->job->tracing) {
        faxma_show_lap(state);
    }
    return allocated;
}

static void match_to_tree(faxma_matcher *state)
{
    uint32_t position = 0;
    uint64_t copies = 0;
    for (size_t at = 0; at < state->list.count; at++) {
        if (state->list.items[at].from != TL_NONE) {
            link_copy(state, state->list.items[at], position);
            copies++;
        }
        position += state->list.items[at].length;
    }
    tl_job_count(state->job, "copies", copies);
    tl_job_count(state->job, "windows", state->regions.windows_hashed);
}

static bool tokenize(faxma_matcher *state)
{
    tl_job *job = state->job;
    if (!faxma_sequence_start(&state->old_tokens, job->old_tree) ||
        !faxma_sequence_start(&state->new_tokens, job->new_tree)) {
        return false;
    }
    tl_job_run_both(job, faxma_tokenize, &state->old_tokens, &state->new_tokens,
                    job->new_tree->count);
    return faxma_regions_start(&state->regions, &state->old_tokens) &&
           faxma_append(&state->list, (faxma_operation){TL_NONE, state->new_tokens.length});
}

static tl_status read_window_sizes(const char *text, tl_indices *sizes, tl_error *error)
{
    unsigned long bound = LARGEST_WINDOW + 1;
    char *end = NULL;
    for (const char *at = text; !end || *end; at = end + 1) {
        const unsigned long size = strtoul(at, &end, 10);
        if (!isdigit((unsigned char)*at) || size == 0 || size >= bound || (*end && *end != ',')) {
            return TL_FAIL(error, TL_BAD_ARGUMENT,
                           "faxma's option windows takes falling sizes from %d to 1, such as "
                           "16,4,1, not '%s'",
                           LARGEST_WINDOW, text);
        }
        if (!TL_PUSH(*sizes, (uint32_t)size)) {
            return TL_FAIL_MEMORY(error);
        }
        bound = size;
    }
    return TL_OK;
}

static bool align(tl_job *job, const tl_indices *sizes)
{
    faxma_matcher state = {.job = job, .indexed = tl_settings_switch(job->settings, "index")};
    bool allocated = tokenize(&state);
    if (allocated && job->tracing) {
        faxma_introduce(&state);
    }
    for (size_t lap = 0; allocated && lap < sizes->count; lap++) {
        allocated = match(&state, sizes->items[lap]);
    }
    if (allocated) {
        match_to_tree(&state);
    }
    if (allocated && job->tracing) {
        faxma_show_leftovers(&state);
    }
    faxma_sequence_free(&state.old_tokens);
    faxma_sequence_free(&state.new_tokens);
    faxma_regions_free(&state.regions);
    free(state.list.items);
    return allocated;
}

static tl_status run(tl_job *job, tl_error *error)
{
    tl_indices sizes = {0};
    tl_status status = read_window_sizes(tl_settings_text(job->settings, "windows"), &sizes, error);
    if (status == TL_OK && !align(job, &sizes)) {
        status = TL_FAIL_MEMORY(error);
    }
    free(sizes.items);
    return status;
}

static const tl_option options[] = {
    {.name = "windows",
     .type = TL_OPTION_TEXT,
     .initial = "48,32,16,8,4,2,1",
     .help = "the window size of each lap, in tokens, from the largest down"},
    {.name = "index",
     .type = TL_OPTION_SWITCH,
     .initial = "on",
     .help = "look windows up in an index; off scans as the paper does, to the same result"},
    {0}};

const tl_engine tl_engine_faxma = {
    .version = TL_ENGINE_VERSION,
    .name = "faxma",
    .summary = "greedy alignment of token sequences (Lindholm, Kangasharju and Tarkoma, 2006)",
    .input = TL_TREE_DOCUMENT,
    .order = TL_ORDERED,
    .traits = TL_ENGINE_MOVES | TL_ENGINE_NO_UPDATES,
    .options = options,
    .match = run,
};
