// What the files of this folder share.
#pragma once

#include <bit>

#include "runtime/core/compare.h"
#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/eval/proto.h"

namespace io {

void installList(State& state);
void installListSearch(State& state);
void installListEnumeration(State& state);
void installListSort(State& state);
void installListText(State& state);
void installListCursor(State& state);
void installMap(State& state);
void installRange(State& state);

// Whether sending name to receiver would run the primitive that was declared under that name. If
// so, the caller may do its work directly.
inline bool findsBuiltIn(State& state, Value receiver, Symbol* name) {
  if (!name->isRedefined) return true;
  const auto* primitive = lookup(state, receiver, name).value.as<Primitive>();
  return primitive != nullptr && primitive->name == name;
}

// Sends a message with one argument, and leaves the primitive on a stop.
inline Value ask(State& state, Value target, Symbol* name, Value argument) {
  return checked(send(state, target, name, {&argument, 1}));
}

// The Number proto and its clones count as 0.
inline Value plainNumberFor(Value value) {
  return value.as<NumberObject>() != nullptr ? Value(0) : value;
}

// equal(), without a call for two numbers. It may wait for a future, so other code may run.
inline bool areEqual(State& state, Value left, Value right) {
  if (left.isNumber() && right.isNumber()) return left.number() == right.number();
  return equal(state, left, right);
}

// items may be part of the list itself.
void replaceItems(State& state, List& list, std::span<const Value> items);
// A copy that answers to the same slots as the original.
inline List& copyOf(State& state, List& list) {
  return *makeList(state, list.values(), shapeForCopyOf(state, list));
}
inline List* makePair(State& state, Value first, Value second) {
  const Value items[] = {first, second};
  return makeList(state, items);
}
// The list's item, or nil if there is none.
inline Value itemOrNil(State& state, const List& list, int64_t index) {
  return static_cast<size_t>(index) < list.size ? list.items[index] : state.nil;
}
// The item as an argument of type T, for a slot that needs a List of such.
template <class T>
T itemAs(Invocation& call, const List& list, size_t index) {
  return convert<T>(call, 0, itemOrNil(call.state, list, static_cast<int64_t>(index)));
}
inline void requireAnArgument(const Invocation& call) {
  if (call.argumentCount() == 0) failAssertion("requires at least one argument");
}

// The way down into nested collections. A walk that enters a cycle repeats itself for ever, so
// remembering one ancestor, renewed at each power of two, is enough to notice (Brent's method).
class Nesting {
public:
  // Fails with "cannot ACTION a structure that contains itself".
  [[nodiscard]] Nesting enter(const Object& container, std::string_view action) const {
    if (&container == landmark_) fail({"cannot ", action, " a structure that contains itself"});
    Nesting inner = *this;
    if (std::has_single_bit(++inner.depth_)) inner.landmark_ = &container;
    return inner;
  }

private:
  const Object* landmark_ = nullptr;
  size_t depth_ = 0;
};

// A finite number as it prints, or the shortest text that reads back exactly if that does not.
void appendExactNumber(Text& text, double number);

}  // namespace io
