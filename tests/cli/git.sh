#!/usr/bin/env bash
# treelab under real git, set up as docs/reading.md says.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

PATH=$(dirname "$TREELAB"):$PATH
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
readonly NAME='-año 1.xml'

make_repository() {
    git init -q -b main .
    git config user.name test
    git config user.email test@example.invalid
    git config diff.treelab.command 'treelab diff --git'
    # shellcheck disable=SC2016 # git expands these
    git config difftool.treelab.cmd 'treelab diff --git "$LOCAL" "$REMOTE"'
    echo '*.xml diff=treelab' >.gitattributes
    printf '<r>\n<a>1</a>\n<b/>\n<c/>\n<d/>\n<e/>\n</r>\n' >"./$NAME"
    echo '<z/>' >z.xml
    git add .
    git commit -qm first
    sed -i 's/1/2/' "./$NAME"
}

test_external_diff() {
    make_repository
    git rm -q z.xml
    echo '<new>unlike any other</new>' >new.xml
    git add new.xml
    expect 0 git diff HEAD
    contains out "diff --treelab a/$NAME b/$NAME"
    contains out 'update /r/a/text() (line 2): "1" -> "2"'
    contains out 'new file'
    contains out 'deleted file'
}

test_a_rename_and_the_log() {
    make_repository
    git mv -- "$NAME" renamed.xml
    git commit -qam second
    expect 0 git log -1 -p --ext-diff
    contains out "a/$NAME b/renamed.xml"
    contains out 'update /r/a/text()'
}

test_a_broken_file_does_not_stop_git() {
    make_repository
    echo '<r>' >"./$NAME"
    echo '<z k="1"/>' >z.xml
    expect 0 git diff
    contains out 'not compared'
    contains err "$NAME:2:"
    contains out 'insert /z/@k'
}

test_difftool() {
    make_repository
    expect 0 git difftool -y -t treelab
    contains out "a/$NAME"
    contains out 'update /r/a/text()'
}

test_a_bad_option_does_stop_git() {
    make_repository
    expect 128 git -c 'diff.treelab.command=treelab diff -e best --git' diff
    contains err "unknown engine 'best'"
}

run_tests
