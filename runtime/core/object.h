// Objects and their shapes.
//
// A Shape says what kind of data an object carries, what its protos are, which slots it has and
// where each is stored. Objects built alike share a Shape, which never changes, so one pointer
// comparison proves that a cached index is still right.
//
// An object that is inherited from, has very many slots or loses one gets a Shape of its own. That
// one changes in place, and announces each change on the Watch of the slot's name.
#pragma once

#include <cstdint>
#include <span>

#include "runtime/core/heap.h"
#include "runtime/core/value.h"

namespace io {

struct Layout;
struct ShapeLinks;
struct LookupShortcut;
struct State;
struct Symbol;

// Describes one C++ subclass of Object, which names it in `static const Type type`.
struct Type {
  const char* name;
  // A new object with a copy of source's data; the caller sets its shape. Null: it has no data.
  Object* (*copy)(State& state, const Object& source) = nullptr;
  // Orders two objects of this type: negative, 0 or positive. Null: by identity.
  int (*compare)(State& state, Object& left, Object& right) = nullptr;
  // Whether a cached lookup relies on this object as its callee. Null: any activatable one may.
  bool (*isCached)(const Object& object) = nullptr;
};

struct Shape {
  enum Flag : uint8_t {
    kActivatable = 1,
    kForwarder = 2,
    kOwned = 4,    // belongs to one object
    kWatched = 8,  // owned, and cached lookups pass through it
    // A clone of a List, Sequence or Map without slots keeps that proto in Object::slots, and its
    // shape names the nearest ancestor with slots. The proto itself is then an inline proto.
    kProtoInObject = 16,
    kIsInlineProto = 32,
  };
  static constexpr uint32_t kAbsent = UINT32_MAX;
  // Compiled code takes an owned slot's value for a constant until its write count gets here.
  static constexpr uint8_t kVariable = 8;

  [[nodiscard]] bool has(uint8_t anyOf) const { return (flags & anyOf) != 0; }
  // An owned shape still finds a removed slot, whose value is unset.
  [[nodiscard]] uint32_t indexOf(const Symbol* name) const;

  const Type* type = nullptr;
  uint8_t flags = 0;
  uint32_t count = 0;
  uint32_t capacity = 0;  // of Object::slots
  uint32_t bucketMask = 0;
  Symbol** names = nullptr;
  uint32_t* buckets = nullptr;  // hash index into names; null while there are few
  uint8_t* writes = nullptr;    // owned shapes only
  std::span<Object*> protos;
  Layout* layout = nullptr;  // Locals only: their variables, which come before these slots
  ShapeLinks* links = nullptr;
  LookupShortcut* shortcuts = nullptr;  // watched shapes only
  uint64_t visit = 0;                   // the last lookup that searched this object
};

struct Object {
  static const Type type;  // a plain object

  [[nodiscard]] bool isActivatable() const { return shape->has(Shape::kActivatable); }

  Shape* shape = nullptr;
  Value* slots = nullptr;  // a plain object's first slots follow it in the same allocation
};

// What become() and futures turn an object into. slots[0] is the value it stands for, or unset
// while it is pending. Every type, truth and identity test looks through it with resolve().
struct Forwarder : Object {
  static const Type type;
};

// The data of the Number proto and its clones, which count as 0.
struct NumberObject : Object {
  static const Type type;
};

template <class T>
T* Value::as() const {
  if (isNumber() || !isSet() || object()->shape->type != &T::type) return nullptr;
  return static_cast<T*>(object());
}

}  // namespace io
