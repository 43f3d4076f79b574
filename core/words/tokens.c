/* Finds a long common subsequence, in time that grows with the length and not with the changes.
 *
 * Long texts are first cut at the tokens that each has once, as patience diff does. What lies
 * between is compared exactly, a window at a time, by the bit-parallel form of the usual table
 * (Crochemore, Iliopoulos, Pinzon and Reid, 2001), which fills 64 cells with one addition. */
#include "core/words/tokens.h"

#include <limits.h>
#include <string.h>
#include <treelab/toolkit/increasing.h>
#include <xxhash.h>

enum { WINDOW = 1024, BITS = 64, BYTE_CLASSES = UCHAR_MAX + 1 };

typedef struct comparer {
    const tl_tokens *texts;
    uint32_t counts[2];
    uint32_t *classes[2]; /* by token: equal tokens have equal numbers */
    uint32_t class_count;
    uint32_t *mask_numbers; /* by class; 0, the empty mask, unless it is in the new window */
    TL_ARRAY(uint64_t) bits;
    uint32_t at[2];      /* the next tokens to compare */
    uint32_t settled[2]; /* the end of the last match */
    tl_word_changes *changes;
    bool out_of_memory;
} comparer;

typedef struct token {
    const char *text;
    uint32_t length;
} token;

static bool classify(comparer *state)
{
    const size_t total = (size_t)state->counts[0] + state->counts[1];
    size_t capacity = 2;
    while (capacity < total + total / 2 + 1) {
        capacity *= 2;
    }
    uint32_t *slots = calloc(capacity, sizeof *slots);
    token *firsts = malloc((total + 1) * sizeof *firsts); /* of each class, from 1 */
    const bool allocated = slots && firsts;
    uint32_t count = 0;
    for (size_t side = 0; allocated && side < 2; side++) {
        const uint32_t *starts = state->texts[side].starts.items;
        for (uint32_t at = 0; at < state->counts[side]; at++) {
            const token own = {state->texts[side].text + starts[at], starts[at + 1] - starts[at]};
            if (own.length == 1) {
                state->classes[side][at] = (unsigned char)*own.text;
                continue;
            }
            size_t slot = XXH3_64bits(own.text, own.length) & (capacity - 1);
            while (slots[slot] && (firsts[slots[slot]].length != own.length ||
                                   memcmp(firsts[slots[slot]].text, own.text, own.length) != 0)) {
                slot = (slot + 1) & (capacity - 1);
            }
            if (!slots[slot]) {
                slots[slot] = ++count;
                firsts[count] = own;
            }
            state->classes[side][at] = BYTE_CLASSES + slots[slot];
        }
    }
    state->class_count = BYTE_CLASSES + count + 1;
    free(slots);
    free(firsts);
    return allocated;
}

/* Passes over `count` tokens that match. Whatever was skipped before them is a change. */
static void match(comparer *state, uint32_t count)
{
    uint32_t *at = state->at;
    uint32_t *settled = state->settled;
    if ((at[0] > settled[0] || at[1] > settled[1]) &&
        !TL_PUSH(*state->changes, (tl_word_change){{settled[0], settled[1]}, {at[0], at[1]}})) {
        state->out_of_memory = true;
    }
    settled[0] = at[0] += count;
    settled[1] = at[1] += count;
}

static bool next_are_equal(const comparer *state)
{
    return state->classes[0][state->at[0]] == state->classes[1][state->at[1]];
}

/* Returns a row for each old token of the window. Bit k stands for the kth new token from the end,
 * and is set if the longest common subsequence from there on can do without that token. */
static const uint64_t *fill_table(comparer *state, const uint32_t sizes[2], size_t width)
{
    const uint32_t *old_classes = state->classes[0] + state->at[0];
    const uint32_t *new_classes = state->classes[1] + state->at[1];
    if (!TL_RESERVE(state->bits, ((size_t)sizes[0] + sizes[1] + 2) * width)) {
        state->out_of_memory = true;
        return NULL;
    }
    uint64_t *rows = state->bits.items;
    uint64_t *masks = rows + (sizes[0] + 1) * width;
    memset(rows + sizes[0] * width, UCHAR_MAX, width * sizeof *rows);
    memset(masks, 0, (sizes[1] + 1) * width * sizeof *masks);
    for (uint32_t bit = 0, count = 0; bit < sizes[1]; bit++) {
        uint32_t *number = &state->mask_numbers[new_classes[sizes[1] - 1 - bit]];
        *number = *number ? *number : ++count;
        masks[*number * width + bit / BITS] |= (uint64_t)1 << bit % BITS;
    }
    for (size_t x = sizes[0]; x-- > 0;) {
        const uint64_t *mask = masks + state->mask_numbers[old_classes[x]] * width;
        bool carry = false;
        for (size_t word = 0; word < width; word++) {
            const uint64_t below = rows[(x + 1) * width + word];
            const uint64_t sum = below + (below & mask[word]);
            rows[x * width + word] = (sum + carry) | (below & ~mask[word]);
            carry = (sum < below) | (sum + carry < sum);
        }
    }
    for (uint32_t y = 0; y < sizes[1]; y++) {
        state->mask_numbers[new_classes[y]] = 0;
    }
    return rows;
}

