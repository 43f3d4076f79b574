#include "core/xmlpatch/attributes.h"

#include <string.h>

/* Merges two elements' attributes, which are sorted by name. */
typedef struct changes {
    const tl_tree *old_tree;
    const tl_tree *new_tree;
    tl_index old_next;
    tl_index new_next;
    const char *name; /* of the change in hand */
    bool in_old;
    const char *value; /* NULL if the attribute is removed */
} changes;

static const char *name_at(const tl_tree *tree, tl_index node)
{
    return node < tree->count && tree->nodes[node].kind == TL_ATTRIBUTE ? tl_tree_name(tree, node)
                                                                        : NULL;
}

static changes changes_of(const tl_tree *old_tree, tl_index x, const tl_tree *new_tree, tl_index y)
{
    return (changes){
        .old_tree = old_tree, .new_tree = new_tree, .old_next = x + 1, .new_next = y + 1};
}

static bool next_change(changes *state)
{
    for (;;) {
        const tl_index x = state->old_next;
        const tl_index y = state->new_next;
        const char *old_name = name_at(state->old_tree, x);
        const char *new_name = name_at(state->new_tree, y);
        if (!old_name && !new_name) {
            return false;
        }
        state->in_old = old_name && (!new_name || strcmp(old_name, new_name) <= 0);
        const bool in_new = new_name && (!old_name || strcmp(old_name, new_name) >= 0);
        state->name = in_new ? new_name : old_name;
        state->value = in_new ? tl_tree_value(state->new_tree, y) : NULL;
        state->old_next += state->in_old;
        state->new_next += in_new;
        if (!state->in_old || !in_new ||
            !tl_tree_same_value(state->old_tree, x, state->new_tree, y)) {
            return true;
        }
    }
}

bool tl_attributes_can_patch(const tl_tree *old_tree, tl_index x, const tl_tree *new_tree,
                             tl_index y)
{
    bool can = true;
    for (changes change = changes_of(old_tree, x, new_tree, y); can && next_change(&change);) {
        const char *declared = tl_name_declares(change.name);
        const tl_slice prefix = tl_name_prefix(change.name);
        if (declared) {
            /* Any other change would move the names below into another namespace. */
            can = *declared && !change.in_old &&
                  !*tl_markup_namespace(new_tree, new_tree->nodes[y].parent, tl_slice_of(declared));
        } else {
            can = tl_name_is_valid(change.name) &&
                  (prefix.length == 0 || *tl_markup_namespace(new_tree, y, prefix));
        }
    }
    return can;
}

static void write_change(const changes *change, tl_index y, tl_output *output)
{
    const char *declared = tl_name_declares(change->name);
    const size_t element_path = output->path.length;
    if (change->in_old) {
        tl_sink_printf(&output->path, "/@%s", change->name);
        tl_output_open(output, change->value ? "replace" : "remove");
        output->path.length = element_path;
    } else {
        tl_output_open(output, "add");
        tl_sink_printf(&output->body, " type=\"%s%s\"", declared ? "namespace::" : "@",
                       declared ? declared : change->name);
    }
    tl_output_declare(output, change->name, TL_ATTRIBUTE, y);
    if (change->value) {
        tl_output_content(output);
        tl_output_text(output, change->value);
        tl_output_close(output);
    } else {
        tl_output_empty(output);
    }
}

/* Declarations come before their use, and an attribute goes before it returns under another prefix.
 */
typedef enum turn { DECLARATIONS, REMOVALS, VALUES, TURN_COUNT } turn;

static turn turn_of(const changes *change)
{
    if (tl_name_declares(change->name)) {
        return DECLARATIONS;
    }
    return change->value ? VALUES : REMOVALS;
}

void tl_attributes_patch(const tl_tree *old_tree, tl_index x, tl_index y, tl_output *output)
{
    for (turn now = DECLARATIONS; now < TURN_COUNT; now++) {
        for (changes change = changes_of(old_tree, x, output->tree, y); next_change(&change);) {
            if (turn_of(&change) == now) {
                write_change(&change, y, output);
            }
        }
    }
}
