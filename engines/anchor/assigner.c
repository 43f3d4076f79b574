#include "engines/anchor/assigner.h"

#include "engines/common/distance/distance.h"

/* The items are NULL when memory runs out. */
static tl_lots make_lots(const tl_tree *tree, const tl_indices *nodes)
{
    const tl_lots lots = {calloc(nodes->count, sizeof(tl_lot)), (uint32_t)nodes->count};
    for (uint32_t at = 0; lots.items && at < lots.count; at++) {
        const tl_index node = nodes->items[at];
        lots.items[at] = (tl_lot){
            .node = node, .size = tree->nodes[node].size, .count = 1, .signature = TL_ELEMENT};
    }
    return lots;
}

bool anchor_assign(anchor_assigner *assigner, tl_job *job, tl_indices lists[2], uint64_t work)
{
    if (!assigner->distance) {
        assigner->distance =
            tl_distance_new(job, &(tl_distance_options){.order = TL_ORDERED, .prune = true});
    }
    tl_shares shares = {0};
    const tl_group group = {.lots = {make_lots(job->old_tree, &lists[TL_OLD]),
                                     make_lots(job->new_tree, &lists[TL_NEW])},
                            .shares = &shares};
    const bool fed = assigner->distance && group.lots[TL_OLD].items && group.lots[TL_NEW].items;
    if (fed) {
        tl_distance_set_budget(assigner->distance, work);
        tl_group_assign(assigner->distance, &group);
    }
    for (size_t at = 0; fed && at < shares.count; at++) {
        lists[TL_OLD].items[at] = group.lots[TL_OLD].items[shares.items[at].row].node;
        lists[TL_NEW].items[at] = group.lots[TL_NEW].items[shares.items[at].column].node;
    }
    lists[TL_OLD].count = lists[TL_NEW].count = shares.count;
    free(group.lots[TL_OLD].items);
    free(group.lots[TL_NEW].items);
    free(shares.items);
    return fed;
}

bool anchor_assigner_end(anchor_assigner *assigner)
{
    return !assigner->distance || tl_distance_end(assigner->distance, NULL) == TL_OK;
}
