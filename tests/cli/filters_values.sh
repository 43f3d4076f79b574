#!/usr/bin/env bash
# --ignore-space, --ignore-case and --ignore-doctype.
# shellcheck source=filters.bash
source "$(dirname "$0")/filters.bash"

ORDERED=(anchor faxma gumtree naive xor xydiff zhang-shasha)
UNORDERED=(semantic xdiff xdiff+)

# verdict STATUS OLD NEW OPTION...
verdict() {
    pair "$2" "$3"
    expect "$1" treelab diff "${@:4}" old.xml new.xml
}

test_rewrapped_prose_is_no_change_to_any_engine() {
    local engine
    for engine in "${ORDERED[@]}" "${UNORDERED[@]}" optimal; do
        verdict 0 '<d><p>The ferry\n  leaves <em>at dawn</em> daily</p><t>Times</t><!-- a\n b --></d>' \
            '<d> <p>The ferry leaves\n<em>at\tdawn</em>  daily</p><t>\n Times\n</t><!--a b--></d>' -w -e "$engine"
        verdict 1 '<p>leaves <em>now</em></p>' '<p>leaves<em>now</em></p>' -w -e "$engine"
    done
    for engine in "${ORDERED[@]}"; do
        verdict 0 '<p>\n <b>Go</b> now\n</p>' '<p><b>Go</b> now</p>' -w -e "$engine"
    done
}

test_only_the_words_that_count_are_marked() {
    pair '<p>Tickets cost four crowns and are sold on board by\n    the mate, who gives no change.</p>' \
        '<p> TICKETS cost five crowns and are sold\n    on board by the Mate, who gives no change.</p>'
    local format
    for format in text unified; do
        expect 1 treelab diff -wi -f "$format" old.xml new.xml
        equal "$(grep -oE '\[-[^]]*\]|\{\+[^}]*\}' out | xargs)" '[-four-] {+five+}'
    done
}

test_space_that_parts_words_counts() {
    verdict 1 '<p>a b</p>' '<p>ab</p>' -w
    verdict 1 '<p>a<b> c</b></p>' '<p>a<b>c</b></p>' -w
    verdict 1 '<p><b><i>a </i></b>c</p>' '<p><b><i>a</i></b>c</p>' -w
    verdict 1 '<p>a<b> </b>c</p>' '<p>a<b/>c</p>' -w
    verdict 1 '<p>a <b>c</b> <i>d</i></p>' '<p>a <b>c</b><i>d</i></p>' -w
    verdict 1 '<p>a\xc2\xa0b</p>' '<p>a b</p>' -w
    verdict 1 '<p k="a b"/>' '<p k="a  b"/>' -w
    verdict 1 '<r xml:space="preserve"><p>a b</p></r>' '<r xml:space="preserve"><p>a  b</p></r>' -w
    verdict 0 '<r xml:space="preserve"><p xml:space="default">a b</p></r>' \
        '<r xml:space="preserve"><p xml:space="default"> a  b</p></r>' -w
    verdict 0 '<p>See: <l><i>\n a\n</i><i> b</i></l> </p>' '<p>See: <l><i>a</i><i>b</i></l></p>' -w
    verdict 1 '<p><b>a</b>\n<i>c</i></p>' '<p><b>a</b><i>c</i></p>' -w --keep-space
    verdict 0 '<p>\n<b>a</b>\n<i>c</i></p>' '<p><b>a</b> <i>c</i></p>' -w --keep-space
}

test_an_emptied_container_loses_only_its_child() {
    verdict 1 '<r>\n <l/>\n <s>\n  <p>1</p>\n </s>\n</r>' '<r>\n <l>\n </l>\n <s>\n </s>\n</r>' -w
    equal "$(cut -d' ' -f1,2 out)" 'delete /r/s/p'
}

test_a_patch_keeps_old_space_and_brings_new_text_as_written() {
    pair '<d><p> a\n b </p> <p>four  crowns</p><l> </l></d>' \
        '<d><p>a b</p><p>five\n crowns</p><l/><p>\n <b>X</b> y\n</p><q><b>x</b> <i>y</i></q></d>'
    patches_to '<d><p> a\n b </p> <p>five\n crowns</p><l> </l><p>\n <b>X</b> y\n</p><q><b>x</b> <i>y</i></q></d>' -w
    equal "$(jq -c '.operations[0] | [.old, .new]' delta.json)" '["four  crowns","five\n crowns"]'
    equal "$(jq -c '[.format, .filter.ignore_space, .cannot_rebuild]' delta.json)" '[2,true,["white space"]]'
    cmp back.xml old.xml
    expect 1 treelab diff -w old.xml new.xml
    contains out '<q><b>x</b> <i>y</i></q>'
    treelab patch --reverse new.xml delta.json >back.xml
    equal "$(cat back.xml)" '<d><p>a b</p><p>four  crowns</p><l/></d>'
}

