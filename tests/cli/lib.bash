# What every command-line test shares. A test is a file tests/cli/NAME.sh that sources this, defines
# functions named test_*, and ends with run_tests. Each function runs in an empty folder of its own.
set -euo pipefail

PROJECT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
TREELAB=${TREELAB:-$PROJECT/build/treelab}
readonly SKIPPED=77

treelab() { "$TREELAB" "$@"; }

fail() {
    printf '%s\n' "$*" >&2
    exit 1
}

skip() {
    printf 'skipped: %s\n' "$*"
    exit "$SKIPPED"
}

# Skips the test unless this folder of third-party data is at hand.
need_data() {
    [[ -n ${TREELAB_DATA:-} && -d $TREELAB_DATA/$1 ]] || skip "no $1 under \$TREELAB_DATA"
}

# expect STATUS COMMAND...: leaves the command's output in the files out and err.
expect() {
    local wanted=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [[ $status == "$wanted" ]] || fail "$*: exit $status, not $wanted: $(head -c 2000 err)"
}

# expect_trouble MESSAGE COMMAND...: exit 2, this text on standard error, and no output.
expect_trouble() {
    local message=$1
    shift
    expect 2 "$@"
    contains err "$message"
    [[ ! -s out ]] || fail "$*: wrote output though it failed"
}

contains() { grep -qF -- "$2" "$1" || fail "'$2' is not in $1: $(head -c 2000 "$1")"; }
lacks() { ! grep -qF -- "$2" "$1" || fail "'$2' is in $1"; }
equal() { [[ $1 == "$2" ]] || fail "got '$1', not '$2'"; }

run_tests() {
    local name folder status failed=0 passed=0
    for name in $(compgen -A function test_); do
        folder=$(mktemp -d)
        # Run as a condition, the subshell would lose set -e.
        set +e
        (
            set -e
            cd "$folder"
            "$name"
        )
        status=$?
        set -e
        rm -rf "$folder"
        case $status in
        0) echo "ok $name" && passed=$((passed + 1)) ;;
        "$SKIPPED") echo "skipped $name" ;;
        *) echo "FAILED $name" && failed=$((failed + 1)) ;;
        esac
    done
    ((failed == 0)) || exit 1
    ((passed > 0)) || exit "$SKIPPED"
}
