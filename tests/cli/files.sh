#!/usr/bin/env bash
# diff and patch, on files as people save them and on mistakes that people make.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

# menu DISH [ENCODING]
menu() {
    [[ -z ${2:-} ]] || printf '<?xml version="1.0" encoding="%s"?>' "$2"
    printf '<menu>\n  <dish k="é">%s</dish>\n</menu>\n' "$1"
}

make_pair() {
    menu crème >old.xml
    menu brûlée >new.xml
}

# Runs a filter over both versions. The diff must be the clean files', and the patch the same bytes.
saved_as() {
    local declared=$1
    shift
    make_pair
    expect 1 treelab diff old.xml new.xml
    mv out clean
    menu crème "$declared" | "$@" >saved-old
    menu brûlée "$declared" | "$@" >saved-new
    expect 1 treelab diff saved-old saved-new
    cmp out clean
    expect 1 treelab diff -f json old.xml new.xml
    treelab patch saved-old out | cmp - saved-new
}

marked() { printf '\xef\xbb\xbf' | cat - <(cat <&3) | iconv -f UTF-8 -t "$1"; } 3<&0

test_byte_order_marks() {
    local encoding
    for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE; do
        saved_as '' marked "$encoding"
    done
    saved_as UTF-8 marked UTF-16LE
}

test_utf16_without_a_mark() {
    saved_as UTF-16 iconv -f UTF-8 -t UTF-16LE
    saved_as '' iconv -f UTF-8 -t UTF-16BE
}

test_legacy_code_pages() {
    local encoding
    for encoding in ISO-8859-1 windows-1252 macintosh IBM037; do
        saved_as "$encoding" iconv -f UTF-8 -t "$encoding"
    done
}

# keeps_bytes ENCODING OLD NEW: the contents are printf's %b, and iconv would spell them otherwise.
keeps_bytes() {
    printf '<?xml version="1.0" encoding="%s"?><r>%b</r>' "$1" "$2" >old.xml
    printf '<?xml version="1.0" encoding="%s"?><r>%b</r>' "$1" "$3" >new.xml
    expect 1 treelab diff -f json old.xml new.xml
    treelab patch old.xml out | cmp - new.xml
}

test_patch_keeps_bytes_that_have_several_spellings() {
    local nec='\xed\x40' ibm='\xfa\x5c' roman='\x1b\x24\x400!\x1b(J'
    keeps_bytes windows-31j "<a>$nec\x87\x90</a><b>1</b>" "<a>$nec\x87\x90</a><b>2</b>"
    keeps_bytes CP932 "<$nec k='$nec'>1<!--$nec--></$nec>" "<$nec k='$nec'>2<!--$nec--></$nec>"
    keeps_bytes CP932 "<a>$nec</a><a>$ibm</a><a>$nec</a>1" "<a>$nec</a><a>$ibm</a><a>$nec</a>2"
    keeps_bytes CP932 "<a>$ibm</a><b>$nec</b>" "<b>$nec</b>"
    keeps_bytes CP932 "<a>$ibm</a><b>$nec</b><c/><d/>" "<b>$nec</b><c/><d/><a>$ibm</a>"
    keeps_bytes CP932 "<a>$nec one</a>" "<a>$nec two</a>"
    keeps_bytes BIG5 '<a>\xa2\xcc\xa4\x51</a>1' '<a>\xa2\xcc\xa4\x51</a>2'
    keeps_bytes IBM1046 '<a>\x83</a>1' '<a>\x83</a>2' # iconv reads this letter, but cannot write it
    keeps_bytes windows-1258 '<a>a\xec \xe1</a>1' '<a>a\xec \xe1</a>2'
    keeps_bytes ISO-2022-JP "<a>$roman</a>1" "<a>$roman</a>2"
    keeps_bytes ISO-2022-KR '<a>\x1b\x24)C\x0e0!\x0f\x0e0!\x0f</a>1' '<a>\x1b\x24)C\x0e0!\x0f\x0e0!\x0f</a>2'
}

# After ESC ( J a tilde would be read as an overline, so the old bytes have to give way.
test_patch_keeps_no_bytes_that_would_change_the_text() {
    printf '<?xml version="1.0" encoding="ISO-2022-JP"?><r><a>\x1b(J</a>1</r>' >old.xml
    printf '<r><a/>~</r>' >new.xml
    expect 1 treelab diff -f json old.xml new.xml
    treelab patch old.xml out | iconv -f ISO-2022-JP -t UTF-8 >patched.xml
    contains patched.xml '</a>~</r>'
}

test_libxml2_says_nothing() {
    printf '<!DOCTYPE r [<!ENTITY lt "<"><!ENTITY e SYSTEM "a b">]><p:r xmlns="a b" xml:space="x"/>' >odd.xml
    expect 0 treelab diff odd.xml odd.xml
    equal "$(cat err)" ''
}

test_windows_line_ends() {
    saved_as '' sed 's/$/\r/'
}

