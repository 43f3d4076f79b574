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
        [TL_DTD_ELEMENT] = {.name = "element-declaration", .branch = true},
        [TL_DTD_SEQUENCE] = {.name = "sequence", .branch = true},
        [TL_DTD_CHOICE] = {.name = "choice", .branch = true, .unordered = true},
        [TL_DTD_NAME] = {.name = "name", .branch = true},
        [TL_DTD_KEYWORD] = {.name = "keyword"},
        [TL_DTD_ATTLIST] = {.name = "attribute-list", .branch = true, .unordered = true},
        [TL_DTD_ATTRIBUTE] = {.name = "attribute-definition", .branch = true},
        [TL_DTD_INTERNAL_ENTITY] = {.name = "internal-entity"},
        [TL_DTD_EXTERNAL_ENTITY] = {.name = "external-entity", .branch = true},
        [TL_DTD_NOTATION] = {.name = "notation", .branch = true},
    };
    return &kinds[kind];
}
