// How fast one Vector multiplies another, item by item.
//
//   io --jit examples/vector_benchmark.io [size]

size := System args at(1) ifNilEval("1024") asNumber
if(size isNil or size < 1, Exception raise("the size must be a positive number"))

products := Vector clone setSize(size) rangeFill
factors := Vector clone setSize(size) rangeFill

// Repeats the product until about this many items have been multiplied.
report := method(items, label,
    rounds := (items / size) ceil
    seconds := Date secondsToRun(rounds repeat(products *= factors))
    writeln((rounds * size / seconds / 1e9) asString(0, 2), " GFLOPS ", label)
)

report(1024 * 1000, "from a cold start")
report(1024 * 2e6, "in a long run")
