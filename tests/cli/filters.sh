#!/usr/bin/env bash
# --ignore, --unordered, --key, --ignore-comments, --ignore-prefixes and --tolerance.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

use_case() { cp "$PROJECT/datasets/cases/$1"/{old,new}.xml .; }

pair() {
    printf '%b' "$1" >old.xml
    printf '%b' "$2" >new.xml
}

# patches_to EXPECTED OPTION...: the patch gives these bytes, which the options cannot tell from the
# new file, and reversing it gives what they cannot tell from the old.
patches_to() {
    local expected=$1
    shift
    expect 1 treelab diff -f json "$@" old.xml new.xml
    mv out delta.json
    treelab patch old.xml delta.json >patched.xml
    equal "$(cat patched.xml)" "$(printf '%b' "$expected")"
    expect 0 treelab diff "$@" patched.xml new.xml
    treelab patch --reverse patched.xml delta.json >back.xml
    expect 0 treelab diff "$@" back.xml old.xml
}

test_ignore() {
    use_case volatile-element-and-attribute
    expect 1 treelab diff --ignore //made old.xml new.xml
    expect 0 treelab diff --ignore //made --ignore '/batch/@run' old.xml new.xml
    pair '<r t="1" k="a">\n <when>1</when>\n <v>1</v>\n</r>' '<r t="2" k="b">\n <v>2</v>\n</r>'
    patches_to '<r t="1" k="b">\n <when>1</when>\n <v>2</v>\n</r>' --ignore '//when|//@t'
    equal "$(jq -c '[.filter.ignore, .cannot_rebuild]' delta.json)" '[["//when|//@t"],["ignored nodes"]]'
}

test_xpath_names_are_as_written() {
    pair '<r xmlns="urn:r" xmlns:p="urn:p"><a>1</a><p:a xml:lang="en">1</p:a></r>' \
        '<r xmlns="urn:r" xmlns:p="urn:p"><a>2</a><p:a xml:lang="fi">1</p:a></r>'
    expect 0 treelab diff --ignore '/r/a|//p:*/@xml:lang|//unused:b' old.xml new.xml
    expect 1 treelab diff --ignore '//p:a' old.xml new.xml
}

test_bad_xpaths() {
    use_case comment-inserted
    expect_trouble "'//[' is not valid XPath" treelab diff --ignore '//[' old.xml new.xml
    expect_trouble 'not valid XPath' treelab diff --ignore 'shout()' old.xml new.xml
    equal "$(wc -l <err)" 1
    expect_trouble 'a value, not nodes' treelab diff --ignore 'count(//a)' old.xml new.xml
    expect_trouble 'old.xml:1: the root element' treelab diff --ignore '/*' old.xml new.xml
}

test_ignore_comments() {
    use_case comment-inserted
    expect 0 treelab diff --ignore-comments old.xml new.xml
    pair '<r><p>a<!--1-->b</p><q>c<!--2-->d</q><e>\n<!--3-->\n</e></r>' '<r><p>ab</p><q>x</q><e>\n</e></r>'
    patches_to '<r><p>a<!--1-->b</p><q>x<!--2--></q><e>\n<!--3-->\n</e></r>' --ignore-comments
}

test_ignore_prefixes() {
    use_case prefix-renamed-same-uri
    expect 0 treelab diff --ignore-prefixes old.xml new.xml
    pair '<p:r xmlns:p="urn:1"/>' '<p:r xmlns:p="urn:2"/>'
    patches_to '<r xmlns:p="urn:1" xmlns="urn:2"/>' --ignore-prefixes
    pair '<p:r xmlns:p="urn:1" p:k="1"><p:a/></p:r>' \
        '<r xmlns="urn:1" xmlns:q="urn:1" xmlns:z="urn:2" q:k="2"><a/><b z:m="3"/><z:c/><u:d/></r>'
    patches_to '<p:r xmlns:p="urn:1" p:k="2"><p:a/><p:b ns1:m="3" xmlns:ns1="urn:2"/><c xmlns="urn:2"/><u:d/></p:r>' \
        --ignore-prefixes
}

test_unordered() {
    use_case order-matters-only-in-places
    expect 1 treelab diff -f json --unordered //needs old.xml new.xml
    equal "$(jq -r '.operations | map(.path | split("/")[2]) | join(" ")' out)" steps
    expect 0 treelab diff --unordered //needs --unordered //steps old.xml new.xml
    pair '<r><s><a/><b/></s></r>' '<r><s><b/><a/></s><s><d/><c/></s></r>'
    patches_to '<r><s><a/><b/></s><s><d/><c/></s></r>' --unordered //s
}

test_key() {
    pair '<r><p id="1" x="a" y="a"/><p id="2" x="b" y="b"/></r>' '<r><p id="2" x="a" y="a"/><p id="1" x="b" y="b"/></r>'
    expect 1 treelab diff --key p@id -f json old.xml new.xml
    equal "$(jq '[.operations[] | select(.path | endswith("@id"))] | length' out)" 0
    contains out 'keys=p@id'
    treelab patch old.xml out | cmp - new.xml
}

test_tolerance() {
    use_case number-rounding-noise
    expect 0 treelab diff --tolerance 0.001 old.xml new.xml
    expect 1 treelab diff --tolerance 1e-9 old.xml new.xml
    pair '<r a="1.0" b="5" c="1e3"> 0.04 </r>' '<r a="1.1" b="5.2" c="1000">0.06</r>'
    patches_to '<r a="1.0" b="5.2" c="1e3"> 0.04 </r>' --tolerance 0.1
    pair '<r>100000000000000000000001</r>' '<r>100000000000000000000002</r>'
    expect 1 treelab diff --tolerance 0 old.xml new.xml
}

test_what_cannot_be_honoured_is_refused() {
    use_case order-matters-only-in-places
    expect_trouble 'xydiff cannot leave' treelab diff -e xydiff --unordered //needs old.xml new.xml
    expect_trouble 'xdiff cannot pair elements by key' treelab diff -e xdiff --key a@b old.xml new.xml
    expect_trouble 'cannot use a tolerance' treelab diff -e faxma --tolerance 1 old.xml new.xml
    expect_trouble 'use JSON' treelab diff -f xmlr --ignore-comments old.xml new.xml
    expect_trouble 'use JSON' treelab diff -f rfc5261 --ignore-comments old.xml new.xml
    expect_trouble 'not DTDs' treelab diff --ignore-comments "$PROJECT"/datasets/dtd-cases/attlist-split/*.dtd
}

run_tests
