#!/usr/bin/env bash
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

# The examples were re-indented, so blank text between tags is set aside.
canonical() { xmllint --c14n "$1" | tr -d '\n' | sed 's/>[[:space:]]*</></g'; }

test_the_rfc_examples_apply() {
    need_data rfc5261
    local example count=0
    for example in "$TREELAB_DATA"/rfc5261/A*/; do
        expect 0 treelab patch "$example/target.xml" "$example/patch.xml"
        equal "$(canonical out)" "$(canonical "$example/result.xml")"
        count=$((count + 1))
    done
    equal "$count" 18
}

test_a_patch_is_small_and_keeps_the_layout() {
    printf '<r>\n  <a k="1">x</a>\n  <b/>\n  <c  m='\''1'\''/>\n</r>\n' >old.xml
    printf '<r>\n  <a k="2">y</a>\n  <c  m='\''1'\''/>\n  <d/>\n</r>\n' >new.xml
    expect 1 treelab diff -e xydiff -f rfc5261 old.xml new.xml
    contains out '<replace sel="/r/a[1]/@k">2</replace>'
    contains out '<replace sel="/r/a[1]/text()[1]">y</replace>'
    contains out '<remove sel="/r/b[1]" ws="before"/>'
    treelab patch old.xml out | diff - new.xml
}

# records NAME...: a resource file, with a comment before each record.
records() {
    local name
    echo '<r xmlns:x="urn:x">'
    for name in "$@"; do
        printf '  <!--c-->\n  <data x:name="%s">%s</data>\n' "${name%=*}" "${name#*=}"
    done
    echo '</r>'
}

test_a_keyed_patch_fits_a_file_that_has_changed() {
    records Hello Quit Old Up Down Left Right | grep -v '<!--' >base.xml
    records Hello Quit=Leave Save Down Left Right Up | grep -v '<!--' >theirs.xml
    records Back Hello Quit Old Up Down Left Right | grep -v '<!--' >ours.xml
    expect 1 treelab diff --key data@x:name -f rfc5261 base.xml theirs.xml
    contains out "sel=\"/r/data[@x:name='Quit']/text()[1]\""
    records Back Hello Quit=Leave Save Down Left Right Up | grep -v '<!--' >merged.xml
    treelab patch ours.xml out | diff - merged.xml
}

# plugins NAME=VERSION...
plugins() {
    local plugin
    echo '<r xmlns="urn:pom">'
    for plugin; do echo "  <p><v>${plugin#*=}</v><id>${plugin%=*}</id></p>"; done
    echo '</r>'
}

test_a_child_key_selects_as_an_attribute_does() {
    plugins jar=1 war=1 old=1 >base.xml
    plugins jar=1 war=2 zip=1 >theirs.xml
    expect 1 treelab diff --key p/id -f rfc5261 base.xml theirs.xml
    contains out "/ns1:p[ns1:id='war']/"
    treelab patch base.xml out | diff - theirs.xml
    plugins ear=1 jar=1 war=1 old=1 >ours.xml
    treelab patch ours.xml out | diff - <(plugins ear=1 jar=1 war=2 zip=1)
}

test_a_child_key_that_moves_or_has_a_double_still_patches() {
    local double
    for double in '' '<p><id><i>2</i></id>x</p>' '<p><id>3</id><id>2</id>x</p>'; do
        echo "<r><p><a/><b/><id>1</id></p><p><id>2</id>x</p>$double</r>" >old.xml
        echo "<r><p><id>1</id><a/><b/></p><p><id>2</id>y</p>$double</r>" >new.xml
        expect 1 treelab diff --key p/id -f rfc5261 old.xml new.xml
        treelab patch old.xml out | diff - new.xml
    done
}

test_an_insert_goes_by_the_key_after_it_if_none_is_before() {
    records a b >base.xml
    records z a b >ours.xml
    sed '/"b"/i\  <new/>' base.xml >theirs.xml
    expect 1 treelab diff --key data@x:name -f rfc5261 base.xml theirs.xml
    treelab patch ours.xml out | diff - <(sed '/"b"/i\  <new/>' ours.xml)
}

test_a_keyed_patch_keeps_undeclared_prefixes() {
    echo '<r><u:a k="1"/></r>' >old.xml
    echo '<r><u:a k="1"><v:b/></u:a></r>' >new.xml
    expect 1 treelab diff --key u:a@k -f rfc5261 old.xml new.xml
    contains out "/r/*[@k='1']"
    treelab patch old.xml out | diff - new.xml
}

test_no_difference_is_an_empty_patch() {
    echo '<r/>' >old.xml
    expect 0 treelab diff -e faxma -f rfc5261 old.xml old.xml
    treelab patch old.xml out | diff - old.xml
}

test_what_cannot_be_expressed_is_refused() {
    echo '<r/>' >plain.xml
    echo '<!DOCTYPE r><r/>' >typed.xml
    echo '<!--c--><!DOCTYPE r><r/>' >commented.xml
    expect_trouble 'typed.xml:1: XML Patch cannot add or change the DOCTYPE' \
        treelab diff -e faxma -f rfc5261 plain.xml typed.xml
    expect_trouble 'cannot remove the DOCTYPE' treelab diff -e faxma -f rfc5261 typed.xml plain.xml
    expect_trouble 'before the DOCTYPE' treelab diff -e faxma -f rfc5261 typed.xml commented.xml
    expect_trouble 'needs an ordered engine' treelab diff -e xdiff -f rfc5261 plain.xml plain.xml
}

test_a_failed_patch_writes_nothing() {
    echo '<r><a/></r>' >old.xml
    printf '<diff>\n<remove sel="r/a"/>\n<remove sel="r/a"/>\n</diff>\n' >twice.xml
    expect_trouble 'twice.xml:3: unlocated-node' treelab patch old.xml twice.xml
    expect_trouble 'cannot be reversed' treelab patch --reverse old.xml twice.xml
}

run_tests
