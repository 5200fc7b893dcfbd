// Primitives as Io programs see them.
#include "runtime/library/code/syntax.h"

namespace io {
namespace {

Text fullNameOf(const Primitive& primitive) {
  if (primitive.name == nullptr || primitive.protoName == nullptr) return "CFunction()";
  return Text(primitive.protoName).append("_").append(primitive.name->text).append("()");
}

}  // namespace

void defineCFunction(State& state) {
  Proto function(state, "CFunction");
  function.describe("A slot written in C++. Looking one up runs it, so reach it with `getSlot`.");
  function.define("name", "The proto and the slot it was made for, as in `List_size()`.",
                  [](Primitive& self) { return fullNameOf(self); });
  function.alias("asString", "name");
  function.alias("asSimpleString", "name");
  function.define("uniqueName", "The name of the slot it was made for.",
                  [](Primitive& self) { return self.name; });
  function.define("typeName", "The type that its receiver must have, or nil if any will do.",
                  [](State& state, Primitive& self) {
                    return self.receiverType != nullptr ? intern(state, self.receiverType->name)
                                                        : nullptr;
                  });
  function.define("id", "A Number that identifies the native function.",
                  [](Primitive& self) { return reinterpret_cast<uintptr_t>(self.function); });
  function.define("==(other)", "Whether other runs the same native function.",
                  [](Primitive& self, Resolved other) {
                    const auto* primitive = other.as<Primitive>();
                    return primitive != nullptr && primitive->function == self.function;
                  });
  defineCallable(function);
}

}  // namespace io
