/* A form of a document in which prefixes play no part. An element goes by its local name, with an
 * xmlns attribute just where its namespace differs from its parent's; an attribute in a namespace
 * is named {URI}local. A prefix that nobody declared stays as it is. */
#include "core/delta/markup.h"
#include "core/filter/view.h"
#include "core/tree/store.h"

#include <string.h>
#include <treelab/sink.h>

typedef struct binding {
    uint32_t prefix; /* both are numbered in the scope's `text` */
    uint32_t uri;
    tl_index element;
} binding;

typedef struct scope {
    tl_draft *draft;
    tl_strings text;
    TL_ARRAY(binding) bindings;
    uint32_t *uris; /* by element */
    tl_sink name;
} scope;

static uint32_t number_of(scope *state, const char *text, size_t length)
{
    const uint32_t number = tl_strings_add(&state->text, text, length);
    state->draft->starved = state->draft->starved || number == TL_NONE;
    return number == TL_NONE ? 0 : number;
}

static uint32_t whole_number_of(scope *state, const char *text)
{
    return number_of(state, text, strlen(text));
}

static const char *text_of(const scope *state, uint32_t number)
{
    return tl_strings_text(&state->text, number);
}

static uint32_t prefix_of(scope *state, const char *name)
{
    return number_of(state, name, tl_name_prefix(name).length);
}

static void bind(scope *state, uint32_t prefix, uint32_t uri, tl_index element)
{
    state->draft->starved =
        !TL_PUSH(state->bindings, (binding){prefix, uri, element}) || state->draft->starved;
}

static void bind_declaration(scope *state, const tl_tree *tree, tl_index attribute,
                             tl_index element)
{
    const uint32_t prefix = whole_number_of(state, tl_name_declares(tl_tree_name(tree, attribute)));
    bind(state, prefix, whole_number_of(state, tl_tree_value(tree, attribute)), element);
}

/* TL_NONE for a prefix that is not declared. */
static uint32_t resolve(const scope *state, uint32_t prefix)
{
    for (size_t at = state->bindings.count; at-- > 0;) {
        if (state->bindings.items[at].prefix == prefix) {
            return state->bindings.items[at].uri;
        }
    }
    return prefix == 0 ? 0 : TL_NONE;
}

/* Calls `visit` on each element of the draft's source, with its ancestors' bindings in scope. */
static void visit_elements(tl_draft *draft, void (*visit)(scope *, tl_index, const void *),
                           const void *context)
{
    const tl_tree *tree = draft->source;
    scope state = {.draft = draft, .uris = tl_zero_array(tree->count, sizeof(uint32_t))};
    for (tl_index node = 0; state.uris && !draft->starved && node < tree->count; node++) {
        while (state.bindings.count > 0 &&
               tl_tree_end(tree, state.bindings.items[state.bindings.count - 1].element) <= node) {
            state.bindings.count--;
        }
        if (tree->nodes[node].kind == TL_ELEMENT) {
            state.uris[node] = state.uris[tree->nodes[node].parent];
            visit(&state, node, context);
        }
    }
    draft->starved = draft->starved || !state.uris || state.name.failure;
    tl_strings_free(&state.text);
    free(state.bindings.items);
    free(state.uris);
    tl_sink_free(&state.name);
}

static const char *join(scope *state, const char *first, const char *second, const char *third,
                        const char *fourth)
{
    state->name.length = 0;
    tl_sink_printf(&state->name, "%s%s%s%s", first, second, third, fourth);
    return tl_sink_text(&state->name);
}

static void add_attribute(tl_draft *draft, tl_index element, const char *name, const char *value)
{
    tl_draft_insert(draft, tl_draft_add(draft, TL_ATTRIBUTE, name, value), element, TL_NONE);
}

static void strip_element(scope *state, tl_index element, const void *unused)
{
    (void)unused;
    tl_draft *draft = state->draft;
    const tl_tree *tree = draft->source;
    const tl_index content = tl_tree_content(tree, element);
    for (tl_index attribute = element + 1; attribute < content; attribute++) {
        if (tl_name_declares(tl_tree_name(tree, attribute))) {
            bind_declaration(state, tree, attribute, element);
            tl_draft_detach(draft, attribute);
        }
    }
    for (tl_index node = element; node < content; node++) {
        const char *name = tl_tree_name(tree, node);
        const uint32_t uri = resolve(state, prefix_of(state, name));
        if (uri == TL_NONE) {
            continue;
        }
        if (node == element) {
            tl_draft_rename(draft, node, tl_name_local(name));
            if (uri != state->uris[element]) {
                add_attribute(draft, element, "xmlns", text_of(state, uri));
            }
            state->uris[element] = uri;
        } else if (strchr(name, ':')) {
            tl_draft_rename(draft, node,
                            join(state, "{", text_of(state, uri), "}", tl_name_local(name)));
        }
    }
}

