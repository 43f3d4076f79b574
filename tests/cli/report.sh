#!/usr/bin/env bash
# shellcheck source=bench.bash
source "$(dirname "$0")/bench.bash"

# Its numbers are made up, so that every figure and verdict is known.
stored() {
    mkdir -p "$1"
    cp "$PROJECT"/tests/bench/format-1/* "$1"
}

test_format_1_still_opens() {
    stored o
    expect 0 treelab report --pdf o
    equal "$(cells o/claims.csv '.paper, .measured, .verdict, .reason + ";"')" \
        "Sample exponent 2 reproduces ; Sample 1.5 times does not reproduce It was made so.; Sample  not measured Skipped the corpus \$PAIRS: the variable is not set.;"
    equal "$(cells o/figure-time.csv '.series + ":" + .x + ":" + .y + ":" + .stopped')" \
        'slow:1:1:0 slow:10:100:0 slow:100::1 xydiff:1:2:0 xydiff:10:20:0 xydiff:100:200:0'
    equal "$(cat o/table-cost.csv)" $'Size,slow,xydiff\n1,10,15\n10,10,15\n100,,15'
    equal "$(cells o/ranking-documents.csv '.Solved, .["Time (ms)"], .["Rank: Time (ms)"], .Cost')" \
        '2 101 2 20 3 22 1 30'
    contains o/figure-time.svg 'out of time or memory'
    contains o/figure-time.pdf '%PDF'
    equal "$(grep -c '<svg' o/report.html)" 2
    equal "$(grep -o -m 1 '<h2>[A-Za-z]*' o/report.html)" '<h2>Verdicts'
    ! grep -Eq '<script|<link|src=|href="https?:' o/report.html || fail 'the page loads something'
    expect 0 treelab bench o/experiment.ini --dry-run
}

test_a_script_runs_by_hand() {
    stored o
    expect 0 treelab report o
    mv o/figure-time.svg first.svg
    (cd o && gnuplot figure-time.gp 2>/dev/null)
    cmp first.svg o/figure-time.svg
}

test_several_experiments_make_one_report() {
    stored 'results/a paper/one'
    stored results/two
    expect 0 treelab report results
    contains out '2 reproduced, 2 not reproduced, 2 not measured'
    equal "$(cells results/claims.csv 'select(.name == "growth") | .experiment')" 'a paper/one two'
    contains results/report.html 'href="a%20paper/one/figure-time.csv"'
    [[ -s 'results/a paper/one/figure-time.csv' ]]
}

test_a_corpus_has_a_default_report() {
    pair c/one
    pair c/torn '<r>' '<r/>'
    expect 0 treelab bench --corpus c -e xdiff,gnu-diff --out o
    expect 0 treelab report o
    contains o/report.html 'Ranking on documents'
    contains o/report.html 'torn/old.xml'
    equal "$(cells o/figure-time.csv .series)" xdiff
    equal "$(cells o/figure-process-time.csv .series)" 'xdiff gnu-diff gnu-diff'
}

test_hostile_names_stay_text() {
    # shellcheck disable=SC2016 # nothing here is to be expanded
    local name names=('`touch pwned`' "'.system('touch pwned').'" '<img src=x onerror=alert(1)>'
        '=cmd|"x",1' '@macro 50%s%n \ $x &amp; {^_}' $'two\nlines' $'Latin-1 \xe9')
    for name in "${names[@]}"; do pair "c/$name"; done
    experiment "title = ${names[2]}" "paper = ${names[3]}" <<END
[input]
corpus = c
engines = ${names[0]}, ${names[1]}, ${names[2]}, ${names[4]}
$(for name in "${names[@]:0:5}"; do printf '[engine %s]\nuse = xdiff\n' "$name"; done)
[figure bars]
script = bars
x = case
y = cost
x-label = ${names[0]} "
y-label = ${names[1]} \\
[claim c]
text = ${names[2]}
published = -1+1
measured = {sum(cost)}
rule = sum(cost) > 0
END
    expect 0 treelab bench study.ini --out "o${names[0]}"
    expect 0 treelab report --pdf o*pwned*
    equal "$(find . -name pwned)" ''
    mv o*pwned* o
    lacks o/report.html '<img'
    xmllint --xpath 'string(/*)' o/figure-bars.svg >drawn
    for name in "${names[@]:0:5}"; do contains drawn "$name"; done
    ! grep -Eq '(^|,)"?[=@]' o/*.csv || fail 'a cell starts a formula'
    contains o/claims.csv ",'-1+1,"
    expect 0 treelab bench study.ini --out o
    contains out '28 rows (28 resumed)'
}

test_trouble_is_named() {
    mkdir empty
    expect_trouble 'empty: no results.csv' treelab report empty
    stored o
    sed -i '3s/,1$/,2/' o/results.csv
    expect_trouble "results.csv:3: this is format '2'" treelab report o
    stored o
    sed -i '4s/,/,,/' o/results.csv
    expect_trouble 'results.csv:4: this row has' treelab report o
    [[ ! -e o/report.html ]]
}

test_without_gnuplot_the_rest_is_still_written() {
    stored o
    expect 2 env PATH=/nowhere "$TREELAB" report o
    equal "$(grep -c 'cannot run gnuplot' err)" 1
    contains o/report.html 'does not reproduce'
}

run_tests
