#include <treelab/kind.h>

const tl_kind_info *tl_kind_describe(tl_kind kind)
{
    static const tl_kind_info kinds[TL_KIND_COUNT] = {
        [TL_ROOT] = {.name = "root", .branch = true},
        [TL_ELEMENT] = {.name = "element", .branch = true},
        [TL_ATTRIBUTE] = {.name = "attribute"},
        [TL_TEXT] = {.name = "text"},
        [TL_COMMENT] = {.name = "comment"},
        [TL_INSTRUCTION] = {.name = "processing-instruction"},
        [TL_REFERENCE] = {.name = "reference"},
        [TL_DOCTYPE] = {.name = "doctype"},
    };
    return &kinds[kind];
}
