#include "core/io/dialect.h"

struct tl_paths {
    const tl_tree *tree;
    uint32_t *numbers; /* by node: among like siblings, from 1; ALONE; or 0 before it is known */
    tl_sink text;
};

#define ALONE UINT32_MAX

tl_paths *tl_paths_new(const tl_tree *tree)
{
    tl_paths *paths = calloc(1, sizeof *paths);
    uint32_t *numbers = calloc(tree->count, sizeof *numbers);
    if (!paths || !numbers) {
        free(paths);
        free(numbers);
        return NULL;
    }
    *paths = (tl_paths){.tree = tree, .numbers = numbers};
    return paths;
}

void tl_paths_free(tl_paths *paths)
{
    if (paths) {
        free(paths->numbers);
        tl_sink_free(&paths->text);
        free(paths);
    }
}

static bool number_children(tl_paths *paths, tl_index parent)
{
    const tl_tree *tree = paths->tree;
    tl_map latest = {0};
    bool fed = true;
    TL_EACH_CHILD (child, tree, parent) {
        uint32_t *previous = tl_map_slot(
            &latest, tl_map_key(tree->nodes[child].kind, tree->nodes[child].name), child);
        if (!previous) {
            fed = false;
            break;
        }
        if (*previous == child) {
            paths->numbers[child] = ALONE;
            continue;
        }
        if (paths->numbers[*previous] == ALONE) {
            paths->numbers[*previous] = 1;
        }
        paths->numbers[child] = paths->numbers[*previous] + 1;
        *previous = child;
    }
    tl_map_free(&latest);
    return fed;
}

const char *tl_paths_get(tl_paths *paths, tl_index node)
{
    const tl_tree *tree = paths->tree;
    tl_index steps[TL_MAX_DEPTH + 1];
    size_t count = 0;
    for (; node != 0; node = tree->nodes[node].parent) {
        steps[count++] = node;
    }
    if (count == 0) {
        return "/";
    }
    tl_sink *text = &paths->text;
    text->length = 0;
    while (count > 0) {
        node = steps[--count];
        if (paths->numbers[node] == 0 && !number_children(paths, tree->nodes[node].parent)) {
            return NULL;
        }
        tl_sink_putc(text, '/');
        tl_dialect_of(tree->kind)->write_step(tree, node, text);
        if (paths->numbers[node] != ALONE) {
            tl_sink_putc(text, '[');
            tl_sink_number(text, paths->numbers[node]);
            tl_sink_putc(text, ']');
        }
    }
    return text->failure ? NULL : tl_sink_text(text);
}
