#include "engines/semantic/territory.h"

#include "core/run/run.h"
#include "engines/semantic/identifiers.h"

#include <string.h>

/* So many nodes or values are quicker gone through than looked up. */
enum { SMALL = 64 };
/* How many elements ahead, and for how many nodes of each, tallies are fetched. */
enum { AHEAD = 12, FIRST_NODES = 8 };

static bool sort_by_name(sem_territories *own)
{
    const tl_tree *tree = own->version->tree;
    uint32_t *name_of = tl_none_array(tree->count);
    for (tl_index node = 0; name_of && node < tree->count; node++) {
        name_of[node] = sem_is_element(tree, node) ? tree->nodes[node].name : TL_NONE;
    }
    const bool allocated =
        name_of && sem_buckets_fill(&own->by_name, name_of, tree->count, tree->name_count);
    free(name_of);
    return allocated;
}

/* `task` takes a sem_territories, and visits about so many nodes. */
static bool run_on_both(sem_territories both[2], tl_job *job, void (*task)(void *), size_t nodes)
{
    tl_job_run_both(job, task, &both[SEM_OLD], &both[SEM_NEW], nodes);
    return !both[SEM_OLD].out_of_memory && !both[SEM_NEW].out_of_memory;
}

static void index_version(void *data)
{
    sem_territories *own = data;
    const uint32_t value_count = own->value_count;
    const sem_version *version = own->version;
    const uint32_t count = version->tree->count;
    const bool sorted = sort_by_name(own) &&
                        sem_buckets_fill(&own->by_value, version->value_of, count, value_count);
    own->tallies = tl_zero_array(value_count, sizeof(sem_tally));
    own->holder = tl_none_array(count);
    own->demand_of = tl_none_array(count);
    own->out_of_memory = !sorted || !own->tallies || !own->holder || !own->demand_of;
    for (uint32_t value = 0; !own->out_of_memory && value < value_count; value++) {
        own->tallies[value].total = sem_bucket(&own->by_value, value).count;
    }
}

bool sem_territories_start(sem_territories both[2], const sem_version versions[2],
                           uint32_t value_count, tl_job *job)
{
    for (enum sem_side side = SEM_OLD; side <= SEM_NEW; side++) {
        both[side] = (sem_territories){
            .version = &versions[side], .other = &both[!side], .value_count = value_count};
    }
    return run_on_both(both, job, index_version, job->new_tree->count);
}

void sem_territories_free(sem_territories *own)
{
    sem_buckets_free(&own->by_name);
    sem_buckets_free(&own->by_value);
    free(own->tallies);
    free(own->holder);
    free(own->holdings.items);
    free(own->demands.items);
    free(own->demand_of);
    free(own->evaluated.items);
    free(own->demanded_leaves.items);
    free(own->running_hash.items);
    for (size_t at = 0; at < own->readings.count; at++) {
        free(own->readings.items[at].strays.items);
    }
    free(own->readings.items);
    tl_map_free(&own->reading_at);
}

static sem_tally *tally_of(sem_territories *own, uint32_t value)
{
    sem_tally *tally = &own->tallies[value];
    if (tally->name != own->name) {
        *tally = (sem_tally){.total = tally->total, .name = own->name};
    }
    return tally;
}

/* Values follow no order, so in a large document each tally is a cache miss unless it is asked for
 * early. `counted` is the version whose tallies will be read. GCC drops a call that only
 * prefetches, unless it is inlined first. */
__attribute__((always_inline)) static inline void
fetch_tallies_ahead(const sem_territories *own, uint32_t place, const sem_territories *counted)
{
    if (place + AHEAD >= own->elements.count) {
        return;
    }
    if (place + 2 * AHEAD < own->elements.count) {
        const tl_index later = own->elements.items[place + 2 * AHEAD];
        __builtin_prefetch(&own->version->tree->nodes[later]);
        __builtin_prefetch(&own->version->value_of[later]);
        __builtin_prefetch(&own->version->type_of[later]);
        __builtin_prefetch(&own->holder[later]);
    }
    const tl_index element = own->elements.items[place + AHEAD];
    const tl_index end = tl_tree_end(own->version->tree, element);
    for (tl_index node = element + 1; node < end && node <= element + FIRST_NODES; node++) {
        const uint32_t value = own->version->value_of[node];
        if (value != TL_NONE) {
            __builtin_prefetch(&counted->tallies[value]);
        }
    }
}

