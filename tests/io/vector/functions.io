// The numeric slots that the original Io lacks, and NaN among the items.
vector(0, 1) exp asList map(asString(0, 4)) println
vector(0.5, 1.5, -2.5, 2.4) round asList println
vector(-5, 1, 5) clamp(0, 2.5) asList println
list(-5, 1, 5) asVector("int8") clamp(-1000, 2.5) asList println
vector(1, 2, 3) cumulativeSum asList println
list(200, 100) asVector("uint8") cumulativeSum asList println
list(1, 10, 1000, 1e15) asVector("int64") log10 asList println
list(vector(3, 9, 1, 9, 1) indexOfMax, vector(3, 9, 1, 9, 1) indexOfMin, vector indexOfMax) println
holed := vector(2, 0/0, 1)
list(holed min isNan, holed max isNan, holed indexOfMin, holed isZero) println
holed sort asList map(isNan) println
holed exSlice(0, 2) asList println
list(1, 2) asVector type println
list(0.1) asVector("float64") at(0) println
list asVector size println
vector setZ(3) asList println
"cab" asMutable sort println
"ab" asMutable convertToItemType("uint32") encoding println
w := vector(1, 2, 3)
w addEquals(w, 1, 1, 1) asList println
