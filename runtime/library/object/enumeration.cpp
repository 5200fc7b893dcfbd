// The loops of Number, List and Sequence that the faster tiers inline.
#include "runtime/eval/loops.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

Value runRepeat(Invocation& call, double count) {
  call.requireArguments(1, "Number");
  const auto arguments = call.message->arguments;
  const bool hasName = arguments.size() > 1;
  return runCountedLoop(call.state, hasName ? arguments[0]->name : nullptr,
                        arguments[hasName ? 1 : 0], call.sender(), call.sender(),
                        {0, repetitionsOf(count) - 1, 1}, call.state.nil);
}

Value runForeach(Invocation& call, Object& items) {
  call.requireArguments(1, items.shape->type->name);
  return runForeachLoop(call.state, items, Enumeration::of(*call.message), call.sender(), 0,
                        call.state.nil);
}

}  // namespace

void installEnumeration(State& state) {
  Proto(state, "Number")
      .define("repeat([index,] body)", "Runs body this many times, with index counting from 0.",
              [](Invocation& call, double self) { return runRepeat(call, self); })
      .intrinsic(Intrinsic::Repeat)
      .usage(kLoops | kBindsTwoNames);
  Proto(state, "Sequence")
      .define("foreach([[index,] item,] body)",
              "Runs body for each item, as a Number. Without names, body is sent to the item.",
              [](Invocation& call, Sequence& self) { return runForeach(call, self); })
      .intrinsic(Intrinsic::Foreach)
      .usage(kLoops | kBindsTwoNames);

  Proto list(state, "List");
  list.define("foreach([[index,] item,] body)",
              "Runs body for each item, setting the names in the caller. Without names, body is "
              "sent to the item.",
              [](Invocation& call, List& self) { return runForeach(call, self); })
      .intrinsic(Intrinsic::Foreach)
      .usage(kLoops | kBindsTwoNames);
  list.define("map([[index,] item,] body)", "A new List of body's values.",
              [](Invocation& call, List& self) { return collect(call, Intrinsic::Map, self); })
      .intrinsic(Intrinsic::Map)
      .usage(kLoops | kOpensScope);
  list.define("select([[index,] item,] body)", "A new List of the items for which body holds.",
              [](Invocation& call, List& self) { return collect(call, Intrinsic::Select, self); })
      .intrinsic(Intrinsic::Select)
      .usage(kLoops | kOpensScope);
  list.define("detect([[index,] item,] body)", "The first item for which body holds, or nil.",
              [](Invocation& call, List& self) { return collect(call, Intrinsic::Detect, self); })
      .intrinsic(Intrinsic::Detect)
      .usage(kLoops | kOpensScope);
  list.define("reduce(accumulator, item, body, [start])",
              "Folds from the left. The short form reduce(operator, [start]) sends that message.",
              [](Invocation& call, List& self) { return reduce(call, self); })
      .intrinsic(Intrinsic::Reduce)
      .usage(kLoops | kOpensScope);
}

}  // namespace io
