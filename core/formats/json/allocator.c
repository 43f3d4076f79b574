#include "core/formats/json/allocator.h"

#include <jansson.h>
#include <pthread.h>
#include <stdalign.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static unsigned watching_threads;
static json_malloc_t host_malloc;
static json_free_t host_free;

static _Thread_local bool watching;
static _Thread_local bool out_of_memory;
static _Thread_local tl_json_arena *own_arena;

static void *take_from(tl_json_arena *arena, size_t size)
{
    enum { FIRST_BLOCK = 1 << 14, MOST_DOUBLINGS = 7, ALIGNMENT = alignof(max_align_t) };
    if (size > SIZE_MAX / 2) {
        return NULL;
    }
    size += -size % ALIGNMENT;
    if (size > arena->room_size) {
        const size_t blocks = arena->blocks.count;
        const size_t usual = (size_t)FIRST_BLOCK
                             << (blocks < MOST_DOUBLINGS ? blocks : MOST_DOUBLINGS);
        size_t capacity = 0;
        char *block = tl_array_grow(NULL, &capacity, size > usual ? size : usual, 1);
        if (!block || !TL_PUSH(arena->blocks, block)) {
            free(block);
            return NULL;
        }
        arena->room = block;
        arena->room_size = capacity;
    }
    arena->room += size;
    arena->room_size -= size;
    return arena->room - size;
}

void tl_json_arena_free(tl_json_arena *arena)
{
    for (size_t at = 0; at < arena->blocks.count; at++) {
        free(arena->blocks.items[at]);
    }
    free(arena->blocks.items);
    *arena = (tl_json_arena){0};
}

/* After one failure all fail, or jansson would copy a string whose closing quote it has lost. */
static void *watched_malloc(size_t size)
{
    void *block = NULL;
    if (!out_of_memory) {
        block = own_arena ? take_from(own_arena, size) : host_malloc(size);
    }
    out_of_memory = watching && !block;
    return block;
}

static void watched_free(void *block)
{
    if (!own_arena) {
        host_free(block);
    }
}

void tl_jansson_enter(tl_json_arena *arena)
{
    pthread_mutex_lock(&lock);
    if (watching_threads++ == 0) {
        json_get_alloc_funcs(&host_malloc, &host_free);
        json_set_alloc_funcs(watched_malloc, watched_free);
    }
    pthread_mutex_unlock(&lock);
    watching = true;
    own_arena = arena;
}

bool tl_jansson_leave(void)
{
    pthread_mutex_lock(&lock);
    if (--watching_threads == 0) {
        json_set_alloc_funcs(host_malloc, host_free);
    }
    pthread_mutex_unlock(&lock);
    const bool allocated = !out_of_memory;
    watching = out_of_memory = false;
    own_arena = NULL;
    return allocated;
}
