#!/usr/bin/env bash
# What the command does with an engine that may miss changes.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

examples=$PROJECT/datasets/xor

test_a_found_change_needs_no_warning() {
    expect 1 treelab diff -e xor "$examples"/price-dropped/{old,new}.xml
    contains out "update /CATALOG/CD[TITLE='Bridge of Spies']/PRICE/text()"
    equal "$(cat err)" ''
}

test_a_miss_is_reported() {
    expect 1 treelab diff -e xor "$examples"/values-swapped/{old,new}.xml
    contains err 'xor missed a change'
    equal "$(cat out)" ''
}

test_strong_signatures_find_it() {
    expect 1 treelab diff -e xor -o signature=strong "$examples"/values-swapped/{old,new}.xml
    equal "$(grep -c ^update out)" 2
    equal "$(cat err)" ''
}

test_the_length_is_checked() {
    expect_trouble bits treelab diff -e xor -o bits=3 "$examples"/price-dropped/{old,new}.xml
    expect_trouble bits treelab diff -e xor -o bits=65 "$examples"/price-dropped/{old,new}.xml
}

run_tests
