#include "harness/program/declaration.h"

#include "core/encoding/encoding.h"

#include <ctype.h>
#include <string.h>

#define MARKER "treelab-engine:"

static const tl_option model_options[] = {
    {.name = "name", .type = TL_OPTION_TEXT, .initial = ""},
    {.name = "input", .type = TL_OPTION_CHOICE, .initial = "document", .choices = "document|dtd"},
    {.name = "order",
     .type = TL_OPTION_CHOICE,
     .initial = "ordered",
     .choices = "ordered|unordered"},
    {.name = "moves", .type = TL_OPTION_SWITCH, .initial = "on"},
    {.name = "renames", .type = TL_OPTION_SWITCH, .initial = "on"},
    {.name = "exact", .type = TL_OPTION_SWITCH, .initial = "off"},
    {.name = "uses", .type = TL_OPTION_TEXT, .initial = ""},
    {0}};

static bool has_letter_or_digit(const char *from, const char *to)
{
    while (from < to && !isalnum((unsigned char)*from)) {
        from++;
    }
    return from < to;
}

/* In a compiled program, a zero byte bounds a line too. */
static bool ends_line(char byte)
{
    return byte == '\n' || byte == '\0';
}

static bool add_option(declaration *declared, const char *name, const char *initial)
{
    for (size_t at = 0; at < declared->options.count; at++) {
        if (strcmp(declared->options.items[at].name, name) == 0) {
            return true;
        }
    }
    return TL_PUSH(declared->options,
                   (tl_option){.name = name, .type = TL_OPTION_TEXT, .initial = initial});
}

/* `is_option`: the program gets it even if the key is treelab's. `is_open`: any key will do. */
static tl_status take_word(declaration *declared, const char *word, size_t length, bool is_option,
                           bool is_open, tl_error *error)
{
    char *key = strndup(word, length);
    if (!key || !TL_PUSH(declared->words, key)) {
        free(key);
        return TL_FAIL_MEMORY(error);
    }
    char *value = strchr(key, '=');
    if (!value || value == key) {
        return TL_FAIL(error, TL_BAD_ARGUMENT, "option '%s' is not of the form KEY=VALUE", key);
    }
    *value++ = '\0';
    const bool is_ours = tl_settings_text(declared->model, key) != NULL;
    if ((is_ours ? is_option : is_open) && !add_option(declared, key, value)) {
        return TL_FAIL_MEMORY(error);
    }
    return is_ours ? tl_settings_set(declared->model, key, value, error) : TL_OK;
}

/* What closes a comment, such as "-}", is no word. */
static tl_status take_line(declaration *declared, const char *text, const char *end,
                           tl_error *error)
{
    tl_status status = TL_OK;
    while (status == TL_OK && text < end && !ends_line(*text)) {
        const char *word = text;
        while (text < end && *text && !isspace((unsigned char)*text)) {
            text++;
        }
        if (has_letter_or_digit(word, text)) {
            status = take_word(declared, word, (size_t)(text - word), false, true, error);
        }
        text += text == word;
    }
    return status;
}

static tl_status blame(const char *path, uint32_t line, tl_status status, tl_error *error)
{
    const tl_error cause = *error;
    return TL_FAIL_AT(error, status, path, line, "%s", cause.message);
}

/* The marker counts where only comment signs come before it on its line. */
static tl_status take_file(declaration *declared, const char *path, const tl_sink *file,
                           tl_error *error)
{
    const char *end = file->data + file->length;
    for (const char *found = file->data;
         found && (found = memmem(found, (size_t)(end - found), MARKER, strlen(MARKER)));
         found += strlen(MARKER)) {
        const char *start = found;
        while (start > file->data && !ends_line(start[-1])) {
            start--;
        }
        const tl_status status = has_letter_or_digit(start, found)
                                     ? TL_OK
                                     : take_line(declared, found + strlen(MARKER), end, error);
        if (status != TL_OK) {
            return blame(path, tl_line_at(file->data, (size_t)(found - file->data)), status, error);
        }
    }
    return TL_OK;
}

tl_status declaration_read(declaration *declared, const char *path, const tl_sink *file,
                           const char *const *assignments, size_t count, tl_error *error)
{
    declared->model = tl_settings_new("the engine", model_options);
    tl_status status =
        declared->model ? take_file(declared, path, file, error) : TL_FAIL_MEMORY(error);
    /* A program that lists its options is spared a mistyped one. */
    const bool is_open = declared->options.count == 0;
    for (size_t at = 0; status == TL_OK && at < count; at++) {
        status =
            take_word(declared, assignments[at], strlen(assignments[at]), true, is_open, error);
        status = status == TL_OK ? TL_OK : blame(path, 0, status, error);
    }
    return status != TL_OK || TL_PUSH(declared->options, (tl_option){0}) ? status
                                                                         : TL_FAIL_MEMORY(error);
}

void declaration_describe(const declaration *declared, tl_engine *engine)
{
    const tl_settings *model = declared->model;
    const char *name = tl_settings_text(model, "name");
    engine->name = *name ? name : engine->name;
    engine->input =
        strcmp(tl_settings_text(model, "input"), "dtd") == 0 ? TL_TREE_DTD : TL_TREE_DOCUMENT;
    engine->order =
        strcmp(tl_settings_text(model, "order"), "ordered") == 0 ? TL_ORDERED : TL_UNORDERED;
    engine->traits = (tl_settings_switch(model, "moves") ? TL_ENGINE_MOVES : 0U) |
                     (tl_settings_switch(model, "renames") ? TL_ENGINE_RENAMES : 0U) |
                     (tl_settings_switch(model, "exact") ? TL_ENGINE_EXACT : 0U);
    engine->options = declared->options.items;
}

void declaration_free(declaration *declared)
{
    for (size_t at = 0; at < declared->words.count; at++) {
        free(declared->words.items[at]);
    }
    free(declared->words.items);
    free(declared->options.items);
    tl_settings_free(declared->model);
}
