#include "harness/experiment/corpus.h"

#include "harness/experiment/pairing.h"
#include "harness/experiment/series.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

typedef struct folder {
    const char *path;
    const char *name;  /* from the corpus's top, which has "" */
    const char *group; /* the name of the folder around it */
    texts files;
    texts folders;
} folder;

tl_status folder_list(pool *memory, const char *path, texts *files, texts *folders, tl_error *error)
{
    struct dirent **listing = NULL;
    const int count = scandir(path, &listing, NULL, versionsort);
    if (count < 0) {
        return TL_FAIL_AT(error, TL_IO, path, 0, "%s", strerror(errno));
    }
    for (int at = 0; at < count; at++) {
        const char *name = pool_printf(memory, "%s", listing[at]->d_name);
        struct stat facts;
        if (*name != '.' && stat(pool_path(memory, path, name), &facts) == 0) {
            if (S_ISDIR(facts.st_mode)) {
                POOL_PUSH(memory, *folders, name);
            } else if (S_ISREG(facts.st_mode)) {
                POOL_PUSH(memory, *files, name);
            }
        }
        free(listing[at]);
    }
    free(listing);
    return TL_OK;
}

/* The length of the name without that extension and any ".gz" after it; 0 if it has another. */
static size_t stem_length(const char *name, const char *extension)
{
    size_t length = strlen(name);
    length -= length > 3 && text_is(name + length - 3, ".gz") ? 3 : 0;
    const size_t tail = strlen(extension);
    return length > tail && strncasecmp(name + length - tail, extension, tail) == 0 ? length - tail
                                                                                    : 0;
}

static size_t document_stem_length(const char *name)
{
    static const char *const extensions[] = {".xml", ".dtd", ".xsd",  ".xsl",  ".xslt",
                                             ".svg", ".rss", ".atom", ".xhtml"};
    size_t length = 0;
    for (size_t at = 0; length == 0 && at < TL_COUNT_OF(extensions); at++) {
        length = stem_length(name, extensions[at]);
    }
    return length;
}

/* "pom.xml" for "pom.xml.orig"; a document's own name for itself. */
static const char *without_suffix(pool *memory, const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot && !document_stem_length(name) ? pool_copy(memory, name, (size_t)(dot - name))
                                              : name;
}

tl_tree_kind corpus_kind_of(const char *path)
{
    pool scratch = {0};
    const bool is_dtd = stem_length(without_suffix(&scratch, path), ".dtd") > 0;
    pool_free(&scratch);
    return is_dtd ? TL_TREE_DTD : TL_TREE_DOCUMENT;
}

static texts documents_in(pool *memory, const folder *place)
{
    texts documents = {0};
    for (size_t at = 0; at < place->files.count; at++) {
        if (document_stem_length(place->files.items[at])) {
            POOL_PUSH(memory, documents, place->files.items[at]);
        }
    }
    return documents;
}

/* The file "old.xml", say, for the side "old."; a document if there is one. NULL if none. */
static const char *find_side(const folder *place, const char *side)
{
    const char *found = NULL;
    for (size_t at = 0; at < place->files.count; at++) {
        const char *name = place->files.items[at];
        if (text_after(name, side) && !(found && document_stem_length(found))) {
            found = name;
        }
    }
    return found;
}

/* Half a pair is a pair too: its rows will name the file that is missing. */
static bool is_pair(const folder *place)
{
    return find_side(place, "old.") || find_side(place, "new.");
}

static const char *side_path(pool *memory, const folder *place, const char *side,
                             const char *other_side)
{
    const char *name = find_side(place, side);
    if (!name) {
        name = pool_printf(memory, "%s%s", side, find_side(place, other_side) + strlen(other_side));
    }
    return pool_path(memory, place->path, name);
}

static void add_pair(pool *memory, const folder *place, corpus *found)
{
    corpus_item pair = {*place->name ? place->name : "old..new",
                        place->group,
                        side_path(memory, place, "old.", "new."),
                        NULL,
                        false,
                        NULL};
    POOL_PUSH(memory, found->files, pair);
    pair.new_path = side_path(memory, place, "new.", "old.");
    POOL_PUSH(memory, found->pairs, pair);
}

static void warn(pool *memory, const folder *place, const texts *names, const char *doubt,
                 corpus *found)
{
    enum { MOST_NAMED = 4 };
    const texts named = {names->items, names->count < MOST_NAMED ? names->count : MOST_NAMED, 0};
    if (names->count > 0) {
        POOL_PUSH(memory, found->warnings,
                  pool_printf(memory, "%s: %s: %s%s", place->path, doubt,
                              texts_join(memory, &named, ", "),
                              named.count < names->count ? ", ..." : ""));
    }
}

static bool starts_like_markup(const char *path)
{
    char start[4]; /* with room for a byte-order mark */
    FILE *file = fopen(path, "re");
    const size_t length = file ? fread(start, 1, sizeof start, file) : 0;
    if (file) {
        fclose(file);
    }
    return memchr(start, '<', length) != NULL;
}

