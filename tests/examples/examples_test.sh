# Runs every example that needs no network. One with a NAME.out here must print just that.
here=$(realpath "$(dirname "$0")")
source "$here/../cli/checks.sh"

for example in "$here"/../../examples/*.io; do
  name=$(basename "$example" .io)
  if grep -qwE 'Socket|Server|URL' "$example"; then continue; fi
  pattern='?*'
  if [[ -f $here/$name.out ]]; then pattern=$(sed 's/[][*?\\(]/\\&/g' "$here/$name.out"); fi
  check "$name" 0 "$pattern" "$io" "$example"
done
