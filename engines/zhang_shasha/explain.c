#include "engines/zhang_shasha/explain.h"

#include <treelab/toolkit/caption.h>

enum { OLD, NEW };
enum { FORESTS, TREES, KEYROOTS /* and one more, for the new side */ };
enum { MOST_SHOWN = 13, MOST_BADGES = 600, MOST_KEYROOTS = 40, FEW_TABLES = 60 };

static const tl_postorder *side_of(const shasha_lesson *lesson, int side)
{
    return side == OLD ? &lesson->edit->old_side : &lesson->edit->new_side;
}

static tl_index node_of(const shasha_lesson *lesson, int side, uint32_t number)
{
    return side_of(lesson, side)->nodes.items[number].node;
}

/* The number before a subtree's first, which stands for the empty forest. */
static uint32_t before(const shasha_lesson *lesson, int side, uint32_t top)
{
    return side_of(lesson, side)->nodes.items[top].leftmost - 1;
}

static tl_caption caption_of(const shasha_lesson *lesson, int side, uint32_t number)
{
    return tl_caption_of(side_of(lesson, side)->tree, node_of(lesson, side, number));
}

static uint32_t show_keyroots(const shasha_lesson *lesson, int side)
{
    tl_job *job = lesson->job;
    const tl_postorder *numbers = side_of(lesson, side);
    const uint32_t board = KEYROOTS + (uint32_t)side;
    TL_STRIP(job, TL_FOR_STAGE, board, "The subtrees of the %s keyroots", side ? "new" : "old");
    uint32_t count = 0;
    for (uint32_t number = 1; number <= numbers->size; number++) {
        const tl_numbered_node *item = &numbers->nodes.items[number];
        if (item->keyroot && ++count <= MOST_KEYROOTS) {
            TL_ITEM(job, board, TL_ON_SIDE(side, item->node), "%u..%u", item->leftmost, number);
            TL_SHADE(job, TL_FOR_STAGE, TL_ON_SIDE(side, item->node), "keyroot");
        }
    }
    if (count > MOST_KEYROOTS) {
        TL_ITEM(job, board, TL_NONE, TL_NONE, "%u more", count - MOST_KEYROOTS);
    }
    return count;
}

shasha_lesson shasha_introduce(tl_job *job, const tl_tree_edit *edit)
{
    shasha_lesson lesson = {.job = job, .edit = edit};
    if (!job->tracing) {
        return lesson;
    }
    TL_IDEA(
        job,
        "The tree edit distance is the fewest nodes to delete, insert or relabel; a deleted "
        "node's children take its place. "
        "With the nodes numbered in postorder, a run of numbers is a forest, and the last nodes "
        "of two forests have three fates: the old one is deleted, the new one is inserted, or "
        "their subtrees go together. "
        "Each fate leaves smaller forests, so a table can be filled cell by cell, as for two "
        "strings. "
        "One table also gives the distances of all the subtrees that start at its first leaves, "
        "so only the highest of those, the keyroots, need tables.");
    TL_OUTLINE(job, "number", "Number the nodes in postorder.");
    TL_OUTLINE(job, "keyroots", "Keyroots: the root, and each node with a left sibling.");
    TL_OUTLINE(job, "table",
               "For each two keyroots, table their forests; keep the tree distances.");
    TL_OUTLINE(job, "row", "  A cell is the least of: delete, insert, pair.");
    TL_OUTLINE(job, "distance", "The last cell is the distance.");
    TL_OUTLINE(job, "back", "Follow the choices back, and link the pairs.");
    TL_STAGE(job, "Numbers and keyroots");
    TL_STEP_AT(job, "number", TL_NONE, TL_NONE,
               "Each node gets its number after its children, so a subtree is a run of numbers "
               "that ends at its root");
    for (int side = OLD; side <= NEW; side++) {
        for (uint32_t at = 1; at <= side_of(&lesson, side)->size && at <= MOST_BADGES; at++) {
            TL_BADGE(job, TL_FOR_RUN, TL_ON_SIDE(side, node_of(&lesson, side, at)), "%u", at);
        }
    }
    TL_STEP_AT(job, "keyroots", TL_NONE, TL_NONE,
               "A first child's subtree starts where its parent's does, so the parent's table will "
               "hold it. The other nodes are the keyroots");
    const uint64_t old_count = show_keyroots(&lesson, OLD);
    lesson.shows_leaves = old_count * show_keyroots(&lesson, NEW) <= FEW_TABLES;
    return lesson;
}

