#!/usr/bin/env bash
# Linking nodes by hand on the explain page, and engines side by side.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"
# shellcheck source=browser.bash
source "$(dirname "$0")/browser.bash"

readonly MENU=("$PROJECT"/datasets/side-by-side/menu/{old,new}.xml)

try() {
    treelab explain -f html "$@" >page.html
    open_page page.html
    click '#try'
}

# join OLD NEW: clicks two nodes.
join() {
    click "#old-tree [data-id='$1'] .label"
    click "#new-tree [data-id='$2'] .label"
}

keys() { for key in "$@"; do press "$key"; done; }
costs() { text_of '#scores .cost'; }
says() { text_of "$1" >said && contains said "$2"; }

test_the_mouse_links_unlinks_and_undoes() {
    try -e xydiff "${MENU[@]}"
    equal "$(costs)" '30|9|3'
    join 1 1
    join 2 2
    equal "$(costs)" '26|9|3'
    join 3 7
    says '#message' 'equal subtrees of 2 nodes'
    equal "$(costs)" '22|9|3'
    join 5 3
    says '#operations' 'move fish “cod” line 4 → 3'
    join 5 3
    equal "$(costs)" '22|9|3'
    click '#undo'
    equal "$(costs)" '19|9|3'
    join 5 5
    says '#message' '1 earlier link went'
    says '#operations' 'rename fish → fruit'
    click '#start-1'
    says '#verdict' 'Yours costs 6 less than xydiff. Yours is optimal.'
    click '#old-tree [data-id="9"] .label'
    click '#unlink'
    equal "$(costs)" '7|9|3'
    click '#overlay-1'
    equal "$(count '#curves .connection')" 1
    click '#start-0'
    says '#verdict' 'as much as xydiff, and 6 more than the optimum'
    click '#empty'
    equal "$(count '.curve')" 1
}

test_the_keyboard_does_the_same_and_the_links_outlast_a_look_at_the_steps() {
    try -e xydiff "${MENU[@]}"
    keys ArrowDown Enter ArrowRight ArrowDown Enter
    equal "$(costs)" '28|9|3'
    keys w ArrowDown ArrowDown ' ' ArrowLeft ArrowDown ArrowDown ArrowDown ArrowDown Enter
    equal "$(text_of '#message')" 'Linked fish “cod” and fish “cod”.'
    keys Delete
    equal "$(costs)" '28|9|3'
    keys u Enter Escape t ArrowRight
    equal "$(count '#trial[hidden]')" 1
    says '#position' 'step 1 '
    keys t
    equal "$(costs)" '27|9|3'
    keys e
    equal "$(costs)" '30|9|3'
}

test_an_impossible_link_is_refused_with_the_reason() {
    echo '<r a="1">x</r>' >old.xml
    echo '<r b="1">x</r>' >new.xml
    try old.xml new.xml
    join 2 2
    says '#message.refused' 'only an element can be renamed'
    click '#new-tree [data-id="3"] .label'
    says '#message.refused' 'from attribute to text'
    click '#new-tree [data-id="0"] .label'
    says '#message.refused' 'always linked'
    equal "$(count '.curve')" 1
}

test_the_page_says_why_the_engine_can_be_beaten() {
    try -e xdiff "${MENU[@]}"
    equal "$(costs)" '30|14|2'
    says '#model' 'order of siblings costs nothing'
    says '#model' 'no moves or renames, but you and the optimum may use them: that is how'
    try --key seed@lot "$PROJECT"/datasets/anchor/record-replaced/{old,new}.xml
    says '#model' 'Keys bind anchor'
    try -e anchor "${MENU[@]}"
    equal "$(text_of '#model')" ''
}

test_what_an_engine_pruned_is_linked_only_if_it_is_equal() {
    try -e xor "$PROJECT"/datasets/xor/price-dropped/{old,new}.xml
    click '#start-0'
    equal "$(costs)" '1|1|1'
    try -e xor "${MENU[@]}"
    click '#start-0'
    equal "$(costs)" '26|14|3'
    says '#model' 'xor missed a change'
    equal "$(text_of '#verdict')" 'Yours costs 23 more than the optimum.'
}

test_a_tolerance_is_priced_as_drawn_and_the_page_says_so() {
    echo '<r><a>1.00</a><b>5</b></r>' >old.xml
    echo '<r><a>1.01</a><b>7</b></r>' >new.xml
    try --tolerance 0.1 old.xml new.xml
    click '#start-0'
    equal "$(costs)" '1|1|1'
    says '#model' 'as drawn'
}

