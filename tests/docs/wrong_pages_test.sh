# The runner of the manual's examples fails on each kind of wrong example.
here=$(realpath "$(dirname "$0")")
source "$here/../cli/checks.sh"

# run_block MARK LINE...
run_block() {
  printf '%s\n' "\`\`\`io $1" "${@:2}" '```' >page.md
  python3 -B "$here/run_blocks.py" "$io" page.md
}

check right 0 '1 blocks, 0 faults' run_block '' 'list(1,  # a remark (' '2) sum  // 3' \
  '"a//b" println' '2 println' '// a//b' '// 2' "nil f  // Exception: nil does not respond to 'f'"
check value 1 '*tree: page.md:2: states?3?--- but gave?2*interpreter*jit*' run_block '' '1 + 1  // 3'
check output 1 '*but gave?1?2*' run_block '' '1 println' '2 println  // 2'
check later_line 1 '*but gave?1?2*' run_block '' '1 println; 2 println' '// 1' '// 3'
check no_exception 1 '*but gave*' run_block '' '1  // Exception: none'
check exception 1 "*status 1*respond to 'zork'*" run_block '' zork
check early_exit 1 '*states 1 results but gave 0*' run_block '' 'System exit' '1  // 1'
check nested_result 1 '*whole statement*' run_block '' 'list(1  // 1' ')'
check fragment 0 '1 blocks, 0 faults' run_block fragment zork
check fragment_syntax 1 '*compile error*' run_block fragment 'zork('
check fragment_result 1 '*cannot be checked*' run_block fragment '1  // 1'
check no_server 1 '*did not listen*' run_block listens=7000 nil
check mark 1 '*unknown mark skip*' run_block skip nil
