// What the interpreter does when an instruction's fast path fails, and compiled code when it has
// none. The running frame is State::frame. Each may answer a stop.
#pragma once

#include "interp/caches.h"

namespace io {

struct List;

// The instruction's message, without a cache. receiver is its operand a.
Value performInstruction(State& state, const Instruction& instruction, Value receiver);

// Activates what a cached lookup found. The leading arguments are evaluated.
Value activateFound(State& state, const Instruction& instruction, Target& target, Value callee,
                    Value receiver, std::span<const Value> arguments);

Value bindSlowly(State& state, const Instruction& bind, Value context, Value value);

// Of a List, Sequence or Progression; unset past its end.
Value itemOrUnset(Value items, Value position);

// Whether activating callee would evaluate all of the message's arguments that matter.
bool takesArguments(Value callee, const Instruction& lookup);

// The rest of a chain, as Op::Walk. last is the value so far, or unset.
Value walkInstruction(State& state, const Instruction& walk, Value receiver, Value target,
                      Value last);

// Turns the three bounds of a counted loop into numbers, or raises. Answers anything else but a
// stop.
Value convertBounds(State& state, const Instruction& prepare, Value* bounds);

// The truth of a conditional jump's operand: true or false.
Value testSlowly(State& state, const Instruction& jump, Value value);

// `call evalArgAt(argument)` or `call delegateTo(argument)`, the latter through a chunk so that it
// gets a cache and a profile. Answers unset with no stop pending if the primitive must do it.
Value runCallIntrinsic(State& state, Intrinsic intrinsic, Call& call, Value argument);

// Whether this LoadCall starts `call evalArgAt(literal)`, which needs neither Call nor Locals.
inline bool evaluatesOwnArgument(const State& state, const Instruction* load) {
  return load[1].op == Op::LoadConstant && load[2].op == Op::Send1 && load[2].a == load->dst &&
         load[2].b == load[1].dst && load[2].targets->shape == state.shapes.call &&
         load[2].targets->intrinsic == Intrinsic::CallEvalArgAt && load[1].constant.number() >= 0 &&
         load[1].constant.number() < UINT16_MAX;
}
Value evaluateOwnArgument(State& state, const Frame& frame, Value index);

// What `call delegateTo` answers when the delegate has answered result.
Value relayDelegated(State& state, Locals& locals, Value result);

// Whether `name = value` in a scratch context sets its own variable although that is unset.
bool scratchKeeps(State& state, Value caller, Symbol* name);

// Room for count items. Answers the list, or unset if there is none.
Value tryToReserve(State& state, List& list, size_t count);

// The first value of what a collection chunk answers, given the start that was passed to it.
Value startCollecting(State& state, const Chunk& chunk, Value list, Value start);
inline bool skipsFirstItem(const Chunk& chunk) {
  return chunk.collection == Intrinsic::Reduce && chunk.source->arguments.size() < 4;
}

// Code that works on long vectors is hot after few passes, so this brings its next tick forward.
void noteVectorWork(Chunk& chunk, const Instruction& instruction, size_t items);

// Records the kinds of the instruction's operands.
void profileOperands(Instruction& instruction, const Value* registers);

}  // namespace io
