#include "harness/experiment/series.h"

void corpus_add_file(pool *memory, const char *group, version file, corpus *found)
{
    POOL_PUSH(
        memory, found->files,
        (corpus_item){pool_path(memory, group, file.name), group, file.path, NULL, false, NULL});
}

void corpus_add_step(pool *memory, const char *group, const version steps[2], bool inferred,
                     corpus *found)
{
    const char *name = pool_printf(memory, "%s..%s", steps[0].name, steps[1].name);
    POOL_PUSH(memory, found->pairs,
              (corpus_item){pool_path(memory, group, name), group, steps[0].path, steps[1].path,
                            inferred, NULL});
}

void corpus_add_series(pool *memory, const char *group, const series *versions, bool inferred,
                       corpus *found)
{
    for (size_t at = 0; at < versions->count; at++) {
        corpus_add_file(memory, group, versions->items[at], found);
        if (at > 0) {
            corpus_add_step(memory, group, &versions->items[at - 1], inferred, found);
        }
    }
}
