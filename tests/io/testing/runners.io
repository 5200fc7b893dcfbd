// The order of tests, the report, and the collectors. The clock is replaced to fix the time.
Date secondsToRun := method(call evalArgAt(0); 0.25)
TestRunner setWidth(30)

MyTest := UnitTest clone do(
    steps := list()
    testData := list(1)
    setUp := method(steps append("up"))
    tearDown := method(steps append("down"))
    testZ := method(steps append("z"); return 1)
    testA := method(steps append("a"); assertEquals(1, 2))
)
Exception showStack := method(writeln("<", error, ">"))
failures := MyTest run
writeln(MyTest steps join(" "), " / ", failures map(first) join)
removeSlot("MyTest")

UnitTest clone do(setUp := method(fail("no set-up")); testIt := method(nil)) run

many := UnitTest clone
31 repeat(i, many setSlot("test" .. i, method(nil)))
bare := Object clone removeAllProtos
FileCollector run println
removeSlot("many")

Directory with("suite") create
File with("suite/BTest.io") setContents("BTest := UnitTest clone do(testB := method(nil))")
File with("suite/ATest.io") setContents("ATest := UnitTest clone do(testA := method(nil))")
File with("suite/helper.io") setContents("oops")
writeln(TestSuite path == System launchPath, " ", TestSuite with("suite") testFiles map(name))
TestSuite with("suite") run
