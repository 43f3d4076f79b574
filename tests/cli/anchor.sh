#!/usr/bin/env bash
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

examples=$PROJECT/datasets/anchor

# cost ENGINE FOLDER
cost() { { treelab diff -e "$1" -f json "$2"/{old,new}.xml 2>/dev/null || true; } | jq .cost; }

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

test_it_is_cheapest_on_95_percent_of_real_pairs() {
    need_data real-pairs
    need_data usecases
    local pair ours engine pairs=0 lost=0
    for pair in "$TREELAB_DATA"/{real-pairs,usecases}/*/; do
        ours=$(cost anchor "$pair")
        [[ -n $ours ]] || continue # not well-formed
        pairs=$((pairs + 1))
        for engine in xydiff faxma naive; do
            if (($(cost "$engine" "$pair") < ours)); then
                lost=$((lost + 1))
                break
            fi
        done
    done
    ((pairs > 60 && lost * 20 <= pairs)) || fail "another engine is cheaper on $lost of $pairs"
}

run_tests