test_gzip_pipes_and_odd_names() {
    make_pair
    gzip <old.xml >'año "1".xml.gz'
    expect 1 treelab diff -f json 'año "1".xml.gz' <(cat new.xml)
    gzip <out | treelab patch 'año "1".xml.gz' - | cmp - new.xml
    expect 0 treelab diff - old.xml <'año "1".xml.gz'
    head -c 30 'año "1".xml.gz' >cut.gz
    expect_trouble 'cut.gz: the gzip data is damaged' treelab diff cut.gz new.xml
}

test_a_missing_or_wrong_declaration() {
    make_pair
    iconv -f UTF-8 -t CP1252 old.xml >old-1252.xml
    iconv -f UTF-8 -t CP1252 new.xml >new-1252.xml
    expect_trouble 'old-1252.xml:2: byte 0xE9 is not UTF-8' treelab diff old-1252.xml new.xml
    expect 1 treelab diff -f json --encoding CP1252 old-1252.xml new-1252.xml
    treelab patch --encoding CP1252 old-1252.xml out | cmp - new-1252.xml
    menu crème ISO-8859-1 >mislabelled.xml
    expect 1 treelab diff mislabelled.xml old.xml
    contains err 'looks like UTF-8'
    expect 0 treelab diff --encoding UTF-8 mislabelled.xml old.xml
}

test_each_file_may_have_its_own_encoding() {
    make_pair
    iconv -f UTF-8 -t CP1252 old.xml >old-1252.xml
    expect 0 treelab diff --encoding CP1252,UTF-8 old-1252.xml old.xml
    expect 0 treelab diff --encoding ,CP1252 old.xml old-1252.xml
}

test_bad_input_is_named() {
    make_pair
    : >empty.xml
    printf '<a>\n<b>\n</a>' >broken.xml
    cp empty.xml empty.dtd
    truncate -s 3G huge.xml
    expect_trouble 'treelab: empty.xml:1: the file is empty' treelab diff empty.xml new.xml
    expect_trouble 'treelab: empty.dtd:1: the file is empty' treelab diff empty.dtd empty.dtd
    expect_trouble 'treelab: broken.xml:3: Opening and ending tag' treelab diff -f json old.xml broken.xml
    expect_trouble 'treelab: absent.xml: No such file' treelab diff old.xml absent.xml
    expect_trouble 'treelab: .: Is a directory' treelab explain . new.xml
    expect_trouble 'huge.xml: larger than the limit of 2 GiB' treelab patch old.xml huge.xml
}

test_bad_arguments_are_named() {
    make_pair
    expect_trouble "unknown engine 'best'" treelab diff -e best old.xml new.xml
    expect_trouble "xdiff: unknown option 'speed'" treelab diff -e xdiff -o speed=9 old.xml new.xml
    expect_trouble "takes on|off, not 'maybe'" treelab diff -e xdiff -o prune=maybe old.xml new.xml
    expect_trouble "unknown format 'yaml'" treelab diff -f yaml old.xml new.xml
    expect_trouble "unknown option '--fast'" treelab diff --fast old.xml new.xml
    expect_trouble 'two files' treelab diff old.xml
    expect_trouble 'only one file' treelab diff - -
    expect_trouble "unknown command 'dif'" treelab dif
}

test_a_delta_for_another_file_is_refused() {
    make_pair
    treelab diff -f json old.xml new.xml >delta.json || true
    menu soup >other.xml
    expect_trouble 'delta.json:3: the delta was made for another document than other.xml' \
        treelab patch other.xml delta.json
    expect_trouble 'empty' treelab patch old.xml /dev/null
}

test_a_full_disk_is_trouble() {
    make_pair
    local status=0
    treelab diff old.xml new.xml >/dev/full 2>err || status=$?
    equal "$status" 2
    contains err 'No space left'
}

# capped KILOBYTES: a diff in that much address space, whose second thread takes 1 MB for its stack.
capped() (
    ulimit -s 1024 -v "$1"
    treelab diff old.xml new.xml >out 2>err
)

test_too_little_address_space_is_named() {
    [[ ${TREELAB_SANITIZE:-OFF} == OFF ]] || skip 'the sanitizers need terabytes of address space'
    make_pair
    local least=1024 cap status
    until capped "$least" || [[ $? == 1 && -s out ]]; do
        ((least < 1000000)) || fail "no diff in 1 GB: $(cat err)"
        least=$((least + 512))
    done
    for ((cap = least; cap < least + 1536; cap += 8)); do
        capped "$cap" && status=0 || status=$?
        [[ $status == 1 && ! -s err ]] ||
            [[ $status == 2 && $(<err) =~ ^treelab:\ ([a-z.0-9:]*\ )?out\ of\ memory$ ]] ||
            fail "at $cap kB: exit $status: $(head -c 500 err)"
    done
}

test_every_command_has_help() {
    local name
    for name in $(treelab --help | sed -n 's/^  \([a-z0-9]*\) .*/\1/p'); do
        expect 0 treelab "$name" --help
        contains out "Usage: treelab $name"
    done
    [[ -n $name ]]
}

run_tests
