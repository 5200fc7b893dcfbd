// Leaving machine code in the middle of inlined methods.
#include <numeric>

#include "jit/compiled_code.h"
#include "jit/jit.h"
#include "tests/unit/tiers.h"

namespace io {
namespace {

size_t exitsOf(const CompiledCode* code) {
  return code != nullptr
             ? std::accumulate(code->exitCounts.begin(), code->exitCounts.end(), size_t{0})
             : 0;
}

// Calls m from C++, so that no caller has inlined it.
Value callM(State& state, Value argument) { return send(state, state.lobby, "m", {argument}); }

CompiledCode* compiledAlone(State& state, std::string_view definitions) {
  installInterpreter(state);
  installJit(state, {.stress = true, .stressSeed = 2});
  run(state, definitions);
  for (int pass = 0; pass < 40; ++pass) callM(state, Value(1));
  CompiledCode* code = historyOf(chunkNamed(state, "m")).entry.code;
  CHECK(code != nullptr);
  return code;
}

TEST_CASE("a failed guard rebuilds the inlined frames, and repeats no effect") {
  inFreshState([](State& state) {
    const CompiledCode* code = compiledAlone(state, R"(
    calls := list()
    inner := method(x, calls append(x); if(x < 5, x, x * 100))
    m := method(x, kept := x + 1; inner(x) + kept))");
    const size_t before = exitsOf(code);
    CHECK(callM(state, Value(7)) == Value(708));
    CHECK(exitsOf(code) == before + 1);
    CHECK(run(state, "calls size") == Value(41));
  });
}

TEST_CASE("an object that was never allocated is rebuilt with its slots") {
  inFreshState([](State& state) {
    const CompiledCode* code = compiledAlone(
        state, "m := method(x, p := Object clone; p a := x; p me := p; if(x < 5, x, p))");
    const size_t before = exitsOf(code);
    const Value object = callM(state, Value(9));
    CHECK(exitsOf(code) == before + 1);
    CHECK(slotValue(state, object, "a") == Value(9));
    CHECK(slotValue(state, object, "me") == object);
  });
}

TEST_CASE("a redefinition during a call takes effect as soon as it returns") {
  inFreshState([](State& state) {
    const CompiledCode* code = compiledAlone(state, R"io(
    later := method(1); script := "nil"
    m := method(x, Lobby doString(script); later + x))io");
    run(state, R"io(script = "later := method(50)")io");
    CHECK(callM(state, Value(1)) == Value(51));
    CHECK((code != nullptr && code->isInvalid != 0));
  });
}

TEST_CASE("a callee that asks for its sender gets the variables as they are") {
  inFreshState([](State& state) {
    compiledAlone(state, R"(
    peek := "0"
    inner := method(doString(peek))
    m := method(x, secret := x * 3; inner))");
    run(state, R"(peek = "call sender secret")");
    CHECK(callM(state, Value(5)) == Value(15));
  });
}

TEST_CASE("an exception lists the inlined frames") {
  inFreshState([](State& state) {
    compiledAlone(state, "inner := method(x, 10 max(x)); m := method(x, inner(x))");
    CHECK(callM(state, state.nil).isStop());
    state.takeStop();
    CHECK(state.trace->size() == 2);
    CHECK(state.trace->front().message->name->text == "inner");
  });
}

}  // namespace
}  // namespace io
