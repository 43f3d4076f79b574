#include "engines/semantic/result.h"

void sem_result_free(void *data)
{
    sem_result *result = data;
    sem_version_free(&result->versions[SEM_OLD]);
    sem_version_free(&result->versions[SEM_NEW]);
    for (enum sem_way way = 0; way < SEM_WAYS; way++) {
        sem_relation_free(&result->relations[way]);
    }
    free(result->whole_top);
    free(result);
}

/* Calls `visit` for each old element that `y` matches, until it says false. */
static bool each_associate(const sem_result *result, tl_index y, sem_visitor *visit, void *context)
{
    for (enum sem_way way = 0; way < SEM_WAYS; way++) {
        const sem_relation *relation = &result->relations[way];
        const sem_list groups = sem_relation_partners(relation, relation->group_of[SEM_NEW][y]);
        for (uint32_t group = 0; group < groups.count; group++) {
            const sem_list members = sem_bucket(&relation->members[SEM_OLD], groups.items[group]);
            for (uint32_t at = 0; at < members.count; at++) {
                if (!visit(context, members.items[at], y)) {
                    return false;
                }
            }
        }
    }
    return true;
}

typedef struct listing {
    tl_index *next;
    const tl_index *end;
} listing;

static bool list_associate(void *context, tl_index x, tl_index y)
{
    (void)y;
    listing *list = context;
    *list->next++ = x;
    return list->next < list->end;
}

size_t sem_list_associates(const sem_result *result, tl_index y, tl_index *associates, size_t room)
{
    listing list = {.end = associates + room};
    list.next = associates;
    each_associate(result, y, list_associate, &list);
    return (size_t)(list.next - associates);
}

void sem_each_association(const void *data, sem_visitor *visit, void *context)
{
    const sem_result *result = data;
    const tl_tree *tree = result->versions[SEM_NEW].tree;
    bool more = true;
    for (tl_index y = 1; more && y < tree->count; y++) {
        more = each_associate(result, y, visit, context);
        /* A subtree that is matched whole takes all its elements along. */
        const tl_index x = result->matching->old_of[y];
        if (more && sem_is_element(tree, y) && sem_whole_top(result, SEM_NEW, y) != TL_NONE &&
            !sem_associated(result, x, y)) {
            more = visit(context, x, y);
        }
    }
}
