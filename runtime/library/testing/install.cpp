// UnitTest and what finds and runs its tests.
#include "runtime/library/testing/install.h"
#include "runtime/core/map.h"
#include "runtime/library/reflection/reflection.h"

namespace io {
namespace {

void defineRunner(State& state) {
  Proto runner(state, "TestRunner");
  runner.describe(
      "Runs tests and prints a report. A clone keeps `cases`, `exceptions` and `runtime`.");
  runner.defineProperty("width", "The width of the report: 70.", Value(70));
  runner.defineValue("subject", nullptr, state.nil);
  runner.defineMethod("init", nullptr, R"(
    self cases := Map clone
    self exceptions := List clone
    self runtime := 0
    self marks := 0)");
  runner.defineMethod("run(cases)",
                      "Takes a Map from the names of UnitTests in the Lobby to Lists of test "
                      "names. Runs them, prints the report, and returns a List with "
                      "`list(name, exception)` for each failure.",
                      R"(
    self init
    self cases := cases
    self runtime := Date secondsToRun(
      cases foreach(caseName, testNames,
        case := if(subject ?type == caseName, subject, Lobby getSlot(caseName))
        if(case isNil, Exception raise("no UnitTest named '" .. caseName .. "' in the Lobby"))
        testNames foreach(testName,
          failure := runTest(case, testName)
          if(failure, self error(caseName .. " " .. testName, failure), self success))))
    printExceptions
    printSummary
    exceptions)");
  runner.defineMethod("runTest(case, testName)", nullptr, R"(
    failure := try(case setUp; case doMessage(Message clone setName(testName)))
    lateFailure := try(case tearDown)
    failure ifNilEval(lateFailure))");
  runner.defineMethod("mark(letter)", nullptr, R"(
    write(letter)
    self marks := marks + 1
    if(marks % width == 0, writeln)
    self)");
  runner.defineMethod("success", "Records a pass and prints `.`.", R"(mark("."))");
  runner.defineMethod("error(name, exception)", "Records a failure and prints `E`.", R"(
    exceptions append(list(name, exception))
    mark("E"))");
  runner.defineMethod("testCount", "The number of tests in `cases`.", R"(
    count := 0
    cases foreach(caseName, testNames, count = count + testNames size)
    count)");
  runner.defineMethod("name", "The name of the only UnitTest, or else that of the launch script.",
                      R"(
    if(cases size == 1, return cases keys first)
    if(cases size > 1 and System launchScript, System launchScript fileName, ""))");
  runner.defineMethod("printExceptions", "Prints the report of each failure.", R"(
    writeln
    exceptions foreach(failure,
      writeln("=" repeated(width), "\nFAIL: ", failure first, "\n", "-" repeated(width))
      failure last showStack)
    self)");
  runner.defineMethod("printSummary", "Prints the number of tests, the time and the verdict.", R"io(
    writeln("-" repeated(width))
    writeln("Ran ", testCount, if(testCount == 1, " test", " tests"), " in ",
            runtime asString(0, 3), "s\n")
    verdict := if(exceptions isEmpty, "OK", "FAILED (failures " .. exceptions size .. ")")
    writeln(verdict, self name alignRight((width - verdict size) max(0)), "\n")
    self)io");
}

void defineAssertions(Proto& test) {
  test.defineMethod("fail(text)", "Raises an Exception with text, by default `fail`.",
                    R"(Exception raise(text ifNilEval("fail")))");
  test.defineMethod("failComparison(leftCode, relation, rightCode, left, right)", nullptr, R"(
    self fail("`" .. leftCode .. relation .. rightCode .. "` --> `" ..(
      getSlot("left") asSimpleString .. relation .. getSlot("right") asSimpleString) .. "`"))");
  test.defineMethod("assertEquals(a, b)", "Fails if `a != b`.", R"(
    if(a != b, failComparison(call argAt(0), " != ", call argAt(1), a, b)))");
  test.defineMethod("assertNotEquals(a, b)", "Fails if `a == b`.", R"(
    if(a == b, failComparison(call argAt(0), " == ", call argAt(1), a, b)))");
  test.defineMethod("assertSame(a, b)", "Fails unless a and b are the same object.", R"(
    if(getSlot("a") isIdenticalTo(getSlot("b")) not,
      failComparison(call argAt(0), " != ", call argAt(1),
                     getSlot("a") uniqueId, getSlot("b") uniqueId)))");
  test.defineMethod("assertNotSame(a, b)", "Fails if a and b are the same object.", R"(
    if(getSlot("a") isIdenticalTo(getSlot("b")),
      failComparison(call argAt(0), " == ", call argAt(1),
                     getSlot("a") uniqueId, getSlot("b") uniqueId)))");
  test.defineMethod("assertNil(value)", "Fails unless value is nil.", R"(
    if(nil != getSlot("value"), failComparison(call argAt(0), " != ", nil, getSlot("value"), nil)))");
  test.defineMethod("assertNotNil(value)", "Fails if value is nil.", R"(
    if(nil == getSlot("value"), failComparison(call argAt(0), " == ", nil, nil, nil)))");
  test.defineMethod("assertTrue(value)", "Fails unless value is `true` itself.", R"(
    if(true != getSlot("value"),
      failComparison(call argAt(0), " != ", true, getSlot("value"), true)))");
  test.defineMethod("assertFalse(value)", "Fails unless value is `false` itself.", R"(
    if(false != getSlot("value"),
      failComparison(call argAt(0), " != ", false, getSlot("value"), false)))");
  test.defineMethod("assertEqualsWithinDelta(expected, actual, delta)",
                    "Fails unless the two numbers are at most delta apart.", R"io(
    distance := if(expected == actual, 0, (expected - actual) abs)
    if(distance isNan or distance > delta,
      self fail("#{expected} expected, but was #{actual} (allowed delta: #{delta})" interpolate)))io");
  test.defineMethod("assertRaisesException('code)", "Fails unless evaluating code raises.", R"(
    if(try(call evalArgAt(0)) isNil,
      self fail("`" .. call argAt(0) .. "` should have raised Exception")))");
  test.defineMethod("knownBug('code)",
                    "Fails, saying that code is a known bug, without running it.",
                    R"(self fail("`" .. call argAt(0) .. "` is a known bug"))");
}

void defineUnitTest(Proto& test) {
  test.describe("A group of tests: the methods of a clone whose names start with `test`.");
  test.defineMethod("setUp", "Runs before each test. Does nothing by default.", "nil");
  test.defineMethod("tearDown", "Runs after each test. Does nothing by default.", "nil");
  test.defineMethod("testSlotNames", "The names of the receiver's own tests, in source order.", R"(
    case := self
    names := case slotNames select(name, name beginsWithSeq("test") and name != "testSlotNames")
    names select(name, case getSlot(name) isKindOf(Block)) \
      sortByKey(name, case getSlot(name) message lineNumber))");
  test.defineMethod("prepare", "A Map from the receiver's type to its `testSlotNames`.",
                    "Map clone atPut(self type, testSlotNames)");
  defineAssertions(test);
}

// In C++, because a Lobby slot may hold a proxy or an object that answers no message.
Map* testsInLobby(State& state) {
  const Value unitTest = slotValue(state, state.protos.core, "UnitTest");
  Map* cases = makeMap(state);
  for (Symbol* name : sortedSlotNames(state, state.lobby)) {
    const Value value = ownSlot(state, state.lobby, name);
    if (!value.isSet() || isForwarder(peek(value)) || peek(value) == unitTest) continue;
    if (inheritsFrom(state, peek(value), unitTest)) {
      cases->put(state, *name, checked(send(state, value, "testSlotNames")));
    }
  }
  return cases;
}

void defineFileCollector(Proto& collector) {
  collector.describe("Finds every UnitTest that is in a slot of the Lobby.");
  collector.define("prepare", "A Map from each such slot's name to the names of its tests.",
                   [](State& state, Value) { return testsInLobby(state); });
}

void defineDirectoryCollector(Proto& collector) {
  collector.describe("Finds the tests in a directory's `*Test.io` files. Also called TestSuite.");
  collector.defineMethod("path", "The directory; by default `System launchPath`.",
                         "System launchPath");
  collector.defineMethod("setPath(directory)", "Sets `path`. Returns self.",
                         "self path := directory; self");
  collector.defineMethod("with(directory)", "A clone with that `path`.",
                         "self clone setPath(directory)");
  collector.defineMethod("testFiles", "The Files whose names end in `Test.io`, sorted by name.", R"(
    Directory with(path) files select(file, file name endsWithSeq("Test.io")) \
      sortByKey(file, file name))");
  collector.defineMethod("prepare",
                         "Runs each test file in the Lobby, then collects as FileCollector does.",
                         R"(
    testFiles foreach(file, Lobby doFile(file path))
    FileCollector prepare)");
}

}  // namespace

void installTesting(State& state) {
  defineRunner(state);

  Proto runnable(state, "RunnerMixIn");
  runnable.describe("Gives UnitTest and the collectors their `run`.");
  runnable.defineMethod("run", "Runs the tests that `prepare` names, as `TestRunner run` does.", R"(
    runner := TestRunner clone
    if(self isKindOf(UnitTest), runner subject := self)
    runner run(self prepare))");
  const auto addRunnable = [&](const char* name, void (*define)(Proto&)) {
    Proto proto(state, name);
    const Value protos[] = {&runnable.object()};
    setProtos(state, &proto.object(), protos);
    define(proto);
  };
  addRunnable("UnitTest", defineUnitTest);
  addRunnable("FileCollector", defineFileCollector);
  addRunnable("DirectoryCollector", defineDirectoryCollector);
  Proto(state, "Core", *state.protos.core).alias("TestSuite", "DirectoryCollector");
}

}  // namespace io
