# Compiling this takes more stack than a coroutine starts with, and must spare its neighbours.
chain := "(?<=(?1))" .. 2 to(1900) map(n, "(a(?" .. n .. "))") join .. "(a)"
Task := Object clone do(
  linger := method(n, 3 repeat(yield); n)
  compile := method(text, yield; text asRegex captureCount)
  refuse := method(text, try(text asRegex) error)
)
before := 1 to(5) map(n, Task clone @linger(n))
groups := Task clone @compile(chain)
after := 6 to(10) map(n, Task clone @linger(n))
list(groups + 0, before map(+ 0) sum, after map(+ 0) sum) println
(Task clone @refuse("(")) println
