/* A bound is the sum of three parts, each found in its own way.
 *
 * Paths: columns with the same paths have the same shape, and records come in few shapes, so this
 * part is counted once a shape. Rare values: an inverted file leads straight to the few columns
 * that share one. Common values: at first they are assumed to agree, which rules out most shapes
 * whole; for the others they are counted, a block of columns at a time, in loops that compilers
 * turn into vector instructions. */
#include "engines/common/distance/catalog.h"

#include "core/util/map.h"
#include "engines/common/distance/postings.h"

#include <string.h>

enum {
    BLOCK = 64,
    /* A value is common if this many columns have it, and one in so many; or more, where the table
     * of common values would take more than so many bytes for each posting. */
    COMMON_COUNT = 16,
    COMMON_SHARE = 256,
    BYTES_PER_POSTING = 32
};

/* Columns lie in slots, sorted by shape and then in order. A block is a run of slots of one shape.
 */
typedef struct block {
    uint32_t slot;
    uint32_t count;
    uint32_t first_column;
    int64_t penalty;         /* the lowest when it was last seen; penalties never fall */
    uint8_t excesses[BLOCK]; /* by slot: its penalty then was at least so much higher */
} block;

typedef struct shape {
    uint32_t columns;
    uint32_t first_block;
    uint32_t end_block;
    uint32_t gain; /* from paths, for the query in hand */
    int64_t penalty;
} shape;

typedef struct slot {
    uint32_t column;
    uint32_t shape;
    uint32_t rare; /* one more than the rare values shared with the query; 0 if it is not on the
                      shortlist */
} slot;

typedef struct common_value {
    const uint8_t *times; /* by slot */
    uint8_t wanted;
} common_value;

struct tl_catalog {
    uint32_t count;
    slot *slots;
    uint32_t *slot_of; /* by column */
    TL_ARRAY(shape) shapes;
    TL_ARRAY(block) blocks;
    tl_postings paths;  /* owned by shapes */
    tl_postings values; /* owned by slots */
    tl_map common_rows; /* from a common value's term to its row of `common_times` */
    uint8_t *common_times;
    uint32_t common_from; /* how many columns must have a value for it to be common */

    tl_indices shortlist;               /* the rest is about the query in hand */
    common_value common[UINT8_MAX + 1]; /* up to one whose `times` is NULL */
    uint32_t common_total;              /* fits a byte */
    uint64_t work;
};

