#!/usr/bin/env bash
# The pages that show where two engines differ most.
# shellcheck source=bench.bash
source "$(dirname "$0")/bench.bash"

PAGE=differences/documents-1-vs-2.html

# renamed NAME CHILDREN: costs anchor 1, and xdiff 2 for each node that is renamed or below it.
renamed() {
    local children
    children=$(seq -f '<c%g/>' "$2" | tr -d '\n')
    pair "c/$1" "<r><a>$children</a></r>" "<r><b>$children</b></r>"
}

headings() { sed -n 's|^<h3>\(.*\)</h3>$|\1|p' "$1" | xargs; }

test_the_largest_ratios_and_the_largest_difference_are_shown() {
    local size
    for size in 2 3 4 5 6 7; do renamed "by$size" "$size"; done
    pair c/wide "<r><a>$(seq -f '<c%g/>' 20)</a></r>" "<r><b>$(seq -f '<c%g/>' 20)</b>$(seq -f '<n%g/>' 30)</r>"
    pair c/swapped '<r><a/><b/></r>' '<r><b/><a/></r>'
    pair c/tied
    expect 0 treelab bench --corpus c -e anchor,xdiff --out o
    expect 0 treelab report o
    contains o/report.html "<a href=\"$PAGE\">anchor vs xdiff</a>"
    equal "$(headings o/$PAGE)" 'by7 by6 by5 by4 wide swapped'
    contains o/$PAGE 'anchor is cheaper on 7 of 9 pairs'
    contains o/$PAGE 'Both also have 30 operations'
    expect 1 treelab diff -e xdiff c/by7/old.xml c/by7/new.xml
    sed 's/<[^>]*>//g; s/&lt;/</g; s/&gt;/>/g' o/$PAGE >text
    equal "$(grep -cFf out text)" 2
}

test_scripts_outlive_shards_resuming_the_corpus_and_the_plugin() {
    renamed one 2 && renamed two 3
    cp "$(dirname "$TREELAB")/tests/template_plugin.so" mine.so
    expect 0 treelab bench --corpus c -e anchor,./mine.so --shard 1/2 --out first
    expect 0 treelab bench --corpus c -e anchor,./mine.so --shard 2/2 --out second
    expect 0 treelab merge first second --out o
    expect 0 treelab bench --corpus c -e anchor,./mine.so,xdiff --out o
    contains out '4 resumed'
    mkdir -p all/of
    mv o all/of/it
    rm -r c mine.so first second
    expect 0 treelab report all
    contains all/report.html "href=\"of/it/$PAGE\""
    contains all/of/it/$PAGE 'href="../../../report.html"'
    equal "$(headings all/of/it/$PAGE)" 'two one'
    equal "$(grep -c '>rename /r/a' all/of/it/$PAGE)" 2
    lacks all/of/it/$PAGE 'class="notice"'
}

test_a_long_script_keeps_its_costliest_operations() {
    pair c/long "<r v='1'><a>$(seq -f '<c%g/>' 5)</a></r>" \
        "<r v='2'>$(seq -f '<n%g/>' 300)<b>$(seq -f '<c%g/>' 5)</b><t>$(seq -s é 9000)</t></r>"
    expect 0 treelab bench --corpus c -e anchor,xdiff --out o
    expect 0 treelab report o
    local script
    script=o/edit-scripts/$(cells o/results.csv 'select(.engine == "xdiff") | .script').csv
    equal "$(rows "$script" | jq -c '[length, (map(.cost | tonumber) | max), (map(.operation | length) | max <= 403)]')" \
        '[100,6,true]'
    contains o/$PAGE 'Only the 100 costliest were kept. The rest cost 204,'
}

test_documents_and_labels_stay_text() {
    pair 'c/<img src=x>' '<r><a><script>&lt;img src=y></script></a></r>' '<r><b><script>&lt;img src=y></script></b></r>'
    experiment 'ranking = on' 'engines = <img src=z>, xdiff' <<<$'[engine <img src=z>]\nuse = anchor'
    expect 0 treelab bench study.ini --corpus c --out o
    expect 0 treelab report o
    contains o/$PAGE '&lt;script&gt;'
    ! grep -Eq '<img|<script' o/$PAGE o/report.html || fail 'markup got through'
}

test_a_script_that_was_changed_is_not_shown() {
    renamed one 2
    expect 0 treelab bench --corpus c -e anchor,xdiff --out o
    sed -i 's/rename/forged/' o/edit-scripts/*
    expect 0 treelab report o
    lacks o/$PAGE forged
    contains o/$PAGE 'or has been changed there'
    contains o/$PAGE 'delete /r/a'
}

test_results_without_scripts_say_so_and_lose_stale_pages() {
    renamed one 2
    expect 0 treelab bench --corpus c -e anchor,xdiff --out o
    expect 0 treelab report o
    touch o/differences/mine.html
    cp "$PROJECT"/tests/bench/format-1/* o
    expect 0 treelab report o
    contains o/report.html 'These results hold no scripts'
    lacks o/report.html differences/
    equal "$(ls o/differences)" mine.html
}

test_a_folder_that_cannot_keep_scripts_costs_no_row() {
    renamed one 2
    mkdir o && touch o/edit-scripts
    expect 0 treelab bench --corpus c -e anchor --out o
    equal "$(cells o/results.csv '.status, .script, (.message | test("edit-scripts"))')" 'ok  true'
}

test_format_1_of_scripts_still_opens() {
    cp -r "$PROJECT/tests/bench/edit-scripts-1" o
    expect 0 treelab report o
    contains o/$PAGE '>rename /r/a (line 1): a -&gt; b<'
    lacks o/$PAGE 'class="notice"'
}

run_tests
