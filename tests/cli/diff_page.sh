#!/usr/bin/env bash
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"
# shellcheck source=browser.bash
source "$(dirname "$0")/browser.bash"

open_diff() {
    expect 1 treelab diff -f html "$@"
    mv out page.html
    open_page page.html
}

left() { text_of ".cell:first-child$1"; }
right() { text_of ".cell:last-child$1"; }

test_marks_what_changed_on_each_side() {
    echo '<r><p id="1" gone="x">the cat sat</p><old/><same/></r>' >old.xml
    echo '<r><p id="2">the dog sat</p><same/><new>text</new></r>' >new.xml
    open_diff -e xdiff old.xml new.xml
    equal "$(left ' .code')" '<r>|<p gone="x" id="1">the cat sat</p>|<old/>|<same/>|</r>'
    equal "$(right ' .code')" '<r>|<p id="2">the dog sat</p>|<same/>|<new>text</new>|</r>'
    equal "$(left ' .code .deleted')" ' gone="x"|1|cat'
    equal "$(right ' .code .inserted')" '2|dog'
    equal "$(left '.deleted .code')" '<old/>'
    equal "$(right '.inserted .code')" '<new>text</new>'

    expect 0 treelab diff -f html old.xml old.xml
    mv out same.html
    open_page same.html
    equal "$(text_of h1)" 'No differences found'
}

test_words_that_stay_within_a_link_or_across_a_split_are_not_marked() {
    echo '<d><p>See section 12 today.</p><hr/><p>The tenant paints it. The landlord pays for it.</p></d>' >old.xml
    sed 's|section 12|<a>&</a>|; s|\. |.</p><p>|' old.xml >new.xml
    open_diff old.xml new.xml
    equal "$(right ' .code .inserted')" '<a>|</a>|<p>|</p>'
    equal "$(count '.cell.inserted, .cell.deleted')" 0
    equal "$(count '.code .deleted')" 1 # the space between the sentences
}

test_an_override_of_the_direction_is_visible() {
    echo '<r>a b</r>' >old.xml
    printf '<r>a \342\200\256b</r>\n' >new.xml
    open_diff old.xml new.xml
    equal "$(right ' .code .inserted')" '\u202e'
}

test_folds_what_is_unchanged_and_links_moves() {
    { echo '<r><far>away</far>' && seq -f '<v>%g</v>' 100 && echo '</r>'; } >old.xml
    { echo '<r>' && seq -f '<v>%g</v>' 100 && echo '<far>away</far></r>'; } >new.xml
    open_diff -e faxma old.xml new.xml
    equal "$(text_of .fold)" '⋯ 96 unchanged rows'
    equal "$(text_of '.code a')" 'moved to line 102|moved from line 1'
    click .fold
    equal "$(count .row)" 104
    click '.code a'
    equal "$(text_of '.current .number')" 102
    equal "$(js 'document.querySelector(".current").getBoundingClientRect().top < innerHeight')" true
    press p
    equal "$(text_of '.current .number')" 1
    click '#next'
    equal "$(text_of '#position')" '2 of 2'
}

test_very_many_changes_are_drawn_on_demand() {
    { echo '<r><far>away</far>' && seq -f '<v>%g</v>' 9000 && echo '</r>'; } >old.xml
    { echo '<r>' && seq -f '<v>%g new</v>' 9000 && echo '<far>away</far></r>'; } >new.xml
    open_diff -e faxma old.xml new.xml
    (($(count .row) <= 2002))
    click '.code a'
    equal "$(text_of '.current .number')" 9002
}

test_hostile_names_and_values_stay_text() {
    local name='<img src=x onerror=alert(1)>"&.xml' value='</script><!--<script><img src=x>'
    echo "<script><![CDATA[$value]]></script>" >"$name"
    echo '<script onload="&quot;>&lt;img src=x>"/>' >new.xml
    open_diff -e xdiff "$name" new.xml
    equal "$(text_of '#old-file')" "$name"
    equal "$(left ' .code .deleted')" "$value"
    equal "$(count 'img, [onload]')" 0
    equal "$(count script)" 3
}

test_leaves_out_what_is_ignored() {
    echo '<r stamp="1"><v>1</v></r>' >old.xml
    echo '<r stamp="2"><v>2</v></r>' >new.xml
    open_diff -e xdiff --ignore //@stamp old.xml new.xml
    equal "$(right ' .code')" '<r>|<v>2</v>|</r>'
}

test_shows_a_dtd_in_its_own_syntax() {
    echo '<!ELEMENT r (a,(b|c|d),e?)> <!ATTLIST r id CDATA #IMPLIED>' >old.dtd
    echo '<!ELEMENT r (a,(b|c),d,e*)> <!ATTLIST r id ID #IMPLIED> <!ENTITY x SYSTEM "x">' >new.dtd
    open_diff old.dtd new.dtd
    equal "$(right ' .code')" '<!ELEMENT r (a, (b | c), dmoved from line 1, e*)>|<!ATTLIST r |id ID #IMPLIED|>|<!ENTITY x SYSTEM "x">'
    equal "$(left ' .code .deleted')" '?|CDATA'
    equal "$(right ' .code .moved')" d
}

test_a_large_real_file_opens_folded() {
    need_data real-pairs/khronos-gl
    open_diff -e faxma "$TREELAB_DATA"/real-pairs/khronos-gl/{old,new}.xml
    (($(count .row) < 500))
    press n
    text_of .current >row
    contains row GL_MAP_CLIENT_POINTER_BIT_MESA
}

run_tests
