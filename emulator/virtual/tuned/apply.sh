# Usage: apply.sh GCC_ARGUMENT... Edits the copy of MsQuic in core/ with each sed script beside this file: wholly, or
# not at all. It prints the names of those that it leaves out. A script says in comments what it rests on:
#   # edits: FILE...
#   # needs: FILE COUNT PATTERN     Exactly so many lines of FILE match this extended regular expression.
set -e

needs_are_met() {
    sed -n 's/^# needs: //p' "$1" | while read -r file count pattern; do
        [ "$(grep -cE -- "$pattern" "core/$file")" = "$count" ] || exit 1
    done
}

for script in "$(dirname "$0")"/*.sed; do
    rm -rf uncut && cp -r core uncut
    files=$(sed -n 's/^# edits: //p' "$script" | sed 's|[^ ][^ ]*|core/&|g')
    if needs_are_met "$script" && sed -i -f "$script" $files && gcc "$@" -w -fsyntax-only $files; then continue; fi
    rm -r core && mv uncut core
    basename "$script" .sed
done
rm -rf uncut
