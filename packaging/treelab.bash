# Completion for treelab, in bash (and zsh, after bashcompinit). The words come from the program.
_treelab() {
    local program=$1 word=$2 previous=$3 words=
    if ((COMP_CWORD == 1)); then
        words=$("$program" --help | sed -n 's/^  \([a-z0-9]*\) .*/\1/p')
    elif [[ $previous =~ ^(-e|--engines?|--add|conform|engines)$ ]]; then
        # Where no name fits, as for ./mine.py, the shell offers files.
        words=$("$program" engines | cut -d' ' -f1)
    elif [[ $previous == -f || $previous == --format ]]; then
        words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -owE 'text|unified|json|html|xmlr-plain|xmlr|rfc5261')
    elif [[ $word == -* ]]; then
        words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z][a-z0-9-]*')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word" | sort -u)
}
complete -o default -F _treelab treelab
