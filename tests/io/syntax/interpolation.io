// Interpolation asks overridden asString slots, lets stops out, and handles long and wide text.
n := 1.5
word := "naïve"
writeln("#{n}|#{word}|#{word size}|#{ }|#{\"#\"}{n}" interpolate)
long := "x" repeated(1000)
writeln("#{long}π#{long}" interpolate size)
early := method("#{return 1}" interpolate; 2)
writeln(early)
writeln(try("#{(}" interpolate) error)

changing := "#{changing empty appendSeq(\"zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz\"); word}!" asMutable
writeln(changing interpolateInPlace, " ", changing size)
writeln(try("#{n}" interpolateInPlace) error)

writeln("#{long}" interpolate(Object clone do(long := "own")))
shouting := "quiet" asMutable do(asString := "LOUD")
writeln("#{shouting}" interpolate)
Number asString := "a number"
writeln("#{n}" interpolate)
