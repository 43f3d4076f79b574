#!/usr/bin/env bash
# Runs each command in the tutorial, and looks for every line that it quotes in the output.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

test_the_tutorial_is_true() {
    local fence='```' line command='' status commands=0
    while IFS= read -r line; do
        case $line in
        '$ '*)
            command=${line#'$ '}
            status=0
            (cd "$PROJECT/datasets" && eval "${command%% > *}") >out 2>&1 || status=$?
            ((status < 2)) || fail "$command: $(cat out)"
            commands=$((commands + 1))
            ;;
        "$fence"* | ...) ;;
        *) grep -qxF -- "$line" out || fail "$command does not print: $line" ;;
        esac
    done < <(sed -n "/^${fence}console\$/,/^$fence\$/p" "$PROJECT/docs/tutorial.md")
    ((commands > 10))
}

run_tests
