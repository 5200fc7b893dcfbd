// The loop of unless.io, with the built-in `if`.

main := method(n,
    sum := 0
    for(i, 1, n, if(i % 3 == 0, nil, sum = (sum + i) % 1000003))
    sum println
)

main(System args at(1) asNumber)
