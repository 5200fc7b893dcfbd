// perform's edge cases, and the small evaluation helpers.
proxy := Object clone do(forward := method(call message name .. call evalArgs))
proxy perform("zip", 1 + 1) println
proxy performWithArgList("zap", list(3)) println
Object clone do(code := method(call argAt(0) code)) perform("code" asMutable, a b) println
3 perform(message(negate; ignored)) println
try(perform) error println
try(perform(message(a), 1)) error println
try(performWithArgList("list", 3)) error println
for(i, 1, 3, perform("break"))
i println

writeln(1 evalArgAndReturnSelf(write("a")), 1 evalArgAndReturnNil(write("b")))
method(writeln(argIsCall(call), argIsCall(1), argIsActivationRecord(thisContext))) call
writeln("b" in("abc" asList), " ", 4 in(list()))

define := method(inlineMethod(1 + 1))
writeln(define isActivatable, " ", getSlot("define") message argAt(0) isActivatable)

doString("""
  old := method(deprecatedWarning("new"); 1)
  older := method(deprecatedWarning; 2)
  old + older
""", "legacy.io") println