test_an_optimum_that_is_not_proved_is_a_range() {
    treelab generate bibliography --books 30 --out pair
    try pair/{old,new}.xml
    [[ $(costs) =~ \|([0-9]+)\ to\ ([0-9]+)$ ]] || fail "no range in $(costs)"
    click '#start-1'
    equal "$(costs | cut -d'|' -f1)" "${BASH_REMATCH[2]}"
    says '#model' "not proved"
    says '#verdict' 'as much as the best found'
    lacks said optimal
}

test_large_files_and_pairs_get_a_sentence() {
    { echo '<r>' && seq -f '<v>%g</v>' 300 && echo '</r>'; } >old.xml
    try old.xml old.xml
    says '#no-trial:not([hidden])' 'too large to show whole'
    equal "$(count '#trial[hidden]')" 1
    treelab explain -f html --side-by-side -e anchor old.xml old.xml >cards.html
    open_page cards.html
    says '.card' 'too large to show whole'
    echo '<d><k>a</k><v/></d>' >old.xml
    try --pairs /d old.xml old.xml
    says '#no-trial:not([hidden])' 'under --pairs'
}

# Prints the boxes that would have to scroll.
overflowing() {
    js "[...document.querySelectorAll('$1')].filter((box) => box.scrollHeight > box.clientHeight ||
        box.scrollWidth > box.clientWidth).map((box) => box.id || box.className).join()"
}

test_both_views_fit_a_lecture_room() {
    start_browser
    resize 1366 768
    try "$PROJECT"/datasets/dtd-diff/university/{old,new}.dtd
    click '#start-0'
    equal "$(overflowing 'html, .tree, #trial')" ''
    treelab explain -f html --side-by-side "${MENU[@]}" >cards.html
    open_page cards.html
    equal "$(overflowing 'html, #cards, .matching, .card ol')" ''
}

test_side_by_side_leads_to_each_engines_steps_and_back() {
    treelab explain -f html --side-by-side -e anchor -e dtd-diff -e xor -o bits=8 "${MENU[@]}" >page.html
    open_page page.html
    equal "$(text_of '.standing')" 'cost 3, optimal|cost 14, missed a change'
    says '.card:nth-child(2)' 'Declined: this is a document'
    open_page "page.html$(js 'document.querySelector(".card:nth-child(3) a").search')"
    equal "$(text_of '#title')" 'xor bits=8'
    press End
    says '#scene' 'cost 14'
    open_page "page.html$(js 'document.querySelector("#all-engines").getAttribute("href")')"
    equal "$(count '.standing')" 2
}

test_side_by_side_as_text_has_the_costs_of_diff() {
    local engine rest
    treelab explain --side-by-side "${MENU[@]}" >table
    equal "$(wc -l <table)" "$(treelab engines | grep -cv '^dtd-diff')"
    while read -r engine rest; do
        expect 1 treelab diff -f json -e "$engine" "${MENU[@]}"
        [[ $rest == *"cost $(jq .cost out) ("* ]] || fail "$engine: $rest"
    done < <(grep -v missed table)
    expect 0 treelab explain --side-by-side --ignore //absent --unordered //lunch "${MENU[@]}"
    equal "$(wc -l <err)" 1
    contains out 'declined: engine faxma cannot leave some elements unordered'
    expect_trouble '-o must follow' treelab explain --side-by-side -o bits=8 -e xor "${MENU[@]}"
    expect_trouble '-o must follow' treelab explain --side-by-side -e all -o bits=8 "${MENU[@]}"
    expect_trouble 'takes a DTD' treelab explain --side-by-side -e dtd-diff "${MENU[@]}"
}

test_hostile_text_stays_text() {
    local name='<img src=x>.xml' value='</script><img src=x>'
    echo "<r><![CDATA[$value]]></r>" >"$name"
    echo '<r>plain</r>' >new.xml
    treelab explain -f html --side-by-side -e anchor "$name" new.xml >page.html
    open_page page.html
    says '.operation' "$value"
    equal "$(count img)" 0
    open_page 'page.html?engine=1#try'
    join 2 2
    says '#message' "$value"
    equal "$(count img)" 0
}

run_tests
