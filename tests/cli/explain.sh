#!/usr/bin/env bash
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

FIGURE=("$PROJECT"/datasets/faxma/figure1/{old,new}.xml)

# records COUNT WORD: a document in which every third record holds the word.
records() {
    awk -v count="$1" -v word="$2" 'BEGIN {
        print "<list>"
        for (n = 0; n < count; n++) print "<r><id>" n "</id><v>" (n % 3 ? n : word) "</v></r>"
        print "</list>" }'
}

test_shows_steps_tables_links_and_the_script() {
    expect 0 treelab explain -e faxma "${FIGURE[@]}"
    contains out '== Window size 2'
    contains out 'old  /r/b/f'
    contains out 'new  /R/b/f'
    contains out '| cpy(9,13)  SE(b)'
    equal "$(grep -c 'link /r/b/f = /R/b/f' out)" 1
    contains out '1 insert, 2 deletes, 2 moves; cost 6.'
    lacks out 'Cut short'
}

test_every_engine_has_steps_and_ends_as_diff_does() {
    local engine rest pair
    treelab engines >list
    while read -r engine rest; do
        pair=("$PROJECT"/datasets/cases/reorder-with-insert-and-delete/{old,new}.xml)
        [[ $engine != dtd-diff ]] || pair=("$PROJECT"/datasets/dtd-cases/sequence-reordered/{old,new}.dtd)
        expect 1 treelab diff -e "$engine" "${pair[@]}"
        mv out script
        expect 0 treelab explain -e "$engine" "${pair[@]}"
        (($(grep -c '^== ' out) > 1)) || fail "$engine ($rest) names no stage"
        contains out '   2. '
        equal "$(tail -n "$(wc -l <script)" out | cut -c 7-)" "$(cat script)"
    done <list
}

test_large_input_is_cut_short() {
    records 30000 old >old.xml
    records 30000 new >new.xml
    expect 0 treelab explain -e faxma old.xml new.xml
    contains out 'Cut short'
    contains out "more lines, which 'treelab diff' shows"
    contains out "cost $(treelab diff -e faxma -f json old.xml new.xml | jq .cost)."
    (($(wc -l <out) < 5000))
}

test_steps_sets_the_limit() {
    expect 0 treelab explain -e faxma --steps 2 "${FIGURE[@]}"
    contains out "only 2 of this stage's 8 steps"
    contains out 'link /r/a = /R/a'
    records 300 old >old.xml
    records 300 new >new.xml
    expect 0 treelab explain -e faxma --steps 0 old.xml new.xml
    lacks out 'Cut short'
    lacks out 'more lines'
}

test_values_cannot_drive_the_terminal() {
    echo '<a>one&#13;&#x9b;2J</a>' >old.xml
    echo '<a>two</a>' >new.xml
    expect 0 treelab explain -e faxma old.xml new.xml
    contains out 'one\r\u009b2J'
    lacks out $'\r'
    lacks out $'\xc2\x9b'
}

test_mistakes_are_named() {
    expect_trouble "unknown format 'json'" treelab explain -f json "${FIGURE[@]}"
    expect_trouble '--steps takes a whole number' treelab explain --steps -1 "${FIGURE[@]}"
    expect_trouble 'two files' treelab explain "${FIGURE[0]}"
    echo '<a>' >broken.xml
    expect_trouble 'broken.xml:' treelab explain -f html broken.xml "${FIGURE[1]}"
}

run_tests
