#!/usr/bin/env bash
# The tutorial as an offline site.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"
# shellcheck source=browser.bash
source "$(dirname "$0")/browser.bash"

# dead_links FOLDER: a line for each link or picture that leads to no file or anchor within it.
dead_links() {
    local page link target
    grep -roE --include='*.html' --exclude-dir=pages '<(a href|img src)="[^"]*' "$1" |
        sed -E '/<a href="https?:/d; s/:<[^"]*"/ /' | sort -u | while read -r page link; do
        target=${page%/*}/${link%%#*}
        [[ $link != '#'* ]] || target=$page
        if [[ ! -f $target || $(realpath --relative-base="$1" "$target") == /* ]] ||
            { [[ $link == *'#'* ]] && ! grep -qF " id=\"${link#*#}\"" "$target"; }; then
            echo "$page: $link"
        fi
    done
}

test_the_site_has_a_page_for_each_command_and_no_dead_link() {
    local page
    command -v cmark-gfm >/dev/null || skip 'no cmark-gfm on the PATH'
    "$PROJECT/scripts/lessons.py" "$TREELAB" 'made here' >log
    mv 'made here' site
    equal "$(dead_links site)" ''
    equal "$(grep -c '<a href="pages/' site/index.html)" \
        "$(grep -cE '^\$ treelab (diff|explain) ' "$PROJECT/docs/tutorial.md")"
    contains site/manual/docs/reading.md.html '<table>'

    open_page site/index.html
    js '[...document.querySelectorAll("pre a:first-of-type")].map((a) => a.getAttribute("href"))
        .join("\n")' >linked
    contains linked side-by-side
    while read -r page; do
        open_page "site/$page"
        (($(count '.node, .standing') > 2)) || fail "$page shows nothing"
    done <linked

    rm site/manual/docs/reading.md.html
    dead_links site >dead
    contains dead 'site/index.html: manual/docs/reading.md.html'
}

run_tests
