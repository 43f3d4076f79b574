/* A document and a delta in any format: the patch is well-formed, or there is a reason and no
 * output. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    tl_bytes parts[2];
    for (int reverse = 0; reverse < 2 && fuzz_split(data, size, parts); reverse++) {
        tl_sink patched = {0};
        tl_tree *tree = NULL;
        tl_error error = {0};
        if (tl_patch(&parts[0], &parts[1], &(tl_patch_options){.reverse = reverse}, &patched,
                     &error) == TL_OK) {
            fuzz_require(tl_tree_parse(patched.data, patched.length, "patched", NULL, &tree,
                                       &error) == TL_OK,
                         "result", &error);
        } else {
            fuzz_require(patched.length == 0 && *error.message, "refusal", &error);
        }
        tl_tree_free(tree);
        tl_sink_free(&patched);
    }
    return 0;
}
