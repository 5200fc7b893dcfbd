// The built-in loops. Each can start in the middle, which is how a faster tier hands over a running
// loop whose code has become invalid. `last` is the value of the previous pass, or nil.
#pragma once

#include "runtime/core/list.h"
#include "runtime/eval/primitive.h"

namespace io {

// Takes the result of a loop's body. Consumes break and continue, updates last (to a stop, if one
// must travel on), and answers whether the loop goes on.
inline bool continuesAfter(State& state, Value result, Value& last) {
  last = result;
  if (!result.isStop()) return true;
  if (state.stop != Stop::Break && state.stop != Stop::Continue) return false;
  const bool goesOn = state.stop == Stop::Continue;
  last = state.takeStop();
  return goesOn;
}

// The arguments of an enumeration: (body), (value, body) or (index, value, body).
struct Enumeration {
  // message has at least one argument.
  static Enumeration of(const Message& message);

  // Binds the names in context and evaluates the body; without names, sends it to the item.
  Value run(State& state, Value context, Value index, Value item) const;

  Symbol* indexName = nullptr;
  Symbol* valueName = nullptr;
  Message* body = nullptr;
};

struct Counter {
  [[nodiscard]] bool isInRange() const { return step > 0 ? next <= last : next >= last; }

  double next;
  double last;
  double step;
};

// The number of passes of `count repeat`.
double repetitionsOf(double count);

// `for` and `repeat`. name may be null.
Value runCountedLoop(State& state, Symbol* name, Message* body, Value target, Value context,
                     Counter counter, Value last);
// `while`, and `loop` if condition is null.
Value runWhileLoop(State& state, Message* condition, Message* body, Value context, Value last);
// `foreach` over a List or Sequence, from index on.
Value runForeachLoop(State& state, Object& items, const Enumeration& form, Value context,
                     size_t index, Value last);

// A List's map, select, detect or reduce, which runs in a scratch context.
struct Collection {
  // Takes the body's result for item, and answers whether to go on. If not, result is final.
  bool accept(State& state, Value item, Value outcome);
  // Runs the body on the items from index on.
  Value run(State& state, size_t index);

  Intrinsic kind;
  List* items;
  Enumeration form;  // for Reduce, indexName names the accumulator
  Value context;
  Value result;  // the List so far, nil, or the accumulator
};

// The whole of map, select or detect on items, for the message being performed.
Value collect(Invocation& call, Intrinsic kind, List& items);
// The whole of reduce, likewise.
Value reduce(Invocation& call, List& items);

}  // namespace io
