#include "harness/bench/corpus.h"

#include "harness/bench/sections.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <treelab/io.h>
#include <unistd.h>

typedef struct folder {
    const char *path;
    const char *name;  /* from the corpus's top, which has "" */
    const char *group; /* the name of the folder around it */
    texts files;
    texts folders;
} folder;

typedef struct version {
    const char *name;
    const char *path;
} version;

typedef TL_ARRAY(version) series;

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

tl_tree_kind corpus_kind_of(const char *path)
{
    return stem_length(path, ".dtd") ? TL_TREE_DTD : TL_TREE_DOCUMENT;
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
    corpus_item pair = {*place->name ? place->name : "old..new", place->group,
                        side_path(memory, place, "old.", "new."), NULL};
    POOL_PUSH(memory, found->files, pair);
    pair.new_path = side_path(memory, place, "new.", "old.");
    POOL_PUSH(memory, found->pairs, pair);
}

static void add_series(pool *memory, const char *group, const series *versions, corpus *found)
{
    for (size_t at = 0; at < versions->count; at++) {
        const version *now = &versions->items[at];
        POOL_PUSH(memory, found->files,
                  (corpus_item){pool_path(memory, group, now->name), group, now->path, NULL});
        if (at > 0) {
            const version *before = now - 1;
            const char *name = pool_printf(memory, "%s..%s", before->name, now->name);
            POOL_PUSH(
                memory, found->pairs,
                (corpus_item){pool_path(memory, group, name), group, before->path, now->path});
        }
    }
}

static void add_series_of_files(pool *memory, const folder *place, corpus *found)
{
    series versions = {0};
    const texts documents = documents_in(memory, place);
    for (size_t at = 0; at < documents.count; at++) {
        const char *name = documents.items[at];
        POOL_PUSH(memory, versions, (version){name, pool_path(memory, place->path, name)});
    }
    add_series(memory, place->name, &versions, found);
}

/* Where a version has several documents, each file's name makes a series of its own. */
static void add_series_of_folders(pool *memory, const folder *place, const folder *inner,
                                  corpus *found)
{
    texts names = {0};
    bool single = true;
    for (size_t index = 0; index < place->folders.count; index++) {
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
        for (size_t index = 0; index < place->folders.count; index++) {
            const texts documents = documents_in(memory, &inner[index]);
            const size_t which = single ? 0 : texts_find(&documents, names.items[at]);
            if (which < documents.count) {
                const char *path = pool_path(memory, inner[index].path, documents.items[which]);
                POOL_PUSH(memory, versions, (version){place->folders.items[index], path});
            }
        }
        add_series(memory, single ? place->name : pool_path(memory, place->name, names.items[at]),
                   &versions, found);
    }
}

static bool is_version_name(const char *name)
{
    return isdigit((unsigned char)name[*name == 'v' || *name == 'r']);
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

static tl_status visit(search *state, const folder *place, tl_error *error)
{
    pool *memory = state->memory;
    if (is_pair(place)) {
        add_pair(memory, place, state->found);
        return TL_OK;
    }
    if (!is_new_folder(state, place->path)) {
        return TL_OK;
    }
    add_series_of_files(memory, place, state->found);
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
        all_versions = all_versions && is_version_name(name) && !is_pair(&inner[at]);
        any_document = any_document || documents_in(memory, &inner[at]).count > 0;
    }
    if (all_versions && any_document) {
        add_series_of_folders(memory, place, inner, state->found);
        return TL_OK;
    }
    for (size_t at = place->folders.count; at-- > 0;) {
        POOL_PUSH(memory, state->pending, inner[at]);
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
    return status;
}

static void read_listed_series(sections *ini, section *part, corpus *found)
{
    pool *memory = ini->memory;
    if (!text_is(part->kind, "series") || !*part->name) {
        sections_complain(ini, part->line, "expected [series NAME]");
    }
    series versions = {0};
    const entries listed = section_family(ini, part, "");
    for (size_t at = 0; at < listed.count; at++) {
        const char *path =
            pool_path(memory, pool_folder_of(memory, ini->file), listed.items[at].value);
        if (access(path, F_OK) == 0) {
            POOL_PUSH(memory, versions, (version){listed.items[at].key, path});
        } else {
            POOL_PUSH(memory, found->absent, path);
        }
    }
    add_series(memory, part->name, &versions, found);
}

static tl_status read_list(pool *memory, const char *path, corpus *found, tl_error *error)
{
    tl_sink bytes = {0};
    const tl_status status = tl_file_read(path, &bytes, error);
    const char *text = pool_take(memory, &bytes);
    if (status != TL_OK) {
        return status;
    }
    sections ini = {.memory = memory, .file = path};
    sections_parse(&ini, text, strlen(text), PROFILE_QUICK, "list");
    for (size_t at = 1; at < ini.all.count; at++) {
        read_listed_series(&ini, &ini.all.items[at], found);
    }
    return sections_finish(&ini, error);
}

tl_status corpus_read(pool *memory, const char *path, corpus *found, tl_error *error)
{
    *found = (corpus){0};
    struct stat facts;
    if (stat(path, &facts) == 0) {
        return S_ISDIR(facts.st_mode) ? read_folder(memory, path, found, error)
                                      : read_list(memory, path, found, error);
    }
    const int cause = errno;
    const char *shipped = NULL;
    return pool_shipped(memory, pool_printf(memory, "datasets/%s.list", path), &shipped, NULL) ==
                   TL_OK
               ? read_list(memory, shipped, found, error)
               : TL_FAIL_AT(error, TL_IO, path, 0, "%s", strerror(cause));
}
