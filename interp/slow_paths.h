// What the interpreter does when an instruction's fast path fails, and compiled code when it has
// none. The running frame is State::frame. Each may answer a stop.
#pragma once

#include "interp/chunk.h"
#include "runtime/eval/item_sources.h"

namespace io {

struct List;

// Operand a, with a variable activated and "the context" made real.
Value realReceiver(State& state, const Site& site, Value receiver);

Value bindSlowly(State& state, const Site& bind, Value context, Value value);

// The rest of a chain, as Op::Walk. last is the value so far, or unset.
Value walkSite(State& state, const Site& walk, Value receiver, Value target, Value last);

// Turns the three bounds of a counted loop into numbers, or raises. Answers anything else but a
// stop.
Value convertBounds(State& state, const Site& prepare, Value* bounds);

// The truth of a conditional jump's operand: true or false.
Value testSlowly(State& state, const Site& jump, Value value);

// `call evalArgAt(argument)` or `call delegateTo(argument)`, the latter through a chunk so that it
// gets a cache and a profile. Answers unset with no stop pending if the primitive must do it.
Value runCallIntrinsic(State& state, Intrinsic intrinsic, Call& call, Value argument);

// Whether this LoadCall starts `call evalArgAt(literal)`, which needs neither Call nor Locals.
inline bool evaluatesOwnArgument(const State& state, const Site* load) {
  return load[1].op == Op::LoadConstant && load[2].op == Op::Send1 && load[2].a == load->dst &&
         load[2].b == load[1].dst && load[2].cache.first()->shape == state.shapes.call &&
         load[2].cache.first()->intrinsic == Intrinsic::CallEvalArgAt &&
         load[1].constant.number() >= 0 && load[1].constant.number() < UINT16_MAX;
}
Value evaluateOwnArgument(State& state, const Frame& frame, Value index);

// What `call delegateTo` answers when the delegate has answered result.
Value relayDelegated(State& state, Locals& locals, Value result);

// Whether `name = value` in a scratch context sets its own variable although that is unset.
bool scratchKeeps(State& state, Value caller, Symbol* name);

// What `?` asks, if the entry for its message settles that.
inline std::optional<bool> presenceIn(const CacheEntry& entry) {
  using Kind = CacheEntry::Kind;
  if (entry.isForwarded) return entry.kind != Kind::Uncached ? std::optional(false) : std::nullopt;
  return entry.kind == Kind::Method || entry.kind == Kind::Primitive ? std::optional(true)
                                                                     : std::nullopt;
}
// For a JumpIfAbsent. Leaves its cache as it is.
bool isPresent(State& state, const Site& jump, Value receiver);

// The builtin equality, for a value that is no forwarder and a literal number or symbol.
inline bool equalsLiteral(Value value, Value literal) {
  if (literal.isNumber()) {
    return value.isNumber() ? value.number() == literal.number()
                            : literal.number() == 0 && value.as<NumberObject>() != nullptr;
  }
  const auto* text = value.as<Sequence>();
  return value == literal ||
         (text != nullptr && equalSequences(*text, static_cast<Sequence&>(*literal.object())));
}

Value catchException(State& state);

// Zeroes the stack below the caller, where the next calls would keep stale values alive.
void clearDeadStack();

// Room for count items. Answers the list, or unset if there is none.
Value tryToReserve(State& state, List& list, size_t count);

// The first value of what a collection chunk answers, given the start that was passed to it.
Value startCollecting(State& state, const Chunk& chunk, Value list, Value start);
inline bool skipsFirstItem(const Chunk& chunk) {
  return chunk.collection == Intrinsic::Reduce && chunk.source->arguments.size() < 4;
}

}  // namespace io