static bool is_drawn(const shasha_lesson *lesson, uint32_t i, uint32_t j)
{
    return i >= lesson->first[OLD] && j >= lesson->first[NEW];
}

static tl_cell forest_cell(const shasha_lesson *lesson, uint32_t i, uint32_t j)
{
    return tl_cell_at(FORESTS, i - lesson->first[OLD] + 1, j - lesson->first[NEW] + 1);
}

/* Starts the table of two subtrees with its headings, or the part that ends at `last`. */
static void open_forests(shasha_lesson *lesson, tl_subtree_pair tops, const uint32_t last[2])
{
    tl_job *job = lesson->job;
    const uint32_t empty[] = {before(lesson, OLD, tops.old_top), before(lesson, NEW, tops.new_top)};
    lesson->tops = tops;
    for (int side = OLD; side <= NEW; side++) {
        const bool fits = last[side] - empty[side] < MOST_SHOWN;
        lesson->first[side] = fits ? empty[side] : last[side] + 1 - MOST_SHOWN;
    }
    const bool whole = is_drawn(lesson, empty[OLD], empty[NEW]) && last[OLD] == tops.old_top &&
                       last[NEW] == tops.new_top;
    TL_TABLE(job, TL_FOR_STAGE, FORESTS, "Forests: old %u..row, new %u..column%s", empty[OLD] + 1,
             empty[NEW] + 1, whole ? "" : " (part)");
    for (int side = OLD; side <= NEW; side++) {
        for (uint32_t number = lesson->first[side]; number <= last[side]; number++) {
            const uint32_t place = number - lesson->first[side] + 1;
            const tl_cell cell = tl_cell_at(FORESTS, side ? 0 : place, side ? place : 0);
            if (number == empty[side]) {
                TL_CELL(job, cell, TL_NONE, TL_NONE, "∅");
            } else {
                TL_CELL(job, cell, TL_ON_SIDE(side, node_of(lesson, side, number)), "%u", number);
            }
        }
    }
}

static bool shows_trees(const shasha_lesson *lesson)
{
    return lesson->shows_leaves && lesson->edit->old_side.size < MOST_SHOWN &&
           lesson->edit->new_side.size < MOST_SHOWN;
}

/* In the table that is drawn: whether each of the forests that end at i and j is one tree. */
static bool are_trees(const shasha_lesson *lesson, uint32_t i, uint32_t j)
{
    return before(lesson, OLD, i) == before(lesson, OLD, lesson->tops.old_top) &&
           before(lesson, NEW, j) == before(lesson, NEW, lesson->tops.new_top);
}

static void show_source(const shasha_lesson *lesson, tl_cell cell, uint32_t i, uint32_t j)
{
    if (is_drawn(lesson, i, j)) {
        TL_FROM(lesson->job, cell, forest_cell(lesson, i, j));
    }
}

static void show_origin(const shasha_lesson *lesson, uint32_t i, uint32_t j)
{
    tl_job *job = lesson->job;
    const tl_tree_edit *edit = lesson->edit;
    const tl_cell cell = forest_cell(lesson, i, j);
    const bool inserts = i == before(lesson, OLD, lesson->tops.old_top);
    if (inserts || j == before(lesson, NEW, lesson->tops.new_top)) {
        TL_BECAUSE(job, cell, "Against the empty forest, each node is %s.",
                   inserts ? "inserted" : "deleted");
        return;
    }
    const bool trees = are_trees(lesson, i, j);
    const uint32_t rest[] = {trees ? i - 1 : before(lesson, OLD, i),
                             trees ? j - 1 : before(lesson, NEW, j)};
    const uint32_t pairing = trees ? tl_relabel_cost(edit, i, j) : tl_tree_distance(edit, i, j);
    const char *labels = pairing ? "relabel one as the other" : "pair them, as their labels agree";
    TL_BECAUSE(
        job, cell,
        "%u is the least of %u + 1 (delete old %u), %u + 1 (insert new %u) and %u + %u (%s).",
        tl_forest_distance(edit, i, j), tl_forest_distance(edit, i - 1, j), i,
        tl_forest_distance(edit, i, j - 1), j, tl_forest_distance(edit, rest[OLD], rest[NEW]),
        pairing, trees ? labels : "all to their left, and their subtrees' kept distance");
    show_source(lesson, cell, i - 1, j);
    show_source(lesson, cell, i, j - 1);
    show_source(lesson, cell, rest[OLD], rest[NEW]);
    if (!trees && shows_trees(lesson)) {
        TL_FROM(job, cell, tl_cell_at(TREES, i, j));
    }
}

