#!/usr/bin/env bash
# treelab diff and patch on DTDs: modules, catalogs, encodings, and real version series.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

# The patched DTD is flat: it is read from a folder that has none of the modules.
round_trip() {
    local status=0
    treelab diff -f json "$1" "$2" >delta.json 2>warnings || status=$?
    ((status < 2)) || fail "$1 to $2: $(cat warnings)"
    [[ ! -s warnings ]] || fail "$1 to $2: $(cat warnings)"
    treelab patch "$1" delta.json >forwards.dtd
    expect 0 treelab diff forwards.dtd "$2"
    treelab patch --reverse "$2" delta.json >backwards.dtd
    expect 0 treelab diff backwards.dtd "$1"
}

round_trip_series() {
    (($# > 1)) || fail "not a series: $*"
    while (($# > 1)); do
        round_trip "$1" "$2"
        shift
    done
}

round_trip_list() {
    local list=$PROJECT/datasets/$1.list name files
    while read -r name; do
        mapfile -t files < <(sed -n "/^\[series $name\]/,/^$/s/.* = //p" "$list")
        [[ -f ${files[0]} ]] || skip "${files[0]} is not installed"
        round_trip_series "${files[@]}"
    done < <(sed -n 's/^\[series \(.*\)\]/\1/p' "$list")
}

test_small_cases_give_their_number_of_operations() {
    local cases=$PROJECT/datasets/dtd-cases name operations
    while read -r name operations; do
        round_trip "$cases/$name/old.dtd" "$cases/$name/new.dtd"
        equal "$name $(jq '.operations | length' delta.json)" "$name $operations"
    done < <(tail -n +2 "$cases/expected.tsv")
}

test_output_speaks_of_dtds() {
    local pair=$PROJECT/datasets/dtd-diff/university
    expect 1 treelab diff - "$pair/new.dtd" <"$pair/old.dtd"
    contains out 'courses: cardinality of course * -> + (line 7 -> 10)'
    expect 1 treelab diff -f json "$pair/old.dtd" "$pair/new.dtd"
    equal "$(jq -r .engine out)" dtd-diff
    equal "$(jq -r '.operations[0, 2, -1] | .change + " " + .path' out | paste -sd ,)" \
        'update-location /entity:myScript/@system,update-cardinality /element:information/sequence()/choice()/fax/@cardinality,update-default-value /attlist:course/year/@default'
}

test_the_wrong_kind_of_input_is_named() {
    echo '<!ELEMENT a ANY>' >a.dtd
    echo '<a/>' >a.xml
    expect_trouble 'a.dtd: this is a DTD, but engine xdiff takes a document' treelab diff -e xdiff a.dtd a.dtd
    expect_trouble 'a.xml: this is a document, but engine dtd-diff' treelab diff -e dtd-diff a.xml a.xml
    expect_trouble 'this is a document, but a.dtd is a DTD' treelab diff a.dtd a.xml
}

test_modules_are_found_beside_the_file_that_names_them() {
    mkdir -p 'one/my parts'
    echo '<!ENTITY % m SYSTEM "my%20parts/m.mod"> %m;' >one/main.dtd
    printf '<!ENTITY %% n SYSTEM "n.mod">\n<!ENTITY %% list SYSTEM "list.txt">\n%%n;' >'one/my parts/m.mod'
    printf '<!ENTITY %% all "%%list;">\n<!ELEMENT caf\xc3\xa9 (%%all;)>\n' | iconv -f UTF-8 -t UTF-16 >'one/my parts/n.mod'
    printf 'a,b*' >'one/my parts/list.txt'
    printf '<?xml encoding="ISO-8859-1"?>\r\n<!ELEMENT caf\xe9 (a,b?)>\r\n' >two.dtd
    expect 1 treelab diff one/main.dtd two.dtd
    equal "$(cat out)" 'café: cardinality of b * -> ? (n.mod line 2 -> line 2)'
    round_trip one/main.dtd two.dtd
    printf '<?xml encoding="ISO-8859-1"?>\r\n<!ELEMENT caf\xe9 (a,b*)>\r\n' | cmp - backwards.dtd

    printf '\n\n<!ELEMENT a (b c)>' >'one/my parts/n.mod'
    expect_trouble 'one/my parts/n.mod:3: syntax error' treelab diff one/main.dtd two.dtd
}

test_catalogs_serve_only_what_is_not_beside_the_dtd() {
    mkdir installed plain edited
    echo '<!ELEMENT a EMPTY>' >installed/m.mod
    echo '<!ELEMENT a ANY>' >edited/m.mod
    echo '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <public publicId="-//Test//M" uri="installed/m.mod"/></catalog>' >catalog.xml
    echo '<!ENTITY % m PUBLIC "-//Test//M" "m.mod"> %m;' | tee plain/main.dtd >edited/main.dtd
    export XML_CATALOG_FILES=$PWD/catalog.xml
    expect 1 treelab diff plain/main.dtd edited/main.dtd
    contains out 'a: delete EMPTY'
    contains out 'a: insert ANY'
    equal "$(cat err)" ''
}

test_a_missing_module_is_a_warning() {
    printf '<!ENTITY %% m SYSTEM "gone.mod">\n%%m;\n<!ATTLIST a x CDATA "1"><!ENTITY e "1">' >old.dtd
    echo '<!ATTLIST a x CDATA "2"><!ENTITY e "2">' >new.dtd
    expect 1 treelab diff old.dtd new.dtd
    contains err "old.dtd:2: warning: module 'gone.mod'"
    contains out 'a: default of attribute x "1" -> "2"'
    contains out 'entity e: replacement text "1" -> "2"'
}

test_modules_that_would_never_end_are_refused() {
    local level
    mkfifo pipe
    echo '<!ENTITY % m SYSTEM "pipe"> %m;' >pipe.dtd
    expect_trouble "pipe.dtd:1: module 'pipe' is not a regular file" treelab diff pipe.dtd pipe.dtd
    echo '<!ENTITY % m SYSTEM "loop.dtd"> %m;' >loop.dtd
    expect_trouble 'loop.dtd:1: recursive' treelab diff loop.dtd loop.dtd
    for level in {1..30}; do
        echo "<!ENTITY % m$level SYSTEM '$((level + 1)).mod'> %m$level; %m$level;" >"$level.mod"
    done
    touch 31.mod
    expect_trouble 'modules are included past the limit' treelab diff 1.mod 1.mod
}

test_the_dtd_of_a_document_is_its_subset_over_its_external_dtd() {
    echo '<!ENTITY % more ""> <!ELEMENT a (b %more;)> <!ENTITY e "outer">' >a.dtd
    echo '<?xml version="1.0"?><!DOCTYPE a SYSTEM "a.dtd"><a/>' >old.xml
    echo '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY % more ",c"><!ENTITY e "inner">]><a>changed</a>' >new.xml
    expect 1 treelab diff --dtd old.xml new.xml
    contains out 'a: insert c after b (a.dtd line 1)'
    contains out 'entity e: replacement text "outer" -> "inner"'
    equal "$(wc -l <out)" 2
    expect 1 treelab diff --dtd -f json old.xml new.xml
    treelab patch old.xml out >patched.dtd
    expect 0 treelab diff --dtd patched.dtd new.xml
}

test_docbook_versions() { round_trip_list docbook; }

test_w3c_versions() { round_trip_list w3c; }

test_bench_runs_the_docbook_list() {
    [[ -d /usr/share/xml/docbook/schema/dtd/4.0 ]] || skip 'the package docbook-xml is not installed'
    expect 0 treelab bench --corpus docbook --out results
    contains results/results.csv 'docbook/4.4..4.5,dtd-diff,ok,'
}

test_real_versions() {
    need_data real-dtds
    local real=$TREELAB_DATA/real-dtds
    round_trip_series "$real"/dblp/*/*.dtd
    round_trip_series "$real"/struts-config/*/*.dtd
    round_trip_series "$real"/log4j/{1.1.3,1.2.9,1.2.17}/*.dtd
    round_trip_series "$real"/jats-publishing/*/JATS-journalpublishing1.dtd
}

test_changes_to_docbook_leave_a_sound_dtd() {
    local docbook=/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd
    [[ -f $docbook ]] || skip 'the package docbook-xml is not installed'
    treelab generate dtd-mutate "$docbook" --percent 10 --out pair
    expect 0 treelab diff "$docbook" pair/old.dtd
    round_trip pair/old.dtd pair/new.dtd
}

run_tests
