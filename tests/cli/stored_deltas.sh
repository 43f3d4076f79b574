#!/usr/bin/env bash
# Deltas that a release wrote must apply for ever: never regenerate these samples, only add more.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

test_each_applies_both_ways() {
    local sample
    for sample in "$PROJECT"/tests/formats/samples/format-1/*/; do
        treelab patch "$sample/old" "$sample/delta.json" >patched
        expect 0 treelab diff patched "$sample/new"
        treelab patch --reverse patched "$sample/delta.json" | treelab patch - "$sample/delta.json" >again
        expect 0 treelab diff again "$sample/new"
    done
}

test_format_2_keeps_what_it_overlooks() {
    local sample=$PROJECT/tests/formats/samples/format-2/later-options
    treelab patch "$sample/old" "$sample/delta.json" | diff - "$sample/patched"
    treelab patch --reverse "$sample/patched" "$sample/delta.json" | diff - "$sample/old"
}

run_tests
