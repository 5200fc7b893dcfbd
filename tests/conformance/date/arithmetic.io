# Dates and durations add, subtract and compare
start := Date clone fromNumber(1582848000)
day := Duration clone setDays(1)
start println
(start + day) println
(start + day + day) println
(start - day) println
((start + day) - start) println
(start + day) secondsSince(start) println
(start < start + day) println
(start == start clone) println
start compare(start - day) println
d := start clone
d += Duration clone setHours(36)
d println
d -= Duration clone setMinutes(90)
d println
start println
try(start + 1) error asMutable strip println
