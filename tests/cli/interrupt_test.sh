# Ctrl-C, as the signal that a terminal sends.
source "$(dirname "$0")/dialogue.sh"

cat >.iorc <<'END'
started := method("started" println; File standardOutput flush)
tree := method(n, if(n > 0, tree(n - 1) + tree(n - 1), 1))
hot := method(i := 0; while(true, i = i + 1; if(i == 300000, started)))
actor := Object clone do(spin := method(started; loop(1)); ping := method("pong"))
END

for tier in --tree "" --jit; do
  on_pipe "at the prompt $tier" "$io" $tier
  press $'kept := 5\n' '==> 5'
  for code in 'hot' 'started; loop(try(loop(1)))' 'started; tree(99)' 'started; wait(999)' \
    'started; while(continue, 1)' 'started; method(while(continue, 1)) call' \
    'started; System sleep(999)' 'started; File standardInput readLine' 'actor @spin println' \
    'coroDo(started; wait(999)); wait(999)' 'started; Sandbox clone doSandboxString("loop(1)")'; do
    press "$code"$'\n' $'started\n'
    kill -INT "$talker"
    see $'Interrupted.\nIo> '
  done
  press $'list(kept, actor @ping, tree(3)) join\n' '==> 5pong8' 'Io> '
  kill -INT "$talker"
  see $'\nIo> '
  press $'exit\n'
  ends_with_status 0

  on_pipe "in a script $tier" "$io" $tier -e 'started; "buffered" println; try(tree(99))'
  see $'started\n'
  kill -INT "$talker"
  see 'Interrupted.'
  ends_with_status 130

  on_pipe "a handler that goes on $tier" "$io" $tier -e '
    n := 0
    System userInterruptHandler := method(Lobby n = n + 1; writeln("handled ", n))
    started; while(n == 0, nil)
    System userInterruptHandler := method(Exception raise("raised"))
    try(started; wait(999)) error println'
  see $'started\n'
  kill -INT "$talker"
  see $'handled 1\nstarted\n'
  kill -INT "$talker"
  see 'raised'
  ends_with_status 0
done

# Under plain --jit, the signal may come before any code is ready.
for code in 'i := 0; while(true, i = i + 1)' 'tree(99)'; do
  on_pipe "compiled code: $code" "$io" --jit-stress=2 --jit-stats -e "$code"
  see '[jit] compiled '
  kill -INT "$talker"
  see 'Interrupted.'
  ends_with_status 130
done

on_pipe "a read goes on after the handler" "$io" -e '
  System userInterruptHandler := method("handled" println)
  started; File standardInput readLine println'
see $'started\n'
kill -INT "$talker"
see 'handled'
press $'typed\n' 'typed'
ends_with_status 0

on_pipe "waiting for a command" "$io" -e 'started; System system("read line")'
see $'started\n'
kill -INT "$talker"
see 'Interrupted.'
end_input
ends_with_status 130
