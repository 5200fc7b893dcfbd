// Our output comes before a child's, and both of a child's streams can be large.
write("first ")
System system("echo second")
r := System runCommand("yes out | head -c 300000; yes err | head -c 200000 >&2; exit 4", 4)
list(r stdout size, r stderr size, r exitStatus, r succeeded) println
System system("kill -9 $$") println
System setEnvironmentVariable("GREETING", "$(echo no); é")
System runCommand("printf %s \"$GREETING\" # a comment") stdout println
try(System system("echo a\0b")) error println
try(System setEnvironmentVariable("A=B", "c")) error println
System getOptions(list("--k=1", "plain=2", "--k=3")) asJson println
System sleep(-1) sleep(0 / 0) type println
try(System exit(0))
"not reached" println
