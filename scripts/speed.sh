#!/usr/bin/env bash
# Usage: speed.sh PROGRAM FOLDER [SECTION]...
#
# Times whole processes, treelab in turn with two byte diffs, and prints Markdown tables.
# Sections: ratios, formats, growth, shapes, others; all by default. Pairs are made once, under FOLDER.
#   ROUNDS    timed turns after one to warm up (default 5); the median counts
#   WORKLOAD  a program to make the pairs instead of `treelab generate`: KIND DIR OPTION...
set -euo pipefail
export LC_ALL=C

program=$(realpath "$1")
folder=$2
shift 2
rounds=${ROUNDS:-5}
mkdir -p "$folder"

readonly ORDERED=(anchor faxma xydiff)
readonly ALL=("${ORDERED[@]}" xdiff xdiff+ semantic)

# pair NAME COMMAND...: the command gets the pair's folder as its first argument.
pair() {
    local place=$folder/$1
    [[ -d $place ]] && return
    rm -rf "$place.part"
    mkdir "$place.part"
    "$2" "$place.part" "${@:3}" >/dev/null
    mv "$place.part" "$place"
}

generated() { "$program" generate "${@:2}" --out "$1"; }

workload() {
    if [[ -n ${WORKLOAD:-} ]]; then
        local command
        read -ra command <<<"$WORKLOAD"
        "${command[@]}" "$2" "$1" "${@:3}"
    elif [[ $2 == disjoint ]]; then
        generated "$1" directory --disjoint on "${@:3}"
    else
        generated "$@"
    fi
}

# shape DIR wide|twins|deep COUNT: in the new version one item in a hundred differs.
shape() {
    local side
    for side in old new; do
        awk -v shape="$2" -v count="$3" -v side="$side" 'BEGIN {
            print "<r>"
            for (i = 1; i <= count; i++) {
                changed = side == "new" && i % 100 == 50
                if (shape == "wide") printf "<i>%s%d</i>\n", changed ? "x" : "", i
                if (shape == "twins") print changed ? "<i k=\"2\"/>" : "<i k=\"1\"><j>same</j></i>"
                if (shape == "deep") {
                    printf "<d n=\"%s%d\">\n", changed ? "x" : "", i
                    for (j = 0; j < 100; j++) printf "<i>%d.%d</i>\n", i, j
                }
            }
            for (i = 1; shape == "deep" && i <= count; i++) print "</d>"
            print "</r>"
        }' >"$1/$side.xml"
    done
}

# prose DIR: 5,000 paragraphs of 300 words, of which one in ten is replaced.
prose() {
    awk -v old="$1/old.xml" -v new="$1/new.xml" 'function word() {
        state = state * 16807 % 2147483647
        return sprintf("%c%c%c%s", 97 + state % 26, 97 + state / 26 % 26, 97 + state / 676 % 5, state % 3 ? "en " : " ")
    }
    BEGIN {
        state = 1
        print "<book>" >old; print "<book>" >new
        for (i = 0; i < 5000; i++) {
            before = after = ""
            for (j = 0; j < 300; j++) {
                same = word(); before = before same; after = after (state % 10 ? same : word())
            }
            print " <p>" before "</p>" >old; print " <p>" after "</p>" >new
        }
        print "</book>" >old; print "</book>" >new
    }'
}

# Flat copies, so that the byte diffs see what treelab does.
docbook() {
    local side version=4.4 dtd
    for side in old new; do
        dtd=/usr/share/xml/docbook/schema/dtd/$version/docbookx.dtd
        "$program" diff -f json "$dtd" "$dtd" | "$program" patch "$dtd" - >"$1/$side.dtd"
        version=4.5
    done
}

declare -A seconds kilobytes

# turn TOOL OLD NEW: prints seconds and peak kilobytes. A tool is an engine, a byte diff, `patch`,
# `itself` for OLD against OLD, or -fFORMAT.
turn() {
    local command status=0
    case $1 in
    xdelta) command=(xdelta delta "$2" "$3" "$folder/xdelta.out") ;;
    zstd) command=(zstd -qq -c --patch-from="$2" "$3") ;;
    itself) command=("$program" diff -f json "$2" "$2") ;;
    -f*) command=("$program" diff "$1" "$2" "$3") ;;
    patch)
        "$program" diff -f json "$2" "$3" >"$folder/delta.json" || (($? == 1))
        command=("$program" patch "$2" "$folder/delta.json")
        ;;
    *) command=("$program" diff -f json -e "$1" "$2" "$3") ;;
    esac
    local start=$EPOCHREALTIME
    /usr/bin/time -q -f %M -o "$folder/memory" "${command[@]}" >/dev/null || status=$?
    local end=$EPOCHREALTIME
    ((status <= 1)) || { echo "failed with status $status: ${command[*]}" >&2 && exit 2; }
    awk -v start="$start" -v end="$end" '{print end - start, $1}' "$folder/memory"
}

median() { sort -g | awk '{value[NR] = $1} END {print value[int((NR + 1) / 2)]}'; }

