// A serialized Date reads back whatever today is. The clone of Date stands for today.
day := method(text, Date clone fromString(text, "%Y-%m-%d"))
list("2024-01-29", "2024-02-29", "2023-03-30", "2023-12-31") foreach(today,
  context := Object clone
  context Date := day(today)
  list("2023-02-01", "2023-02-28", "2024-02-29", "2023-04-15", "2023-11-30", "2023-01-31") map(text,
    context doString(day(text) serialized) asString("%Y-%m-%d")
  ) join(" ") println
)

// With no setDay to follow, the day rolls over.
day("2023-01-31") setMonth(2) asString("%Y-%m-%d") println
