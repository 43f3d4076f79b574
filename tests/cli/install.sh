#!/usr/bin/env bash
# What `cmake --install` and the Debian package give, used with no help from the checkout.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

BUILD=$(dirname "$TREELAB")
[[ ${TREELAB_SANITIZE:-OFF} == OFF ]] || skip 'a sanitizer build is not for installing'

check_a_comparison() {
    local prefix=$1
    expect 0 "$prefix/bin/treelab" bench --corpus "$prefix/share/treelab/datasets/x-diff" \
        -e xdiff,xydiff --out results
    expect 0 "$prefix/bin/treelab" report results
    contains results/report.html '<svg'
}

test_the_installed_files_work() {
    cmake --install "$BUILD" --prefix "$PWD/usr" >log
    check_a_comparison "$PWD/usr"
    local examples=$PWD/usr/share/treelab/examples flags library
    local pair=("$PWD"/usr/share/treelab/datasets/cases/single-attribute-update/{old,new}.xml)
    library=$(dirname "$(find "$PWD/usr" -name libtreelab.so)")
    read -ra flags < <(PKG_CONFIG_PATH=$library/pkgconfig pkg-config --cflags --libs treelab)

    cc -std=c11 -Wall -Wextra -Werror -o example "$examples/diff_files.c" "${flags[@]}"
    LD_LIBRARY_PATH=$library expect 0 ./example "${pair[@]}"
    contains out 'update /lamp/bulb/@tint'

    cc -shared -fPIC -o mine.so "$examples/plugin.c" "${flags[0]}"
    expect 1 usr/bin/treelab diff -e ./mine.so "${pair[@]}"
    expect 1 usr/bin/treelab diff -e "$examples/selkow.py" "${pair[@]}"

    printf '%s\n' 'cmake_minimum_required(VERSION 3.20)' 'project(user C)' \
        'find_package(treelab 0.1 REQUIRED)' "add_executable(user \"$examples/diff_files.c\")" \
        'target_link_libraries(user treelab::treelab)' >CMakeLists.txt
    cmake -B user -DCMAKE_PREFIX_PATH="$PWD/usr" >log
    cmake --build user >log
    expect 0 user/user "${pair[@]}"
    contains usr/share/man/man1/treelab.1 'Usage: treelab patch'
}

test_only_the_public_interface_is_exported() {
    local symbol count=0
    for symbol in $(nm -D --defined-only --format=just-symbols "$BUILD/libtreelab.so"); do
        grep -rqw -- "${symbol/#treelab_toolkit_/tl_}" "$PROJECT/core/include" || fail "$symbol is exported"
        count=$((count + 1))
    done
    ((count > 0))
}

# answers ENGINE OLD NEW: its delta and its trace.
answers() {
    usr/bin/treelab diff -f json -e "$@" || (($? == 1))
    usr/bin/treelab explain -e "$@"
}

test_built_in_engines_build_as_plugins() {
    cmake --install "$BUILD" --prefix "$PWD/usr" >log
    local engine old
    for engine in xor xydiff; do
        cp -r "$PROJECT/engines/$engine" .
        cc -Wall -Wextra -Werror -shared -fPIC -Iusr/include "-Dtl_engine_$engine=tl_plugin_engine" \
            -o "$engine.so" "$engine"/*.c -lm
        for old in usr/share/treelab/datasets/{x-diff,cases}/*/old.xml; do
            answers "$engine" "$old" "${old%old.xml}new.xml" &>built-in
            answers "./$engine.so" "$old" "${old%old.xml}new.xml" &>plugged-in
            diff built-in plugged-in
        done
        expect 0 usr/bin/treelab conform "./$engine.so"
    done
}

# dpkg-shlibdeps can name only libraries that a package owns. dpkg may know /usr/lib as /lib.
libxml2_is_packaged() {
    local path
    path=$(ldd "$TREELAB" | awk '$1 ~ /^libxml2\./ { print $3 }')
    [[ -n $path ]] && path=$(realpath "$path") &&
        { dpkg-query --search "$path" || dpkg-query --search "${path#/usr}"; } &>/dev/null
}

test_the_package_works() {
    command -v dpkg-shlibdeps >/dev/null || skip 'no dpkg-dev'
    libxml2_is_packaged || skip 'libxml2 is not from a Debian package'
    cpack --config "$BUILD/CPackConfig.cmake" -B . >log
    dpkg-deb --field treelab_*.deb Depends >depends
    contains depends libxml2
    contains depends gnuplot
    contains depends libzip
    dpkg-deb --extract treelab_*.deb root
    check_a_comparison "$PWD/root/usr"
}

# completed WORD...: what the shell would offer for the last word.
completed() {
    COMP_WORDS=("$TREELAB" "$@")
    COMP_CWORD=$#
    _treelab "$TREELAB" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}

test_completion() {
    # shellcheck source=../../packaging/treelab.bash
    source "$PROJECT/packaging/treelab.bash"
    equal "$(completed pa)" patch
    equal "$(completed diff -e xd)" 'xdiff xdiff+'
    equal "$(completed bench --add xy)" xydiff
    equal "$(completed diff -e ./m)" '' # so the shell offers files
    equal "$(completed diff --keep)" --keep-space
    equal "$(completed diff -f j)" json
}

run_tests
