// Times Vector expressions for ./run, which says what they are.
//
//   io measure.io FOLDER EXPRESSION...
//
// FOLDER holds the operands as a.npy, b.npy and c.npy. For each expression, prints the nanoseconds
// that one evaluation takes, and the sum of the result's items so that run can check it.

folder := System args at(1)
load := method(name, Vector readNpy(Path with(folder, name .. ".npy")))

// Each expression gets a loop of its own, as it would in a program.
loopFor := method(expression,
    Lobby doString("block(a, b, c, v1, v2, count,
        result := nil
        count repeat(result = " .. expression .. ")
        result
    )")
)

System args slice(2) foreach(expression,
    timed := loopFor(expression)
    a := load("a")
    b := load("b")
    c := load("c")
    v1 := Vector clone setSize(a size) rangeFill
    v2 := Vector clone setSize(a size) rangeFill
    secondsFor := block(count, Date secondsToRun(timed call(a, b, c, v1, v2, count)))

    result := timed call(a, b, c, v1, v2, 1)
    checksum := if(result isKindOf(Number), result, result sum)

    // Long enough for the JIT, which may have other code to compile first.
    count := 1
    warmedAt := Date now asNumber + 0.2
    while(Date now asNumber < warmedAt, secondsFor call(8))
    while(secondsFor call(count) < 0.015, count = count * 2)
    best := Number constants inf
    4 repeat(best = best min(secondsFor call(count)))
    writeln(best / count * 1e9, " ", checksum)
)
