// callcc and Continuation.
#include "runtime/concurrency/continuation.h"
#include "runtime/library/coroutines/concurrency.h"

namespace io {

void installContinuations(State& state) {
  Proto continuation = Proto::ofType<Continuation>(state, "Continuation");
  continuation.describe("The rest of a computation, as callcc captured it.");
  Concurrency::of(state).continuationProto = &continuation.object();
  continuation.define("invoke(value)",
                      "Makes the callcc answer value, even if it has returned before. Works once.",
                      [](State& state, Continuation& self, Value value) {
                        return invokeContinuation(state, self, value);
                      });
  continuation.define(
      "copy", "A Continuation that can be invoked by itself, if this one still can.",
      [](State& state, Continuation& self) {
        Object* copy = Continuation::type.copy(state, self);
        copy->slots = nullptr;
        copy->shape = shapeForClonesOf(state, *Concurrency::of(state).continuationProto);
        return copy;
      });
  continuation.define("isInvoked", "Whether invoke has been called.",
                      [](Continuation& self) { return self.value.isSet(); });

  Proto(state, "Object")
      .define("callcc(block)",
              "Calls the block with a Continuation. Answers the block's value, or what the "
              "Continuation is invoked with.",
              [](Invocation& call, Value /*self*/, Resolved argument) {
                State& state = call.state;
                auto* block = argument.as<Block>();
                if (block == nullptr) fail("callcc requires a block argument");
                Shape* shape = shapeForClonesOf(state, *Concurrency::of(state).continuationProto);
                return callWithContinuation(state, shape, *block, call.sender());
              });
}

}  // namespace io
