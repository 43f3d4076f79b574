#include "tests/fuzz/fuzz.h"

#include <glob.h>

int main(int argc, char **argv)
{
    glob_t files;
    if (argc != 2 || glob(argv[1], 0, NULL, &files) != 0) {
        fputs("give a pattern that matches some files\n", stderr);
        return EXIT_FAILURE;
    }
    for (size_t at = 0; at < files.gl_pathc; at++) {
        tl_sink bytes = {0};
        tl_error error;
        fprintf(stderr, "%s\n", files.gl_pathv[at]);
        fuzz_require(tl_file_read(files.gl_pathv[at], &bytes, &error) == TL_OK, "read", &error);
        LLVMFuzzerTestOneInput((const uint8_t *)bytes.data, bytes.length);
        tl_sink_free(&bytes);
    }
    globfree(&files);
    return EXIT_SUCCESS;
}
