// What follows from a primitive's declaration.
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "runtime/eval/proto.h"
#include "tests/unit/tiers.h"

namespace io {
namespace {

TEST_CASE("the lambda gives the direct entry its guards and its result type") {
  inFreshState([](State& state) {
    Proto list(state, "List");
    const Primitive& has =
        list.define("hasMoreThan(count)", nullptr, kReadsLists,
                    [](List& self, double count) { return static_cast<double>(self.size) > count; })
            .primitive();
    CHECK(has.direct->result.kind == ValueType::Kind::Boolean);
    CHECK(has.direct->unboxed == nullptr);
    const Value items = run(state, "list(1, 2)");
    const Value one(1);
    CHECK(has.direct->boxed(state, items, &one, 1) == state.trueValue);
    CHECK_FALSE(has.direct->boxed(state, items, &items, 1).isSet());
    CHECK_FALSE(has.direct->boxed(state, one, &one, 1).isSet());
    CHECK_FALSE(has.direct->boxed(state, items, nullptr, 0).isSet());
  });
}

TEST_CASE("a function of numbers has an unboxed entry") {
  inFreshState([](State& state) {
    const Primitive& mean =
        Proto(state, "Number")
            .define("meanWith(n)", nullptr, kPure, [](double x, double y) { return (x + y) / 2; })
            .primitive();
    CHECK(mean.direct->unboxed(1, 4, 0) == 2.5);
  });
}

TEST_CASE("a direct entry declines an error, which the ordinary call then raises") {
  inFreshState([](State& state) {
    installInterpreter(state);
    const Primitive& atPut = *slotValue(state, state.protos.list, "atPut").as<Primitive>();
    const Value arguments[] = {Value(3), state.nil};
    CHECK_FALSE(atPut.direct->boxed(state, run(state, "list(1)"), arguments, 2).isSet());
    CHECK(state.stop == Stop::None);
    CHECK(run(state, R"(try(method(list(1) atPut(3, nil)) call) error == "index out of bounds")") ==
          state.trueValue);
  });
}

TEST_CASE("an undeclared primitive may do anything") {
  inFreshState([](State& state) {
    const Primitive& any =
        Proto(state, "Number").define("any", nullptr, [](double x) { return x; }).primitive();
    CHECK(any.effects == kAnyEffect);
    CHECK(any.direct == nullptr);
  });
}

#ifndef NDEBUG
// Whether sending `wrong` to a List ends a copy of this process.
bool abortsOnWrong(State& state) {
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGABRT, SIG_DFL);
    run(state, "list(1) wrong");
    _exit(0);
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && WIFSIGNALED(status);
}

TEST_CASE("a build with assertions catches a wrong declaration") {
  inFreshState([](State& state) {
    Proto list(state, "List");
    list.define("wrong", nullptr, kReadsLists, [](List& self) { self.items[0] = Value(2); });
    CHECK(abortsOnWrong(state));
    list.define("wrong", nullptr, kPure,
                [](State& owner, List& /*self*/) { return makeObject(owner); });
    CHECK(abortsOnWrong(state));
    list.define("wrong", nullptr, kPure, [](List& /*self*/) { fail("no"); });
    CHECK(abortsOnWrong(state));
    list.define("wrong", nullptr, kAllocates,
                [](State& owner, List& self) { return send(owner, &self, "uniqueId"); });
    CHECK(abortsOnWrong(state));
    list.define("wrong", nullptr, kWritesLists, [](List& self) { self.items[0] = Value(2); });
    CHECK_FALSE(abortsOnWrong(state));
  });
}
#endif

}  // namespace
}  // namespace io