static tl_index least_common_ancestor(const tl_tree *tree, sem_list nodes)
{
    tl_index ancestor = nodes.items[0];
    while (tl_tree_end(tree, ancestor) <= nodes.items[nodes.count - 1]) {
        ancestor = tree->nodes[ancestor].parent;
    }
    return ancestor;
}

/* Goes through an outermost element, and returns the first place after those inside it. */
static uint32_t survey_subtree(sem_territories *own, uint32_t place)
{
    const sem_version *version = own->version;
    const tl_index *elements = own->elements.items;
    const tl_index top = elements[place];
    const tl_index end = tl_tree_end(version->tree, top);
    uint32_t holder = place++;
    tl_index holder_end = end;
    uint32_t values = 0;
    for (tl_index node = top + 1; node < end; node++) {
        while (node >= holder_end) {
            holder = own->holder[elements[holder]];
            holder_end = tl_tree_end(version->tree, elements[holder]);
        }
        own->holder[node] = holder;
        if (version->value_of[node] != TL_NONE) {
            tally_of(own, version->value_of[node])->inside++;
            values++;
        } else if (place < own->elements.count && node == elements[place]) {
            holder = place++;
            holder_end = tl_tree_end(version->tree, node);
        }
    }
    own->covered += end - top;
    own->most_values = values > own->most_values ? values : own->most_values;
    return place;
}

static void forget_holders(sem_territories *own)
{
    tl_index node = 0;
    for (uint32_t place = 0; place < own->elements.count; place++) {
        const tl_index element = own->elements.items[place];
        const tl_index end = tl_tree_end(own->version->tree, element);
        for (node = node > element ? node : element; node < end; node++) {
            own->holder[node] = TL_NONE;
        }
    }
}

static void turn_to_name(void *data)
{
    sem_territories *own = data;
    forget_holders(own);
    own->most_values = 0;
    own->covered = 0;
    own->elements = sem_bucket(&own->by_name, own->name);
    own->common_ancestor = least_common_ancestor(own->version->tree, own->elements);
    for (uint32_t place = 0; place < own->elements.count;) {
        fetch_tallies_ahead(own, place, own);
        place = survey_subtree(own, place);
    }
}

static uint32_t occurrences_under(const sem_territories *own, uint32_t value, tl_index top)
{
    return sem_list_between(sem_bucket(&own->by_value, value), top,
                            tl_tree_end(own->version->tree, top));
}

bool sem_on_common_ground(const sem_territories *own, uint32_t value)
{
    const sem_tally *tally = &own->tallies[value];
    const uint32_t inside = tally->name == own->name ? tally->inside : 0;
    const bool under_root = own->version->tree->nodes[own->common_ancestor].parent == 0;
    return tally->total > inside &&
           (under_root || occurrences_under(own, value, own->common_ancestor) > inside);
}

/* Whether an element of the other version demands the value. */
static bool is_demanded(const sem_territories *own, uint32_t value)
{
    return own->tallies[value].name == own->name && own->tallies[value].demander != 0;
}

static bool is_too_much(const sem_territories *own, const sem_demand *part)
{
    return part->distinct > own->other->most_values;
}

bool sem_demands_too_much(const sem_territories *own, tl_index element)
{
    return is_too_much(own, sem_demand_of(own, element));
}

static bool demand_leaf(sem_territories *own, tl_index element, tl_index leaf, sem_demand *part)
{
    const uint32_t value = own->version->value_of[leaf];
    sem_tally *tally = tally_of(own->other, value);
    part->distinct += tally->demander != element;
    tally->demander = element;
    part->count++;
    const uint64_t hash = own->running_hash.items[own->demanded_leaves.count];
    return own->demanded_leaves.count < TL_NONE && TL_PUSH(own->demanded_leaves, leaf) &&
           TL_PUSH(own->running_hash, hash + sem_hash(value, 0));
}

