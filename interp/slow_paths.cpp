#include "interp/slow_paths.h"

#include <cmath>
#include <cstring>

#include "interp/send.h"
#include "interp/tier.h"
#include "runtime/core/list.h"
#include "runtime/core/stack.h"
#include "runtime/eval/assignment.h"
#include "runtime/eval/item_sources.h"
#include "runtime/eval/parameters.h"

namespace io {
namespace {

// The message that named the variable which is the instruction's receiver.
Message* variableMessage(const Site& site) {
  Message* message = site.region->first;
  while (message != nullptr && message->next != site.message) message = message->next;
  return message;
}

}  // namespace
Value realReceiver(State& state, const Site& site, Value receiver) {
  if (site.has(Site::kToContext)) return contextOf(state, state.frame);
  if (!site.has(Site::kVariableA) || !isActivatable(receiver)) return receiver;
  const Value context = contextOf(state, state.frame);
  Message* variable = variableMessage(site);
  return variable != nullptr ? perform(state, variable, context, context) : receiver;
}

Value bindSlowly(State& state, const Site& bind, Value context, Value value) {
  CacheEntry entry;
  entry.message = bind.message;
  entry.name = bind.assignedName();
  return assignSlowly(state, entry, context, value);
}

Value walkSite(State& state, const Site& walk, Value receiver, Value target, Value last) {
  const Value context = contextOf(state, state.frame);
  receiver = realReceiver(state, walk, receiver);
  if (receiver.isStop()) return receiver;
  if (last.isSet() && walk.message->name == state.names.terminator) receiver = last;
  return walkChain(state, walk.message, receiver, target.isSet() ? target : context, context,
                   walk.region->end);
}

Value convertBounds(State& state, const Site& prepare, Value* bounds) {
  Invocation call{state, state.nil, {}, prepare.message, Value()};
  try {
    for (size_t index = 0; index < kCountedLoopSize; ++index) {
      bounds[index] = Value(convert<double>(call, index + 1, bounds[index]));
    }
    return state.nil;
  } catch (...) {
    return raiseThrown(state, prepare.message);
  }
}

Value runCallIntrinsic(State& state, Intrinsic intrinsic, Call& call, Value argument) {
  if (call.locals == nullptr || !call.locals->origin.sender.isSet()) return {};
  const CallOrigin& origin = call.locals->origin;
  if (intrinsic == Intrinsic::CallEvalArgAt) {
    if (!(argument.number() >= 0 && argument.number() < UINT16_MAX)) return {};
    Message* code = origin.message->argument(static_cast<size_t>(argument.number()));
    return code != nullptr ? evaluate(state, code, origin.sender) : state.nil;
  }
  const Value result =
      runChain(state, origin.message, Chunk::Kind::Message, argument, origin.sender);
  return relayDelegated(state, *call.locals, result);
}

Value evaluateOwnArgument(State& state, const Frame& frame, Value index) {
  const CallOrigin& origin = *frame.origin;
  Message* code = origin.message->argument(static_cast<size_t>(index.number()));
  if (code == nullptr) return state.nil;
  return evaluate(state, code,
                  origin.sender.isSet() ? origin.sender : contextOf(state, frame.parent));
}

Value relayDelegated(State& state, Locals& locals, Value result) {
  if (!result.isStop() || state.isUnwinding()) return result;
  locals.stopStatus = state.stop;
  return state.takeStop();
}

Value testSlowly(State& state, const Site& jump, Value value) {
  if (jump.has(Site::kVariableA) && isActivatable(value)) {
    const Value context = contextOf(state, state.frame);
    value = perform(state, jump.message, context, context);
    if (value.isStop()) return value;
  }
  if (jump.op == Op::JumpIfFalse) return truthOf(state, value);
  value = resolve(state, value);
  return value.isStop() ? value : state.boolean(value != state.nil && value != state.falseValue);
}

bool scratchKeeps(State& state, Value caller, Symbol* name) {
  auto* locals = caller.as<Locals>();
  return locals != nullptr ? isUpdatableIn(state, *locals, name)
                           : static_cast<bool>(lookup(state, caller, name));
}

bool isPresent(State& state, const Site& jump, Value receiver) {
  if (const CacheEntry* entry = jump.cache.find(state.shapeOf(receiver))) {
    if (const std::optional<bool> settled = presenceIn(*entry)) return *settled;
  }
  const Found found = lookup(state, receiver, jump.message->name);
  return found && peek(found.value) != state.nil;
}

Value catchException(State& state) {
  try {
    return state.catchException(state);
  } catch (...) {
    return raiseThrown(state, nullptr);
  }
}

void clearDeadStack() {
  char dead[4096];
  explicit_bzero(dead, sizeof dead);
}

Value tryToReserve(State& state, List& list, size_t count) {
  try {
    list.reserve(state, count);
    return &list;
  } catch (const std::bad_alloc&) {
    return {};
  } catch (const Failure&) {
    return {};
  }
}

Value startCollecting(State& state, const Chunk& chunk, Value list, Value start) {
  auto& items = static_cast<List&>(*list.object());
  if (skipsFirstItem(chunk)) return items.size > 0 ? items.items[0] : state.nil;
  if (chunk.collection == Intrinsic::Reduce) return start;
  if (chunk.collection == Intrinsic::Detect) return state.nil;
  constexpr size_t kShort = 8;
  Shape* shape = items.shape == state.shapes.list ? items.shape : shapeForCopyOf(state, items);
  if (items.size <= kShort) return makeListWithRoom(state, items.size, shape);
  List* collected = makeList(state, {}, shape);
  // If there is no room for all, an append will fail, where failing is possible.
  if (chunk.collection == Intrinsic::Map) tryToReserve(state, *collected, items.size);
  return collected;
}

}  // namespace io
