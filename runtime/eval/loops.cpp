#include "runtime/eval/loops.h"

#include <cmath>

namespace io {
namespace {

// If so, a stop is pending.
bool isInterrupted(State& state) {
  return state.interruptRequested && state.serveInterrupt().isStop();
}

// One pass of a loop. An observer hears of it even if the body sends nothing.
Value runPass(State& state, Message* body, Value target, Value context) {
  if (isInterrupted(state)) return Value::stop();
  if (state.sendObserver != nullptr &&
      state.sendObserver(state, nullptr, target, context).isStop()) {
    return Value::stop();
  }
  return evaluate(state, body, target, context);
}

// `reduce(op)`: sends op to the result so far, with each item.
Value reduceWithOperator(Invocation& call, List& items, size_t index, Value result) {
  const auto* onNumbers = lookup(call.state, Value(0), call.nameAt(0)).value.as<Primitive>();
  const DirectEntry* direct =
      onNumbers != nullptr && onNumbers->isActivatable() ? onNumbers->direct : nullptr;
  if (direct != nullptr && direct->unboxed != nullptr && onNumbers->effects == kPure &&
      direct->parameterCount == 1 && direct->result.kind == ValueType::Kind::Number) {
    for (; index < items.size && result.isNumber() && items.items[index].isNumber(); ++index) {
      result =
          Value::fromArithmetic(direct->unboxed(result.number(), items.items[index].number(), 0));
    }
  }
  for (; index < items.size && !result.isStop(); ++index) {
    result = send(call.state, result, call.nameAt(0), {&items.items[index], 1});
  }
  return result;
}

Value scratchContextFor(Invocation& call, const Enumeration& form) {
  Symbol* const names[] = {form.indexName, form.valueName};
  return makeScratchContext(call.state, call.sender(), names);
}

}  // namespace

Enumeration Enumeration::of(const Message& message) {
  const auto arguments = message.arguments;
  if (arguments.size() == 1) return {nullptr, nullptr, arguments[0]};
  if (arguments.size() == 2) return {nullptr, arguments[0]->name, arguments[1]};
  return {arguments[0]->name, arguments[1]->name, arguments[2]};
}

Value Enumeration::run(State& state, Value context, Value index, Value item) const {
  if (valueName == nullptr) return runPass(state, body, item, context);
  if (indexName != nullptr) setSlot(state, context, indexName, index);
  setSlot(state, context, valueName, item);
  return runPass(state, body, context, context);
}

double repetitionsOf(double count) { return std::ceil(count); }

Value runCountedLoop(State& state, Symbol* name, Message* body, Value target, Value context,
                     Counter counter, Value last) {
  for (; counter.isInRange(); counter.next += counter.step) {
    if (name != nullptr) setSlot(state, context, name, Value(counter.next));
    if (!continuesAfter(state, runPass(state, body, target, context), last)) break;
  }
  return last;
}

Value runWhileLoop(State& state, Message* condition, Message* body, Value context, Value last) {
  while (true) {
    if (condition != nullptr) {
      Value truth = evaluate(state, condition, context);
      if (!truth.isStop()) truth = truthOf(state, truth);
      if (truth == state.falseValue) return last;
      if (truth.isStop()) {
        if (!continuesAfter(state, truth, last)) return last;
        if (isInterrupted(state) && !continuesAfter(state, Value::stop(), last)) return last;
        continue;
      }
    }
    if (!continuesAfter(state, runPass(state, body, context, context), last)) return last;
  }
}

Value runForeachLoop(State& state, Object& items, const Enumeration& form, Value context,
                     size_t index, Value last) {
  const auto* list = Value(&items).as<List>();
  const auto* sequence = Value(&items).as<Sequence>();
  for (; index < (list != nullptr ? list->size : sequence->size); ++index) {
    const Value item = list != nullptr ? list->items[index] : Value(sequence->at(index));
    if (!continuesAfter(state, form.run(state, context, Value(index), item), last)) break;
  }
  return last;
}

bool Collection::accept(State& state, Value item, Value outcome) {
  if (outcome.isStop()) {
    Value stopValue;
    const bool goesOn = continuesAfter(state, outcome, stopValue);
    if (stopValue.isStop()) result = stopValue;
    return goesOn;
  }
  if (kind == Intrinsic::Reduce) {
    result = outcome;
  } else if (kind == Intrinsic::Map) {
    result.as<List>()->append(state, outcome);
  } else if (isYes(state, outcome)) {
    if (kind == Intrinsic::Detect) {
      result = item;
      return false;
    }
    result.as<List>()->append(state, item);
  }
  return true;
}

Value Collection::run(State& state, size_t index) {
  for (; index < items->size; ++index) {
    const Value item = items->items[index];
    const Value first = kind == Intrinsic::Reduce ? result : Value(index);
    if (!accept(state, item, form.run(state, context, first, item))) break;
  }
  return result;
}

Value collect(Invocation& call, Intrinsic kind, List& items) {
  if (call.argumentCount() == 0) fail("missing argument");
  State& state = call.state;
  const Enumeration form = Enumeration::of(*call.message);
  Value result = state.nil;
  if (kind != Intrinsic::Detect) {
    List* list = makeList(state, {}, shapeForCopyOf(state, items));
    if (kind == Intrinsic::Map) list->reserve(state, items.size);
    result = list;
  }
  return Collection{kind, &items, form, scratchContextFor(call, form), result}.run(state, 0);
}

Value reduce(Invocation& call, List& items) {
  const size_t count = call.argumentCount();
  if (count == 0) fail("missing argument");
  const bool hasStart = count == 2 || count >= 4;
  Value start = items.size > 0 ? items.items[0] : call.state.nil;
  if (hasStart) start = call.evaluate(count == 2 ? 1 : 3);
  if (start.isStop()) return start;
  const size_t first = hasStart ? 0 : 1;
  if (count <= 2) return reduceWithOperator(call, items, first, start);
  const Enumeration form = Enumeration::of(*call.message);
  return Collection{Intrinsic::Reduce, &items, form, scratchContextFor(call, form), start}.run(
      call.state, first);
}

}  // namespace io
