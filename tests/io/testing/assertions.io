// The message of each failed assertion.
t := UnitTest clone
check := method(e := try(call evalArgAt(0)); writeln(if(e, e error, "ok")))
check(t assertTrue(1))
check(t assertFalse(nil))
check(t assertNil(1 == 2))
check(t assertNotNil(list() first))
check(t assertNotNil(false))
check(t assertEquals(list(1), list(1)))
check(t assertSame(t, t))
check(t assertNotSame(list(1), list(1)))
try(t assertSame(list(), list())) error beforeSeq("0x") println
try(t assertNotSame(t, t)) error beforeSeq("0x") println
check(t assertEqualsWithinDelta(1, 2, 0.5))
check(t assertEqualsWithinDelta(1, 0 / 0, 0.5))
check(t assertEqualsWithinDelta(1 / 0, 1 / 0, 0))
check(t assertRaisesException(return 1))
check(t knownBug(never evaluated))
