#!/usr/bin/env bash
# treelab dtd2xsd: the schema has the paper's style, and libxml2 judges documents as by the DTD.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

# verdict valid|invalid DOCUMENT...: both test.dtd and its schema say so of each.
verdict() {
    local wanted=0 document
    [[ $1 == valid ]] || wanted=3
    shift
    for document in "$@"; do
        echo "<!DOCTYPE r SYSTEM 'test.dtd'>$document" >with.xml
        echo "$document" >without.xml
        (expect "$((wanted ? 4 : 0))" xmllint --nonet --noout --valid with.xml) || fail "by the DTD: $document"
        (expect "$wanted" xmllint --nonet --noout --schema test.xsd without.xml) || fail "by the schema: $document"
    done
}

convert() {
    cat >test.dtd
    treelab dtd2xsd test.dtd >test.xsd
}

test_the_style_is_that_of_figure_1() {
    expect 0 treelab dtd2xsd "$PROJECT/datasets/dtd-diff/university/old.dtd"
    contains out '<xs:complexType mixed="true">'
    contains out '<xs:attribute name="code" use="required"/>'
    contains out '<xs:attribute name="year"/>'
    contains out '<xs:element ref="course" minOccurs="0" maxOccurs="unbounded"/>'
    equal "$(xmllint --xpath 'string(/*/*[2]/@name)' out)" course
}

test_content_models() {
    convert <<'DTD'
<!ELEMENT r (e, (t | m+)?, (e, any)*, undeclared?)>
<!ELEMENT e EMPTY> <!ELEMENT t (#PCDATA)> <!ELEMENT m (#PCDATA | e)*> <!ELEMENT any ANY>
DTD
    verdict valid '<r><e/></r>' '<r> <e/> <t>x</t> </r>' '<r><e/><m>x<e/>y</m><m/></r>' \
        '<r><e/><e/><any>x<t/><e/></any><e/><any/></r>'
    verdict invalid '<r/>' '<r>x<e/></r>' '<r><e>x</e></r>' '<r><e> </e></r>' '<r><e/><t/><m/></r>' \
        '<r><e/><t><e/></t></r>' '<r><e/><m><t/></m></r>' '<r><e/><e/></r>' \
        '<r><e/><e/><any><other/></any></r>' '<r><e/><undeclared/></r>'
}

test_attributes() {
    convert <<'DTD'
<!ELEMENT r (r*)>
<!NOTATION gif SYSTEM "gif"> <!ENTITY logo SYSTEM "logo.gif" NDATA gif>
<!ATTLIST r must CDATA #REQUIRED  fixed CDATA #FIXED "a b"  size (s | l) "s"  id ID #IMPLIED
  token NMTOKEN #IMPLIED  tokens NMTOKENS #IMPLIED  format NOTATION (gif) #IMPLIED
  image ENTITY "logo"  images ENTITIES #IMPLIED  xml:lang NMTOKEN #IMPLIED>
DTD
    verdict valid '<r must=""/>' '<r must="" fixed="a b" size="l" id="x" xml:lang="en"/>' \
        '<r must="" token="1" tokens="a b" format="gif" image="logo" images="logo logo"/>'
    verdict invalid '<r/>' '<r must="" other=""/>' '<r must="" fixed="a"/>' '<r must="" size="m"/>' \
        '<r must="" id="1"/>' '<r must="" id="x"><r must="" id="x"/></r>' '<r must="" token="a b"/>' \
        '<r must="" format="png"/>' '<r must="" image="none"/>'
}

test_a_fixed_xmlns_is_the_target_namespace() {
    convert <<<'<!ELEMENT r (e)> <!ELEMENT e EMPTY> <!ATTLIST r xmlns CDATA #FIXED "urn:r">'
    verdict valid '<r xmlns="urn:r"><e/></r>'
    verdict invalid '<r xmlns="urn:other"><e/></r>'
}

test_docbook() {
    local docbook=/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd
    [[ -f $docbook ]] || skip 'the package docbook-xml is not installed'
    convert <<<"<!ENTITY % docbook SYSTEM '$docbook'> %docbook; <!ELEMENT r (article)>"
    verdict valid '<r><article lang="en"><title>T</title><para>x <emphasis>y</emphasis></para></article></r>'
    verdict invalid '<r><article><para>x</para><title>T</title></article></r>'
}

test_trouble_is_named() {
    expect 0 treelab dtd2xsd - <<<'<!ELEMENT p:a EMPTY>'
    contains err 'element p:a has a prefix'
    expect_trouble 'without a DOCTYPE' treelab dtd2xsd - <<<'<a/>'
    expect_trouble 'dtd2xsd takes one file' treelab dtd2xsd
}

run_tests