void tl_prefixes_strip(tl_draft *draft)
{
    visit_elements(draft, strip_element, NULL);
}

typedef struct origins {
    const tl_tree *input;
    const tl_index *images;
    const tl_index *of; /* by patched node: the input node that it was, or TL_NONE */
} origins;

static void restore_declarations(scope *state, tl_index element, const origins *was)
{
    tl_draft *draft = state->draft;
    tl_indices attributes = {0};
    draft->starved =
        !tl_tree_written_attributes(was->input, was->of[element], &attributes) || draft->starved;
    tl_index before = TL_NONE;
    for (size_t at = attributes.count; at-- > 0;) {
        const tl_index attribute = attributes.items[at];
        tl_index image = was->images[attribute];
        if (tl_name_declares(tl_tree_name(was->input, attribute))) {
            bind_declaration(state, was->input, attribute, element);
            image = tl_draft_add_copy(draft, was->input, attribute);
            tl_draft_insert(draft, image, element, before);
        }
        before = image != TL_NONE && draft->nodes.items[image].parent == element ? image : before;
    }
    free(attributes.items);
}

/* The node's old prefix if that still means `uri`, else any that does, else a new one. */
static uint32_t choose_prefix(scope *state, tl_index node, tl_index element, uint32_t uri,
                              const origins *was)
{
    const bool may_be_default = node == element;
    uint32_t prefix =
        was->of[node] == TL_NONE ? 0 : prefix_of(state, tl_tree_name(was->input, was->of[node]));
    for (size_t at = state->bindings.count;; prefix = state->bindings.items[--at].prefix) {
        if ((prefix != 0 || may_be_default) && resolve(state, prefix) == uri) {
            return prefix;
        }
        if (at == 0) {
            break;
        }
    }
    prefix = 0;
    for (unsigned number = 1;
         !may_be_default && !state->draft->starved && resolve(state, prefix) != TL_NONE; number++) {
        char fresh[16];
        snprintf(fresh, sizeof fresh, "ns%u", number);
        prefix = whole_number_of(state, fresh);
    }
    tl_draft *draft = state->draft;
    for (tl_index child = draft->nodes.items[element].first; prefix == 0 && child != TL_NONE;
         child = draft->nodes.items[child].next) {
        if (draft->nodes.items[child].kind == TL_ATTRIBUTE &&
            strcmp(tl_draft_name(draft, child), "xmlns") == 0) {
            tl_draft_detach(draft, child);
            break;
        }
    }
    add_attribute(draft, element,
                  join(state, "xmlns", prefix ? ":" : "", text_of(state, prefix), ""),
                  text_of(state, uri));
    bind(state, prefix, uri, element);
    return prefix;
}

static void restore_element(scope *state, tl_index element, const void *context)
{
    const origins *was = context;
    const tl_tree *tree = state->draft->source;
    const tl_index marker = tl_tree_attribute(tree, element, "xmlns");
    if (marker != TL_NONE) {
        state->uris[element] = whole_number_of(state, tl_tree_value(tree, marker));
        tl_draft_detach(state->draft, marker);
    }
    if (was->of[element] != TL_NONE) {
        restore_declarations(state, element, was);
    }
    const tl_index content = tl_tree_content(tree, element);
    for (tl_index node = element; node < content; node++) {
        const char *name = tl_tree_name(tree, node);
        const char *brace = name[0] == '{' ? strrchr(name, '}') : NULL;
        if (brace || (node == element && !strchr(name, ':'))) {
            const uint32_t uri = brace ? number_of(state, name + 1, (size_t)(brace - name) - 1)
                                       : state->uris[element];
            const uint32_t prefix = choose_prefix(state, node, element, uri, was);
            tl_draft_rename(state->draft, node,
                            join(state, text_of(state, prefix), prefix ? ":" : "",
                                 brace ? brace + 1 : name, ""));
        }
    }
}

void tl_prefixes_restore(const tl_tree *input, const tl_index *images, tl_draft *draft)
{
    tl_index *of = tl_none_array(draft->source->count);
    if (!of) {
        draft->starved = true;
        return;
    }
    for (tl_index node = 0; node < input->count; node++) {
        if (images[node] != TL_NONE) {
            of[images[node]] = node;
        }
    }
    visit_elements(draft, restore_element, &(origins){input, images, of});
    free(of);
}