/* A file of unknown extension may be a side too, if the folder has no known documents. */
static pairing pair_files(pool *memory, const folder *place)
{
    const bool has_documents = documents_in(memory, place).count > 0;
    texts sides = {0};
    for (size_t at = 0; at < place->files.count; at++) {
        const char *name = place->files.items[at];
        if (document_stem_length(without_suffix(memory, name)) ||
            (!has_documents && starts_like_markup(pool_path(memory, place->path, name)))) {
            POOL_PUSH(memory, sides, name);
        }
    }
    pairing found = pairing_by_words(memory, &sides);
    found.rest = documents_in(memory, &(folder){.files = found.rest});
    return found;
}

static void add_steps(pool *memory, const folder *place, const texts *names, corpus *found)
{
    for (size_t at = 1; at < names->count; at++) {
        const version steps[] = {
            {names->items[at - 1], pool_path(memory, place->path, names->items[at - 1])},
            {names->items[at], pool_path(memory, place->path, names->items[at])}};
        corpus_add_step(memory, place->name, steps, true, found);
    }
}

/* False if the folder has no old.* and no new.*, or only one that has another partner. */
static bool add_old_and_new(pool *memory, const folder *place, corpus *found)
{
    if (!is_pair(place)) {
        return false;
    }
    const pairing named = pair_files(memory, place);
    const char *old_name = find_side(place, "old.");
    const char *new_name = find_side(place, "new.");
    if (named.series.count > 0 && !(old_name && new_name)) {
        return false;
    }
    add_pair(memory, place, found);
    for (size_t at = 0; old_name && new_name && at < named.series.count; at++) {
        const texts *pair = &named.series.items[at];
        if (!texts_have(pair, old_name) && !texts_have(pair, new_name)) {
            add_steps(memory, place, pair, found);
        }
    }
    return true;
}

static size_t count_if(const texts *names, bool (*holds)(const char *name))
{
    size_t count = 0;
    for (size_t at = 0; at < names->count; at++) {
        count += holds(names->items[at]);
    }
    return count;
}

static bool has_digit(const char *name)
{
    return strpbrk(name, "0123456789") != NULL;
}

static void add_files(pool *memory, const folder *place, corpus *found)
{
    const texts documents = documents_in(memory, place);
    for (size_t at = 0; at < documents.count; at++) {
        const char *name = documents.items[at];
        corpus_add_file(memory, place->name, (version){name, pool_path(memory, place->path, name)},
                        found);
    }
    pairing named = pair_files(memory, place);
    const bool by_words = named.series.count > 0;
    pairing_add_numbered(memory, &named);
    /* A numbered name that fits no pattern, such as "2.0-beta", is likely a version all the same.
     */
    if (by_words || documents.count == 1 ||
        (named.series.count > 0 && count_if(&named.rest, has_digit) == 0)) {
        for (size_t at = 0; at < named.series.count; at++) {
            add_steps(memory, place, &named.series.items[at], found);
        }
        warn(memory, place, &named.rest, "left out, since their names suggest no partner", found);
        return;
    }
    add_steps(memory, place, &documents, found);
    if (count_if(&documents, pairing_is_version) < documents.count) {
        warn(memory, place, &documents,
             "the names do not say what is a version of what, so these run as a series", found);
    }
}

/* Where a version has several documents, each file's name makes a series of its own. */
static void add_series_of_folders(pool *memory, const folder *place, const folder *inner,
                                  size_t count, corpus *found)
{
    texts names = {0};
    texts alone = {0};
    bool single = true;
    for (size_t index = 0; index < count; index++) {
        const texts documents = documents_in(memory, &inner[index]);
        single = single && documents.count <= 1;
        for (size_t at = 0; at < documents.count; at++) {
            if (!texts_have(&names, documents.items[at])) {
                POOL_PUSH(memory, names, documents.items[at]);
            }
        }
    }
    for (size_t at = 0; at < (single ? 1 : names.count); at++) {
        series versions = {0};
        for (size_t index = 0; index < count; index++) {
            const texts documents = documents_in(memory, &inner[index]);
            const size_t which = single ? 0 : texts_find(&documents, names.items[at]);
            if (which < documents.count) {
                const char *path = pool_path(memory, inner[index].path, documents.items[which]);
                POOL_PUSH(memory, versions, (version){basename(inner[index].path), path});
            }
        }
        if (versions.count == 1) {
            POOL_PUSH(memory, alone, basename(versions.items[0].path));
        }
        corpus_add_series(memory,
                          single ? place->name : pool_path(memory, place->name, names.items[at]),
                          &versions, true, found);
    }
    warn(memory, place, &alone, "left out, since only one version has them", found);
}

