# A file means the same however an editor saved it, wherever it lies, and in any locale.
source "$(dirname "$0")/../cli/checks.sh"

clean() { cat; }
marked() { printf '\xef\xbb\xbf' && cat; }
crlf() { sed 's/$/\r/'; }
unended() { head -c -1; }
notepad() { crlf | marked; }
utf16le() { notepad | iconv -f UTF-8 -t UTF-16LE; }
utf16be() { marked | iconv -f UTF-8 -t UTF-16BE; }

script='#!/usr/bin/env io
text := """é
😀""" // a comment
sum := 1 + \
  2
writeln(text size, " ", text at(1), " ", sum, " ", message(here) lineNumber)'

for form in clean marked crlf unended notepad utf16le utf16be; do
  folder="Mes données $form"
  mkdir "$folder"
  $form <<<"$script" >"$folder/été.io"
  $form <<<'Part := "imported é"' >"$folder/Part.io"
  $form <<<'doRelativeFile("été.io"); Part println' >"$folder/main.io"
  $form <<<$'1\n"é" zork' >wrong.io
  $form <<<$'one\n\né😀' >lines.txt
  $form <<<$'{\n"a": ["é😀", 1.5]\n}' >data.json

  check "$form script" 0 "3 10 3 6" "$io" "$folder/été.io"
  check "$form standard input" 0 "3 10 3 6" "$io" - <"$folder/été.io"
  check "$form loaded files" 0 $'3 10 3 6\nimported é' "$io" "$folder/main.io"
  check "$form error" 1 "*'zork'*wrong.io 2*" "$io" wrong.io
  check "$form readLines" 0 'list("one", "", "é😀")' "$io" -e 'File with("lines.txt") readLines print'
  check "$form readLine" 0 "one" "$io" -e 'File standardInput readLine print' <lines.txt
  check "$form parseJson" 0 'list("é😀", 1.5)' "$io" -e 'File with("data.json") contents parseJson at("a") print'
  "$io" -e 'File with("copy") setContents(File with("lines.txt") contents)'
  check "$form contents" 0 "" cmp lines.txt copy
done

rejects() {
  printf "1 println\n$2\n" >broken.io
  check "$1" 1 $'\n'"  Exception: compile error: *$1*line 2*" "$io" broken.io
}
rejects "UTF-8" 'caf\xe9 := 1'
rejects "typographic quote" 'x := “a”'
rejects "no-break space" 'x :=\xc2\xa01'

rejects_json() {
  printf '{"a": [1,\r\n%s' "$2" >broken.json
  check "$2" 1 "*Can't parse JSON.*^ expected $1 on line ${3:-2}"$'\n*' \
    "$io" -e 'File with("broken.json") contents parseJson'
}
rejects_json "a value" ']}'
rejects_json "a value" 'NaN]}'
rejects_json "a value" '“b”]}'
rejects_json "a key in double quotes" '2],}'
rejects_json "a comma or ]" '2 3]}'
rejects_json "a comma or }" $'2]\n' 3
rejects_json "an escape*" '"C:\Users"]}'
rejects_json "a closing quote*" $'"b\n"]}'
rejects_json "the end of the text" '2]} {}'

# Turkish has a decimal comma, its own months, and a capital İ for i. The program adopts the locale,
# as a host might.
localedef -i tr_TR -f ISO-8859-9 "$scratch/tr_TR" || exit
cat >local.io <<'END'
libc := DynLib clone setPath("libc.so.6") open
everything := 6
if(libc call("setlocale", everything, "") == 0, Exception raise("no such locale"))
writeln(1.5, " ", 1234.5 asString(0, 2), " ", "2.5" asNumber * 2, " ", "[0.25]" parseJson asJson)
writeln(vector(0.5), " ", 0.5 serialized, " ", "title" asUppercase, " ", "TITLE" asLowercase)
writeln("I" isEqualAnyCase("i"), " ", list("b", "C", "a") sort join, " ", 231 isLetter)
writeln(Date clone fromString("5 March 2020", "%d %B %Y") asString("%a %b %c %x"))
writeln(Duration clone fromNumber(1.5), " ", try(File with("absent") openForReading) error)
END
check "the C locale" 0 "1.5 1234.50 5 *TITLE title*Thu Mar *No such file*" env LC_ALL=C "$io" local.io
LC_ALL=C "$io" local.io >expected
env LOCPATH="$scratch" LC_ALL=tr_TR "$io" local.io >actual
check "another locale" 0 "" diff expected actual
