// A node of a document is a plain object, whose slots a program may set to anything.
#pragma once

#include "runtime/core/list.h"
#include "runtime/eval/proto.h"

namespace io::sgml {

// The names that are used for every node, interned once for each state.
struct Names {
  static const Names& of(State& state);

  Symbol *name, *text, *parent, *attributes, *subitems, *clone, *elementProto, *stack;
};

// The value of a slot, which is run if it is a method.
Value property(State& state, Value object, Symbol* name);

// The same for a slot that holds a T. Null if it holds nil.
template <class T>
T* propertyAs(State& state, Value object, Symbol* name) {
  const Value value = property(state, object, name);
  if (value != state.nil && value.as<T>() == nullptr) {
    fail({"the '", name->text, "' of ", typeNameOf(state, object), " must be a ", T::type.name,
          ", not a '", typeNameOf(state, value), "'"});
  }
  return value.as<T>();
}

Object& installElement(State& state);

}  // namespace io::sgml
