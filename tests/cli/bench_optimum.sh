#!/usr/bin/env bash
# Ratios to the ordered optimum or to a lower bound, and how a corpus report shows them.
# shellcheck source=bench.bash
source "$(dirname "$0")/bench.bash"

R=o/results.csv
PLUGINS=$(dirname "$TREELAB")/tests
RATIO='[.optimum, .lower_bound, .cost_ratio, .ratio_basis] | join("/")'

of() { cells $R "select(.engine == \"$1\") | $2"; }

# Two names change. That costs 2 with renames, and 4 without.
renamed() { pair "$1" '<r><a/><b/></r>' '<r><c/><d/></r>'; }

test_ordered_engines_are_measured_against_the_proved_optimum() {
    renamed c/one
    expect 0 treelab bench --corpus c --out o
    equal "$(of optimal "$RATIO")" 2/2/1/optimum
    equal "$(of faxma "$RATIO")" 2/2/2/optimum
    equal "$(of xdiff+ "$RATIO")" 4/4/1/optimum
    equal "$(of semantic "$RATIO")" 4///
}

test_the_optimum_takes_the_place_of_the_edits_made() {
    experiment 'engines = faxma' <<<$'[input]\ngenerator = directory\nset.kb = 2\nset.edits = 2'
    expect 0 treelab bench study.ini --out o
    equal "$(of faxma '.lower_bound + .ratio_basis')" edits
    expect 0 treelab bench study.ini --add optimal --out o
    equal "$(of faxma .lower_bound)" "$(of optimal .count_lower_bound)"
}

test_a_bound_is_marked_until_any_script_meets_it() {
    cp "$PLUGINS/bounding_plugin.so" b.so
    renamed c/one
    expect 0 treelab bench --corpus c -e ./b.so:bound=1,./b.so:bound=2,xdiff,faxma --out o
    equal "$(of faxma "$RATIO")" /2/2/bound
    expect 0 treelab bench --corpus c -e ./b.so:bound=2,faxma,optimal:budget=0 --out o
    equal "$(of bounding:bound=2 "$RATIO")" 2/2/3/optimum
    expect 0 treelab bench --corpus c -e ./b.so:bound=0,faxma --out o
    equal "$(of faxma "$RATIO")" /0//
}

test_a_refuted_bound_is_flagged_and_not_used() {
    cp "$PLUGINS/bounding_plugin.so" b.so
    renamed c/one
    expect 0 treelab bench --corpus c -e ./b.so:bound=5,faxma --out o
    contains err "claims a lower bound, but on 'one' faxma has a verified script"
    equal "$(of faxma "$RATIO")" ///
    # A script that ignores order says nothing about the bound.
    pair swapped/one '<r><a/><b/></r>' '<r><b/><a/></r>'
    expect 0 treelab bench --corpus swapped -e ./b.so:bound=1,xdiff --out o
    equal "$(cat err)" ''
}

test_the_report_has_shares_and_a_profile_in_which_failures_count() {
    cp "$PLUGINS/bounding_plugin.so" b.so
    renamed c/1
    pair c/2 '<r/>' '<s/>'
    pair c/3 '<r><a/></r>' '<r><a/><a/></r>'
    pair c/4 '<r/>' '<r/>'
    expect 0 treelab bench --corpus c -e optimal,faxma,./b.so:nodes=2 --repeats 2 --out o
    equal "$(cells $R 'select(.repeat == "1") | .cost + "/"')" '2/ 4/ / 1/ 2/ 2/ 1/ 1/ 5/ 0/ 0/ 2/'
    expect 0 treelab report o
    equal "$(cells o/table-optimal.csv '[.["Optimal (%)"], .["Cost / optimum"]] | join("/")')" \
        '100/1 50/1.75 0/4.5'
    equal "$(cells o/figure-profile.csv '[.curve, .x, .y] | join("/")')" \
        '1/1/100 1/5/100 2/1/50 2/2/100 2/5/100 3/2/25 3/5/50'
    equal "$(cells o/ranking-documents.csv '.Solved + "/" + .Cost')" '4/4 4/7 3/'
}

test_a_report_without_a_bound_leaves_the_profile_out() {
    renamed c/one
    expect 0 treelab bench --corpus c -e faxma,xydiff --out o
    expect 0 treelab report o
    lacks o/report.html 'Performance profile'
    lacks o/report.html 'Distance from the optimum'
}

run_tests
