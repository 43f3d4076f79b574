#include "core/tree/siblings.h"

static uint32_t list_children(tl_sibling_table *families, tl_index parent)
{
    const uint32_t start = (uint32_t)families->siblings.count;
    bool fed = TL_PUSH(families->siblings, (tl_sibling){parent, 0});
    TL_EACH_CHILD (child, families->tree, parent) {
        fed = fed && TL_PUSH(families->siblings, (tl_sibling){child, 0});
    }
    if (!fed || !tl_map_slot(&families->starts, parent, start)) {
        return TL_NONE;
    }
    families->siblings.items[start].number = (uint32_t)families->siblings.count - start - 1;
    return start;
}

tl_siblings tl_siblings_under(tl_sibling_table *families, tl_index parent)
{
    const uint32_t known = tl_map_get(&families->starts, parent);
    const uint32_t start = known == TL_NONE ? list_children(families, parent) : known;
    if (start == TL_NONE) {
        return (tl_siblings){0};
    }
    tl_sibling *head = &families->siblings.items[start];
    return (tl_siblings){head + 1, head->number, known == TL_NONE};
}

tl_sibling *tl_siblings_find(tl_siblings family, tl_index child)
{
    tl_sibling *found = family.children;
    for (uint32_t left = family.count; left > 1; left -= left / 2) {
        found += found[left / 2].node <= child ? left / 2 : 0;
    }
    return found;
}

void tl_sibling_table_free(tl_sibling_table *families)
{
    tl_map_free(&families->starts);
    free(families->siblings.items);
}
