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
