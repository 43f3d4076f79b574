#include "engines/semantic/relation.h"

#include "core/util/array.h"

bool sem_relation_start(sem_relation *relation, const tl_tree *old_tree, const tl_tree *new_tree)
{
    *relation = (sem_relation){
        .node_count = {old_tree->count, new_tree->count},
        .group_of = {tl_none_array(old_tree->count), tl_none_array(new_tree->count)}};
    return relation->group_of[SEM_OLD] && relation->group_of[SEM_NEW];
}

void sem_relation_free(sem_relation *relation)
{
    for (enum sem_side side = SEM_OLD; side <= SEM_NEW; side++) {
        free(relation->group_of[side]);
        free(relation->partner_count[side].items);
        sem_buckets_free(&relation->members[side]);
    }
    free(relation->partners.items);
    free(relation->first_partner.items);
}

static bool add_group(sem_relation *relation, enum sem_side side)
{
    return TL_PUSH(relation->partner_count[side], 0) &&
           (side == SEM_OLD || TL_PUSH(relation->first_partner, 0));
}

uint32_t sem_relation_group(sem_relation *relation, enum sem_side side, tl_index node,
                            tl_map *groups, uint64_t key)
{
    const uint32_t next = sem_relation_group_count(relation, side);
    const uint32_t *group = tl_map_slot(groups, key, next);
    if (!group || (*group == next && !add_group(relation, side))) {
        return TL_NONE;
    }
    relation->group_of[side][node] = *group;
    return *group;
}

bool sem_relation_join(sem_relation *relation, uint32_t old_group, tl_index new_node)
{
    if (relation->partners.count == TL_NONE || !TL_PUSH(relation->partners, old_group)) {
        return false;
    }
    relation->partner_count[SEM_OLD].items[old_group]++;
    const uint32_t new_group = relation->group_of[SEM_NEW][new_node];
    if (relation->partner_count[SEM_NEW].items[new_group]++ == 0) {
        relation->first_partner.items[new_group] = (uint32_t)relation->partners.count - 1;
    }
    return true;
}

static bool group_alone(sem_relation *relation, enum sem_side side, tl_index node)
{
    if (relation->group_of[side][node] != TL_NONE) {
        return true;
    }
    relation->group_of[side][node] = sem_relation_group_count(relation, side);
    return add_group(relation, side);
}

bool sem_relation_add_pair(sem_relation *relation, tl_index old_node, tl_index new_node)
{
    return group_alone(relation, SEM_OLD, old_node) && group_alone(relation, SEM_NEW, new_node) &&
           sem_relation_join(relation, relation->group_of[SEM_OLD][old_node], new_node);
}

bool sem_relation_finish(sem_relation *relation)
{
    for (uint32_t group = 0; group < sem_relation_group_count(relation, SEM_NEW); group++) {
        const uint32_t count = relation->partner_count[SEM_NEW].items[group];
        if (count > 1) {
            tl_sort(relation->partners.items + relation->first_partner.items[group], count,
                    sizeof(uint32_t), tl_compare_indices);
        }
    }
    bool allocated = true;
    for (enum sem_side side = SEM_OLD; allocated && side <= SEM_NEW; side++) {
        allocated =
            sem_buckets_fill(&relation->members[side], relation->group_of[side],
                             relation->node_count[side], sem_relation_group_count(relation, side));
    }
    return allocated;
}

bool sem_relation_holds(const sem_relation *relation, tl_index old_node, tl_index new_node)
{
    const uint32_t old_group = relation->group_of[SEM_OLD][old_node];
    const sem_list partners =
        sem_relation_partners(relation, relation->group_of[SEM_NEW][new_node]);
    return old_group != TL_NONE && sem_list_between(partners, old_group, old_group + 1) > 0;
}
