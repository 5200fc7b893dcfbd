// Code that runs only once also follows an edit to the statement that is running.
cut := method(call message setNext(nil); "cut")
doString("cut; \"not reached\" println") println

redirect := method(call message setNext(message(size; "redirected" println) clone); "four")
doString("redirect; \"not reached\" println")

replaceRest := method(call message next setNext(message("replaced" println) clone))
doString("replaceRest; \"not reached\" println")
