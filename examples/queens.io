// Eight queens by backtracking, with a control structure of our own.

// choose(name, list, body) is a loop that answers the first true value of its body. It binds the
// name and runs the body in its caller, just as `for` does, and lets `continue` and `return` out.
choose := method(
    name := call argAt(0) name
    call evalArgAt(1) foreach(option,
        call sender setSlot(name, option)
        if(found := call evalArgAt(2), break)
    )
    getSlot("found")
) setPassStops(true)

// A board is the List of its queens' columns, row by row.
isSafe := method(board, column,
    board detect(row, other, other == column or (other - column) abs == board size - row) isNil
)

solve := method(size, board,
    if(board size == size, return board)
    choose(column, 0 to(size - 1) asList,
        if(isSafe(board, column) not, continue)
        solve(size, board clone append(column))
    )
)

solve(8, list()) foreach(column,
    writeln(". " repeated(column), "Q", " ." repeated(7 - column))
)

count := method(size, board,
    if(board size == size, return 1)
    total := 0
    for(column, 0, size - 1,
        if(isSafe(board, column),
            total = total + count(size, board append(column))
            board pop
        )
    )
    total
)

for(size, 8, 10, writeln(size, " queens: ", count(size, list()), " solutions"))
