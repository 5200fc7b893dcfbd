// Declaring the slots of a built-in proto. One declaration gives a primitive's name, checks and
// doc:
//
//   Proto list(state, "List");
//   list.define("atInsert(index, item)", "Puts item at index, moving later items up.",
//               [](State& state, List& self, Index index, Value item) -> List& { ... });
//
// The lambda captures nothing. Its parameters are, in this order:
//
//   State& or Invocation&   optional
//   the receiver            Value (anything), double, T& for a subclass of Object, or Mutable
//   evaluated arguments     Value         as it is: a future is not waited for; nil if missing
//                           Resolved      any value, after waiting for a future
//                           double, Index a Number
//                           T&            an object of that type
//                           Symbol*       a Sequence, interned
//                           string_view   a Sequence as UTF-8
//                           optional<X>, or T* for optional<T&>: empty if missing or nil
//                           Rest          all the remaining ones, as they are
//
// Arguments beyond those are not evaluated; Invocation gives access to their messages.
// It returns a Value (perhaps a stop), a number, a bool, an object (null is nil), text (which
// becomes immutable), an optional of one of these (empty is nil), or void for self. It may fail().
//
// A primitive may do anything, unless its effects (effects.h) stand before the lambda. It then gets
// a direct entry, whose guards and result type follow from the lambda's own types.
#pragma once

#include <cassert>
#include <optional>
#include <tuple>

#include "runtime/eval/entries.h"

namespace io {

// What a declaration can say beyond its lambda.
class DeclaredPrimitive {
public:
  DeclaredPrimitive(State& state, Primitive& primitive) : state_(state), primitive_(primitive) {}

  DeclaredPrimitive& intrinsic(Intrinsic intrinsic);
  DeclaredPrimitive& usage(unsigned flags);
  // Names the inline code that a file of jit/operations registers for it.
  DeclaredPrimitive& inlinedAs(const char* operation);
  DeclaredPrimitive& kernel(const simd::VectorOperation& operation);
  DeclaredPrimitive& itemSource(decltype(Primitive::itemSource) make);

  // A direct entry for the common cases of a primitive that has none as a whole. It takes the same
  // evaluated arguments, and declines the other cases by answering an unset Value.
  template <class Body>
  DeclaredPrimitive& fastPath(Effects effects, Body /*body*/) {
    assert(!effects.needsFrame());
    primitive_.effects = effects;
    primitive_.direct = &detail::kDirectEntryOf<Body>;
    return *this;
  }

  [[nodiscard]] Primitive& primitive() const { return primitive_; }

private:
  State& state_;
  Primitive& primitive_;
};

// Every const char* given here is a literal, kept and not copied. A doc is a sentence or two, or
// null for a slot that is internal.
class Proto {
public:
  // The object in this slot of Core. If there is none, makes a clone of Object with that type.
  Proto(State& state, const char* name);
  // Any object. path is the Io expression that reaches it, such as "List ListCursor".
  Proto(State& state, const char* path, Object& object);

  // A new proto in Core whose clones carry a T.
  template <class T>
  static Proto ofType(State& state, const char* name) {
    Proto proto(state, name, *allocate<T>(state, rootShape(state, T::type, *state.protos.object)));
    proto.addToCore();
    return proto;
  }

  // Says what the proto is for, at the top of its page in the manual.
  Proto& describe(const char* doc);

  template <class Body>
  DeclaredPrimitive define(const char* signature, const char* doc, Body /*body*/) {
    return {state_, add(signature, doc, detail::AdapterOf<Body>::declaration())};
  }
  template <class Body>
  DeclaredPrimitive define(const char* signature, const char* doc, Effects effects, Body body) {
    return define(signature, doc, body).fastPath(effects, body);
  }
  // A method written in Io. The names in the signature are its parameters, up to one that ends in
  // "..." or starts with "'": that and the later ones are not evaluated.
  Block& defineMethod(const char* signature, const char* doc, const char* body);
  // A slot that holds a value. The second also defines its setter, as newSlot does.
  void defineValue(const char* name, const char* doc, Value value);
  void defineProperty(const char* name, const char* doc, Value value);
  // A second name for an own slot.
  void alias(const char* name, const char* existing);

  [[nodiscard]] Object& object() const { return object_; }

private:
  Primitive& add(const char* signature, const char* doc, detail::Declaration declaration);
  void addToCore();

  State& state_;
  const char* path_;
  Object& object_;
};

// What the manual needs beyond Primitive and Code.
struct Documentation {
  struct Entry {
    const char* path;
    Object* proto;
    const char* slot;     // null: doc describes the proto itself
    const char* doc;      // null for an internal slot, or an alias
    const char* aliasOf;  // or null
  };
  GcVector<Entry> entries;  // in State::extension<Documentation>()
};

}  // namespace io
