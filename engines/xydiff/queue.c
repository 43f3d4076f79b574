#include "queue.h"

static bool precedes(xydiff_entry a, xydiff_entry b)
{
    return a.weight != b.weight ? a.weight > b.weight : a.node < b.node;
}

bool xydiff_queue_push(xydiff_queue *queue, xydiff_entry entry)
{
    if (!TL_PUSH(*queue, entry)) {
        return false;
    }
    size_t at = queue->count - 1;
    for (; at > 0 && precedes(entry, queue->items[(at - 1) / 2]); at = (at - 1) / 2) {
        queue->items[at] = queue->items[(at - 1) / 2];
        queue->steps++;
    }
    queue->items[at] = entry;
    queue->steps++;
    return true;
}

tl_index xydiff_queue_pop(xydiff_queue *queue)
{
    xydiff_entry *heap = queue->items;
    const tl_index first = heap[0].node;
    const xydiff_entry last = heap[--queue->count];
    size_t at = 0;
    for (size_t child = 1; child < queue->count; child = 2 * at + 1) {
        child += child + 1 < queue->count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], last)) {
            break;
        }
        heap[at] = heap[child];
        at = child;
        queue->steps++;
    }
    heap[at] = last;
    queue->steps++;
    return first;
}