test_space_that_comes_to_count_is_patched() {
    pair '<p>Sow </p>' '<p>Sow<b>!</b></p>'
    patches_to '<p>Sow<b>!</b></p>' -w
    pair '<p>Sow</p>' '<p>Sow <b>!</b></p>'
    patches_to '<p>Sow <b>!</b></p>' -w
    pair '<r><p> Sow  early</p></r>' '<r xml:space="preserve"><p>SOW early</p></r>'
    patches_to '<r xml:space="preserve"><p>Sow early</p></r>' -wi
}

test_case_is_folded_in_any_script_and_locale() {
    local locale engine
    for locale in C C.UTF-8 tr_TR.UTF-8; do
        LC_ALL=$locale verdict 0 '<u m="Bo@Example.org">Iris Maß οδός Жук ǅ ﬁn Ա Ა 𐐀</u>' \
            '<u m="bo@example.org">iRIS MASS ΟΔΌΣ жУК ǆ FIN ա ა 𐐨</u>' -i 2>/dev/null
    done
    for engine in "${ORDERED[@]}" "${UNORDERED[@]}"; do
        verdict 0 '<u m="É">Ü<!--a--></u>' '<u m="é">ü<!--A--></u>' -i -e "$engine"
    done
    verdict 1 '<u>é</u>' '<u>E</u>' -i
    verdict 1 '<u>ı</u>' '<u>I</u>' -i
}

test_names_keep_their_case() {
    verdict 1 '<u/>' '<U/>' -i
    verdict 1 '<u a="1"/>' '<u A="1"/>' -i
    verdict 1 '<u xmlns="urn:a"/>' '<u xmlns="urn:A"/>' -i
    verdict 1 '<!DOCTYPE u SYSTEM "u"><u a="&auml;"/>' '<!DOCTYPE u SYSTEM "u"><u a="&Auml;"/>' -i
}

test_a_patch_keeps_old_case_and_keys_are_folded() {
    pair "<r><u id='Bo'>&#196;</u><u id='Al'>Old</u></r>" '<r><u id="BO">ä</u><u id="al">New</u><u>CY</u></r>'
    patches_to "<r><u id='Bo'>&#196;</u><u id='Al'>New</u><u>CY</u></r>" -i --key u@id
    expect 1 treelab diff -i --key u@id old.xml new.xml
    contains out '"Old" -> "New"'
    contains out '<u>CY</u>'
}

test_the_doctype_is_overlooked_and_stays() {
    verdict 0 '<?xml-stylesheet href="a.css"?>\n<!DOCTYPE t SYSTEM "t-1.dtd">\n<t/>' '<t/>' --ignore-doctype
    verdict 1 '<?other?><!DOCTYPE t><t/>' '<t/>' --ignore-doctype
    verdict 1 '<!DOCTYPE t [<!ENTITY e "1">]><t>&e;</t>' '<!DOCTYPE t [<!ENTITY e "2">]><t>&e;</t>' --ignore-doctype
    pair '<!DOCTYPE t SYSTEM "1">\n<t>1</t>\n' '<!DOCTYPE u SYSTEM "2">\n<u>2</u>\n'
    patches_to '<!DOCTYPE t SYSTEM "1">\n<u>2</u>' --ignore-doctype
    patches_to '<!DOCTYPE t SYSTEM "1">\n<u>2</u>' --ignore-doctype -e xdiff
    pair '<t/>' '<!DOCTYPE t SYSTEM "2"><t>&nbsp;</t>'
    expect 1 treelab diff -f json --ignore-doctype old.xml new.xml
    mv out delta.json
    expect_trouble nbsp treelab patch old.xml delta.json
}

test_only_these_options_raise_the_format() {
    pair '<r><a id="1"><n>x</n></a><b/></r>' '<r><a id="1"><n>y</n></a><b/></r>'
    local option format
    for option in -w -i --ignore-doctype --pairs=/r --key=a/n '--key=*@id'; do
        expect 1 treelab diff -f json "$option" old.xml new.xml
        equal "$(jq .format out)" 2
    done
    expect 1 treelab diff -f json --key a@id --ignore //b old.xml new.xml
    equal "$(jq -c '[.format, (.filter | length)]' out)" '[1,4]'
    for option in -w -i --ignore-doctype --pairs=/r; do
        for format in xmlr rfc5261; do
            expect_trouble 'use JSON' treelab diff -f "$format" "$option" old.xml new.xml
        done
    done
}

run_tests
