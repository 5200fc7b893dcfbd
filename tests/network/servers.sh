# Shared by the network tests: the checks of tests/cli, and servers that end with the test.
here=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
. "$here/../cli/checks.sh"
export no_proxy='*' NO_PROXY='*'
servers=()
trap 'ended=$?; kill "${servers[@]}"; rm -rf "$scratch"; exit $((ended != 0 || failures != 0))' EXIT

# serve COMMAND...     starts it, and sets $announced to the first line that it prints
serve() {
  local pipe=$scratch/server${#servers[@]}
  mkfifo "$pipe"
  "$@" >"$pipe" 2>"$pipe.log" &
  servers+=($!)
  read -r -t 60 announced <"$pipe" || { echo "$* did not start"; cat "$pipe.log"; exit 1; }
}
