# What the examples' scripts share. Each is called as `run FOLDER`, and those that simulate also as `run FOLDER --sample`.
set -euo pipefail
export LC_ALL=C
unset CDPATH
here=$(cd "$(dirname "$0")" && pwd) folder=${1:-.}
[[ $folder == /* ]] || folder=./$folder # so that it is never taken for an option
mkdir -p "$folder"

# The pipelines lie beside the examples in the sources, and above them when installed.
export CASIMIR_PIPELINES=$here/../../pipelines
[ -d "$CASIMIR_PIPELINES" ] || CASIMIR_PIPELINES=$here/../..

# gnuplot does not notice a failed write, and cat does.
draw() {
    LC_ALL=C.UTF-8 FOLDER=$folder gnuplot "$here/figure.gp" | cat >"$folder/figure.png" || { rm -f "$folder/figure.png" && false; }
}

# with_columns PROGRAM: awk on the rows of a table, where v("name") is a column, and tabs part the output.
with_columns() {
    awk -F '\t' -v OFS='\t' 'function v(name) { return $at[name] }
        /^#/ { next }
        NR == 1 || $1 == first { first = $1; split("", at); for (i = 1; i <= NF; i++) at[$i] = i; next }
        '"$1"
}

# study MAKEFILE ARGUMENTS...: the study of that Makefile, from the shipped samples or with --sample anew.
study() {
    local shipped=()
    [ "${3-}" = --sample ] ||
        shipped=(FROM="$here" PAIRS="$(cd "$here" && printf '%s\n' integral-*.tsv | sed 's/integral-\([0-9a-z]*\).*/\1/' | sort -u | xargs)")
    MAKEFLAGS='' make --no-print-directory -f "$1" BIN="$(dirname "$(command -v mc-sample)")" OUT="$folder" "${shipped[@]}"
}

# forces ARGUMENTS...: the table of force-diff. With --sample it is made anew from what `sample` writes.
forces() {
    if [ "${2-}" = --sample ]; then
        sample | lambda-integrate | force-diff --blocks never >"$folder/force.tsv"
        cat "$folder/force.tsv"
    else
        cat "$here/force.tsv"
    fi
}
