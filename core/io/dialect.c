#include "core/io/dialect.h"

#include "core/dtd/dtd.h"
#include "core/xml/xml.h"

const tl_dialect *tl_dialect_of(tl_tree_kind kind)
{
    static const tl_dialect dialects[] = {
        [TL_TREE_DOCUMENT] = {.name = "document",
                              .read = tl_xml_read,
                              .write = tl_xml_write,
                              .write_step = tl_xml_write_step},
        [TL_TREE_DTD] = {.name = "dtd",
                         .read = tl_dtd_read,
                         .write = tl_dtd_write,
                         .write_step = tl_dtd_write_step,
                         .describe = tl_dtd_describe,
                         .change_type = tl_dtd_change_type},
    };
    return (size_t)kind < TL_COUNT_OF(dialects) ? &dialects[kind] : NULL;
}

const tl_dialect *tl_dialect_for(const tl_source *source, const tl_read_options *options)
{
    return tl_dialect_of(options->as_dtd || tl_dtd_recognise(source) ? TL_TREE_DTD
                                                                     : TL_TREE_DOCUMENT);
}
