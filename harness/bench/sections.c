#include "harness/bench/sections.h"

#include <ini.h>
#include <stdarg.h>

typedef struct parsing {
    sections *ini;
    const char *profile;
    const char *next;
    const char *end;
    uint32_t line;
    bool indented;  /* the current line is */
    bool continues; /* an entry is open, which an indented line goes on with */
    entry *open;    /* NULL if that entry is not for this profile */
} parsing;

void sections_complain(sections *ini, uint32_t line, const char *format, ...)
{
    if (ini->problem.status == TL_OK) {
        char message[sizeof ini->problem.message];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(message, sizeof message, format, arguments);
        va_end(arguments);
        tl_error_set(&ini->problem, TL_BAD_INPUT, ini->file, line, "%s", message);
    }
}

static void start_section(parsing *state, const char *heading)
{
    sections *ini = state->ini;
    const char *close = strrchr(heading, ']');
    char *kind = pool_copy(ini->memory, heading, close ? (size_t)(close - heading) : 0);
    char *name = kind + strcspn(kind, " ");
    if (*name) {
        *name++ = '\0';
        name += strspn(name, " ");
    }
    for (size_t at = 0; at < ini->all.count; at++) {
        const section *other = &ini->all.items[at];
        if (text_is(other->kind, kind) && text_is(other->name, name)) {
            sections_complain(ini, state->line, "this section is also on line %u", other->line);
        }
    }
    POOL_PUSH(ini->memory, ini->all, (section){.kind = kind, .name = name, .line = state->line});
    state->continues = false;
}

/* Feeds inih, which tells its handler neither line numbers nor empty sections. */
static char *read_line(char *buffer, int size, void *context)
{
    parsing *state = context;
    if (state->next == state->end || state->ini->problem.status != TL_OK) {
        return NULL;
    }
    const char *line_end = memchr(state->next, '\n', (size_t)(state->end - state->next));
    const size_t length = (size_t)((line_end ? line_end : state->end) - state->next);
    state->line++;
    if (length + 3 > (size_t)size) {
        sections_complain(state->ini, state->line,
                          "a line may have %d bytes; go on with it on an indented line", size - 3);
        return NULL;
    }
    memcpy(buffer, state->next, length);
    buffer[length] = '\0';
    state->next += length + (line_end != NULL);
    const char *start = buffer + strspn(buffer, " \t");
    state->indented = start > buffer;
    if (*start == '[' && !(state->indented && state->continues)) {
        start_section(state, start + 1);
    }
    return buffer;
}

static entry *find_entry(section *part, const char *key)
{
    for (size_t at = 0; at < part->entries.count; at++) {
        if (text_is(part->entries.items[at].key, key)) {
            return &part->entries.items[at];
        }
    }
    return NULL;
}

/* Takes "[PROFILE]" off the key. False if the entry is for another profile. */
static bool applies(parsing *state, char *key, bool *for_profile)
{
    char *bracket = strrchr(key, '[');
    *for_profile = bracket && key[strlen(key) - 1] == ']';
    if (!*for_profile) {
        return true;
    }
    key[strlen(key) - 1] = '\0';
    *bracket++ = '\0';
    if (!text_is(bracket, PROFILE_QUICK) && !text_is(bracket, PROFILE_FULL)) {
        sections_complain(state->ini, state->line,
                          "unknown profile '%s'; choose " PROFILE_QUICK " or " PROFILE_FULL,
                          bracket);
    }
    return text_is(bracket, state->profile);
}

static entry *add_entry(parsing *state, section *part, const char *name, const char *value)
{
    pool *memory = state->ini->memory;
    char *key = pool_printf(memory, "%s", name);
    entry added = {.key = key, .value = pool_printf(memory, "%s", value), .line = state->line};
    if (!applies(state, key, &added.for_profile)) {
        return NULL;
    }
    entry *earlier = find_entry(part, key);
    if (!earlier) {
        POOL_PUSH(memory, part->entries, added);
        return &part->entries.items[part->entries.count - 1];
    }
    if (earlier->for_profile == added.for_profile) {
        sections_complain(state->ini, state->line, "'%s' is also set on line %u", key,
                          earlier->line);
    }
    if (!added.for_profile) {
        return NULL;
    }
    *earlier = added;
    return earlier;
}

