# What the tests of filters share.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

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
