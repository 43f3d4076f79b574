#!/usr/bin/env bash
# patch writes what it inserts as the new file has it. The files' own bytes are the judge.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

SPELLINGS=(
    '<s><![CDATA[if (a < b && c) {}]]></s>'
    '<s>one <![CDATA[&two;]]> three<![CDATA[]]></s>'
    '<s>&#160;&#xE9;&apos;&quot; a > b</s>'
    "<s z='say \"so\"' a = \"&#65;\"/>"
    $'<s z="1"\n     a="2"\n  ><e></e><e /><e/></s>'
    '<s><?target   spaced?></s>'
)

# rebuilds FORMAT OPTION...: old.xml becomes the bytes of new.xml.
rebuilds() {
    expect 1 treelab diff -f "$@" old.xml new.xml
    mv out delta
    treelab patch old.xml delta >patched
    cmp patched new.xml || fail "-f $*: $(cat patched), not $(cat new.xml)"
    [[ $1 != json ]] || treelab patch -R new.xml delta | cmp - old.xml
}

test_inserted_markup_keeps_its_spelling() {
    local spelling format
    printf '<r>\n  <a/>\n</r>\n' >old.xml
    for spelling in "${SPELLINGS[@]}"; do
        printf '<r>\n  <a/>\n  %s\n</r>\n' "$spelling" >new.xml
        for format in json xmlr rfc5261; do
            rebuilds "$format"
        done
        rebuilds json -e xdiff
        rebuilds json --ignore-comments --ignore-prefixes
        rebuilds json --keep-space
        expect 1 treelab diff -f json new.xml old.xml
        treelab patch -R old.xml out | cmp - new.xml
    done
}

test_updated_values_keep_their_spelling() {
    echo "<r k='1'><s><![CDATA[a < b]]></s></r>" >old.xml
    echo "<r k='2'><s><![CDATA[a < c]]></s></r>" >new.xml
    rebuilds json
    echo "<r k='1'><s><![CDATA[a < c]]></s></r>" >new.xml
    rebuilds rfc5261
    rebuilds xmlr
}

test_a_plain_file_adds_nothing_to_the_delta() {
    echo '<r><a>1</a></r>' >old.xml
    echo '<r><a>é &amp; &lt;</a><b k="&quot;"/></r>' >new.xml
    expect 1 treelab diff -f json old.xml new.xml
    lacks out spelling
    contains out '[[0,"element","b"], [1,"attribute","k","\""]]'
}

test_entities_stay_references_only_under_their_own_doctype() {
    local format
    echo '<!DOCTYPE r [<!ENTITY e "one">]><r/>' >old.xml
    echo '<!DOCTYPE r [<!ENTITY e "one">]><r><s k="&e;">&e;</s></r>' >new.xml
    rebuilds json
    for format in xmlr rfc5261 'json --ignore-comments'; do
        # shellcheck disable=SC2086
        expect 1 treelab diff -f $format old.xml new.xml
        treelab patch old.xml out >patched
        contains patched '<s k="one">one</s>'
    done
    echo '<!DOCTYPE r [<!ENTITY e "two">]><r><s>&e;</s><t><![CDATA[&e;]]></t></r>' >new.xml
    expect 1 treelab diff -f json old.xml new.xml
    treelab patch old.xml out >patched
    contains patched '<s>two</s><t><![CDATA[&e;]]></t>'
}

test_a_patch_s_own_doctype_does_not_leak() {
    echo '<r/>' >old.xml
    echo '<!DOCTYPE diff [<!ENTITY e "x"><!ATTLIST s k NMTOKENS #IMPLIED>]>
<diff><add sel="/r"><s k=" a&#32; b ">&e;</s></add></diff>' >patch.xml
    equal "$(treelab patch old.xml patch.xml)" '<r><s k="a b">x</s></r>'
}

test_the_encoding_stays_when_it_cannot_hold_a_spelling() {
    local format declaration='<?xml version="1.0" encoding="ISO-8859-1"?>'
    echo "$declaration<r/>" >old.xml
    echo '<r><s><![CDATA[€ <]]></s><t><![CDATA[é <]]></t></r>' >new.xml
    for format in json xmlr rfc5261; do
        expect 1 treelab diff -f "$format" old.xml new.xml
        equal "$(treelab patch old.xml out | iconv -f ISO-8859-1 -t UTF-8)" \
            "$declaration<r><s>&#x20AC; &lt;</s><t><![CDATA[é <]]></t></r>"
    done
}

test_a_declaration_of_xml_is_not_doubled() {
    local declaration='xmlns:xml="http://www.w3.org/XML/1998/namespace"'
    echo "<r $declaration/>" >old.xml
    echo "<r $declaration k=\"1\"/>" >new.xml
    expect 1 treelab diff -f json old.xml new.xml
    equal "$(treelab patch old.xml out)" "<r k=\"1\" $declaration/>"
}

test_a_spelling_that_says_something_else_is_refused() {
    local lie
    echo '<r/>' >old.xml
    echo '<r><![CDATA[a]]></r>' >new.xml
    expect 1 treelab diff -f json --ignore-comments old.xml new.xml
    mv out delta
    for lie in 'b' 'a<x/>' 'a<!--c-->' '<'; do
        sed "s|<!\[CDATA\[a]]>|$lie|" delta >edited
        expect_trouble 'treelab: edited: ' treelab patch old.xml edited
    done
}

# A long delta is parsed while the document is read, on a guess at how to read it.
test_a_long_delta_that_misleads_the_guess() {
    printf '<r>\n <a/>\n</r>\n' >old.xml
    { echo '<r>' && seq -f ' <a>%g</a>' 5000 && echo '</r>'; } >new.xml
    rebuilds json
    rebuilds json --keep-space
    sed '1s/{/{"note": {"keep_space": false}, /' delta >edited
    treelab patch old.xml edited | cmp - new.xml
    head -c 70000 edited >short
    expect_trouble 'not a delta' treelab patch old.xml short
}

run_tests
