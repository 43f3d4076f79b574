/* Section 5.1 as the paper has it, for `prune=off`: territories are built, and every pair of
 * elements of one type is tried. Across versions a type is abbreviated to its last name, or nothing
 * regrouped could match. The paper's text nodes are our leaves, which include attributes.
 *
 * admission.c finds the same matches without building a territory. */
#include "engines/semantic/explain.h"
#include "engines/semantic/identifiers.h"
#include "engines/semantic/result.h"

#include <string.h>

/* One version, while the elements of one type are matched. */
typedef struct side {
    const sem_version *version;
    uint32_t name;        /* the abbreviated type */
    tl_indices elements;  /* of the type, in document order */
    tl_indices evaluated; /* the leaves that the latest call of evaluate_identifier selected */
    bool *territory;      /* by value: what the latest call of node_territory found */
    tl_indices shown;     /* for the trace: the leaves of that territory */
} side;

typedef struct matcher {
    sem_result *result;
    tl_job *job;
    side sides[2];
    bool narrow; /* the option `territory` */
    uint64_t pairs;
    bool out_of_memory;
} matcher;

/* A subtree is a range of nodes, so a range holds the descendants of its first. */
typedef struct range {
    tl_index first;
    tl_index end;
} range;

static range subtree(const side *own, tl_index top)
{
    return (range){top, tl_tree_end(own->version->tree, top)};
}

static bool contains(range nodes, tl_index node)
{
    return nodes.first <= node && node < nodes.end;
}

static bool is_of_type(const side *own, tl_index node)
{
    const tl_tree *tree = own->version->tree;
    return sem_is_element(tree, node) && tree->nodes[node].name == own->name;
}

/* lca(T). What holds the first element and the last holds all between. */
static tl_index least_common_ancestor(const side *own)
{
    tl_index ancestor = own->elements.items[0];
    while (!contains(subtree(own, ancestor), own->elements.items[own->elements.count - 1])) {
        ancestor = own->version->tree->nodes[ancestor].parent;
    }
    return ancestor;
}

/* Definition [Type Territory]: all that lies under lca(T). */
static range type_territory(const side *own)
{
    return subtree(own, least_common_ancestor(own));
}

static void add_to_territory(matcher *state, side *own, tl_index node)
{
    if (own->version->value_of[node] != TL_NONE) {
        own->territory[own->version->value_of[node]] = true;
        if (state->job->tracing && own->shown.count < SEM_MOST_SHOWN) {
            state->out_of_memory |= !TL_PUSH(own->shown, node);
        }
    }
}

/* Not in the paper: `territory=narrow` also leaves out what lies around the other elements, such as
 * the rest of their records. It shows where the paper's false matches come from. */
static bool surrounds_only_others(const side *own, tl_index node, tl_index p)
{
    const range under = subtree(own, node);
    return !contains(under, p) &&
           sem_list_between(sem_list_of(&own->elements), under.first, under.end) > 0;
}

/* Definition [Node Territory]: the type territory, without what lies under the other elements of
 * the type. The paper does not nest them; where they nest, `p` keeps all that lies under it. */
static const bool *node_territory(matcher *state, side *own, tl_index p)
{
    memset(own->territory, false, state->result->value_count * sizeof(bool));
    own->shown.count = 0;
    const range whole = type_territory(own);
    for (tl_index node = whole.first; node < whole.end;) {
        if (is_of_type(own, node) || (state->narrow && surrounds_only_others(own, node, p))) {
            node = subtree(own, node).end;
        } else {
            add_to_territory(state, own, node++);
        }
    }
    for (tl_index node = p; node < subtree(own, p).end; node++) {
        add_to_territory(state, own, node);
    }
    return own->territory;
}

/* Eval(q, ID(q)), flattened: the leaves that its local identifier selects, and then those of each
 * ancestor whose identifier phase 2 appended. */
static sem_list evaluate_identifier(matcher *state, side *own, tl_index q)
{
    const sem_version *version = own->version;
    own->evaluated.count = 0;
    for (bool more = true; more; q = version->tree->nodes[q].parent) {
        for (tl_index leaf = sem_next_identifying_leaf(version, q, q); leaf != TL_NONE;
             leaf = sem_next_identifying_leaf(version, q, leaf + 1)) {
            state->out_of_memory |= !TL_PUSH(own->evaluated, leaf);
        }
        more = sem_type_of(version, q)->with_parent;
    }
    return sem_list_of(&own->evaluated);
}

