# Maps with the same keys and equal values are equal
(Map clone == Map clone) println
(Map with("a", 1, "b", 2) == Map with("b", 2, "a", 1)) println
(Map with("a", 1) == Map with("a", 2)) println
(Map with("a", 1) == Map with("b", 1)) println
(Map with("a", 1) != Map with("a", 1, "b", 2)) println
(Map with("a", list(1)) == Map with("a", list(1))) println
(Map with("a", Map with("b", 1)) == Map with("a", Map with("b", 1))) println
list(Map with("a", 1)) contains(Map with("a", 1)) println
(Map clone == list) println
