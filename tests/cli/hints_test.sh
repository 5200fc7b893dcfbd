# What a report adds to help with finding the mistake.
source "$(dirname "$0")/checks.sh"

printf 'a := 1\r\n\t"日本" foo) bar\r\n' >broken.io
check "a caret below wide characters" 1 $'*compile error*\n     "日本" foo) bar\n               ^\n  ---*broken.io 2' "$io" broken.io
check "a long line" 1 $'*\n    ...*a ) b*...\n'"$(printf '%77s')"$'^\n*' \
  "$io" -e "$(printf 'a %.0s' {1..200})) $(printf 'b %.0s' {1..200})"
check "an open quote" 1 $'*\n    x := "a\n         ^\n*' "$io" -e 'x := "a'
check "control characters" 1 $'*\n    "�" )\n*' "$io" -e $'"\e" )'

suggests() { check "$1" 1 "*does not respond*  Did you mean '$2'?" "$io" -e "$1"; }
suggests 'list(1) apend(2)' append
suggests '"a" pritnln' println
suggests '"a" asUpperCase' asUppercase
suggests 'Lsit clone' List
suggests 'total := 1; totl' total
suggests 'f := method(amount, amuont + 1); f(1)' amount
suggests 'f := method(height := 2; if(true, heigth)); f' height
check "nothing is near" 1 '*Command Line 1' "$io" -e 'zork'
check "a variable is no slot of a receiver" 1 '*Command Line 1' "$io" -e 'f := method(amount, 1 amuont); f(1)'
check "the error's text stays" 0 "List does not respond to 'apend'" "$io" -e 'try(list apend) error print'
