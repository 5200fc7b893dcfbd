// A little test framework: stored messages, an overridden ==, and forward with resend.
Expectation := Object clone do(
  actual ::= nil
  == := method(wanted, if(actual != wanted, Exception raise("#{actual} is not #{wanted}" interpolate)))
  forward := method(
    name := call message name
    if(name beginsWithSeq("be") not, return resend)
    actual perform("is" .. name exSlice(2)) ifFalse(Exception raise("should " .. name))
  )
)
Object should := method(Expectation clone setActual(self))

Suite := Object clone do(
  init := method(self examples := Map clone)
  it := method(name, examples atPut(name, call argAt(1)))
  run := method(examples foreach(name, code,
    writeln(name, ": ", if(e := try(Object clone doMessage(code)), e error, "ok"))
  ))
)
describe := method(suite := Suite clone; suite doMessage(call argAt(0)); suite run)

describe(
  it("is equal", 1 should == 1)
  it("differs", 1 should == 2)
  it("is empty", list() should beEmpty)
  it("is odd", 2 should beOdd)
  it("is misspelt", 1 should zork)
)
