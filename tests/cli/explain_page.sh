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
    equal "$(text_of '#scene td:first-child')" 'old|new'

    click '#stages [title="Window size 2"]'
    click '#next'
    equal "$(text_of '.node.focus')" 'f|f'
    press ArrowRight
    equal "$(text_of '#old-tree .fresh')" 'a|c|d'
    equal "$(count '.curve')" 5
    press ArrowLeft
    equal "$(text_of '#old-tree .linked')" '/|f'
    click '#back'
    equal "$(count '.curve')" 1

    press End
    equal "$(text_of '#scene .result')" 'The matching implies 1 insert, 2 deletes, 2 moves; cost 6.'
    equal "$(text_of '#old-tree .deleted')" 'r|e'
    equal "$(text_of '#new-tree .moved')" 'b|a'
    equal "$(count '.curve')" 6
    equal "$(text_of 'button:disabled')" 'Next →|Last'

    click '#slider'
    equal "$(text_of '#scene h2')" 'Window size 2'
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

run_tests
