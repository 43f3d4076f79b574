#!/usr/bin/env bash
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"
# shellcheck source=browser.bash
source "$(dirname "$0")/browser.bash"

open_explanation() {
    treelab explain -f html "$@" >page.html
    open_page page.html
}

test_steps_back_and_forth_while_the_matching_grows() {
    open_explanation -e faxma "$PROJECT"/datasets/faxma/figure1/{old,new}.xml
    equal "$(text_of '#old-tree .label')" '/|r|a|c|d|e|b|f'
    equal "$(text_of '#new-tree .label')" '/|R|b|f|a|c|d|i'
    equal "$(count '.curve')" 1
    equal "$(text_of '#scene h2')" 'The idea'

    click '#stages [title="Window size 2"]'
    click '#next'
    equal "$(text_of '.focus .label')" 'f|f'
    press ArrowRight
    press ArrowRight
    press ArrowRight
    equal "$(text_of '#old-tree .fresh .label')" 'a|c|d'
    equal "$(count '.curve')" 5
    press ArrowLeft
    equal "$(text_of '#old-tree .linked')" '/|f'
    click '#back'
    click '#back'
    equal "$(count '.curve')" 1

    press End
    equal "$(text_of '#scene .result')" 'The matching implies 1 insert, 2 deletes, 2 moves; cost 6.'
    equal "$(text_of '#old-tree .deleted')" 'r|e'
    equal "$(text_of '#new-tree .moved')" 'b|a'
    equal "$(count '.curve')" 6
    equal "$(text_of 'button:disabled')" 'Next →|Last'

    click '#slider'
    [[ $(text_of '#scene h2') == 'Window size '* ]] || fail 'the slider is not in the middle'
    press Home
    equal "$(text_of 'button:disabled')" 'First|← Back'
}

test_shows_what_is_pruned_and_what_is_missed() {
    open_explanation -e xor "$PROJECT"/datasets/xor/values-swapped/{old,new}.xml
    equal "$(count '.node.pruned')" 0
    press End
    equal "$(count '.node.pruned')" "$(count '.node')"
    text_of '#scene .result' >result
    contains result 'missed a change'
}

test_hostile_names_and_values_stay_text() {
    local name='<img src=x onerror=alert(1)>"&.xml' value='</script><!--<script><img src=x>'
    echo "<script><![CDATA[$value]]></script>" >"$name"
    echo '<script onload="x">plain</script>' >new.xml
    open_explanation -e faxma "$name" new.xml
    equal "$(text_of '#old-file')" "$name"
    equal "$(text_of '#old-tree q')" "$value"
    equal "$(count 'img, [onload]')" 0
    press End
    equal "$(count 'img, [onload]')" 0
    equal "$(count script)" 3
}

test_a_large_tree_is_drawn_in_part() {
    { echo '<r>' && seq -f '<v>%g</v>' 20000 && echo '</r>'; } >old.xml
    sed 's/>15000</>changed</' old.xml >new.xml
    open_explanation -e faxma old.xml new.xml
    equal "$(text_of '#old-size')" 'cut short: 599 of 40001 nodes drawn'
    press End
    equal "$(text_of '#new-tree .inserted')" changed
}

# Prints what does not show whole at each stop: nodes, names, words, or type that is too small.
# shellcheck disable=SC2016 # the dollars are JavaScript's
MISFITS='{ const all = (selector) => [...document.querySelectorAll(selector)];
    const size = (element) => parseFloat(getComputedStyle(element).fontSize);
    const overflows = (box) => box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth;
    const inside = (element, frame) => {
        const [inner, outer] = [element, frame].map((box) => box.getBoundingClientRect());
        return inner.width > 0 && inner.left >= outer.left && inner.right <= outer.right + 1 &&
            inner.top >= outer.top && inner.bottom <= Math.min(outer.bottom, innerHeight);
    };
    const found = [];
    for (let last = false; !last; all("#next")[0].click()) {
        last = all("#next")[0].disabled;
        const faults = [
            ...all(".node").filter((node) => !inside(node, node.closest(".tree")) || size(node) < 15),
            ...all(".label b, .badge:not(:empty)").filter((name) => name.textContent &&
                !inside(name, name.parentElement)),
            ...all("#words, #words .scroller, #key").filter((box) => overflows(box) || size(box) < 14),
        ];
        found.push(...faults.slice(0, 2).map((fault) =>
            `${all("#position")[0].textContent}: ${fault.id || fault.textContent.slice(0, 40)}`));
    }
    found.join("; ") }'

test_every_example_of_the_tutorial_fits_a_lecture_room() {
    local command examples=0
    ln -s "$PROJECT"/datasets/* .
    start_browser
    resize 1366 768
    while read -r command; do
        eval "open_explanation $command"
        js "$MISFITS" | sed "/./!d; s|^|$command: |" >>misfits
        examples=$((examples + 1))
    done < <(sed -nE '/--side-by-side/d; s/ -f html| --stat| >.*//g; s/^\$ treelab (explain|diff) //p' \
        "$PROJECT/docs/tutorial.md" | sort -u)
    ((examples > 15)) || fail "found only $examples examples"
    [[ ! -s misfits ]] || fail "$(cat misfits)"
}