# measure 'PAIR TOOL'...: runs them in turn, so that a busy spell slows all alike, and fills seconds
# and kilobytes under the same keys.
measure() {
    local round run
    rm -f "$folder"/turns-*
    for ((round = 0; round <= rounds; round++)); do
        for run in "$@"; do
            turn "${run#* }" "$folder/${run% *}"/old.* "$folder/${run% *}"/new.* >>"$folder/turns-$run"
        done
    done
    for run in "$@"; do
        seconds[$run]=$(tail -n +2 "$folder/turns-$run" | cut -d' ' -f1 | median)
        kilobytes[$run]=$(tail -n +2 "$folder/turns-$run" | cut -d' ' -f2 | median)
    done
}

ratio() { awk -v a="$1" -v b="$2" 'BEGIN {printf "%.2f", a / b}'; }

heading() {
    printf '\n| %s |\n' "$1"
    sed -E 's/[^|]+/---/g; s/.*/|&|/' <<<"$1"
}

memory_over_inputs() {
    ratio $((${kilobytes[$1 $2]} * 1024)) "$(cat "$folder/$1"/{old,new}.* | wc -c)"
}

readonly RATIO_COLUMNS="Pair | Engine | Seconds | Faster byte diff | Time over its | Memory over inputs"
ratio_rows() {
    local name=$1 engine peer
    shift
    measure "$name xdelta" "$name zstd" "${@/#/$name }"
    peer=$(printf '%s zstd\n%s xdelta\n' "${seconds[$name zstd]}" "${seconds[$name xdelta]}" | sort -g | head -n 1)
    for engine in "$@"; do
        printf '| %s | %s | %.3f | %s, %.3f | %s | %s |\n' "$name" "$engine" "${seconds[$name $engine]}" \
            "${peer#* }" "${peer% *}" "$(ratio "${seconds[$name $engine]}" "${peer% *}")" \
            "$(memory_over_inputs "$name" "$engine")"
    done
}

readonly FORMAT_COLUMNS="Pair | Run | Seconds | Time over -fjson's | Memory over inputs"
format_rows() {
    local name=$1 run
    shift
    measure "$name -fjson" "${@/#/$name }"
    for run in "$@"; do
        printf '| %s | %s | %.3f | %s | %s |\n' "$name" "$run" "${seconds[$name $run]}" \
            "$(ratio "${seconds[$name $run]}" "${seconds[$name -fjson]}")" "$(memory_over_inputs "$name" "$run")"
    done
}

readonly GROWTH_COLUMNS="From | To | Engine | Seconds | Time grows | Memory grows"
growth_rows() {
    local small=$1 large=$2 engine
    shift 2
    for engine in "$@"; do
        measure "$small $engine" "$large $engine"
        printf '| %s | %s | %s | %.3f | %s | %s |\n' "$small" "$large" "$engine" "${seconds[$large $engine]}" \
            "$(ratio "${seconds[$large $engine]}" "${seconds[$small $engine]}")" \
            "$(ratio "${kilobytes[$large $engine]}" "${kilobytes[$small $engine]}")"
    done
}

# main_pairs MEGABYTES
main_pairs() {
    pair "actors-$1MB" workload actors --kb "${1}000" --percent 5
    pair "directory-$1MB" workload directory --kb "${1}000" --edits "${1}00"
}

section_ratios() {
    main_pairs 10
    pair disjoint-10MB workload disjoint --kb 10000
    heading "$RATIO_COLUMNS"
    ratio_rows actors-10MB "${ALL[@]}"
    ratio_rows directory-10MB "${ALL[@]}"
    ratio_rows disjoint-10MB "${ORDERED[@]}"
}

section_formats() {
    local name
    main_pairs 10
    pair prose-8MB prose
    heading "$FORMAT_COLUMNS"
    for name in actors-10MB directory-10MB prose-8MB; do
        format_rows "$name" patch itself -ftext -funified -fhtml
    done
}

section_growth() {
    main_pairs 10
    main_pairs 100
    heading "$GROWTH_COLUMNS"
    growth_rows actors-10MB actors-100MB "${ALL[@]}"
    growth_rows directory-10MB directory-100MB "${ALL[@]}"
}

section_shapes() {
    local kind count
    heading "$GROWTH_COLUMNS"
    for kind in wide:1000000 twins:100000 deep:1900; do
        count=${kind#*:} kind=${kind%:*}
        pair "$kind-$((count / 10))" shape "$kind" $((count / 10))
        pair "$kind-$count" shape "$kind" "$count"
        growth_rows "$kind-$((count / 10))" "$kind-$count" "${ORDERED[@]}"
    done
}

section_others() {
    local name
    heading "$RATIO_COLUMNS"
    pair docbook-4.4-4.5 docbook
    ratio_rows docbook-4.4-4.5 dtd-diff
    for name in E500-B05-D02 E025-B50-D02 E025-B05-D08; do
        pair "$name" generated dtd --set "$name" --percent 9
        ratio_rows "$name" dtd-diff
    done
    heading "$GROWTH_COLUMNS"
    for name in 10000 100000; do
        pair "books-$name" generated bibliography --books "$name"
    done
    growth_rows books-10000 books-100000 semantic
}

(($# > 0)) || set -- ratios formats growth shapes others
echo "$("$program" --version), $(sed -n 's/^model name.*: //p;T;q' /proc/cpuinfo), $(nproc) cores," \
    "median of $rounds"
for section in "$@"; do
    "section_$section"
done