/* The far half of a window that cuts its text short is left to the next, which sees more. */
static void compare_window(comparer *state, const uint32_t ends[2])
{
    uint32_t *at = state->at;
    const uint32_t from[] = {at[0], at[1]};
    uint32_t sizes[2];
    uint32_t stops[2];
    for (size_t side = 0; side < 2; side++) {
        const bool cut = ends[side] - at[side] > WINDOW;
        sizes[side] = cut ? WINDOW : ends[side] - at[side];
        stops[side] = cut ? at[side] + WINDOW / 2 : ends[side];
    }
    const size_t width = (sizes[1] + BITS - 1) / BITS;
    const uint64_t *rows = fill_table(state, sizes, width);
    while (rows && at[0] < stops[0] && at[1] < stops[1]) {
        const uint32_t bit = sizes[1] - 1 - (at[1] - from[1]);
        if (next_are_equal(state)) {
            match(state, 1);
        } else {
            at[rows[(at[0] - from[0]) * width + bit / BITS] >> bit % BITS & 1U]++;
        }
    }
}

static void compare_up_to(comparer *state, uint32_t old_end, uint32_t new_end)
{
    uint32_t *at = state->at;
    uint32_t ends[] = {old_end, new_end};
    while (ends[0] > at[0] && ends[1] > at[1] &&
           state->classes[0][ends[0] - 1] == state->classes[1][ends[1] - 1]) {
        ends[0]--;
        ends[1]--;
    }
    while (!state->out_of_memory && at[0] < ends[0] && at[1] < ends[1]) {
        if (next_are_equal(state)) {
            match(state, 1);
        } else {
            compare_window(state, ends);
        }
    }
    memcpy(at, ends, sizeof ends);
    if (ends[0] < old_end) {
        match(state, old_end - ends[0]);
    }
}

static void compare_up_to_last_unique(comparer *state)
{
    const uint32_t repeated = TL_NONE - 1;
    uint32_t *places[] = {tl_none_array(state->class_count), tl_none_array(state->class_count)};
    uint32_t *partners = malloc((state->counts[1] + 1) * sizeof *partners);
    size_t count = 0;
    state->out_of_memory = !places[0] || !places[1] || !partners;
    for (size_t side = 0; !state->out_of_memory && side < 2; side++) {
        for (uint32_t at = 0; at < state->counts[side]; at++) {
            uint32_t *place = &places[side][state->classes[side][at]];
            *place = *place == TL_NONE ? at : repeated;
        }
    }
    for (uint32_t y = 0; !state->out_of_memory && y < state->counts[1]; y++) {
        const uint32_t class = state->classes[1][y];
        if (places[0][class] < repeated && places[1][class] == y) {
            partners[count++] = places[0][class];
        }
    }
    state->out_of_memory = state->out_of_memory || !tl_keep_increasing(partners, count);
    for (size_t at = 0; !state->out_of_memory && at < count; at++) {
        if (partners[at] != TL_NONE) {
            compare_up_to(state, partners[at], places[1][state->classes[0][partners[at]]]);
            match(state, 1);
        }
    }
    free(places[0]);
    free(places[1]);
    free(partners);
}

/* Matching as early as possible scatters tokens over an insertion that happens to hold them. Where
 * they also stand at its end, they are matched there, and two changes become one. */
static void gather(const comparer *state)
{
    tl_word_changes *changes = state->changes;
    size_t first = changes->count;
    for (size_t at = changes->count; at-- > 0;) {
        tl_word_change change = changes->items[at];
        if (first < changes->count) {
            const tl_word_change *next = &changes->items[first];
            const size_t side = next->start[0] == next->end[0];
            const size_t gap = next->start[0] - change.end[0];
            const uint32_t *classes = state->classes[side];
            if (next->start[!side] == next->end[!side] &&
                memcmp(classes + change.end[side], classes + next->end[side] - gap,
                       gap * sizeof *classes) == 0) {
                change.end[side] = next->end[side] - gap;
                first++;
            }
        }
        changes->items[--first] = change;
    }
    changes->count -= first;
    if (first > 0) {
        memmove(changes->items, changes->items + first, changes->count * sizeof *changes->items);
    }
}

bool tl_tokens_compare(const tl_tokens texts[2], tl_word_changes *changes)
{
    comparer state = {
        .texts = texts,
        .counts = {(uint32_t)texts[0].starts.count - 1, (uint32_t)texts[1].starts.count - 1},
        .changes = changes};
    changes->count = 0;
    state.classes[0] = malloc((texts[0].starts.count + texts[1].starts.count) * sizeof(uint32_t));
    if (state.classes[0]) {
        state.classes[1] = state.classes[0] + state.counts[0];
        state.mask_numbers = classify(&state) ? calloc(state.class_count, sizeof(uint32_t)) : NULL;
    }
    state.out_of_memory = !state.mask_numbers;
    if (!state.out_of_memory && (state.counts[0] > WINDOW || state.counts[1] > WINDOW)) {
        compare_up_to_last_unique(&state);
    }
    if (!state.out_of_memory) {
        compare_up_to(&state, state.counts[0], state.counts[1]);
        match(&state, 0);
        gather(&state);
    }
    free(state.classes[0]);
    free(state.mask_numbers);
    free(state.bits.items);
    return !state.out_of_memory;
}
