// Longest match, and the edges of numbers, escapes and argument lists.
names := method(source,
    writeln(Compiler tokensForString(source) map(name) join(" | "))
)
list("1..2", "1 ..2", "1.", "1e", "1e+", "1.2.3", "0xFF+1", "0x", "a+//c", "\"a\"..\"b\"", ":a",
     "\n\na;;\nb(\n1\n,\n2\n);", "a[1]", "a \\  \r\n b") foreach(source, names(source))

bytes := method(text, codes := list(); text foreach(code, codes append(code)); codes join(" "))
writeln(bytes("\x41\x4g\0\101"))
writeln(bytes("\xff\xfe"))
writeln(0x1FFFFFFFFF, " ", 1e999, " ", 1e-999)
writeln("a /* x */ (1)" asMessage argCount, " ", "a\n(1)" asMessage argCount)
writeln("__noShuffling__ a := 1 + 2" asMessage code)