# shelves FIRST LAST: a document whose shelves each take four rows.
shelves() {
    seq "$1" "$2" | sed 's|.*|<shelf><a>a&</a><b>b&</b><c>c&</c></shelf>|; 1i<shop>
        $a</shop>'
}

top_of() { js "Math.round(document.querySelector(\`$1\`).getBoundingClientRect().top)"; }

test_what_is_settled_folds_and_unfolds() {
    shelves 1 12 >old.xml
    sed 's/b7/sold/' old.xml >new.xml
    open_explanation -e xydiff old.xml new.xml
    equal "$(count '.node[hidden]')" 0
    press End
    equal "$(count '#old-tree .unfold:not(:empty)')" 11
    equal "$(text_of '#new-tree .node:not([hidden]) q')" 'a7|sold|c7'
    click '#new-tree .unfold:not(:empty)'
    equal "$(text_of '#new-tree .node:not([hidden]) q')" 'a1|b1|c1|a7|sold|c7'
    click '#new-tree [data-id="2"] .label'
    equal "$(text_of '#new-tree .node:not([hidden]) q')" 'a7|sold|c7'
    press f
    equal "$(count '.node[hidden]')" 0
}

test_the_panes_stay_level_on_the_focus_and_at_the_end() {
    shelves 1 20 >old.xml
    { shelves 20 20 | head -n 2 && shelves 1 19 | tail -n +2; } >new.xml
    open_explanation -e xydiff old.xml new.xml
    press f
    until [[ $(text_of '#scene p') == *'"a20" takes'* ]]; do
        [[ $(count '#next:disabled') == 0 ]] || fail 'no step matches the shelf that moved'
        press ArrowRight
    done
    equal "$(top_of '#old-tree .focus')" "$(top_of '#new-tree .focus')"
    press End
    equal "$(top_of '#old-tree .moved')" "$(top_of '#new-tree .moved')"
    (($(top_of '#old-tree .moved') > 0 && $(top_of '#old-tree .moved') < 700))
}

test_a_lone_node_in_focus_is_set_against_its_own_part_of_the_other_tree() {
    shelves 1 20 >old.xml
    sed 's/a1</sold</' old.xml >new.xml
    treelab explain -f html -e xor old.xml new.xml >page.html
    open_page 'page.html#step=2'
    equal "$(count '.node.pruned')" 0
    equal "$(top_of '#old-tree .focus')" "$(top_of '#new-tree [data-id="135"]')"
}

test_a_fragment_names_a_step_and_keys_skip_stages() {
    treelab explain -f html -e xor "$PROJECT"/datasets/xor/price-dropped/{old,new}.xml >page.html
    open_page 'page.html#step=2'
    equal "$(text_of '#position')" "step 2 of $(treelab explain -e xor \
        "$PROJECT"/datasets/xor/price-dropped/{old,new}.xml | grep -cE '^ +[0-9]+\. ')"
    press ']'
    press PageDown
    equal "$(js 'new Promise((done) => setTimeout(() => done(location.hash), 500))')" '#step=4'
    press '['
    equal "$(text_of '#outline [aria-current=true]')" "Hash each leaf's value."
    js 'new Promise((done) => { addEventListener("hashchange", done); location.hash = "no" })' >/dev/null
    equal "$(text_of '#scene h2')" 'The idea'
}

test_rows_show_their_source_lines() {
    printf '<a>\n\n<b>x</b>\n\n\n<c/></a>\n' >old.xml
    open_explanation -e naive old.xml old.xml
    equal "$(text_of '#old-tree .numbers div')" '|1|3|6'
}

test_a_content_model_is_a_tree() {
    echo '<!ELEMENT a (b,(c|d+))>' >old.dtd
    open_explanation old.dtd old.dtd
    equal "$(text_of '#old-tree .label')" '/|a|seq|b|choice|c|d|+'
    equal "$(js '[...document.querySelectorAll("#old-tree .node")]
        .map((node) => node.offsetTop / node.offsetHeight).join("")')" 01112233
}

test_xor_shows_the_bits_that_cancel() {
    open_explanation -e xor -o bits=8 "$PROJECT"/datasets/xor/values-swapped/{old,new}.xml
    press End
    press ArrowLeft
    equal "$(text_of '.node.shaded q')" '7.90|9.90|9.90|7.90'
    local rows badges
    IFS='|' read -ra rows < <(text_of '.bits .cells')
    IFS='|' read -ra badges < <(text_of '#old-tree .shaded .badge')
    equal "$((2#${rows[0]})) $((2#${rows[1]}))" "$((16#${badges[0]})) $((16#${badges[1]}))"
    equal "${rows[*]:2}" "${rows[1]} ${rows[0]} 00000000"
}

test_xydiff_shows_weights_and_the_queue() {
    echo '<r><a>x</a><b><c/><d/></b><old/></r>' >old.xml
    echo '<r><a>x</a><b><c/><d/></b></r>' >new.xml
    open_explanation -e xydiff old.xml new.xml
    click '#stages [title^="Match equal"]'
    equal "$(text_of '#new-tree .badge')" '7.0|6.0|2.0|1.0|3.0|1.0|1.0'
    equal "$(text_of '.strip .cell')" '3.0 <b>|2.0 <a> "x"'
    press ArrowRight
    equal "$(text_of '.strip .cell')" '2.0 <a> "x"'
    equal "$(text_of '#old-tree .shaded .label')" 'b|c|d'
}

run_tests