/* Goes on from where `reading` ends, if there is one, and adds to it. Stops as soon as no element
 * could hold them all. */
static bool gather_demanded_leaves(sem_territories *own, tl_index element, sem_reading *reading,
                                   sem_demand *part)
{
    const sem_version *version = own->version;
    const sem_territories *other = own->other;
    tl_index leaf = sem_next_identifying_leaf(version, element, reading ? reading->end : element);
    for (; leaf != TL_NONE && !is_too_much(own, part);
         leaf = sem_next_identifying_leaf(version, element, leaf + 1)) {
        const uint32_t value = version->value_of[leaf];
        if (sem_on_common_ground(other, value)) {
            continue;
        }
        const bool stray = reading && occurrences_under(other, value, other->common_ancestor) == 0;
        if (!demand_leaf(own, element, leaf, part) || (stray && !TL_PUSH(reading->strays, leaf))) {
            return false;
        }
    }
    if (reading) {
        reading->end = leaf; /* TL_NONE, after the last, lies past every node */
    }
    return true;
}

/* Demands the identifying leaves before `end` that have the value of `held`, a node of the other
 * version, if that is its first under the common ancestor and none is on the common ground. */
static bool demand_equals_of(sem_territories *own, tl_index element, tl_index end, tl_index held,
                             sem_demand *part)
{
    const sem_territories *other = own->other;
    const uint32_t value = other->version->value_of[held];
    if (value == TL_NONE || sem_on_common_ground(other, value) ||
        sem_list_between(sem_bucket(&other->by_value, value), other->common_ancestor, held) > 0) {
        return true;
    }
    const sem_list leaves = sem_bucket(&own->by_value, value);
    bool allocated = true;
    for (uint32_t at = sem_list_rank(leaves, element);
         allocated && at < leaves.count && leaves.items[at] < end; at++) {
        allocated = !sem_is_identifying_leaf(own->version, element, leaves.items[at]) ||
                    demand_leaf(own, element, leaves.items[at], part);
    }
    return allocated;
}

/* A value is off the common ground if it is a stray, or lies only in the other version's elements.
 * So what has been read need not be read again: those elements are gone through instead. */
static bool recall_demanded_leaves(sem_territories *own, tl_index element,
                                   const sem_reading *reading, sem_demand *part)
{
    const sem_territories *other = own->other;
    bool allocated = true;
    for (size_t at = 0; allocated && at < reading->strays.count && !is_too_much(own, part); at++) {
        allocated = demand_leaf(own, element, reading->strays.items[at], part);
    }
    const tl_index element_end = tl_tree_end(own->version->tree, element);
    const tl_index end = reading->end < element_end ? reading->end : element_end;
    for (tl_index node = 0, place = 0; place < other->elements.count; place++) {
        const tl_index top = other->elements.items[place];
        for (node = node > top ? node : top;
             allocated && node < tl_tree_end(other->version->tree, top); node++) {
            allocated = demand_equals_of(own, element, end, node, part);
        }
    }
    return allocated;
}

/* Thousands of names may draw their identifiers from one large parent, which is read only once. */
static bool consult_large_element(sem_territories *own, tl_index element, sem_demand *part)
{
    const uint32_t next = (uint32_t)own->readings.count;
    const uint32_t *at =
        tl_map_slot(&own->reading_at, tl_map_key(element, own->other->common_ancestor), next);
    if (!at || (*at == next && !TL_PUSH(own->readings, (sem_reading){.end = element}))) {
        return false;
    }
    sem_reading *reading = &own->readings.items[*at];
    return recall_demanded_leaves(own, element, reading, part) &&
           gather_demanded_leaves(own, element, reading, part);
}

/* In recursive documents an identifier often selects all that lies under its element. The leaves of
 * such an element inside another are a slice of the outer one's, and are not gathered again. */
