// What a name stood for at start-up, so that code can be compiled before its receivers are known.
// These are only guesses: a program may give any name to anything.
#pragma once

#include "runtime/eval/primitive.h"

namespace io {

// Lists only the primitives that have an intrinsic or a usage.
class Builtins {
public:
  static Builtins& of(State& state) { return state.extension<Builtins>(); }

  void add(Symbol* name, Primitive& primitive);

  // The first under the name that passes the test, or null.
  template <class Test>
  [[nodiscard]] Primitive* find(const Symbol* name, Test passes) const {
    if (!name->isBuiltin) return nullptr;
    for (const auto& [known, primitive] : entries_) {
      if (known == name && passes(*primitive)) return primitive;
    }
    return nullptr;
  }
  [[nodiscard]] bool mayUse(const Symbol* name, unsigned anyOf) const {
    return find(name, [&](const Primitive& each) { return (each.usage & anyOf) != 0; }) != nullptr;
  }

private:
  GcVector<std::pair<Symbol*, Primitive*>> entries_;
};

inline void Builtins::add(Symbol* name, Primitive& primitive) {
  name->isBuiltin = true;
  if (entries_.empty() || entries_.back() != std::pair(name, &primitive))
    entries_.emplace_back(name, &primitive);
}

}  // namespace io
