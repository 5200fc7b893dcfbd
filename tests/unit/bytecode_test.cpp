// The bytecode compiler, and what the interpreter then caches and profiles.
#include "tests/unit/tiers.h"

namespace io {
namespace {

// The opcodes of a method with the parameter x, once it has been called.
std::string opsOf(State& state, const std::string& body, const std::string& argument = "1") {
  if (state.extension<Interpreter>().endMarker == nullptr) installInterpreter(state);
  run(state, "m := method(x, " + body + "); m(" + argument + ")");
  std::string ops;
  for (const Site& site : chunkNamed(state, "m").sites) ops += std::string(nameOf(site.op)) + " ";
  return ops;
}

size_t validEntries(const Site& site) {
  size_t count = 0;
  for (const CacheEntry& entry : site.cache) count += entry.shape != nullptr ? 1 : 0;
  return count;
}

TEST_CASE("an operator on a variable and a literal is one instruction") {
  inFreshState([](State& state) {
    CHECK(opsOf(state, "x + 1") == "AddK Return ");
    CHECK(opsOf(state, "x < x") == "Less Return ");
  });
}

TEST_CASE("a send finds its slot before the code of its arguments runs") {
  inFreshState([](State& state) {
    CHECK(opsOf(state, "x max(x + 1)") == "Lookup AddK Call Return ");
    CHECK(opsOf(state, "x max(x)") == "Send1 Return ");
  });
}

TEST_CASE("a primitive that takes code gets none compiled in line") {
  inFreshState([](State& state) {
    CHECK(opsOf(state, "x super(x + 1)", "Object clone do(super := 1)") == "SendLazy Return ");
  });
}

TEST_CASE("control flow becomes jumps while it is the builtin") {
  inFreshState([](State& state) {
    CHECK(opsOf(state, "if(x, 1, 2)") == "JumpIfFalse LoadConstant Return LoadConstant Return ");
    Chunk& chunk = chunkNamed(state, "m");
    run(state, "Locals if := method(7)");
    CHECK(chunk.isInvalid);
    CHECK(run(state, "m(1)") == Value(7));
  });
}

TEST_CASE("editing a message invalidates its chunk") {
  inFreshState([](State& state) {
    opsOf(state, "x + 1");
    Chunk& chunk = chunkNamed(state, "m");
    run(state, R"(getSlot("m") message next setName("-"))");
    CHECK(chunk.isInvalid);
    CHECK(run(state, "m(5)") == Value(4));
  });
}

TEST_CASE("assigned and bound names become registers, but not those of a block") {
  inFreshState([](State& state) {
    opsOf(state, "a := 1; for(i, 1, 2, b := i); block(c := 1)");
    const Layout& layout = *chunkNamed(state, "m").layout;
    for (const char* name : {"x", "a", "i", "b"})
      CHECK(layout.indexOf(intern(state, name)) != Shape::kAbsent);
    CHECK(layout.indexOf(intern(state, "c")) == Shape::kAbsent);
  });
}

TEST_CASE("a cache holds many shapes, and drops them when the slot changes") {
  inFreshState([](State& state) {
    opsOf(state, "x kind", "Lobby Base := Object clone do(kind := method(1))");
    run(state,
        "kinds := list(); 40 repeat(kinds append(Base clone clone)); kinds foreach(each, m(each))");
    const Site& site = *siteFor(chunkNamed(state, "m"), "kind");
    CHECK(validEntries(site) >= 40);
    run(state, "Base kind := method(2)");
    CHECK(validEntries(site) == 0);
    CHECK(run(state, "m(kinds last)") == Value(2));
  });
}

TEST_CASE("a full cache starts afresh") {
  inFreshState([](State& state) {
    opsOf(state, "x kind", "Lobby Base := Object clone do(kind := 1)");
    CHECK(run(state, "sum := 0; 700 repeat(sum = sum + m(Base clone clone)); sum") == Value(700));
    CHECK(validEntries(*siteFor(chunkNamed(state, "m"), "kind")) <= InlineCache::kMostEntries);
  });
}

TEST_CASE("the profile has the branches taken and the calls declined") {
  inFreshState([](State& state) {
    opsOf(state, "if(x < 5, 1, 2)");
    const Profile& comparison = siteFor(chunkNamed(state, "m"), "<")->profile;
    CHECK((comparison.wentOn && !comparison.jumped));
    opsOf(state, "2 atan2(x)");
    const Profile& call = siteFor(chunkNamed(state, "m"), "atan2")->profile;
    CHECK_FALSE(call.wasDeclined);
    run(state, "m(Number clone)");
    CHECK(call.wasDeclined);
  });
}

}  // namespace
}  // namespace io
