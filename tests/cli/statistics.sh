#!/usr/bin/env bash
# Comparisons and ranks, mostly of made-up rows.
# shellcheck source=bench.bash
source "$(dirname "$0")/bench.bash"

# costs ENGINE...: writes o/results.csv from lines of a file's name (or -) and each engine's cost.
# A word in place of a cost is the row's status.
costs() {
    mkdir -p o
    awk -v names="$*" 'BEGIN {
        split(names, engine, " ")
        print "case,source_file,engine,status,cost,kind,format"
    } {
        for (at = 2; at <= NF; at++)
            print "p" NR "," ($1 == "-" ? "" : $1) "," engine[at - 1] "," \
                ($at ~ /^[0-9]/ ? "ok," $at : $at ",") ",document,1"
    }' >o/results.csv
    expect 0 treelab report o
}

repeated() { for _ in $(seq "$1"); do echo "$2"; done; }
compared() { cells o/comparisons.csv "select(.measure == \"cost\") | [$1] | join(\"/\")"; }
ranks() { cells o/standings-documents.csv '.Cost + "/" + .["Rank: Cost"]'; }

test_format_1_of_comparisons_is_still_written() {
    local sample=$PROJECT/tests/bench/comparisons-1
    mkdir o
    cp "$sample/results.csv" o
    expect 0 treelab report o
    equal "$(rows o/comparisons.csv | jq --argjson kept "$(rows "$sample/comparisons.csv")" \
        'map(with_entries(select(.key | in($kept[0])))) == $kept')" true
}

test_revisions_of_one_file_count_once() {
    repeated 12 '- 2 4' | costs a b
    equal "$(compared '.files, .wins, .ratio, .ratio_high, .p, .better')" '12/12/0.5/0.5/0.0004882812/a'
    equal "$(ranks)" '2/1 4/2'
    contains o/report.html 'Each pair counts as a file of its own'
    { repeated 11 'one 2 4' && echo 'two 8 1'; } | costs a b
    equal "$(compared '.files, .wins, .losses, .ratio, .ratio_high, .p, .better')" '2/11/1/2//1/'
    equal "$(compared '.ratio_by_pair')" 0.6299605
    equal "$(ranks)" '4/1 2/1'
    contains o/report.html '12 pairs from 2 files'
    contains o/report.html 'Fewer than 6 files'
}

test_engines_meet_on_the_pairs_that_both_solved() {
    costs a b c d <<'END'
- 0 0 unsupported timeout
- 0 2 unsupported timeout
- 3 timeout 3 timeout
- 4 1 1 timeout
- crash 1 1 timeout
END
    equal "$(compared '.engine, .against, .pairs, .only_engine, .only_against, .ties, .zeros, .ratio')" \
        'a/b/3/1/1/1/1/1 a/c/2/2/1/1/0/2 b/c/2/2/1/2/0/1'
    equal "$(ranks)" '1/1 1/1 / /'
    contains o/report.html '0 counts as 0.5'
    contains o/report.html 'solving none: c, d.'
}

test_engines_with_no_pair_in_common_have_no_test() {
    printf '%s\n' '- 1 timeout' '- timeout 1' | costs a b
    equal "$(compared '.pairs, .ratio, .p, .p_holm')" '0///'
    equal "$(cells o/standings-documents.csv .Solved)" '1 1'
}

test_a_rank_is_shared_through_a_third_engine() {
    { repeated 6 '- 10 8 12 40' && repeated 6 '- 10 15 12 40'; } | costs a b c d
    equal "$(compared '.engine + .against, .better')" 'ab/ ac/a ad/a bc/ bd/b cd/c'
    equal "$(ranks)" '10/1 11/1 12/1 40/4'
}

test_holm_is_stricter_with_more_engines() {
    repeated 6 '- 1 2' | costs a b
    equal "$(ranks)" '1/1 2/2'
    repeated 6 '- 1 2 3' | costs a b c
    equal "$(compared '.p, .p_holm')" '0.03125/0.09375 0.03125/0.09375 0.03125/0.09375'
    equal "$(ranks)" '1/1 2/1 3/1'
}

test_no_rank_contradicts_its_figure() {
    { repeated 19 '- 100 101' && echo '- 10000 1'; } | costs a b
    equal "$(cells o/comparisons-documents-cost.csv .Better)" mixed
    equal "$(ranks)" '126/1 80.2/1'
    repeated 10 '- 10.71 10.72' | costs a b
    equal "$(compared .better)" a
    equal "$(ranks)" '10.7/1 10.7/1'
    equal "$(cells o/ranking-documents.csv '.Cost + "/" + .["Rank: Cost"]')" '107/1 107/1'
}

test_the_ranking_has_the_ratio_to_the_optimum() {
    pair c/renamed '<r><a><x/><y/><z/></a></r>' '<r><b><x/><y/><z/></b></r>'
    pair c/same '<r/>' '<r/>'
    expect 0 treelab bench --corpus c -e optimal,xdiff --out o
    equal "$(cells o/results.csv .cost)" '1 8 0 0'
    expect 0 treelab report o
    equal "$(cells o/standings-documents.csv '.["Cost / optimum"]')" '1.000 2.828'
}

test_pairs_csv_names_the_files_even_after_the_run() {
    pair c/one && pair c/two && pair c/three && pair c/inner/one
    expect 0 treelab bench --corpus c -e xdiff,anchor --out o
    printf 'Pair, File\r\none, pom.xml\r\n./two/,pom.xml\r\ngone,x' >c/pairs.csv
    printf 'format,pair,file,commit,path\n1,one,pom.xml,abc,a/pom.xml\n' >c/inner/pairs.csv
    expect 0 treelab bench --corpus c -e xdiff,anchor --out o
    contains out '8 resumed'
    contains err "no file for 1 of 4 pairs, such as 'three'"
    equal "$(cells o/results.csv 'select(.engine == "xdiff") |
        [.case, .source_file, .source_commit, .source_path] | join(":")')" \
        'inner/one:inner/pom.xml:abc:a/pom.xml one:pom.xml:: three::: two:pom.xml::'
    expect 0 treelab report o
    equal "$(compared '.pairs, .files')" 4/3
}

test_a_bad_pairs_csv_is_named() {
    pair c/one
    printf 'format,pair,file\n2,one,a\n' >c/pairs.csv
    expect_trouble "pairs.csv:2: this is format '2'" treelab bench --corpus c --dry-run
    printf 'pair,file\none,a\none,b\n' >c/pairs.csv
    expect_trouble "pairs.csv:3: the pair 'one' is already listed" treelab bench --corpus c --dry-run
    printf 'pair,file\none\n' >c/pairs.csv
    expect_trouble 'pairs.csv:2: this row has 1 cells' treelab bench --corpus c --dry-run
    printf 'left,right\n"a\n' >c/pairs.csv
    expect 0 treelab bench --corpus c --dry-run
    contains err 'pairs.csv: not used'
}

test_a_series_is_one_file() {
    local version
    pair c/alone
    mkdir c/series
    for version in 1 2 3 4; do echo "<r>$version</r>" >"c/series/v$version.xml"; done
    expect 0 treelab bench --corpus c -e xdiff,anchor --out o
    expect 0 treelab report o
    equal "$(compared '.pairs, .files')" 4/2
    contains o/report.html '3 are in series of versions'
}

run_tests
