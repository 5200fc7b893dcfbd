// From bytecode and its profile to IR.
#include "jit/builder/builder.h"
#include "jit/operations/operation.h"
#include "jit/passes/passes.h"
#include "tests/unit/tiers.h"

namespace io {
namespace {

// Makes the interpreter profile, and compiles nothing.
struct Onlooker final : HotCodeListener {
  void onCallTick(State& /*state*/, Chunk& /*chunk*/, Frame& /*frame*/) override {}
  Resumption onLoopTick(State& /*state*/, Chunk& /*chunk*/, Frame& /*frame*/,
                        Site& backEdge) override {
    return {Resumption::Kind::Before, backEdge.jump, Value()};
  }
};

// The optimised graph of the method m, after the source has defined and called it.
class Built {
public:
  Built(State& state, std::string_view source) {
    if (state.extension<Interpreter>().listener == nullptr)
      installInterpreter(state).listener = gcNew<Onlooker>();
    run(state, source);
    code = buildCode(state, historyOf(chunkNamed(state, "m")).entry, {true, nullptr});
    compilation.reset(code->compilation);
    ir::optimize(*compilation->graph, [](const ir::Graph& graph, const char* /*pass*/) {
      CHECK(ir::verify(graph).empty());
    });
  }

  [[nodiscard]] size_t count(ir::Op op) const {
    size_t found = 0;
    for (const ir::Block* block : compilation->graph->blocks)
      found += std::ranges::count(block->nodes, op, &ir::Node::op);
    return found;
  }

  CompiledCode* code;
  std::unique_ptr<Compilation> compilation;
};

TEST_CASE("a small method is inlined, until it is redefined") {
  inFreshState([](State& state) {
    const Built built(state, "twice := method(x, x * 2); m := method(x, twice(x) + 1); m(1.5)");
    CHECK(built.compilation->inlinedCount == 1);
    CHECK(built.count(ir::Op::Call) == 0);
    CHECK(built.code->isInvalid == 0);
    run(state, "twice := method(x, x)");
    CHECK(built.code->isInvalid != 0);
  });
}

TEST_CASE("a branch that never ran is left out") {
  inFreshState([](State& state) {
    CHECK(Built(state, "m := method(x, if(x > 0, x, x sqrt)); m(1)").count(ir::Op::Sqrt) == 0);
    CHECK(Built(state, "m(-1); m(-1)").count(ir::Op::Sqrt) == 1);
  });
}

TEST_CASE("a pure function of numbers is called unboxed, once for equal arguments") {
  inFreshState([](State& state) {
    const Built built(state, "m := method(x, x atan2(2) + x atan2(2)); m(1.5)");
    CHECK(built.count(ir::Op::Math) == 1);
    CHECK(built.count(ir::Op::Call) == 0);
  });
}

TEST_CASE("a reading primitive is repeated only after a write to what it reads") {
  inFreshState([](State& state) {
    const std::string call = "; m(Map clone, list(1, 2))";
    const Built apart(state,
                      "m := method(map, items, a := map size; items pop; a + map size)" + call);
    CHECK(apart.count(ir::Op::Query) == 1);
    CHECK(apart.count(ir::Op::Call) == 0);
    const Built written(state,
                        "m := method(map, items, a := map size; map empty; a + map size)" + call);
    CHECK(written.count(ir::Op::Query) == 2);
  });
}

TEST_CASE("a primitive without declared effects needs a frame") {
  inFreshState([](State& state) {
    CHECK(Built(state, "m := method(x, x uniqueId); m(Object clone)").count(ir::Op::Call) == 1);
  });
}

TEST_CASE("an object that stays inside is not allocated") {
  inFreshState([](State& state) {
    const Built built(state, "m := method(x, p := Object clone; p x := x; p x); m(1); m(2)");
    CHECK(built.count(ir::Op::Allocate) == 0);
  });
}

TEST_CASE("Vector operations fuse, unless a result is kept") {
  inFreshState([](State& state) {
    const std::string call = "; v := vector(1, 2); m(v, v)";
    CHECK(Built(state, "m := method(a, b, (a * b + a) sqrt sum)" + call)
              .compilation->graph->vectorPlans.size() == 1);
    CHECK(Built(state, "m := method(a, b, c := a * b; c + c)" + call)
              .compilation->graph->vectorPlans.size() == 2);
    CHECK(Built(state, "m := method(a, b, a * b + (b += 1))" + call)
              .compilation->graph->vectorPlans.size() == 3);
  });
}

TEST_CASE("every operation that a declaration names has inline code") {
  inFreshState([](State& state) {
    size_t named = 0;
    for (Symbol* protoName : ownSlotNames(state, state.protos.core)) {
      const Value proto = ownSlot(state, state.protos.core, protoName);
      for (Symbol* name : ownSlotNames(state, proto)) {
        const auto* primitive = ownSlot(state, proto, name).as<Primitive>();
        if (primitive == nullptr || primitive->operation == nullptr) continue;
        INFO(primitive->operation);
        CHECK(builder::Operation::of(*primitive) != nullptr);
        ++named;
      }
    }
    CHECK(named > 30);
  });
}

}  // namespace
}  // namespace io