static bool find_demanded_leaves(sem_territories *own, tl_index element, sem_demand *part)
{
    const tl_tree *tree = own->version->tree;
    part->first = (uint32_t)own->demanded_leaves.count;
    if (tree->nodes[element].size / SMALL > own->other->covered &&
        tree->nodes[element].name != own->name) {
        return consult_large_element(own, element, part);
    }
    if (sem_type_of(own->version, element)->source != own->version->type_of[element]) {
        return gather_demanded_leaves(own, element, NULL, part);
    }
    if (own->enclosing > element || tl_tree_end(tree, own->enclosing) <= element) {
        const bool allocated = gather_demanded_leaves(own, element, NULL, part);
        own->enclosing = is_too_much(own, part) ? TL_NONE : element;
        own->enclosing_part = *part;
        return allocated;
    }
    if (own->enclosing_part.count > 0) {
        const sem_list outer = {own->demanded_leaves.items + own->enclosing_part.first,
                                own->enclosing_part.count};
        part->first = own->enclosing_part.first + sem_list_rank(outer, element);
        part->count = sem_list_between(outer, element, tl_tree_end(tree, element));
    }
    return true;
}

static uint32_t demanded_value(const sem_territories *own, const sem_demand *part, uint32_t at)
{
    return own->version->value_of[own->demanded_leaves.items[part->first + at]];
}

static uint32_t find_rarest(const sem_territories *own, const sem_demand *part)
{
    const sem_tally *tallies = own->other->tallies;
    uint32_t rarest = own->demands.items[part->context].rarest;
    uint32_t fewest = rarest == TL_NONE ? UINT32_MAX : tallies[rarest].total;
    for (uint32_t at = 0; at < part->count && fewest > 1; at++) {
        const uint32_t value = demanded_value(own, part, at);
        if (tallies[value].total < fewest) {
            rarest = value;
            fewest = tallies[value].total;
        }
    }
    return rarest;
}

/* The parent's demand must be known, if the identifier includes it. */
static bool add_demand(sem_territories *own, tl_index element)
{
    sem_demand part = {0};
    if (sem_type_of(own->version, element)->with_parent) {
        part.context = own->demand_of[own->version->tree->nodes[element].parent];
    }
    const bool hopeless = is_too_much(own, &own->demands.items[part.context]);
    if (!TL_PUSH(own->evaluated, element) ||
        (!hopeless && !find_demanded_leaves(own, element, &part))) {
        return false;
    }
    if (part.count == 0) {
        own->demand_of[element] = part.context;
        return true;
    }
    const uint64_t *hashes = own->running_hash.items + part.first;
    const sem_demand *context = &own->demands.items[part.context];
    part.hash = hashes[part.count] - hashes[0] + context->hash;
    part.distinct = part.distinct > context->distinct ? part.distinct : context->distinct;
    part.rarest = find_rarest(own, &part);
    own->demand_of[element] = (uint32_t)own->demands.count;
    return TL_PUSH(own->demands, part);
}

/* Contexts come first, and each only once, however many elements share it. */
static bool evaluate_demand(sem_territories *own, tl_index element)
{
    tl_index waiting[TL_MAX_DEPTH + 1];
    size_t count = 0;
    for (tl_index node = element; own->demand_of[node] == TL_NONE;
         node = own->version->tree->nodes[node].parent) {
        waiting[count++] = node;
        if (!sem_type_of(own->version, node)->with_parent) {
            break;
        }
    }
    bool allocated = true;
    while (allocated && count > 0) {
        allocated = add_demand(own, waiting[--count]);
    }
    return allocated;
}

