// Map and List literals and new operators, as programs add them.
OperatorTable addAssignOperator(":", "putEntry") addOperator("|>", 12) addOperator("xor", 11)
Map putEntry := method(key, value, atPut(key asMutable removePrefix("\"") removeSuffix("\""), value))
curlyBrackets := method(
  map := Map clone
  call message arguments foreach(entry, map doMessage(entry))
  map
)
squareBrackets := method(call evalArgs)
List squareBrackets := method(index, at(index))
Object setSlot("|>", method(self doMessage(call argAt(0), call sender)))
true xor := method(other, other not)

File with("book.txt") setContents("{\n  \"Ada\": \"555 0100\",\n  \"Alan\": [1, [2, 3]]\n}\n")
book := doFile("book.txt")
book asList println
book at("Alan")[1][0] println
doString("[3, 1, 2] |> sort |> reverse") println
doString("true xor 1 > 2") println
