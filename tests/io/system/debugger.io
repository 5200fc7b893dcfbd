// The Debugger hears of the sends of one coroutine, while that asks for it.
Coroutine currentCoroutine setMessageDebugging(true)
1 + 2
Coroutine currentCoroutine setMessageDebugging(false)

heard := list()
Debugger vmWillSendMessage := method(heard append(self message name .. " to " .. messageSelf type))
double := method(n, n * 2)
watched := coroFor(double(4) sqrt)
watched setMessageDebugging(true) resumeLater
yield
5 abs
heard foreach(println)