static void show_row(const shasha_lesson *lesson, uint32_t i, uint32_t last_column)
{
    for (uint32_t j = lesson->first[NEW]; TL_SHOWING(lesson->job) && j <= last_column; j++) {
        TL_CELL(lesson->job, forest_cell(lesson, i, j), TL_NONE, TL_NONE, "%u",
                tl_forest_distance(lesson->edit, i, j));
        show_origin(lesson, i, j);
    }
}

/* Marks the cells of a row that are tree distances, and copies them to that table. */
static void keep_tree_distances(const shasha_lesson *lesson, uint32_t i)
{
    tl_job *job = lesson->job;
    const tl_subtree_pair tops = lesson->tops;
    for (uint32_t j = lesson->first[NEW];
         i > before(lesson, OLD, tops.old_top) && j <= tops.new_top; j++) {
        if (j > before(lesson, NEW, tops.new_top) && are_trees(lesson, i, j)) {
            TL_MARK(job, TL_FOR_STAGE, TL_CHOSEN, forest_cell(lesson, i, j));
            TL_CELL(job, tl_cell_at(TREES, i, j), TL_NONE, TL_NONE, "%u",
                    tl_tree_distance(lesson->edit, i, j));
        }
    }
}

static void open_trees(const shasha_lesson *lesson)
{
    TL_TABLE(lesson->job, TL_FOR_RUN, TREES, "Tree distances");
    for (int side = OLD; side <= NEW; side++) {
        for (uint32_t at = 1; at <= side_of(lesson, side)->size; at++) {
            TL_CELL(lesson->job, tl_cell_at(TREES, side ? 0 : at, side ? at : 0),
                    TL_ON_SIDE(side, node_of(lesson, side, at)), "%u", at);
        }
    }
}

/* Shades the forests that end at i and j. */
static void shade_forests(const shasha_lesson *lesson, uint32_t i, uint32_t j)
{
    for (int side = OLD; side <= NEW; side++) {
        const uint32_t empty =
            before(lesson, side, side ? lesson->tops.new_top : lesson->tops.old_top);
        for (uint32_t root = side ? j : i; TL_SHOWING(lesson->job) && root > empty;
             root = before(lesson, side, root)) {
            TL_SHADE_SUBTREES(lesson->job, TL_FOR_STEP,
                              TL_ON_SIDE(side, node_of(lesson, side, root)), "the two forests");
        }
    }
}

/* Row by row. */
static void show_last_table(shasha_lesson *lesson, tl_subtree_pair tops)
{
    tl_job *job = lesson->job;
    TL_STEP_AT(job, "table", 0, 0, "The last two keyroots are the documents themselves");
    open_forests(lesson, tops, (const uint32_t[]){tops.old_top, tops.new_top});
    for (uint32_t i = lesson->first[OLD]; i <= tops.old_top; i++) {
        if (i > 0) {
            TL_STEP_AT(job, "row", node_of(lesson, OLD, i), TL_NONE,
                       "Row %u: the old forest 1..%u, which ends at %s", i, i,
                       caption_of(lesson, OLD, i).text);
            shade_forests(lesson, i, tops.new_top);
        }
        show_row(lesson, i, tops.new_top);
        keep_tree_distances(lesson, i);
    }
    TL_STEP_AT(job, "distance", 0, 0, "The tree edit distance is %u",
               tl_tree_distance(lesson->edit, tops.old_top, tops.new_top));
    TL_MARK(job, TL_FOR_STEP, TL_CURRENT, forest_cell(lesson, tops.old_top, tops.new_top));
}