/* Whether the folder is a case of its own, rather than one version of several documents. */
static bool holds_own_pair(pool *memory, const folder *place)
{
    const texts documents = documents_in(memory, place);
    const char *name = basename(place->path);
    if (is_pair(place)) {
        return true;
    }
    if (pairing_is_version(name) && (strchr(name, '.') || !isdigit((unsigned char)*name))) {
        return false;
    }
    return pair_files(memory, place).series.count > 0 ||
           (documents.count > 1 && *documents.items[0] == 'v' &&
            count_if(&documents, pairing_is_version) == documents.count);
}

/* Folders such as "before" and "after". False if they are cases that merely have such names. */
static bool add_pair_of_folders(pool *memory, const folder *place, const folder sides[2],
                                corpus *found)
{
    const texts olds = documents_in(memory, &sides[0]);
    const texts news = documents_in(memory, &sides[1]);
    bool alike = olds.count == 1 && news.count == 1;
    for (size_t at = 0; !alike && at < olds.count; at++) {
        alike = texts_have(&news, olds.items[at]);
    }
    if (!alike || holds_own_pair(memory, &sides[0]) || holds_own_pair(memory, &sides[1])) {
        return false;
    }
    add_series_of_folders(memory, place, sides, 2, found);
    warn(memory, &sides[0], &sides[0].folders, "the folders in a version are not searched", found);
    return true;
}

typedef struct search {
    pool *memory;
    corpus *found;
    TL_ARRAY(folder) pending; /* a stack */
    tl_strings seen;          /* real paths, so that a loop of links ends */
} search;

static bool is_new_folder(search *state, const char *path)
{
    char *real = realpath(path, NULL);
    const uint32_t known = tl_strings_count(&state->seen);
    const bool is_new = pool_intern(&state->seen, real ? real : path) == known;
    free(real);
    return is_new;
}

static void pair_or_enter_folders(search *state, const folder *place, const folder *inner)
{
    pool *memory = state->memory;
    const pairing named = pairing_by_words(memory, &place->folders);
    bool *paired = pool_zero(memory, place->folders.count, sizeof *paired);
    for (size_t at = 0; at < named.series.count; at++) {
        const size_t old_at = texts_find(&place->folders, named.series.items[at].items[0]);
        const size_t new_at = texts_find(&place->folders, named.series.items[at].items[1]);
        const folder sides[] = {inner[old_at], inner[new_at]};
        paired[old_at] = paired[new_at] = add_pair_of_folders(memory, place, sides, state->found);
    }
    for (size_t at = place->folders.count; at-- > 0;) {
        if (!paired[at]) {
            POOL_PUSH(memory, state->pending, inner[at]);
        }
    }
}

static tl_status visit(search *state, const folder *place, tl_error *error)
{
    pool *memory = state->memory;
    if (add_old_and_new(memory, place, state->found) || !is_new_folder(state, place->path)) {
        return TL_OK;
    }
    add_files(memory, place, state->found);
    folder *inner = pool_zero(memory, place->folders.count, sizeof *inner);
    bool all_versions = true;
    bool any_document = false;
    for (size_t at = 0; at < place->folders.count; at++) {
        const char *name = place->folders.items[at];
        inner[at] = (folder){.path = pool_path(memory, place->path, name),
                             .name = pool_path(memory, place->name, name),
                             .group = place->name};
        const tl_status status =
            folder_list(memory, inner[at].path, &inner[at].files, &inner[at].folders, error);
        if (status != TL_OK) {
            return status;
        }
        all_versions =
            all_versions && pairing_is_version(name) && !holds_own_pair(memory, &inner[at]);
        any_document = any_document || documents_in(memory, &inner[at]).count > 0;
    }
    if (all_versions && any_document) {
        add_series_of_folders(memory, place, inner, place->folders.count, state->found);
    } else {
        pair_or_enter_folders(state, place, inner);
    }
    return TL_OK;
}

static tl_status read_folder(pool *memory, const char *path, corpus *found, tl_error *error)
{
    search state = {.memory = memory, .found = found};
    folder top = {.path = path, .name = "", .group = ""};
    tl_status status = folder_list(memory, path, &top.files, &top.folders, error);
    POOL_PUSH(memory, state.pending, top);
    while (status == TL_OK && state.pending.count > 0) {
        const folder place = state.pending.items[--state.pending.count];
        status = visit(&state, &place, error);
    }
    tl_strings_free(&state.seen);
    corpus_find_truths(memory, found);
    return status;
}

tl_status corpus_read(pool *memory, const char *path, corpus *found, tl_error *error)
{
    *found = (corpus){0};
    struct stat facts;
    if (stat(path, &facts) == 0) {
        return S_ISDIR(facts.st_mode)
                   ? read_folder(memory, path, found, error)
                   : corpus_read_list(memory, path, pool_folder_of(memory, path), found, error);
    }
    const int cause = errno;
    const char *shipped = NULL;
    return pool_shipped(memory, pool_printf(memory, "datasets/%s.list", path), &shipped, NULL) ==
                   TL_OK
               ? corpus_read_list(memory, shipped, pool_folder_of(memory, shipped), found, error)
               : TL_FAIL_AT(error, TL_IO, path, 0, "%s", strerror(cause));
}
