#!/usr/bin/env bash
# False optima, and shards that do not belong together.
# shellcheck source=bench.bash
source "$(dirname "$0")/bench.bash"

R=o/results.csv
PLUGINS=$(dirname "$TREELAB")/tests
REFUTED="boastful claims to be exact, but on 'one'"

set_up() {
    cp "$PLUGINS/boastful_plugin.so" b.so
    pair c/one
    pair c/two '<a/>' '<b/>'
}

test_a_refuted_optimum_is_flagged_and_not_used() {
    set_up
    expect 0 treelab bench --corpus c -e ./b.so,xdiff+ --out o
    contains err "$REFUTED xdiff+ has a verified script"
    equal "$(cells $R '.beaten_by + "/" + .optimum + .cost_ratio')" 'xdiff+/ / / /'
    expect 0 treelab report o
    contains err "$REFUTED"
    contains o/report.html 'Warning: boastful claims to be exact'
    expect 0 treelab bench --corpus c -e ./b.so,xdiff --out o
    equal "$(cells $R '.optimum + "/" + .cost_ratio')" '1/10 1/1 2/1 2/1'
}

test_a_script_refutes_only_models_that_allow_it() {
    set_up
    expect 0 treelab bench --corpus c -e ./b.so,anchor --out o
    equal "$(cells $R 'select(.engine == "boastful") | .case + "/" + .beaten_by')" 'one/anchor two/'
    pair moved/one '<r><a><b>1</b></a><c/></r>' '<r><a/><c><b>1</b></c></r>'
    expect 0 treelab bench --corpus moved -e xdiff,anchor --out o
    equal "$(cat err)" ''
    equal "$(cells $R '.cost + "/" + .optimum')" '4/4 1/4'
}

test_a_refutation_reaches_the_other_shards() {
    set_up
    treelab bench --corpus c -e ./b.so,xdiff+ --shard 1/2 --out first &>/dev/null
    treelab bench --corpus c -e ./b.so,xdiff+ --shard 2/2 --out second >/dev/null
    equal "$(cells second/results.csv .optimum)" '2 2'
    expect 0 treelab merge first second --out o
    contains err "$REFUTED"
    equal "$(cells $R '.optimum + "/"')" '/ / / /'
}

test_shards_of_different_builds_or_limits_merge_with_a_warning() {
    set_up
    treelab bench --corpus c -e xdiff --shard 1/2 --out first >/dev/null
    treelab bench --corpus c -e xdiff --shard 2/2 --out second >/dev/null
    expect 0 treelab merge first second --out o
    equal "$(cat err)" ''
    treelab bench --corpus c -e xdiff --shard 2/2 --timeout 7 --out hasty >/dev/null
    expect 0 treelab merge first hasty --out o
    contains err "'time_limit' is 7 here, but 60 in first"
    sed -i "s/$(cells second/results.csv .build)/b0123/" second/results.csv
    expect 0 treelab merge first second --out o
    contains err "second: warning: 'build' is b0123 here"
    expect 0 treelab report o
    contains o/report.html 'from 2 different builds'
}

run_tests
