/* mutate on other people's files. */
#include "tests/support/truth.h"

#include <glob.h>

static void mutates_the_real_pairs(void)
{
    const char *folder = outside_data_path("real-pairs");
    if (!folder) {
        return;
    }
    char pattern[2048];
    snprintf(pattern, sizeof pattern, "%s/*/*.xml", folder);
    glob_t files;
    REQUIRE(glob(pattern, 0, NULL, &files) == 0);
    size_t unreadable = 0;
    for (size_t at = 0; at < files.gl_pathc; at++) {
        tl_generated pair;
        tl_error error;
        const tl_status status = try_recipe("mutate edits=4", files.gl_pathv[at], &pair, &error);
        if (status == TL_BAD_INPUT) {
            unreadable++;
        } else {
            REQUIRE_OK(status, error);
            const edits_made made = verify_truth(&pair);
            for (tl_op_type type = 0; type < TL_OP_TYPE_COUNT; type++) {
                CHECK_EQUAL(made.counts[type], type != TL_RENAME);
            }
        }
        tl_generated_free(&pair);
    }
    CHECK_EQUAL(unreadable, 1); /* one is in an encoding that it does not declare */
    globfree(&files);
}

TEST_MAIN(TEST(mutates_the_real_pairs))
