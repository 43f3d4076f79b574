#!/usr/bin/env bash
# The page's scripts against the core's, on random matchings of random trees, and its optimum
# against trying every matching.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"
# shellcheck source=browser.bash
source "$(dirname "$0")/browser.bash"

readonly PAIRS=6 MATCHINGS=40 TINY_PAIRS=25

# Few names and values, so that twins are common. The long values differ past what a page holds.
readonly RANDOM_TREES='
function pick(list, items) { return items[1 + int(rand() * split(list, items, " "))] }
function value() { return rand() < 0.2 ? sprintf("%0200d", pick("1 2")) : pick("x X y 1 1.1") }
function element(depth, name, text, r) {
    left--
    name = pick("a a b c")
    text = "<" name
    if (rand() < 0.3 && left-- > 0) text = text " i=\"" (rand() < 0.2 ? "" : value()) "\""
    if (rand() < 0.2 && left-- > 0) text = text " " pick("j k") "=\"" value() "\""
    text = text ">"
    while (left > 0 && rand() < 1 - depth * 0.17) {
        r = rand()
        left -= r >= 0.6
        text = text (r < 0.6 ? element(depth + 1) : r < 0.85 ? value() : \
            r < 0.93 ? "<!--" value() "-->" : "<?" pick("p q") " " value() "?>")
    }
    return text "</" name ">"
}
function particle(depth, text, sign) {
    left--
    if (depth > 0 && rand() < 0.7) return pick("a b c") substr("?*", 1 + int(rand() * 6), 1)
    sign = pick(", |")
    for (text = particle(depth + 1); left > 0 && rand() < 0.75;) text = text sign particle(depth + 1)
    return "(" text ")" substr("+*", 1 + int(rand() * 6), 1)
}
BEGIN {
    srand(seed)
    if (!dtd) print element(0)
    for (at = 0; dtd && left > 0; at++) {
        left -= 2
        name = "e" (2 * at + (rand() < 0.2))
        print "<!ELEMENT " name " " (rand() < 0.2 ? pick("EMPTY ANY") : particle(0)) ">"
        if (left > 8 && rand() < 0.5) {
            left -= 5
            print "<!ATTLIST " name " " pick("i j") " " pick("CDATA NMTOKEN") " \"" value() "\">"
            print "<!ENTITY " name " \"" value() "\">"
        }
    }
}'

# use_model ORDER INPUT
use_model() {
    cc -shared -fPIC -I"$PROJECT/core/include" -DORDER="TL_$1" -DINPUT="TL_TREE_$2" -o random.so \
        "$PROJECT/tests/cli/random_links_plugin.c"
    dtd=$([[ $2 == DTD ]] && echo 1 || echo 0)
}

# make_pair SEED NODES
make_pair() {
    awk -v seed=$((2 * $1)) -v left="$2" -v dtd="$dtd" "$RANDOM_TREES" >old
    awk -v seed=$((2 * $1 + 1)) -v left="$2" -v dtd="$dtd" "$RANDOM_TREES" >new
}

# shellcheck disable=SC2016 # the dollars are JavaScript's
readonly OPERATIONS='(list) => [...list.children].map((item) => `${item.dataset.operation},`).join("")'

# Clicks the engine's links one by one, and gives the script and the cost that the page then shows.
# shellcheck disable=SC2016
readonly BY_HAND='{ const one = (selector) => document.querySelector(selector);
    const { scenes } = JSON.parse(one("#content").textContent).engines[0];
    one("#whole").click();
    scenes.flatMap(({ relinks }) => relinks).forEach((pair) => ["old", "new"].forEach((side, at) =>
        one(`#${side}-tree [data-id="${pair[at]}"] .label`).click()));
    `${('$OPERATIONS')(one("#operations"))}cost ${one("#scores .cost").textContent}` }'

# check_prices OPTION...
check_prices() {
    local pair seed engines type
    for ((pair = 1; pair <= PAIRS; pair++)); do
        make_pair "$pair" $((6 * pair))
        engines=()
        for ((seed = 0; seed < MATCHINGS; seed++)); do
            engines+=(-e ./random.so -o "seed=$((pair * MATCHINGS + seed))")
        done
        expect 0 treelab explain -f html --side-by-side "${engines[@]}" "$@" old new
        grep -v '^treelab:' err | tee -a all >core
        equal "$(wc -l <core)" "$MATCHINGS"
        mv out "$pair.html"
        open_page "$pair.html"
        js "[...document.querySelectorAll('.card ol')].map($OPERATIONS).join('\n')" >page
        diff <(sed 's/cost.*//' core) page
        open_page "$pair.html?engine=1#try"
        equal "$(js "$BY_HAND")" "$(head -n 1 core)"
    done
    for type in insert delete update move; do
        contains all "$type"
    done
    ((dtd)) || contains all rename
}

# check_optima OPTION...
check_optima() {
    local pair least bound cost proved=0
    for ((pair = 1; pair <= TINY_PAIRS; pair++)); do
        make_pair "$pair" 6
        expect 0 treelab explain --side-by-side -e ./random.so -o exhaustive=on "$@" old new
        least=$(grep -v '^treelab:' err)
        read -r bound cost < <(sed -E 's/.*optimum (from )?//; s/to |\)//g' out)
        ((bound <= least && least <= ${cost:-$bound})) || fail "$(cat out old new): it is $least"
        [[ -n $cost ]] || proved=$((proved + 1))
    done
    ((proved > TINY_PAIRS * 3 / 4)) || fail "only $proved optima are proved"
}

test_ordered() {
    use_model ORDERED DOCUMENT
    check_prices
    check_optima
}

test_unordered() {
    use_model UNORDERED DOCUMENT
    check_prices
    check_optima
}

test_some_elements_unordered() {
    use_model ORDERED DOCUMENT
    check_prices --unordered //a --unordered '/*[@i]'
    check_optima --unordered //a
}

test_filtered() {
    use_model ORDERED DOCUMENT
    check_prices --ignore //@j --ignore-comments --ignore-case
    check_optima --ignore //@j --ignore-comments --ignore-case
}

test_dtds() {
    use_model ORDERED DTD
    check_prices
    check_optima
}

run_tests
