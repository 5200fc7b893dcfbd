# The prompt and ReadLine, driven through a pseudo-terminal.
source "$(dirname "$0")/dialogue.sh"
up=$'\e[A' left=$'\e[D' ctrl_a=$'\1' ctrl_c=$'\3' ctrl_d=$'\4' ctrl_r=$'\22'

echo '"from before" size' >.io_history
on_terminal "editing" env LC_ALL=C "$io"
see 'Io> '
press "$up"$'\r' '==> 11' 'Io> '
press "2 + 4${left}3${ctrl_a}10"$'\r' '==> 136' 'Io> '
press $'"é€x\177" size\r' '==> 2' 'Io> '
press $'list(1,\r' '... '
press $'2) sum\r' '==> 3' 'Io> '
press "$up * 5"$'\r' '==> 15' 'Io> '
press "${ctrl_r}102" '102 + 34'
press $'\e\r' '==> 136' 'Io> '
press $'"ab" asUpperc\t' 'ase'
press $'\r' '==> AB' 'Io> '
press $'List removeA\t' 'removeAll' 'removeAt' 'Io> List removeA'
press "$ctrl_c" 'Io> '
press $'f := method(\r\tx := """a\r\r\tb"""\r\tx\tsize\r)\rf * 100\r' '==> 500' 'Io> '
press $'list(7,\r' '... '
press "$ctrl_c" 'Io> '
press $'"run" print; "ning" println; loop(try(loop(1)))\r' $'running\n'
press "$ctrl_c" 'Interrupted.' 'Io> '
press $'File standardInput readLine size * 1000\rabc\r' '==> 3000' 'Io> '
press "$ctrl_d"
ends_with_status 0

on_terminal "saved history" "$io"
see 'Io> '
press "${ctrl_r}sum" '5'
press $'\e\r' '==> 15' 'Io> '
press $'exit(3)\r'
ends_with_status 3
check "older history is kept" 0 '"from before" size' head -1 .io_history

rm .io_history
mkdir .io_history
on_terminal "a history file that cannot be used" "$io"
see 'io: unable to read'
see 'Io> '
press $'6 * 7\r' '==> 42' 'Io> '
press "$ctrl_d"
ends_with_status 0

terminal=dumb on_terminal "a dumb terminal" "$io"
see 'Io> '
press $'Addons hasLocalSlot("ReadLine")\r' '==> false' 'Io> '
press "$ctrl_c" 'Io> '
press "$ctrl_d"
ends_with_status 0

cat >ask.io <<'END'
ReadLine setPrompt("name? ") addHistory("Ann") setCompleter(block(text, list("Bob", "Carol")))
while(line := ReadLine readLine, writeln("<", line, ">"))
ReadLine readLine("again? ") println
END
on_terminal "ReadLine" "$io" ask.io
see 'name? '
press "${up}a"$'\r' '<Anna>' 'name? '
press $'C\t' 'arol'
press $'\r' '<Carol>' 'name? '
press "$ctrl_d" 'again? '
press "$ctrl_c" 'Interrupted.'
ends_with_status 130

on_terminal "a prompt that is not UTF-8" "$io" -e 'ReadLine readLine("caf" asMutable append(233)) size println'
see 'caf?'
press $'abc\r' 3
ends_with_status 0

on_pipe "ReadLine on a pipe" "$io" ask.io
see 'name? '
press $'é\t1\r\n' $'<é\t1>\nname? '
press $'\nlast' $'<>\nname? '
end_input
see $'<last>\nname? again? nil'
ends_with_status 0

check "history files" 0 $'a\rb\nc\n600' bash -c '"$0" -e "$1"; "$0" -e "$2"; cat two; stat -c %a two' "$io" \
  'ReadLine addHistory("a\nb") addHistory(" ") addHistory("c") addHistory("c") saveHistory' \
  'ReadLine loadHistory("absent") loadHistory saveHistory("two")'
check "a failed write" 1 "*unable to write history to 'no/such'*" "$io" -e 'ReadLine saveHistory("no/such")'
