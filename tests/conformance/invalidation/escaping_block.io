// A block made on a rare path shares the loop's variables and outlives the call.
run := method(n,
    acc := 0
    for(i, 1, n,
        acc = acc + 1
        if(i == 5000, Lobby get := block(i .. " " .. acc); Lobby put := block(v, acc = v))
        if(i == 6000, writeln(get call); put call(0))
    )
    acc
)
writeln(run(4000))
writeln(run(8000))
writeln(get call)
put call(-1)
writeln(get call)
old := get
writeln(run(5500))
writeln(get call)
writeln(old call)
