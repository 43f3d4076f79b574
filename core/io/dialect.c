#include "core/io/dialect.h"

#include "core/xml/xml.h"

const tl_dialect *tl_dialect_of(tl_tree_kind kind)
{
    static const tl_dialect dialects[] = {
        [TL_TREE_DOCUMENT] = {.name = "document",
                              .read = tl_xml_read,
                              .write = tl_xml_write,
                              .write_step = tl_xml_write_step},
    };
    return (size_t)kind < TL_COUNT_OF(dialects) ? &dialects[kind] : NULL;
}

const tl_dialect *tl_dialect_for(const tl_source *source, const tl_read_options *options)
{
    (void)source;
    (void)options;
    return tl_dialect_of(TL_TREE_DOCUMENT);
}
