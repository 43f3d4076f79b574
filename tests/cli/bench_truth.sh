#!/usr/bin/env bash
# A corpus's own true matchings.
# shellcheck source=bench.bash
source "$(dirname "$0")/bench.bash"

R=o/results.csv
SCORES='.engine, .precision, .recall, .one_to_one_recall, .change_precision, .change_recall, .edits_cost'

# In a run with a generator, the truth never passes through truth.json.
test_every_generator_scores_as_in_a_run_of_its_own() {
    local kind options
    printf '%s\n' '<!DOCTYPE r SYSTEM "r.dtd"><?p?><r k="1"><a>x<!--c-->y&e;<?p q?></a><a m="2">z</a>' \
        '<b><a>1</a><a>2</a></b><b><a>3</a></b></r>' >mine.xml
    for kind in actors:kb=3 directory:kb=2 catalog:nodes=60 bibliography:books=8 dtd:elements=6 mutate:file=mine.xml; do
        options=(-e 'xdiff,xydiff,semantic')
        [[ $kind != dtd:* ]] || options=(-e dtd-diff)
        rm -rf c
        treelab generate "${kind%:*}" -o "${kind#*:}" --out c/pair
        experiment 'title = Direct' <<<$'[input]\n'"generator = ${kind%:*}"$'\n'"set.${kind#*:}"
        expect 0 treelab bench study.ini "${options[@]}" --out direct
        expect 0 treelab bench --corpus c "${options[@]}" --out o
        equal "$(cells $R "$SCORES")" "$(cells direct/results.csv "$SCORES")"
        equal "$(cells $R 'select(.recall == "")')" ''
    done
}

test_the_first_releases_files_are_read() {
    expect 0 treelab bench --corpus "$PROJECT/tests/release/0.1.0/truth" -e xdiff,dtd-diff --out o
    equal "$(cells $R 'select(.status == "ok" and .recall != "") | .edits_cost')" \
        "$(cd "$PROJECT/tests/release/0.1.0/truth" && jq .unordered_cost {bibliography,directory}/truth.json |
            paste -sd ' ') $(jq .cost "$PROJECT/tests/release/0.1.0/truth/dtd/truth.json")"
}

# truth ENTRY...: for the pair c/one.
truth() {
    local IFS=,
    echo "{\"format\": 1, \"matches\": [$*]}" >c/one/truth.json
}

# xdiff links all five nodes of the pair: r, a and its text, b and its text.
scores_are() {
    expect 0 treelab bench --corpus "${2:-c}" -e xdiff --out o
    equal "$(cells $R '.precision, .recall, .edits_cost')" "$1"
}

test_a_truth_written_by_hand_and_then_changed() {
    pair c/one
    truth '{"old": "/r", "new": "/r"}' '{"old": "/r[1]/a[1]", "new": "/r/a", "subtrees": 1}' '{"old": 4, "new": 4.0}'
    scores_are '0.8 1 2'
    scores_are '0.8 1 2'
    contains out '(1 resumed)'
    truth '{"old": "/r", "new": "/r"}' '{"old": "/r/a", "new": "/r/b"}'
    scores_are '0.2 0.5 7'
    expect 0 treelab report o
    contains o/table-truth.csv xdiff,1,20,50
    sed -i '1s/^/\xef\xbb\xbf/' c/one/truth.json
    scores_are '0.2 0.5 7'
    rm c/one/truth.json
    scores_are '  '
}

test_which_pair_a_truth_is_for() {
    pair c/one
    truth '{"old": "/r", "new": "/r"}'
    mv c/one/{old,before}.xml
    mv c/one/{new,after}.xml
    scores_are '0.2 1 8'
    cp c/one/{before,v1}.xml
    cp c/one/{after,v2}.xml
    scores_are '     '
    contains err 'c/one/truth.json: not used'
    printf '%s\n' '[list]' 'format = 1' '[pairs mine]' 'a = c/one/v1.xml, c/one/v2.xml, c/one/truth.json' >mine.list
    scores_are '0.2 1 8' mine.list
}

is_refused() {
    expect 0 treelab bench --corpus c -e xdiff --out o
    equal "$(cells $R .status)" 'bad-input ok'
    contains err "c/one/truth.json$1"
}

test_a_bad_truth_costs_its_pair_and_says_why() {
    pair c/one
    pair c/two '<r/>'
    printf '{"format": 1,\n"matches": [}' >c/one/truth.json
    is_refused ':2: not JSON'
    echo '[]' >c/one/truth.json
    is_refused ': expected an object with the number "format": 1'
    echo '{"format": 2, "matches": []}' >c/one/truth.json
    is_refused ': this treelab knows only "format": 1'
    echo '{"format": 1}' >c/one/truth.json
    is_refused ': expected "matches"'
    echo '{"format": 1, "matches": [], "associations": [{"old": 3, "new": 3}]}' >c/one/truth.json
    is_refused ': entry 1 of "associations": only elements'
    local row
    while IFS='|' read -ra row; do
        truth '{"old": "/r", "new": "/r"}' "${row[0]}"
        is_refused ": entry 2 of \"matches\": ${row[1]}"
    done <<'END'
[2, 2]|expected "old"
{"old": "/r/a"}|expected "new"
{"old": "/r/c", "new": "/r/a"}|the old file has no single node /r/c
{"old": "/r/a", "new": "/r/a[2]"}|the new file has no single node /r/a[2]
{"old": "/r/a[@id='x']", "new": "/r/a"}|the old file has no single node /r/a[@id='x']; a step takes a number
{"old": "", "new": "/r/a"}|the old file has no single node
{"old": 2, "new": 6}|the new nodes are 0 to 5, not 6
{"old": "/r/a", "new": "/r/a/text()"}|element 'a' cannot become text
{"old": "/r/a", "new": "/r"}|an earlier entry gives its new node another partner
{"old": "/r/a", "new": "/r/a", "subtrees": 3}|the siblings end after 2 of 3
{"old": "/r/a", "new": "/r/a", "subtrees": "all"}|"subtrees" must be a whole number
END
}

test_a_stale_truth_is_noticed() {
    pair c/two
    treelab generate catalog --nodes 60 --out c/one
    cp c/one/new.xml kept.xml
    cp c/one/old.xml c/one/new.xml
    is_refused ": its \"cost\" is $(jq .cost c/one/truth.json), but its matches cost 0"
    sed 's|</TITLE>|<b/>&|I' kept.xml >c/one/new.xml
    is_refused ': entry 1 of "matches": the subtrees differ in shape'
}

run_tests
