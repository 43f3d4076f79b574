#!/usr/bin/env bash
# The two programs of examples/, each against an oracle that shares no code with it.
# shellcheck source=bench.bash
source "$(dirname "$0")/bench.bash"

R=o/results.csv
SELKOW=$PROJECT/examples/selkow.py
XMLDIFF=$PROJECT/examples/xmldiff_matcher.py
PATH=/usr/bin:$PATH # Debian's python3

test_selkow_costs_what_the_plain_recurrence_says() {
    python3 "$PROJECT/tests/programs/selkow_oracle.py" c 120 >wanted
    expect 0 treelab bench --corpus c -e "$SELKOW" --out o
    equal "$(cells $R .cost)" "$(paste -sd ' ' wanted)"
}

test_both_take_the_deepest_trees_and_every_kind_of_node() {
    local open close sample=$PROJECT/tests/release/0.2.0/program/old.xml
    open=$(printf '<a k="%d">' {1..2000})
    close=$(printf '</a>%.0s' {1..2000})
    pair c/1-deep "${open}old$close" "${open}new$close"
    pair c/2-same "$(cat "$sample")" "$(cat "$sample")"
    pair c/3-prefix '<u:r u:k="1">a<?p?>b</u:r>' '<u:r u:k="1">a<?p?>c</u:r>'
    expect 0 treelab bench --corpus c -e "$SELKOW,$XMLDIFF" --timeout 600 --out o
    equal "$(cells $R '.engine, .cost')" \
        'selkow 1 xmldiff-matcher 1 selkow 0 xmldiff-matcher 0 selkow 1 xmldiff-matcher 1'
}

test_the_manuals_program_runs() {
    # shellcheck disable=SC2016 # the backquotes are Markdown's
    sed -n '/^```python/,/^```$/{/^```/!p}' "$PROJECT/docs/programs.md" >mine.py
    chmod +x mine.py
    pair c/one
    expect 1 treelab diff -e mine.py c/one/{old,new}.xml
    equal "$(cat out)" 'update /r/b/text() (line 1): "2" -> "3"'
}

# agrees OLD NEW ACTIONS COST: xmldiff's own script has these actions, each of one node.
agrees() {
    pair c/one "$1" "$2"
    equal "$(xmldiff c/one/{old,new}.xml | sed -nE 's/^\[([a-z-]+),.*/\1/p' | sort | paste -sd ' ')" "$3"
    expect 0 treelab bench --corpus c -e "$XMLDIFF" --out o
    equal "$(cells $R '"\(.op_insert)i \(.op_delete)d \(.op_update)u \(.op_rename)r \(.op_move)m"')" "$4"
}

test_the_adapter_links_what_xmldiff_itself_keeps() {
    agrees '<r><a id="first" k="1" m="x">some text</a></r>' '<r><b id="first" k="2" n="y">some test</b></r>' \
        'delete-attribute insert-attribute rename update-attribute update-text' '1i 1d 2u 1r 0m'
    agrees '<r>head<a>one</a>tail<!--note-->end</r>' '<r>head<a>one</a>tale<!--notes-->end</r>' \
        'update-text update-text-after' '0i 0d 2u 0r 0m'
    agrees '<r><a>one</a><b>22</b><c>xyz</c></r>' '<r><b>22</b><c>xyz</c><a>one</a></r>' move '0i 0d 0u 0r 1m'
    # The tail goes with the element before it, so it is not kept when another comes between.
    agrees '<r><a>one</a>tail</r>' '<r><a>one</a><b/>tail</r>' \
        'insert update-text-after update-text-after' '2i 1d 0u 0r 0m'
    # xml:id overrides likeness.
    agrees '<r><a xml:id="i1"/></r>' '<r><a xml:id="i2"/></r>' 'delete insert insert-attribute' '1i 1d 0u 0r 0m'
}

run_tests
