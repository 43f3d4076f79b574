/* jansson takes most failed allocations for syntax errors, and after some it goes on with a
 * character missing. So its allocator is watched while treelab uses it. */
#ifndef TREELAB_CORE_FORMATS_JSON_ALLOCATOR_H
#define TREELAB_CORE_FORMATS_JSON_ALLOCATOR_H

#include <stdbool.h>
#include <treelab/toolkit/array.h>

/* Memory for JSON that is only read, and goes all at once: to free a long delta's values one by one
 * takes half as long as to parse them. Starts zeroed. */
typedef struct tl_json_arena {
    TL_ARRAY(void *) blocks;
    char *room;
    size_t room_size;
} tl_json_arena;

void tl_json_arena_free(tl_json_arena *arena);

/* Calls do not nest. With an `arena`, what this thread makes meanwhile lies there, and must never
 * be changed or released through jansson. Without, the host program's allocator serves it. */
void tl_jansson_enter(tl_json_arena *arena);
/* False if memory ran out on this thread since: then trust nothing that jansson answered. */
bool tl_jansson_leave(void);

#endif
