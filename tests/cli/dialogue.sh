# For tests that talk to a running `io`: they type, and wait for what it should answer.
source "$(dirname "${BASH_SOURCE[0]}")/checks.sh"

# on_pipe NAME COMMAND...      sets $talker to the process's id
on_pipe() {
  dialogue=$1
  shift
  rm -f keys screen
  mkfifo keys screen
  # The shell would start a background job with SIGINT ignored.
  env --default-signal=INT "$@" <keys >screen 2>&1 &
  talker=$!
  exec {keys}>keys {screen}<screen
  is_broken=
}

# on_terminal NAME COMMAND...
on_terminal() {
  on_pipe "$1" env SHELL=bash TERM="${terminal:-xterm}" script -qec "exec $(printf '%q ' "${@:2}")" /dev/null
}

complain() {
  printf 'FAIL %s: %s\n' "$dialogue" "$1"
  failures=$((failures + 1))
  is_broken=1
  kill -KILL "$talker" 2>/dev/null
}

# Reads on until TEXT appears, and leaves what it read in $seen.
see() {
  local byte
  seen=
  while [[ -z $is_broken && $seen != *"$1" ]]; do
    if IFS= read -r -N 1 -t 20 -u "$screen" byte; then
      [[ $byte == $'\r' ]] || seen+=$byte
    else
      complain "expected ${1@Q} in ${seen@Q}"
    fi
  done
}

# press KEYS [TEXT...]      waits for each TEXT in turn
press() {
  [[ -n $is_broken ]] || printf %s "$1" >&"$keys"
  for text in "${@:2}"; do see "$text"; done
}

end_input() { exec {keys}>&- {keys}>/dev/null; }

ends_with_status() {
  timeout 20 cat <&"$screen" >/dev/null || complain "it did not end"
  wait "$talker"
  local status=$?
  [[ -n $is_broken || $status == "$1" ]] || complain "status $status, expected $1"
  exec {keys}>&- {screen}<&-
}
