#include "core/formats/json/arrange.h"

#include "core/filter/hidden.h"
#include "core/filter/pairs.h"

typedef struct loose_text {
    tl_index node;
    size_t gap; /* how many other siblings precede it */
} loose_text;

typedef struct siblings {
    TL_ARRAY(loose_text) texts;
    tl_indices others;
} siblings;

static void separate_texts(tl_draft *draft, tl_index parent, siblings *found)
{
    const tl_draft_node *nodes = draft->nodes.items;
    found->texts.count = found->others.count = 0;
    for (tl_index child = nodes[parent].first; child != TL_NONE; child = nodes[child].next) {
        const bool allocated =
            nodes[child].kind == TL_TEXT
                ? TL_PUSH(found->texts, (loose_text){child, found->others.count})
                : nodes[child].kind == TL_ATTRIBUTE || TL_PUSH(found->others, child);
        draft->out_of_memory = draft->out_of_memory || !allocated;
    }
    const size_t count = found->texts.count;
    if (count < 2 || count > found->others.count + 1) {
        return;
    }
    /* Each takes the first free gap from its own on, but leaves room for those that follow. */
    size_t first_free = 0;
    for (size_t at = 0; at < count; at++) {
        const loose_text *text = &found->texts.items[at];
        const size_t latest = found->others.count + 1 - (count - at);
        size_t gap = text->gap > first_free ? text->gap : first_free;
        gap = gap < latest ? gap : latest;
        if (gap != text->gap) {
            tl_draft_insert(draft, text->node, parent,
                            gap < found->others.count ? found->others.items[gap] : TL_NONE);
        }
        first_free = gap + 1;
    }
}

void tl_arrange_unordered(tl_draft *draft, tl_order order)
{
    siblings found = {0};
    for (tl_index node = 0; !draft->out_of_memory && node < draft->nodes.count; node++) {
        const tl_draft_node *parent = &draft->nodes.items[node];
        if (parent->flags & TL_NODE_PAIRED) {
            tl_pairs_rejoin(draft, node);
        }
        if (parent->first != parent->last &&
            (order == TL_UNORDERED || parent->flags & TL_NODE_UNORDERED)) {
            separate_texts(draft, node, &found);
        }
    }
    if (!draft->out_of_memory) {
        tl_put_doctype_first(draft);
    }
    free(found.texts.items);
    free(found.others.items);
}
