/* Which pair of a corpus a truth.json belongs to. */
#include "generators/truth.h"
#include "harness/experiment/corpus.h"

#include <unistd.h>

/* NULL unless both files lie in one folder. */
static const char *folder_of_pair(pool *memory, const corpus_item *pair)
{
    const char *folder = pool_folder_of(memory, pair->old_path);
    return text_is(folder, pool_folder_of(memory, pair->new_path)) ? folder : NULL;
}

static bool is_old_and_new(const corpus_item *pair)
{
    return text_after(basename(pair->old_path), "old.") &&
           text_after(basename(pair->new_path), "new.");
}

void corpus_find_truths(pool *memory, corpus *found)
{
    typedef struct tally {
        size_t pairs;
        bool settled; /* its truth has a pair, or a warning */
    } tally;
    tl_strings folders = {0};
    tally *by_folder = pool_zero(memory, found->pairs.count + 1, sizeof *by_folder);
    tally **tally_of = pool_zero(memory, found->pairs.count + 1, sizeof(tally *));
    for (size_t at = 0; at < found->pairs.count; at++) {
        const char *folder = folder_of_pair(memory, &found->pairs.items[at]);
        if (folder) {
            tally_of[at] = &by_folder[pool_intern(&folders, folder)];
            tally_of[at]->pairs++;
            tally_of[at]->settled |= is_old_and_new(&found->pairs.items[at]);
        }
    }
    tl_strings_free(&folders);
    for (size_t at = 0; at < found->pairs.count; at++) {
        corpus_item *pair = &found->pairs.items[at];
        const char *path = pool_path(memory, pool_folder_of(memory, pair->old_path), TL_TRUTH_FILE);
        if (pair->truth_path || !tally_of[at] || access(path, F_OK) != 0) {
            continue;
        }
        if (is_old_and_new(pair) || (pair->inferred && tally_of[at]->pairs == 1)) {
            pair->truth_path = path;
        } else if (!tally_of[at]->settled) {
            tally_of[at]->settled = true;
            POOL_PUSH(memory, found->warnings,
                      pool_printf(memory,
                                  "%s: not used, since its pair is not clear; a list file "
                                  "can say OLD, NEW, TRUTH",
                                  path));
        }
    }
}
