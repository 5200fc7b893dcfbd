// Reading and changing the slots and protos of objects. Nothing here runs Io code.
#pragma once

#include <string_view>

#include "runtime/core/state.h"

namespace io {

// The value behind any forwarders, without waiting: a pending forwarder is answered as it is.
Value peekForwarder(Value forwarder);
inline bool isForwarder(Value value) {
  return !value.isNumber() && value.object()->shape->has(Shape::kForwarder);
}
inline Value peek(Value value) { return isForwarder(value) ? peekForwarder(value) : value; }

inline bool isActivatable(Value value) {
  value = peek(value);
  return !value.isNumber() && value.object()->isActivatable();
}

struct Found {
  explicit operator bool() const { return value.isSet(); }

  Value value;
  Object* holder = nullptr;
  uint32_t index = 0;  // into holder->slots, if cacheable
  // The outcome, a failure too, holds for every receiver of this shape until the name's watch
  // fires. It says nothing of the receiver's own variables, if it is a Locals.
  bool cacheable = true;
};

// Own slots, then the protos depth first. Does not use `forward`.
Found lookup(State& state, Value receiver, Symbol* name);
// The same without the receiver's own slots, as `resend` needs.
Found lookupInProtos(State& state, Object& receiver, Symbol* name);
// The same for any receiver of a shape that lacks the slot.
Found lookupInherited(State& state, const Shape& shape, Symbol* name);

// Unset if absent.
Value ownSlot(State& state, Value receiver, Symbol* name);
// In the order they were made.
GcVector<Symbol*> ownSlotNames(State& state, Value receiver);
// These fail for a number, which has no slots of its own.
void setSlot(State& state, Value receiver, Symbol* name, Value value);
void removeSlot(State& state, Value receiver, Symbol* name);

// By text, for C++ code that is not hot. slotValue() looks up, and answers nil if absent.
Value slotValue(State& state, Value receiver, std::string_view name);
void setSlot(State& state, Value receiver, std::string_view name, Value value);

GcVector<Value> protosOf(State& state, Value receiver);
void setProtos(State& state, Value receiver, std::span<const Value> protos);
// Transitive, and true for the receiver itself.
bool inheritsFrom(State& state, Value receiver, Value proto);

// For any object of the shape, which holds no proto of its own.
bool hasAncestor(State& state, const Shape& shape, Object& ancestor);
void setActivatable(State& state, Value receiver, bool activatable);

// Makes a plain object or a pending forwarder stand for value from now on.
void become(State& state, Object& object, Value value);
// A pending forwarder with one word for its maker in slots[1]. It answers `type` with
// "FutureProxy"; any other use calls State::awaitForwarder.
Forwarder* makePendingForwarder(State& state, Value data);

// A clone without init. A number is its own clone.
Value cloneOf(State& state, Value original);
// Makes copy, a new object with the data of proto, its clone.
void inheritFrom(State& state, Object& copy, Object& proto);
// What that gives copy, if it depends only on the shape of proto and no inline proto has changed.
Shape* shortcutShapeForClonesOf(Shape& shape);
// The shape of proto's clones. For making objects of a C++ type: allocate<T>(state, shape).
Shape* shapeForClonesOf(State& state, Object& proto);
// The shape of a copy made by `map`, `+` and the like: the original's protos, or the original
// itself if it has slots. Keeps `a = a + b` from chaining every old value.
Shape* shapeForCopyOf(State& state, Object& original);
// The shape of a fresh object that carries another type of data than its proto does.
Shape* rootShape(State& state, const Type& type, Object& proto);

template <class T>
T* allocate(State& state, Shape* shape, size_t extraBytes = 0) {
  T* object = new (state.heap.allocate(sizeof(T) + extraBytes)) T;
  object->shape = shape;
  return object;
}

// A plain object of a shape without slots; by default a clone of Object.
inline Object* makeObject(State& state, Shape* shape) {
  auto* object = allocate<Object>(state, shape, shape->capacity * sizeof(Value));
  object->slots = reinterpret_cast<Value*>(object + 1);
  return object;
}
inline Object* makeObject(State& state) { return makeObject(state, state.shapes.object); }

// For Type::copy.
template <class T>
Object* copyMembers(State& state, const Object& source) {
  return new (state.heap.allocate(sizeof(T))) T(static_cast<const T&>(source));
}

}  // namespace io
