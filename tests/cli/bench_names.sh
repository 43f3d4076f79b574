#!/usr/bin/env bash
# A plugin goes by its name, and not its path.
# shellcheck source=bench.bash
source "$(dirname "$0")/bench.bash"

R=o/results.csv

set_up() {
    pair c/one
    mkdir first second
    cp "$(dirname "$TREELAB")/tests/faulty_plugin.so" first/f.so
    cp first/f.so second/f.so
}

labels() { rows "$1" | jq -r '[.[].engine] | join(", ")'; }

test_the_path_is_in_no_table_or_figure() {
    set_up
    expect 0 treelab bench --corpus c -e first/f.so,first/f.so:fault=chatter --out o
    equal "$(labels $R)" 'faulty, faulty:fault=chatter'
    equal "$(labels o/plan.csv)" 'faulty, faulty:fault=chatter'
    equal "$(cells $R .engine_file)" 'first/f.so first/f.so'
    expect 0 treelab report o
    cat o/ranking-*.csv >ranking
    contains ranking faulty
    expect 1 grep -l f.so o/{ranking,table,figure}-*
}

test_namesakes_stay_apart_and_rows_are_kept() {
    set_up
    expect 0 treelab bench --corpus c -e first/f.so --out o
    expect 0 treelab bench --corpus c -e first/f.so,second/f.so --out o
    contains out '2 rows (1 resumed)'
    equal "$(labels $R)" 'faulty (first/f.so), faulty (second/f.so)'
}

test_no_engine_passes_for_a_built_in_one_or_a_tool() {
    set_up
    echo '#!/bin/sh' | tee xdiff.sh >gnu-diff.sh
    chmod +x ./*.sh
    expect 0 treelab bench --corpus c -e ./xdiff.sh,./gnu-diff.sh,gnu-diff,./xdiff.sh:name=mine --out o
    equal "$(labels $R)" 'xdiff (./xdiff.sh), gnu-diff (./gnu-diff.sh), gnu-diff, mine'
}

test_an_experiment_that_names_a_path_keeps_it() {
    set_up
    experiment 'engines = first/f.so, own, xdiff' <<'END'
[engine own]
use = second/f.so
[input]
corpus = c
[claim dearer]
text = The plugin costs no less.
published = yes
measured = {count(engine == 'first/f.so')} row
rule = min(of('first/f.so', cost) >= of('xdiff', cost))
END
    expect 0 treelab bench study.ini --out o
    equal "$(labels $R)" 'first/f.so, own, xdiff'
    expect 0 treelab report o
    equal "$(cells o/claims.csv '.verdict, .measured')" 'reproduces 1 row'
}

run_tests
