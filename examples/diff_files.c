/* cc diff_files.c $(pkg-config --cflags --libs treelab) && ./a.out old.xml new.xml */
#include <treelab/treelab.h>

int main(int argc, char **argv)
{
    tl_tree *trees[2] = {NULL, NULL};
    tl_diff *diff = NULL;
    tl_sink out = {.stream = stdout};
    tl_error error = {.file = "usage", .message = "diff_files OLD NEW"};
    const bool failed = argc != 3 ||
                        tl_pair_read(argv[1], argv[2], NULL, &trees[0], &trees[1], &error) ||
                        tl_diff_run(trees[0], trees[1], NULL, &diff, &error) ||
                        tl_diff_write_text(diff, &out, &error);
    if (failed) {
        fprintf(stderr, "%s:%u: %s\n", error.file, error.line, error.message);
    }
    tl_sink_free(&out);
    tl_diff_free(diff);
    tl_tree_free(trees[0]);
    tl_tree_free(trees[1]);
    return failed ? 2 : 0;
}
