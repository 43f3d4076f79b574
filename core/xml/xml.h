/* The dialect of XML documents. */
#ifndef TREELAB_CORE_XML_XML_H
#define TREELAB_CORE_XML_XML_H

#include "core/encoding/encoding.h"

#define TL_XML_SPACE " \t\n\r"

tl_status tl_xml_read(const tl_source *source, const tl_read_options *options, tl_tree **tree,
                      tl_error *error);

void tl_xml_write(const tl_tree *tree, tl_repertoire *repertoire, tl_sink *sink);
void tl_xml_write_step(const tl_tree *tree, tl_index node, tl_sink *sink);

/* A value escaped for content or, if `in_attribute`, for double quotes. `repertoire` may be NULL.
 */
void tl_xml_write_value(const char *value, size_t length, bool in_attribute,
                        tl_repertoire *repertoire, tl_sink *sink);

/* How many bytes at the start of a value are ASCII that is never escaped. */
static inline size_t tl_xml_plain_length(const char *value, size_t length)
{
    static const uint64_t escaped =
        UINT32_MAX | 1ULL << '"' | 1ULL << '&' | 1ULL << '<' | 1ULL << '>';
    size_t at = 0;
    for (; at < length; at++) {
        const unsigned byte = (unsigned char)value[at];
        if (byte >= 0x80 || (byte < 64 && escaped >> byte & 1U)) {
            break;
        }
    }
    return at;
}

/* Like tl_subtree_write, but leaves out what has a partner in `partners`, which may be NULL. */
void tl_xml_write_part(const tl_tree *tree, tl_index node, const tl_index *partners, tl_sink *sink);

static inline bool tl_xml_is_space(char byte)
{
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

/* By the fifth edition of XML 1.0. */
bool tl_xml_is_name_character(uint32_t code, bool first);
/* The first character of UTF-8 text that names may hold only since that edition, or 0. */
uint32_t tl_xml_fifth_edition_character(const char *text, size_t length);

/* The end of a message that refuses what only XML 1.1 allows: "" unless the source declares that.
 */
const char *tl_xml_version_note(const tl_source *source);

bool tl_xml_is_blank(const char *text, size_t length);

/* Whether space is preserved in an element, given whether it is in its parent. */
bool tl_xml_preserves_space(const tl_tree *tree, tl_index element, bool inherited);

#endif
