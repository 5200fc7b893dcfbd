# docs/reference.md gives a topic to every proto that has a page in the reference.
topics=$(realpath "$(dirname "$0")/../../docs/reference.md")
source "$(dirname "$0")/../cli/checks.sh"

check "the reference is written" 0 "" "$(dirname "$io")/io_manual" .
for page in *.md; do
  proto=${page%%[-.]*}  # List-ListCursor.md belongs with List
  [[ $proto == index ]] || check "$proto has a topic" 0 "" grep -qF "\`$proto\`" "$topics"
done
