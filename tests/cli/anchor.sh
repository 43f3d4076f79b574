#!/usr/bin/env bash
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

examples=$PROJECT/datasets/anchor

test_it_is_the_default() {
    expect 1 treelab diff -f json "$examples"/lookalike/{old,new}.xml
    equal "$(jq -r .engine out)" anchor
}

test_a_malformed_key_is_refused() {
    local keys
    for keys in seed @lot seed@ 'seed@lot,' seed@lot@x /stock/seed@lot; do
        expect_trouble 'a key is written ELEMENT@ATTRIBUTE' \
            treelab diff -e anchor -o "keys=$keys" "$examples"/record-replaced/{old,new}.xml
    done
}

run_tests
