#!/usr/bin/env bash
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

test_gives_the_four_values() {
    expect 0 treelab missdrop --bits 4 --children 5 --flips 6 --trials 200000 -f json
    jq -e '.paper == 0.0625 and (.uniform - 0.118679 | fabs) < 1e-6
        and (.capped - 0.131836 | fabs) < 1e-6 and .simulated == .misses / 200000
        and .interval[0] < .capped and .capped < .interval[1]' out
    expect 0 treelab missdrop --bits 4 --children 5 --percent 30 --trials 10
    contains out '6 flips among 5 signatures of 4 bits'
    contains out 'capped     0.131836'
}

test_cores_change_nothing() {
    local point=(--bits 8 --children 10 --flips 40 --trials 100000)
    treelab missdrop "${point[@]}" -j 1 >one
    treelab missdrop "${point[@]}" -j 5 | cmp - one
}

test_mistakes_are_named() {
    expect_trouble 'either --flips or --percent' treelab missdrop --bits 4 --children 5
    expect_trouble 'have only 20' treelab missdrop --bits 4 --children 5 --flips 22
    expect_trouble '--bits takes a whole number' treelab missdrop --bits 0 --children 5 --flips 2
    expect_trouble "unknown format 'csv'" treelab missdrop --bits 4 --children 5 --flips 2 -f csv
}

run_tests