static int take_entry(void *context, const char *heading, const char *name, const char *value)
{
    (void)heading;
    parsing *state = context;
    sections *ini = state->ini;
    if (ini->all.count == 0) {
        sections_complain(ini, state->line, "'%s' stands before any [section]", name);
    } else if (!state->indented || !state->continues) {
        state->open = add_entry(state, &ini->all.items[ini->all.count - 1], name, value);
        state->continues = true;
    } else if (state->open) {
        const char *so_far = state->open->value;
        state->open->value = pool_printf(ini->memory, "%s%s%s", so_far, *so_far ? " " : "", value);
    }
    return 1;
}

void sections_parse(sections *ini, const char *data, size_t length, const char *profile,
                    const char *heading)
{
    parsing state = {.ini = ini, .profile = profile, .next = data, .end = data + length};
    state.next += length >= 3 && memcmp(data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    const int bad_line = ini_parse_stream(read_line, &state, take_entry, &state);
    pool_require(bad_line >= 0);
    if (bad_line > 0) {
        sections_complain(ini, (uint32_t)bad_line, "expected [SECTION] or KEY = VALUE");
    }
    if (ini->all.count == 0 || !text_is(ini->all.items[0].kind, heading)) {
        sections_complain(ini, ini->all.count ? ini->all.items[0].line : 1,
                          "the file must start with [%s]", heading);
        return;
    }
    const entry *format = section_need(ini, &ini->all.items[0], "format");
    if (!text_is(format->value, "1")) {
        sections_complain(ini, format->line, "this is format '%s', and this treelab reads format 1",
                          format->value);
    }
}

tl_status sections_finish(sections *ini, tl_error *error)
{
    for (size_t index = 0; index < ini->all.count; index++) {
        const section *part = &ini->all.items[index];
        for (size_t at = 0; at < part->entries.count; at++) {
            const entry *item = &part->entries.items[at];
            if (!item->used) {
                sections_complain(ini, item->line, "unknown key '%s' in [%s]", item->key,
                                  part->kind);
            }
        }
    }
    if (ini->problem.status != TL_OK) {
        *error = ini->problem;
    }
    return ini->problem.status;
}

const entry *section_find(section *part, const char *key)
{
    entry *found = find_entry(part, key);
    if (found) {
        found->used = true;
    }
    return found;
}

const entry *section_need(sections *ini, section *part, const char *key)
{
    static const entry absent = {.key = "", .value = ""};
    const entry *found = section_find(part, key);
    if (!found || !*found->value) {
        sections_complain(ini, part->line, "[%s] needs a value for '%s'", part->kind, key);
    }
    return found ? found : &absent;
}

entries section_family(sections *ini, section *part, const char *prefix)
{
    entries family = {0};
    for (size_t at = 0; at < part->entries.count; at++) {
        entry member = part->entries.items[at];
        member.key = text_after(member.key, prefix);
        if (member.key && *member.key) {
            part->entries.items[at].used = true;
            POOL_PUSH(ini->memory, family, member);
        }
    }
    return family;
}

const char *section_text(section *part, const char *key, const char *otherwise)
{
    const entry *found = section_find(part, key);
    return found ? found->value : otherwise;
}

const char *section_choice(sections *ini, section *part, const char *key, const char *choices)
{
    const texts allowed = texts_split(ini->memory, choices, '|');
    const entry *found = section_find(part, key);
    if (found && !texts_have(&allowed, found->value)) {
        sections_complain(ini, found->line, "'%s' takes %s, not '%s'", key, choices, found->value);
    }
    return found ? found->value : allowed.items[0];
}

bool section_switch(sections *ini, section *part, const char *key, bool otherwise)
{
    return text_is(section_choice(ini, part, key, otherwise ? "on|off" : "off|on"), "on");
}

double section_number(sections *ini, section *part, const char *key, double otherwise, double min,
                      double max)
{
    const entry *found = section_find(part, key);
    const double number = found ? text_number(found->value) : otherwise;
    if (found && !(number >= min && number <= max)) {
        sections_complain(ini, found->line, "'%s' takes a number from %.15g to %.15g, not '%s'",
                          key, min, max, found->value);
        return otherwise;
    }
    return number;
}