/* Definition [Admits]: q admits p if Eval(q, ID(q)) is a subset of p's territory. */
static bool admits(matcher *state, enum sem_side of_q, tl_index q, tl_index p,
                   const bool *territory_of_p)
{
    side *own = &state->sides[of_q];
    const sem_list leaves = evaluate_identifier(state, own, q);
    tl_index lacking = TL_NONE;
    for (uint32_t at = 0; lacking == TL_NONE && at < leaves.count; at++) {
        const tl_index leaf = leaves.items[at];
        lacking = territory_of_p[own->version->value_of[leaf]] ? TL_NONE : leaf;
    }
    if (state->job->tracing) {
        sem_show_admission(
            state->job, state->result,
            &(sem_admission){of_q, q, p, lacking, sem_list_of(&state->sides[!of_q].shown)});
    }
    return lacking == TL_NONE;
}

/* Definition [Node match]: the old `p` and the new `q` admit each other. */
static bool node_match(matcher *state, tl_index p, tl_index q, const bool *territory_of_q)
{
    state->pairs++;
    return admits(state, SEM_OLD, p, q, territory_of_q) &&
           admits(state, SEM_NEW, q, p, node_territory(state, &state->sides[SEM_OLD], p));
}

/* Tries every pair, but for those that the shortcut of section 5.3 has decided. */
static void match_type(matcher *state)
{
    const tl_indices *ps = &state->sides[SEM_OLD].elements;
    const tl_indices *qs = &state->sides[SEM_NEW].elements;
    const sem_list elements[] = {sem_list_of(ps), sem_list_of(qs)};
    if (state->job->tracing) {
        const tl_index ancestors[] = {least_common_ancestor(&state->sides[SEM_OLD]),
                                      least_common_ancestor(&state->sides[SEM_NEW])};
        sem_show_type_territory(state->job, state->result, elements, ancestors,
                                state->narrow
                                    ? "Here the rest of the others' records is left out too."
                                    : "Every pair is tried.");
    }
    for (size_t j = 0; !state->out_of_memory && j < qs->count; j++) {
        const tl_index q = qs->items[j];
        const bool *territory_of_q = node_territory(state, &state->sides[SEM_NEW], q);
        for (size_t i = 0; !state->out_of_memory && i < ps->count; i++) {
            const tl_index p = ps->items[i];
            if (!sem_shortcut_decides(state->result, p, q) &&
                node_match(state, p, q, territory_of_q)) {
                state->out_of_memory |=
                    !sem_relation_add_pair(&state->result->relations[SEM_BY_ADMISSION], p, q);
            }
        }
    }
    if (state->job->tracing && !state->out_of_memory) {
        sem_show_matches(state->job, state->result, elements);
    }
}

/* False if there is none, or memory runs out. */
static bool list_elements(matcher *state, side *own, uint32_t name)
{
    own->name = name;
    own->elements.count = 0;
    for (tl_index node = 1; node < own->version->tree->count; node++) {
        if (is_of_type(own, node)) {
            state->out_of_memory |= !TL_PUSH(own->elements, node);
        }
    }
    return own->elements.count > 0 && !state->out_of_memory;
}

bool sem_match_by_definition(sem_result *result, sem_list names, bool narrow, tl_job *job)
{
    matcher state = {.result = result, .job = job, .narrow = narrow};
    for (enum sem_side which = SEM_OLD; which <= SEM_NEW; which++) {
        state.sides[which].version = &result->versions[which];
        state.sides[which].territory = tl_zero_array(result->value_count, sizeof(bool));
        state.out_of_memory |= !state.sides[which].territory;
    }
    for (uint32_t at = 0; !state.out_of_memory && at < names.count; at++) {
        if (list_elements(&state, &state.sides[SEM_OLD], names.items[at]) &&
            list_elements(&state, &state.sides[SEM_NEW], names.items[at])) {
            match_type(&state);
        }
    }
    tl_job_count(job, "pairs", state.pairs);
    for (enum sem_side which = SEM_OLD; which <= SEM_NEW; which++) {
        free(state.sides[which].elements.items);
        free(state.sides[which].evaluated.items);
        free(state.sides[which].territory);
        free(state.sides[which].shown.items);
    }
    return !state.out_of_memory;
}