void shasha_show_table(shasha_lesson *lesson, tl_subtree_pair tops)
{
    tl_job *job = lesson->job;
    const uint32_t i = tops.old_top;
    const uint32_t j = tops.new_top;
    const bool leaf = before(lesson, OLD, i) + 1 == i || before(lesson, NEW, j) + 1 == j;
    const bool first = lesson->tops.old_top == 0;
    lesson->tops = tops;
    const bool last = i == lesson->edit->old_side.size && j == lesson->edit->new_side.size;
    if (last) { /* a stage of its own, so that a long run does not lose it */
        TL_STAGE(job, "The last table");
    }
    if (first && shows_trees(lesson)) {
        open_trees(lesson);
    }
    if (last) {
        show_last_table(lesson, tops);
    } else if (!leaf || lesson->shows_leaves) {
        TL_STEP_AT(job, "table", node_of(lesson, OLD, i), node_of(lesson, NEW, j),
                   "Keyroots %u and %u are %u apart. The marked cells compare two whole trees, and "
                   "are kept",
                   i, j, tl_tree_distance(lesson->edit, i, j));
        open_forests(lesson, tops, (const uint32_t[]){i, j});
        shade_forests(lesson, i, j);
        for (uint32_t row = lesson->first[OLD]; TL_SHOWING(job) && row <= i; row++) {
            show_row(lesson, row, j);
            keep_tree_distances(lesson, row);
        }
    } else if (first) {
        TL_STEP_AT(job, "table", TL_NONE, TL_NONE,
                   "There are many tables, so those in which a keyroot is a leaf are not shown");
    }
}

static void tell_choice(const shasha_lesson *lesson, uint32_t i, uint32_t j, tl_edit_choice choice)
{
    tl_job *job = lesson->job;
    const tl_index x = choice == TL_INSERT_ROOT ? TL_NONE : node_of(lesson, OLD, i);
    const tl_index y = choice == TL_DELETE_ROOT ? TL_NONE : node_of(lesson, NEW, j);
    if (choice == TL_DELETE_ROOT) {
        TL_STEP_AT(job, "back", x, y, "Delete old %u, %s", i, caption_of(lesson, OLD, i).text);
    } else if (choice == TL_INSERT_ROOT) {
        TL_STEP_AT(job, "back", x, y, "Insert new %u, %s", j, caption_of(lesson, NEW, j).text);
    } else if (choice == TL_PAIR_SUBTREES) {
        TL_STEP_AT(job, "back", x, y,
                   "The subtrees of old %u and new %u go together. Their own table comes later", i,
                   j);
    } else {
        TL_STEP_AT(
            job, "back", x, y, "%s old %u as new %u%s",
            tl_relabel_cost(lesson->edit, i, j) ? "Relabel" : "Keep", i, j,
            job->matching->new_of[x] == y ? "" : ", which a script does by a delete and an insert");
    }
}

void shasha_show_choice(shasha_lesson *lesson, tl_subtree_pair tops, uint32_t i, uint32_t j,
                        tl_edit_choice choice)
{
    tl_job *job = lesson->job;
    tell_choice(lesson, i, j, choice);
    const bool starts = i == tops.old_top && j == tops.new_top;
    const uint32_t above = i - (i > before(lesson, OLD, tops.old_top));
    const uint32_t left = j - (j > before(lesson, NEW, tops.new_top));
    if (starts || !is_drawn(lesson, above, left)) {
        open_forests(lesson, tops, (const uint32_t[]){i, j});
        for (uint32_t row = lesson->first[OLD]; row <= i; row++) {
            show_row(lesson, row, j);
        }
    } else {
        /* Written anew, so that the page opens its origin. */
        TL_CELL(job, forest_cell(lesson, i, j), TL_NONE, TL_NONE, "%u",
                tl_forest_distance(lesson->edit, i, j));
        show_origin(lesson, i, j);
    }
    TL_MARK(job, TL_FOR_STAGE, TL_CHOSEN, forest_cell(lesson, i, j));
    shade_forests(lesson, i, j);
}
