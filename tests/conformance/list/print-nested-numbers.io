# Nested lists print in full
list(list) println
list(1, list(2, 3)) println
list(list(1, list(2)), list(nil, true)) println
list(list(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16)) println
list(1, 2, 2) uniqueCount println
list(1, 2) map(x, list(x, x * x)) println
("" .. list(list(0.5))) println
