#!/usr/bin/env bash
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

ESCAPE=$'\033'

make_pair() {
    echo '<r><a>one</a><b/></r>' >old.xml
    echo '<r><a>two</a><c><d/></c></r>' >new.xml
}

# on_terminal [NAME=VALUE]... OPTION: runs a diff of the pair with a terminal as its output.
on_terminal() {
    expect 1 env -u NO_COLOR TERM=xterm "${@:1:$#-1}" TREELAB="$TREELAB" \
        script -qec "\"\$TREELAB\" diff ${*: -1} old.xml new.xml" /dev/null </dev/null
}

test_colour_only_adds_to_the_text() {
    make_pair
    expect 1 treelab diff -e xdiff old.xml new.xml
    lacks out "$ESCAPE"
    mv out plain
    NO_COLOR=1 expect 1 treelab diff -e xdiff --color=always old.xml new.xml
    contains out "${ESCAPE}[31m\"one\"${ESCAPE}[m -> ${ESCAPE}[32m\"two\""
    equal "$(sed "s/$ESCAPE\[[0-9]*m//g" out)" "$(cat plain)"
    expect 1 treelab diff --color=always -f json old.xml new.xml
    lacks out "$ESCAPE"
}

test_a_terminal_gets_colour_unless_it_is_declined() {
    command -v script >/dev/null || skip "no script on the PATH"
    make_pair
    on_terminal ''
    contains out "${ESCAPE}[33mupdate"
    on_terminal NO_COLOR= ''
    contains out "${ESCAPE}[33mupdate"
    on_terminal NO_COLOR=1 ''
    contains out 'update /r'
    on_terminal TERM=dumb ''
    contains out 'update /r'
    on_terminal --color=never
    contains out 'update /r'
}

test_changed_words_are_marked_in_long_text() {
    echo "<p>$(seq -s ' ' 100 300)</p>" >old.xml
    sed 's/ 150 / fifty /; s/ 153//; s/ 300</ 300 301</' old.xml >new.xml
    expect 1 treelab diff -e xdiff old.xml new.xml
    equal "$(cut -d : -f 2- out)" ' "... 143 144 145 146 147 148 149 [-150-]{+fifty+} 151 152 [-153 -]154 155 156 157 158 159 160 ... 294 295 296 297 298 299 300{+ 301+}"'
}

test_unrelated_long_texts_are_shown_whole() {
    echo "<p>$(seq -s ' ' 100 130)</p>" >old.xml
    echo "<p>$(seq -s ' ' 200 230)</p>" >new.xml
    expect 1 treelab diff -e xdiff old.xml new.xml
    contains out "\"$(seq -s ' ' 100 130)\" -> \"$(seq -s ' ' 200 230)\""
}

test_stat_counts_and_prices_each_type() {
    make_pair
    expect 1 treelab diff -e xdiff --stat old.xml new.xml
    equal "$(xargs <out)" 'operation count cost insert 1 2 delete 1 1 update 1 1 total 3 4'
    expect 0 treelab diff --stat old.xml old.xml
    equal "$(cat out)" ''
}

test_quiet_answers_by_its_status_alone() {
    make_pair
    expect 1 treelab diff -q old.xml new.xml
    equal "$(cat out err)" ''
    expect 0 treelab diff --quiet -f json old.xml old.xml
    equal "$(cat out err)" ''
    expect_trouble missing.xml treelab diff -q old.xml missing.xml
}

test_mistakes_are_named() {
    make_pair
    expect_trouble 'auto, always or never' treelab diff --color=red old.xml new.xml
    expect_trouble '--stat' treelab diff --stat -f json old.xml new.xml
}

run_tests
