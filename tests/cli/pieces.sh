#!/usr/bin/env bash
# The pieces of <treelab/lesson.h>, from a plugin to the text and the page.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"
# shellcheck source=browser.bash
source "$(dirname "$0")/browser.bash"

explain() {
    echo '<r><a>1</a><b>2</b></r>' >r.xml
    [[ -e pieces.so ]] ||
        cc -shared -fPIC -I"$PROJECT/core/include" -o pieces.so "$PROJECT/tests/cli/pieces_plugin.c"
    expect 0 treelab explain -e ./pieces.so "$@" r.xml r.xml
}

# open_at FRAGMENT OPTION...
open_at() {
    explain -f html "${@:2}"
    mv out page.html
    open_page "page.html#$1"
}

test_the_idea_opens_and_the_outline_follows_the_steps() {
    open_at ''
    equal "$(text_of '#scene p')" 'First sentence. Second sentence.'
    equal "$(text_of '#contents li')" 'On nodes|A table'
    local line
    for line in 'First line' 'First line' 'Second line' 'Second line' ''; do
        press ArrowRight
        equal "$(text_of '#outline [aria-current=true]')" "$line"
    done
    equal "$(text_of '#scene h2')" Result
}

on_nodes() {
    echo "$(text_of '.badge:not(:empty)') / $(text_of '.shaded .label') / $(count 'path.connection')"
}

test_badges_shades_and_connections_last_as_long_as_they_say() {
    open_at step=1
    equal "$(on_nodes)" 'step|stage|step / a|1|b / 2'
    equal "$(text_of '#key :is(.shaded, .connection)')" 'territory|candidates|associated'
    equal "$(count '.curve')" 1
    press ArrowRight
    equal "$(on_nodes)" 'run|stage / b / 1'
    press ArrowRight
    equal "$(on_nodes)" 'run /  / 0'
    press Home
    equal "$(on_nodes)" ' /  / 0'
}

test_a_window_slides_along_a_strip_whose_cells_point_at_nodes() {
    open_at step=1
    equal "$(text_of '.strip .cell') $(text_of '.cell.current')" 't1|t2|t3|t4 t1|t2'
    press ArrowRight
    equal "$(text_of '.cell.dimmed') $(text_of '.cell.current')" 't1 t2|t3'
    click '.strip .cell:last-child'
    equal "$(text_of '#old-tree .pointed .label')/$(count '#new-tree .pointed')" b/0
    press ArrowRight
    equal "$(count '.strip')" 0
}

test_a_table_fills_and_a_chosen_cell_shows_where_it_came_from() {
    open_at step=3
    equal "$(text_of '#boards h3') $(text_of 'td .cell')" 'Costs 5'
    equal "$(text_of '.origin')" 'five is given'
    equal "$(text_of '.pointed .label')" 'a|b'
    press ArrowRight
    equal "$(text_of '.written') $(text_of '.source')" '6 5'
    equal "$(text_of '.origin p')" 'From Tokens: t4'
    equal "$(text_of '.origin h3') $(text_of '.origin .chosen')" 'Group 1|Group 2 10|20'
    click '.origin .chosen'
    equal "$(text_of '.origin:last-child') $(text_of '.pointed .label')" 'inner reason 1 1|1'
    js 'document.querySelector("td .cell").focus()' >/dev/null
    cdp Input.dispatchKeyEvent '{"type":"keyDown","key":"Enter","text":"\r"}' >/dev/null
    equal "$(text_of '.origin')" 'five is given'
}

test_the_text_shows_what_each_step_adds() {
    explain
    local text
    for text in 'First sentence. Second sentence.' '2)   Second line' 'at   2) of the outline' \
        'subtree  territory   old /r/a' 'associated  old /r/a, new /r/b' 'Tokens: >t1 t2< t3 t4' \
        'Tokens: ~t1~ >t2 t3< t4' 'five is given' '[20]'; do
        contains out "$text"
    done
    equal "$(grep -c '| old a  5' out)" 1
    lacks out Empty
    lacks out 'Never seen'
}

test_a_plugins_mistakes_do_no_harm() {
    local steps text
    for steps in 100 0; do
        explain -o show=mistakes --steps $steps
        contains out '(cut short)'
        for text in $'\x1b' 'on no board' 'no lifetime' 'half a line' 'far away' 'item of a' long; do
            lacks out "$text"
        done
    done
    open_at step=1 -o show=mistakes
    equal "$(count 'img') $(count script) $(count 'path.connection') $(count '.cell')" '0 3 0 1'
    [[ $(text_of '.origin p') == '</script><img src=x>\u001b[2J\t\n'* ]] || fail 'the text changed'
    press End
    equal "$(count 'img')" 0
}

test_endless_pieces_are_cut_short() {
    explain -o show=flood
    contains out 'Endless (cut short):'
    contains out "this step's pieces are cut short"
    (($(wc -l <out) < 3000))
    open_at step=1 -o show=flood
    (($(wc -c <page.html) < 10000000))
    equal "$(count '.cell') $(count '#scene .notice')" '200 1'
}

test_an_engine_without_pieces_has_its_summary_and_stages() {
    open_at '' -o show=released
    equal "$(text_of '#scene p')" 'shows every piece'
    equal "$(text_of '#outline li')" 'With rows|With a step'
    press ArrowRight
    equal "$(text_of '#scene th')" 'left|right'
    press ArrowRight
    equal "$(text_of '#outline [aria-current=true]')" 'With a step'
}

test_conform_finds_a_piece_on_a_node_that_does_not_exist() {
    sed 's/TL_FOR_RUN, TL_NONE, y,/TL_FOR_RUN, TL_NONE, y + 1,/' \
        "$PROJECT/engines/template/plugin.c" >stray.c
    cc -shared -fPIC -I"$PROJECT/core/include" -o stray.so stray.c
    expect 1 treelab conform ./stray.so
    cat out err >both
    contains both 'names a node that does not exist'
}

run_tests