static uint32_t smaller(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

/* A branch has no value, so its second feature belongs to the shape as well. */
static uint32_t path_weight(tl_features node)
{
    return node.value == TL_BRANCH_VALUE ? 2 : 1;
}

static uint64_t hash_shape(const tl_features *nodes, uint32_t size)
{
    uint64_t sum = 0;
    for (uint32_t at = 0; at < size; at++) {
        uint64_t mixed = tl_map_key(path_weight(nodes[at]), nodes[at].path - nodes->path);
        mixed = (mixed ^ mixed >> 31U) * UINT64_C(0x9e3779b97f4a7c15);
        mixed = (mixed ^ mixed >> 29U) * UINT64_C(0xd6e8feb86659fd93);
        sum += mixed ^ mixed >> 32U;
    }
    return sum;
}

static bool add_shape(tl_catalog *catalog, const tl_features *nodes, uint32_t size)
{
    bool allocated = true;
    for (uint32_t at = 0; allocated && at < size; at++) {
        allocated = tl_postings_tally(&catalog->paths, nodes[at].path - nodes->path,
                                      path_weight(nodes[at]));
    }
    return allocated && tl_postings_file(&catalog->paths, (uint32_t)catalog->shapes.count) &&
           TL_PUSH(catalog->shapes, (shape){0});
}

/* Leaves each column's shape in `slot_of`. */
static bool find_shapes(tl_catalog *catalog, tl_described *side, tl_sibling_sets columns)
{
    tl_map numbers = {0};
    bool allocated = true;
    for (uint32_t column = 0; allocated && column < columns.count; column++) {
        const tl_sibling_set *set = &columns.items[column];
        const tl_features *nodes = tl_describe(side, set->node);
        const uint32_t fresh = (uint32_t)catalog->shapes.count;
        const uint32_t *number =
            nodes ? tl_map_slot(&numbers, hash_shape(nodes, set->size), fresh) : NULL;
        allocated = number && (*number != fresh || add_shape(catalog, nodes, set->size));
        if (allocated) {
            catalog->slot_of[column] = *number;
            catalog->shapes.items[*number].columns++;
        }
    }
    tl_map_free(&numbers);
    return allocated && tl_postings_seal(&catalog->paths);
}

static bool fill_slots(tl_catalog *catalog)
{
    uint32_t first = 0;
    for (size_t at = 0; at < catalog->shapes.count; at++) {
        shape *form = &catalog->shapes.items[at];
        form->first_block = (uint32_t)catalog->blocks.count;
        for (uint32_t done = 0; done < form->columns; done += BLOCK) {
            if (!TL_PUSH(catalog->blocks, (block){.slot = first + done})) {
                return false;
            }
        }
        form->end_block = form->first_block;
        first += form->columns;
    }
    for (uint32_t column = 0; column < catalog->count; column++) {
        const uint32_t number = catalog->slot_of[column];
        shape *form = &catalog->shapes.items[number];
        form->end_block += form->end_block == form->first_block ||
                           catalog->blocks.items[form->end_block - 1].count == BLOCK;
        block *last = &catalog->blocks.items[form->end_block - 1];
        last->first_column = last->count == 0 ? column : last->first_column;
        catalog->slot_of[column] = last->slot + last->count++;
        catalog->slots[catalog->slot_of[column]] = (slot){column, number, 0};
    }
    return true;
}

/* In a wide group each value is a cache miss, so a subtree's are all asked for ahead of use. */
__attribute__((always_inline)) static inline void
announce_values(const tl_postings *values, const tl_features *nodes, uint32_t size)
{
    for (uint32_t at = 0; at < size; at++) {
        if (nodes[at].value != TL_BRANCH_VALUE) {
            tl_map_prefetch(&values->numbers, nodes[at].path - nodes->path + nodes[at].value);
        }
    }
}

static bool file_values(tl_catalog *catalog, tl_described *side, tl_sibling_sets columns)
{
    bool allocated = true;
    for (uint32_t owner = 0; allocated && owner < catalog->count; owner++) {
        const tl_sibling_set *set = &columns.items[catalog->slots[owner].column];
        const tl_features *nodes = &side->features[set->node];
        announce_values(&catalog->values, nodes, set->size);
        for (uint32_t at = 0; allocated && at < set->size; at++) {
            allocated = nodes[at].value == TL_BRANCH_VALUE ||
                        tl_postings_tally(&catalog->values,
                                          nodes[at].path - nodes->path + nodes[at].value, 1);
        }
        allocated = allocated && tl_postings_file(&catalog->values, owner);
    }
    return allocated && tl_postings_seal(&catalog->values);
}

static bool is_common(const tl_catalog *catalog, const tl_term *term)
{
    return term->count >= catalog->common_from;
}

static bool common_values_fit(const tl_catalog *catalog)
{
    uint64_t bytes = 0;
    uint64_t postings = 0;
    for (size_t at = 0; at < catalog->values.terms.count; at++) {
        const tl_term *term = &catalog->values.terms.items[at];
        bytes += is_common(catalog, term) ? catalog->count : 0;
        postings += term->count;
    }
    return bytes <= BYTES_PER_POSTING * postings;
}

static void choose_common_values(tl_catalog *catalog)
{
    const uint32_t share = catalog->count / COMMON_SHARE;
    catalog->common_from = share > COMMON_COUNT ? share : COMMON_COUNT;
    while (!common_values_fit(catalog)) {
        catalog->common_from *= 2;
    }
}

static bool tabulate_common_values(tl_catalog *catalog)
{
    const tl_postings *values = &catalog->values;
    tl_map *rows = &catalog->common_rows;
    choose_common_values(catalog);
    for (uint32_t term = 0; term < values->terms.count; term++) {
        if (is_common(catalog, &values->terms.items[term]) &&
            !tl_map_slot(rows, term, (uint32_t)rows->count)) {
            return false;
        }
    }
    /* Blocks are read whole, even past the last slot. */
    catalog->common_times = tl_zero_array(rows->count * catalog->count + BLOCK, 1);
    uint8_t *times = catalog->common_times;
    for (uint32_t number = 0; times && number < values->terms.count; number++) {
        const tl_term *term = &values->terms.items[number];
        if (is_common(catalog, term)) {
            for (uint32_t at = term->first; at < term->first + term->count; at++) {
                times[values->postings[at].owner] =
                    (uint8_t)smaller(values->postings[at].times, UINT8_MAX);
            }
            times += catalog->count;
        }
    }
    return times != NULL;
}

tl_catalog *tl_catalog_new(tl_described *side, tl_sibling_sets columns)
{
    tl_catalog *catalog = calloc(1, sizeof *catalog);
    if (!catalog) {
        return NULL;
    }
    catalog->count = columns.count;
    catalog->slots = tl_zero_array(columns.count, sizeof *catalog->slots);
    catalog->slot_of = tl_zero_array(columns.count, sizeof *catalog->slot_of);
    if (catalog->slots && catalog->slot_of && TL_RESERVE(catalog->shortlist, columns.count) &&
        find_shapes(catalog, side, columns) && fill_slots(catalog) &&
        file_values(catalog, side, columns) && tabulate_common_values(catalog)) {
        return catalog;
    }
    tl_catalog_free(catalog);
    return NULL;
}

void tl_catalog_free(tl_catalog *catalog)
{
    if (catalog) {
        free(catalog->slots);
        free(catalog->slot_of);
        free(catalog->shapes.items);
        free(catalog->blocks.items);
        tl_postings_free(&catalog->paths);
        tl_postings_free(&catalog->values);
        tl_map_free(&catalog->common_rows);
        free(catalog->common_times);
        free(catalog->shortlist.items);
        free(catalog);
    }
}

void tl_catalog_forget_penalties(tl_catalog *catalog)
{
    for (size_t at = 0; at < catalog->shapes.count; at++) {
        catalog->shapes.items[at].penalty = 0;
    }
    for (size_t at = 0; at < catalog->blocks.count; at++) {
        block *run = &catalog->blocks.items[at];
        run->penalty = 0;
        memset(run->excesses, 0, sizeof run->excesses);
    }
}

static void count_paths(tl_catalog *catalog)
{
    const tl_postings *paths = &catalog->paths;
    for (size_t at = 0; at < catalog->shapes.count; at++) {
        catalog->shapes.items[at].gain = 0;
    }
    for (size_t next = 0; next < paths->tallied.count; next++) {
        const tl_term term = paths->terms.items[paths->tallied.items[next]];
        for (uint32_t at = term.first; at < term.first + term.count; at++) {
            const tl_posting posting = paths->postings[at];
            catalog->shapes.items[posting.owner].gain += smaller(term.tally, posting.times);
        }
    }
}

static void add_to_shortlist(tl_catalog *catalog, uint32_t owner, uint32_t shared)
{
    slot *place = &catalog->slots[owner];
    if (place->rare == 0) {
        catalog->shortlist.items[catalog->shortlist.count++] = owner;
        place->rare = 1;
    }
    place->rare += shared;
}

/* Counts the rare values, and sets the common ones aside. */
static void sort_out_values(tl_catalog *catalog)
{
    const tl_postings *values = &catalog->values;
    common_value *common = catalog->common;
    catalog->common_total = 0;
    for (size_t next = 0; next < values->tallied.count; next++) {
        const uint32_t number = values->tallied.items[next];
        const tl_term term = values->terms.items[number];
        if (is_common(catalog, &term) && catalog->common_total + term.tally <= UINT8_MAX) {
            const size_t row = tl_map_get(&catalog->common_rows, number);
            *common++ =
                (common_value){catalog->common_times + row * catalog->count, (uint8_t)term.tally};
            catalog->common_total += term.tally;
            continue;
        }
        for (uint32_t at = term.first; at < term.first + term.count; at++) {
            const tl_posting posting = values->postings[at];
            add_to_shortlist(catalog, posting.owner, smaller(term.tally, posting.times));
        }
    }
    common->times = NULL;
}

static void offer_shortlisted(const tl_catalog *catalog, uint32_t owner, tl_query *query)
{
    const slot *place = &catalog->slots[owner];
    const shape *form = &catalog->shapes.items[place->shape];
    uint32_t gain = form->gain + place->rare - 1;
    if (!tl_query_wants(query, gain + catalog->common_total, form->penalty)) {
        return;
    }
    for (const common_value *value = catalog->common; value->times; value++) {
        gain += smaller(value->times[owner], value->wanted);
    }
    tl_query_offer(query, place->column, gain);
}

/* Fills `shared` for the BLOCK slots from `first` on. The outer loop ends at a sentinel: given a
 * count, GCC fuses its rounds in pairs, and then fails to vectorize them. */
static void count_common(const tl_catalog *catalog, uint32_t first, uint8_t *restrict shared)
{
    for (const common_value *value = catalog->common; value->times; value++) {
        const uint8_t *times = value->times + first;
        const uint8_t wanted = value->wanted;
        for (size_t at = 0; at < BLOCK; at++) {
            shared[at] = (uint8_t)(shared[at] + (times[at] < wanted ? times[at] : wanted));
        }
    }
}

/* The most that common values, less excesses, add to the merit of any slot in the block. */
static int16_t best_bonus(const block *run, const uint8_t *shared)
{
    int16_t best = INT16_MIN;
    for (size_t at = 0; at < BLOCK; at++) {
        const int16_t bonus = (int16_t)(2 * shared[at] - run->excesses[at]);
        best = (int16_t)(bonus > best ? bonus : best);
    }
    return best;
}

static void note_penalties(block *run, const slot *slots, const int64_t *penalties)
{
    const uint32_t count = run->count;
    int64_t lowest = INT64_MAX;
    for (uint32_t at = 0; at < count; at++) {
        lowest = penalties[slots[at].column] < lowest ? penalties[slots[at].column] : lowest;
    }
    run->penalty = lowest;
    for (uint32_t at = 0; at < count; at++) {
        const int64_t excess = penalties[slots[at].column] - lowest;
        run->excesses[at] = (uint8_t)(excess < UINT8_MAX ? excess : UINT8_MAX);
    }
    memset(run->excesses + count, UINT8_MAX, BLOCK - count);
}

static void offer_block(tl_catalog *catalog, block *run, uint32_t gain, tl_query *query)
{
    if (!tl_query_wants(query, gain + catalog->common_total, run->penalty)) {
        return;
    }
    uint8_t shared[BLOCK] = {0};
    count_common(catalog, run->slot, shared);
    if (!tl_query_wants(query, gain, run->penalty - best_bonus(run, shared))) {
        return;
    }
    catalog->work += run->count;
    const slot *slots = &catalog->slots[run->slot];
    bool outdated = false;
    for (uint32_t at = 0; at < run->count; at++) {
        const int64_t noted = run->penalty + run->excesses[at];
        if (tl_query_wants(query, gain + shared[at], noted)) {
            outdated = outdated || query->penalties[slots[at].column] > noted;
            if (slots[at].rare == 0) {
                tl_query_offer(query, slots[at].column, gain + shared[at]);
            }
        }
    }
    if (outdated) {
        note_penalties(run, slots, query->penalties);
    }
}

static void offer_shape(tl_catalog *catalog, shape *form, tl_query *query)
{
    if (!tl_query_wants(query, form->gain + catalog->common_total, form->penalty)) {
        return;
    }
    int64_t lowest = INT64_MAX;
    for (uint32_t at = form->first_block; at < form->end_block; at++) {
        block *run = &catalog->blocks.items[at];
        if (run->first_column >= query->end) {
            return;
        }
        catalog->work++;
        offer_block(catalog, run, form->gain, query);
        lowest = run->penalty < lowest ? run->penalty : lowest;
    }
    form->penalty = lowest;
}

uint64_t tl_catalog_propose(tl_catalog *catalog, const tl_features *features, uint32_t size,
                            tl_query *query)
{
    announce_values(&catalog->values, features, size);
    for (uint32_t at = 0; at < size; at++) {
        const uint32_t path = features[at].path - features->path;
        tl_postings_look_up(&catalog->paths, path, path_weight(features[at]));
        if (features[at].value != TL_BRANCH_VALUE) {
            tl_postings_look_up(&catalog->values, path + features[at].value, 1);
        }
    }
    count_paths(catalog);
    add_to_shortlist(catalog, catalog->slot_of[query->favourite], 0);
    sort_out_values(catalog);
    tl_indices *shortlist = &catalog->shortlist;
    catalog->work = size + shortlist->count + catalog->shapes.count;
    for (size_t at = 0; at < shortlist->count; at++) {
        offer_shortlisted(catalog, shortlist->items[at], query);
    }
    for (size_t at = 0; at < catalog->shapes.count; at++) {
        offer_shape(catalog, &catalog->shapes.items[at], query);
    }
    while (shortlist->count > 0) {
        catalog->slots[shortlist->items[--shortlist->count]].rare = 0;
    }
    tl_postings_clear(&catalog->paths);
    tl_postings_clear(&catalog->values);
    return catalog->work;
}
