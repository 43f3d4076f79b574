#!/usr/bin/env bash
# Usage: man-page.sh PROGRAM OUTPUT. Writes treelab(1) from the program's help.
set -euo pipefail
program=$1

verbatim() {
    echo .nf
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'
    echo .fi
}

page() {
    cat <<END
.TH TREELAB 1 "" "$("$program" --version)" "User Commands"
.SH NAME
treelab \\- compare XML documents and DTDs, and the algorithms that compare them
.SH SYNOPSIS
.B treelab
.I command
.RI [ option ]...
.RI [ argument ]...
.SH DESCRIPTION
.B treelab
finds, shows and applies the differences between two XML documents or DTDs, with any of several
engines, and measures those engines against each other.
It never uses the network.
.SH COMMANDS
END
    local name
    for name in $("$program" --help | sed -n 's/^  \([a-z0-9]*\) .*/\1/p'); do
        echo ".SS $name"
        "$program" "$name" --help | verbatim
    done
    echo .SH ENGINES
    "$program" engines | cut -d' ' -f1 | xargs "$program" engines | verbatim
    cat <<'END'
.SH "EXIT STATUS"
0 if there is no difference, 1 if there is, 2 for trouble.
.SH FILES
Under the installation's prefix,
.I share/treelab
holds the experiments, plot scripts and examples, and
.I share/doc/treelab
the manual.
.SH "SEE ALSO"
.BR diff (1),
.BR git\-difftool (1)
END
}

page >"$2.part"
mv "$2.part" "$2"
