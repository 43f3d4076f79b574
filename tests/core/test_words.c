#include "core/words/words.h"
#include "tests/support/check.h"

#include <string.h>

/* Checks that the changes are in order, and that the texts are equal between them. */
static tl_word_changes compare(const char *old_text, const char *new_text)
{
    tl_word_changes changes = {0};
    REQUIRE(tl_words_compare(old_text, new_text, &changes));
    size_t done[2] = {0, 0};
    for (size_t at = 0; at < changes.count; at++) {
        const tl_word_change *change = &changes.items[at];
        REQUIRE(change->start[0] >= done[0] && change->start[1] >= done[1]);
        REQUIRE(change->start[0] - done[0] == change->start[1] - done[1]);
        REQUIRE(memcmp(old_text + done[0], new_text + done[1], change->start[0] - done[0]) == 0);
        memcpy(done, change->end, sizeof done);
    }
    REQUIRE(strcmp(old_text + done[0], new_text + done[1]) == 0);
    return changes;
}

static void check_changes(const char *old_text, const char *new_text, const char *expected)
{
    tl_word_changes changes = compare(old_text, new_text);
    tl_sink found = {0};
    for (size_t at = 0; at < changes.count; at++) {
        const tl_word_change *change = &changes.items[at];
        tl_sink_printf(&found, "[%.*s|%.*s]", (int)(change->end[0] - change->start[0]),
                       old_text + change->start[0], (int)(change->end[1] - change->start[1]),
                       new_text + change->start[1]);
    }
    CHECK_TEXT(tl_sink_text(&found), expected);
    tl_sink_free(&found);
    free(changes.items);
}

static void finds_whole_words(void)
{
    check_changes("same", "same", "");
    check_changes("", "new", "[|new]");
    check_changes("old", "", "[old|]");
    check_changes("the cat sat on the mat", "the car sat on a mat", "[cat|car][the|a]");
    check_changes("one three", "one two three", "[|two ]");
    check_changes("a red fox ran", "a grey wolf ran", "[red fox|grey wolf]");
    check_changes("lib-1.2.jar", "lib-1.3.jar", "[2|3]");
}

static void never_splits_a_character(void)
{
    check_changes("un café noir", "un cafè noir", "[café|cafè]");
    check_changes("今日は晴れです", "今日は曇れです", "[晴|曇]");
    tl_sink clipped = {0};
    tl_write_clipped(&clipped, "caféine", strlen("caféine"), 4);
    CHECK_TEXT(tl_sink_text(&clipped), "caf...");
    tl_sink_free(&clipped);
}

static void spell(unsigned number, char *text)
{
    for (; number > 0; number = (number - 1) / 3) {
        *text++ = "a ."[(number - 1) % 3];
    }
    *text = '\0';
}

static void accounts_for_every_pair_of_short_texts(void)
{
    enum { UP_TO_FIVE_CHARACTERS = 364 };
    char old_text[8];
    char new_text[8];
    for (unsigned x = 0; x < UP_TO_FIVE_CHARACTERS; x++) {
        for (unsigned y = 0; y < UP_TO_FIVE_CHARACTERS; y++) {
            spell(x, old_text);
            spell(y, new_text);
            free(compare(old_text, new_text).items);
        }
    }
}

static void keeps_its_place_over_many_windows(void)
{
    enum { SENTENCES = 3000 };
    tl_sink old_text = {0};
    tl_sink new_text = {0};
    for (unsigned at = 0; at < SENTENCES; at++) {
        tl_sink_printf(&old_text, "item %u is old. ", at);
        tl_sink_printf(&new_text, "item %u is new. ", at);
    }
    tl_word_changes changes = compare(tl_sink_text(&old_text), tl_sink_text(&new_text));
    CHECK_EQUAL(changes.count, SENTENCES);
    free(changes.items);
    tl_sink_free(&old_text);
    tl_sink_free(&new_text);
}

static size_t longest_common(const char *a, const char *b)
{
    enum { LONGEST = 300 };
    size_t lengths[2][LONGEST + 1] = {0};
    size_t row = 0;
    for (; *a; a++, row = !row) {
        for (size_t at = 0; b[at]; at++) {
            const size_t above = lengths[row][at + 1];
            const size_t left = lengths[!row][at];
            lengths[!row][at + 1] =
                *a == b[at] ? lengths[row][at] + 1 : (above > left ? above : left);
        }
    }
    return lengths[row][strlen(b)];
}

/* Each mark is a word, and the lengths reach over several machine words. */
static void keeps_as_much_as_the_plain_table(void)
{
    uint32_t random = 1;
    for (unsigned trial = 0; trial < 300; trial++) {
        char texts[2][301] = {0};
        for (size_t at = 0; at < 2 * (size_t)300; at++) {
            random = random * 1664525U + 1013904223U;
            if (at / 2 < (at % 2 ? trial : trial * 7 % 300)) {
                texts[at % 2][at / 2] = ".,;:!?"[(random >> 16U) % (2 + trial % 5)];
            }
        }
        tl_word_changes changes = {0};
        REQUIRE(tl_words_compare_finely(texts[0], texts[1], &changes));
        size_t kept = strlen(texts[0]);
        for (size_t at = 0; at < changes.count; at++) {
            kept -= changes.items[at].end[0] - changes.items[at].start[0];
        }
        CHECK_EQUAL(kept, longest_common(texts[0], texts[1]));
        free(changes.items);
    }
}

static void gives_up_on_long_unrelated_texts(void)
{
    tl_sink texts[2] = {0};
    for (unsigned at = 0; at < 100000; at++) {
        tl_sink_printf(&texts[at % 2], "%u ", at);
    }
    tl_word_changes changes = compare(tl_sink_text(&texts[0]), tl_sink_text(&texts[1]));
    CHECK_EQUAL(changes.count, 1);
    free(changes.items);
    tl_sink_free(&texts[0]);
    tl_sink_free(&texts[1]);
}

TEST_MAIN(TEST(finds_whole_words), TEST(never_splits_a_character),
          TEST(accounts_for_every_pair_of_short_texts), TEST(keeps_its_place_over_many_windows),
          TEST(keeps_as_much_as_the_plain_table), TEST(gives_up_on_long_unrelated_texts))
