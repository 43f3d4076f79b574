#!/usr/bin/env bash
# Follows docs/compare.md to the letter, on a repository that stands in for the one it clones.
# shellcheck source=lib.bash
source "$(dirname "$0")/lib.bash"

block() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$PROJECT/docs/compare.md"; }

# Eight files with two edits each.
make_repository() {
    local round file
    git init -q upstream
    for round in 0 1 2; do
        for file in {1..8}; do
            if ((round == 0)); then
                treelab generate directory --kb 2 --edits 3 --seed "$file" --out made
            else
                treelab generate mutate --file "upstream/$file.xml" --edits 3 --seed "$round" --out made
            fi >/dev/null
            mv made/new.xml "upstream/$file.xml"
            rm -r made
        done
        git -C upstream add .
        git -C upstream -c user.name=test -c user.email=test@example.invalid commit -qm "$round"
    done
}

follow_the_page() {
    local line url
    make_repository
    block python >mine.py
    url=$(block console | sed -nE 's/^\$ git clone (\S+).*/\1/p')
    export GIT_ALLOW_PROTOCOL=file GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=url.$PWD/upstream.insteadOf GIT_CONFIG_VALUE_0=$url
    while IFS= read -r line; do
        expect 0 eval "${line#'$ '}" </dev/null
    done < <(block console)
}

# An engine's geometric mean of cost over optimal's. Each file has two pairs, so all weigh the same.
ratio_of() {
    python3 -c 'import csv, math, sys
rows = list(csv.DictReader(open("results/results.csv")))
assert len(rows) == 80 and all(row["status"] == "ok" for row in rows)
logs = [math.log(int(row["cost"])) * ((row["engine"] == sys.argv[1]) - (row["engine"] == "optimal")) for row in rows]
print(f"{math.exp(sum(logs) / 16):.3f}")' "$1"
}

test_the_page_leads_to_a_table_of_ratios_to_the_optimum() {
    local engine file
    follow_the_page
    contains results/standings-documents.tex 'Cost / optimum'
    [[ $(ratio_of mine) != 1.000 ]] || fail 'the pairs are too easy to test a ratio'
    for engine in mine anchor xydiff gumtree optimal; do
        grep -qE "^$engine & [^&]+ & 16 & $(ratio_of "$engine")~" results/standings-documents.tex ||
            fail "$engine is not at $(ratio_of "$engine"): $(cat results/standings-documents.tex)"
    done
    for file in $(block latex | grep -oE 'results/[a-z-]+'); do
        [[ -s $file.tex || -s $file.pdf ]] || fail "the paper's $file was not written"
    done
    echo '# changed' >>mine.py
    expect 0 eval "$(block console | sed -n 's/^\$ \(treelab bench\)/\1/p')"
    contains out '(64 resumed)'
}

test_the_paper_compiles() {
    command -v pdflatex >/dev/null || skip 'no pdflatex'
    follow_the_page
    block latex >paper.tex
    expect 0 pdflatex -interaction=nonstopmode -halt-on-error paper.tex
    lacks paper.log Overfull
    pdftotext paper.pdf text
    contains text "$(ratio_of mine)"
}

run_tests