/* Of the other version, it writes only the tallies, which that one's own call does not touch. */
static void evaluate_demands(void *data)
{
    sem_territories *own = data;
    for (size_t at = 0; at < own->evaluated.count; at++) {
        own->demand_of[own->evaluated.items[at]] = TL_NONE;
    }
    own->evaluated.count = 0;
    own->demands.count = 0;
    own->demanded_leaves.count = 0;
    own->running_hash.count = 0;
    own->enclosing = TL_NONE;
    bool allocated =
        TL_PUSH(own->demands, (sem_demand){.rarest = TL_NONE}) && TL_PUSH(own->running_hash, 0);
    for (uint32_t place = 0; allocated && place < own->elements.count; place++) {
        fetch_tallies_ahead(own, place, own->other);
        allocated = evaluate_demand(own, own->elements.items[place]);
    }
    own->out_of_memory = !allocated;
}

static void hash_holdings(void *data)
{
    sem_territories *own = data;
    const sem_version *version = own->version;
    const sem_list elements = own->elements;
    if (!TL_RESERVE(own->holdings, elements.count)) {
        own->out_of_memory = true;
        return;
    }
    uint64_t *holdings = own->holdings.items;
    memset(holdings, 0, elements.count * sizeof *holdings);
    if (elements.count == 1 || own->other->demanded_leaves.count == 0) {
        return;
    }
    for (tl_index node = 0, place = 0; place < elements.count; place++) {
        const tl_index end = tl_tree_end(version->tree, elements.items[place]);
        /* An element inside an earlier one has been gone through already. */
        for (node = node > elements.items[place] ? node : elements.items[place]; node < end;
             node++) {
            const uint32_t value = version->value_of[node];
            if (value != TL_NONE && is_demanded(own, value)) {
                holdings[own->holder[node]] += sem_hash(value, 0);
            }
        }
    }
    for (uint32_t place = elements.count; place-- > 0;) {
        const uint32_t outer = own->holder[elements.items[place]];
        if (outer != TL_NONE) {
            holdings[outer] += holdings[place];
        }
    }
}

bool sem_territories_survey(sem_territories both[2], uint32_t name, tl_job *job)
{
    const sem_list elements = sem_bucket(&both[SEM_NEW].by_name, name);
    const size_t nodes = (size_t)elements.count * job->new_tree->nodes[elements.items[0]].size;
    both[SEM_OLD].name = both[SEM_NEW].name = name;
    return run_on_both(both, job, turn_to_name, nodes) &&
           run_on_both(both, job, evaluate_demands, nodes) &&
           run_on_both(both, job, hash_holdings, nodes);
}

static bool holds(const sem_territories *own, tl_index element, uint32_t value)
{
    const tl_index end = tl_tree_end(own->version->tree, element);
    if (end - element > SMALL) {
        return occurrences_under(own, value, element) > 0;
    }
    tl_index node = element;
    while (node < end && own->version->value_of[node] != value) {
        node++;
    }
    return node < end;
}

tl_index sem_lacking_leaf(const sem_territories *own, tl_index q, tl_index p)
{
    const sem_territories *other = own->other;
    /* An equal subtree holds all that a local identifier selects, however much that is. */
    if (sem_demand_of(own, q)->count > SMALL && !sem_type_of(own->version, q)->with_parent &&
        tl_hash_equal(own->version->tree->hashes[TL_UNORDERED][q],
                      other->version->tree->hashes[TL_UNORDERED][p])) {
        return TL_NONE;
    }
    for (const sem_demand *part = sem_demand_of(own, q); part->count > 0;
         part = &own->demands.items[part->context]) {
        for (uint32_t at = 0; at < part->count; at++) {
            if (!holds(other, p, demanded_value(own, part, at))) {
                return own->demanded_leaves.items[part->first + at];
            }
        }
    }
    return TL_NONE;
}

bool sem_list_territory(const sem_territories *own, tl_index element, size_t most,
                        tl_indices *leaves)
{
    const tl_tree *tree = own->version->tree;
    bool allocated = true;
    for (tl_index node = own->common_ancestor;
         allocated && leaves->count < most && node < tl_tree_end(tree, own->common_ancestor);
         node++) {
        const bool held = element < node && node < tl_tree_end(tree, element);
        if (own->version->value_of[node] != TL_NONE && (held || own->holder[node] == TL_NONE)) {
            allocated = TL_PUSH(*leaves, node);
        }
    }
    return allocated;
}
