/* Escaping passes over plain text a word at a time, and must miss nothing by that. */
#include "tests/support/check.h"

#include <string.h>
#include <treelab/sink.h>
#include <treelab/toolkit/array.h>

static void escapes_at_every_offset(void)
{
    static const char *const cases[][2] = {
        {"\"", "\\\""},           {"\\", "\\\\"},      {"\n", "\\n"},
        {"\x1f", "\\u001f"},      {"\x7f", "\\u007f"}, {"\xc2\x9b", "\\u009b"},
        {"\xc3\xa9", "\xc3\xa9"}, {"~", "~"}};
    static const char plain[] = "a !#[]~0123456789ABCDEFGH";
    for (size_t at = 0; at < TL_COUNT_OF(cases); at++) {
        for (int offset = 0; offset < (int)sizeof plain; offset++) {
            char text[64];
            char expected[64];
            snprintf(text, sizeof text, "%.*s%s%s", offset, plain, cases[at][0], plain + offset);
            snprintf(expected, sizeof expected, "\"%.*s%s%s\"", offset, plain, cases[at][1],
                     plain + offset);
            tl_sink sink = {0};
            tl_sink_json(&sink, text, strlen(text));
            CHECK_CONTAINS(tl_sink_text(&sink), expected);
            tl_sink_free(&sink);
        }
    }
}

TEST_MAIN(TEST(escapes_at_every_offset))
