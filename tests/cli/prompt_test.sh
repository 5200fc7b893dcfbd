# The prompt, driven through a pipe.
source "$(dirname "$0")/checks.sh"

# typing NAME STATUS INPUT OUTPUT_AFTER_THE_BANNER
typing() { check "$1" "$2" $'Io 20??????\n'"$4" "$io" <<<"$3"; }

typing "results and _" 0 $'1 + 1\n_ * 10' $'Io> ==> 2\nIo> ==> 20\nIo> '
typing "open brackets" 0 $'list(1,\n2) size' $'Io> ... ==> 2\nIo> '
typing "triple quotes keep blank lines" 0 $'"""a\n\nb""" size' $'Io> ... ... ==> 4\nIo> '
typing "open comment" 0 $'/* (\n*/ 3' $'Io> ... ==> 3\nIo> '
typing "brackets in quotes and comments" 0 '"(" // (' $'Io> ==> (\nIo> '
typing "an open quote is an error" 0 $'"a\n1' $'Io> *unterminated quote*Io> ==> 1\nIo> '
typing "a stray bracket is an error" 0 $'a)(\n1' $'Io> *compile error*Io> ==> 1\nIo> '
typing "input that ends too early" 0 'list(1' $'Io> ... *unmatched*Io> '
typing "exceptions" 0 $'zork\n5' $'Io> *does not respond to \'zork\'*Command Line 1*Io> ==> 5\nIo> '
typing "a failing asString" 0 $'Object clone do(asString := method(oops))\n5' '*oops*==> 5*'
typing "a stray return" 0 $'return 4\n5' $'Io> ==> 4\nIo> ==> 5\nIo> '
typing "exit" 0 $'exit\n1' 'Io> '
typing "System exit" 4 $'System exit(4)\n1' 'Io> '
typing "new operators apply to later lines" 0 \
  $'OperatorTable addOperator("%%", 2); nil\nmessage(a %% b) code' '*==> a %%(b)*'
typing "launch slots" 0 'list(System launchScript, System args size, System launchPath) join(" ")' \
  "Io> ==> nil 0 $scratch"$'\nIo> '
typing "the program reads the next line" 0 $'File standardInput readLine size\nabc\n5' \
  $'Io> ==> 3\nIo> ==> 5\nIo> '

echo 'a := 1' >a.io
echo 'b := 2; oops' >b.io
check "-i" 0 $'*oops*Io> ==> 3\nIo> ' "$io" -i a.io b.io <<<'a + b'
echo 'fromMain := 9' >main.io
typing "main.io" 0 'fromMain' $'Io> ==> 9\nIo> '
rm main.io

typing "a continued line" 0 $'1 + \\\n2 // \\\n' $'Io> ... ==> 3\nIo> Io> '

typing "CLI's prompts" 0 \
  $'CLI setPrompt("? ") setOutPrompt("= ") setContinuedLinePrompt("+ "); 1\n(\n2)' $'Io> = 1\n? + = 2\n? '
typing "a prompt that raises" 0 $'CLI prompt := method(oops); 1\n2' '*oops*Io> ==> 2*'
typing "CLI context" 0 $'CLI setContext(list(4, 5)); 1\nsum\n_ + 1' $'*==> 9\nIo> ==> 10\nIo> '
typing "CLI commandLineLabel" 0 $'CLI setCommandLineLabel("typed"); 1\nthisMessage label' '*==> typed*'
typing "CLI stop" 0 $'CLI stop; 1\n2' 'Io> ==> 1'
check "CLI interactive" 0 $'Io 20??????\nIo> ==> 3\nIo> ==> nil\nafter' \
  "$io" -e 'x := 3; CLI interactive; "after" println' <<<$'x\nCLI stop; nil'
check "exit from CLI interactive" 5 '*Io> ' "$io" -e 'try(CLI interactive); "after" println' <<<'exit(5)'
check "CLI doLine" 0 $'==> 2\n==> 3' "$io" -e 'CLI doLine(message(1 + 1)); CLI doLine("_ + 1")'
echo 'isLaunchScript println' >c.io
check "CLI doFile" 0 true "$io" -e 'CLI doFile("c.io")'
check "CLI run" 0 true "$io" -e 'System args = list("c.io"); CLI run'
check "CLI version and help" 0 'Io Programming*usage: io*' "$io" -e 'CLI version; CLI help'

typing "help" 0 'help' '*help List append*Ctrl-C*'
typing "help on a proto" 0 'help List' $'Io> List\n  ?*\nSlots:\n* append *'
typing "help on a slot" 0 'help(list(1) atInsert)' $'Io> List atInsert(index, *)\n  ?*'
typing "help on a name" 0 'help "size"' '*List size*Map size*'
typing "help on an addon's slot" 0 'help "" asRegex' '*Sequence asRegex*pattern*'
typing "help on a user's method" 0 $'f := method(a, b, oops); 1\nhelp f' '*Lobby f(a, b)*'
typing "help on nothing known" 0 'help zork' "*No*slot 'zork'*"
typing "a user's own help" 0 $'help := 3\nhelp' '*==> 3*==> 3*'

completes() { check "completing $1" 0 "$2" "$io" -e "d := Map clone; CLI completions(\"\"\"$1\"\"\") join(\" \") print"; }
completes 'Dire' 'Directory DirectoryCollector'
completes 'x := 1 + d hasK' 'hasKey'
completes 'f(1, list(2) clone flatt' 'flatten'
completes '(3) sqr' 'sqrt'
completes 'Regex capt' 'captureCount'
completes 'exit(9) printl' 'println'
completes '"Dire' ''

echo 'CLI writeWelcomeBanner := nil; CLI writeCommandResult := method(v, writeln("got ", v)); "rc" println' >.iorc
check "slots replaced in .iorc" 0 $'rc\nIo> got 1\nIo> ' "$io" <<<1
check "CLI doIorc" 0 $'rc\nrc' "$io" -e 'CLI doIorc'
