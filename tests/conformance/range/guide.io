# The range example of the guide
Range
1 to(5) foreach(v, v println)
4 nextInSequence println
4 nextInSequence(3) println
Number nextInSequence := method(skipVal,
    if(skipVal isNil, skipVal = 1)
    self + skipVal
)
1 to(3) asList println
1 to(3) type println
