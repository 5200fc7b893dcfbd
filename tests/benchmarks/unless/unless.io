// N turns of a loop that branches through a method of its own. if.io is the same loop with `if`.

unless := method(if(call evalArgAt(0), nil, call evalArgAt(1)))

main := method(n,
    sum := 0
    for(i, 1, n, unless(i % 3 == 0, sum = (sum + i) % 1000003))
    sum println
)

main(System args at(1) asNumber)
