// Sending messages and evaluating chains. The tree evaluator here defines what Io code means; the
// faster tiers must agree with it.
//
// Every function that answers a Value may answer Value::stop(). None throws.
#pragma once

#include <initializer_list>

#include "runtime/core/failure.h"
#include "runtime/core/locals.h"
#include "runtime/eval/block.h"

namespace io {

// Evaluates a chain in the state's tier.
inline Value evaluate(State& state, Message* chain, Value target, Value context) {
  if (chain->isLiteral()) return chain->cachedResult;
  return state.tier.evaluate(state, chain, target, context);
}
inline Value evaluate(State& state, Message* chain, Value context) {
  return evaluate(state, chain, context, context);
}

// Sends one message, ignoring its next: lookup, `forward`, activation. Its arguments belong to
// context.
Value perform(State& state, Message* message, Value target, Value context);

// Sends name with these values as arguments. The target also counts as the sender.
Value send(State& state, Value target, Symbol* name, std::span<const Value> arguments = {});
Value send(State& state, Value target, std::string_view name,
           std::initializer_list<Value> arguments = {});

// Runs callee as the value that origin.message found on target, whether it is flagged activatable
// or not: a block, a primitive, a message, or an object with an `activate` slot. Anything else is
// answered as it is. The first arguments may be given already evaluated.
Value activate(State& state, Value callee, Value target, const CallOrigin& origin,
               std::span<const Value> evaluated = {});
// As `block call(arguments...)` would, sent from sender.
Value callBlock(State& state, Block& block, std::span<const Value> arguments, Value sender);

// What `if` and `while` make of a value: true or false, after asking `asBoolean`.
Value truthOf(State& state, Value value);
// What `and` and `or` make of their argument. nil, true and false are never asked.
Value askIsTrue(State& state, Value operand);
// Whether the value is neither nil nor false, asking nothing. Waits for a future, so may fail().
bool isYes(State& state, Value value);

// The value's answer to `asString`. For use inside a primitive: may fail().
Sequence& asString(State& state, Value value);

// While an observer is set, all code runs in the tree evaluator, which calls it before each send.
void observeSends(State& state, decltype(State::sendObserver) observer);

// The rest is for the other tiers.

// The tree evaluator from message on: current is the next target, and a terminator resets it to
// target. Stops before end, which is null or follows a terminator.
Value walkChain(State& state, Message* message, Value current, Value target, Value context,
                const Message* end = nullptr);
Value evaluateInTree(State& state, Message* chain, Value target, Value context);
Value enterInTree(State& state, Block* block, const CallOrigin* origin, Value target,
                  const Value* arguments);

// The value of an activation whose body answered result. locals is null if none were made.
Value finishActivation(State& state, const Code& code, Value result, Locals* locals, Value target,
                       Message* message);

}  // namespace io
