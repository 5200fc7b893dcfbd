// A statement that is compiled on its own cuts off the rest of the script.
cut := method(call message setNext(nil))
"before" println
cut(2 repeat(1)); "not reached" println
