// Inline code for primitives. A file of this folder defines an Operation for each name that a
// declaration gives to inlinedAs(), or for an intrinsic, and nothing else needs to know of it.
#pragma once

#include <string_view>

#include "jit/builder/assembler.h"

namespace io::builder {

class Operation {
public:
  // Ends the send, as with answer(), or answers false having had no effect. The receiver is one
  // that the primitive accepts, and arguments are all that it takes evaluated.
  using Emit = bool (*)(Assembler& a, const Callee& callee, const Nodes& arguments);
  using Test = bool (*)(const Primitive& primitive);

  // Each registers itself, so it must be a global.
  Operation(const char* name, Emit emit) noexcept : name_(name), emit_(emit) {}
  Operation(Intrinsic intrinsic, Emit emit) noexcept : intrinsic_(intrinsic), emit_(emit) {}
  Operation(Test applies, Emit emit) noexcept : applies_(applies), emit_(emit) {}
  Operation(const Operation&) = delete;

  // Null if the primitive has no inline code.
  static const Operation* of(const Primitive& primitive);
  static bool tryToInline(Assembler& a, const Callee& callee, const Nodes& arguments);

private:
  static inline constinit const Operation* newest = nullptr;

  const char* name_ = nullptr;
  Intrinsic intrinsic_ = Intrinsic::None;
  Test applies_ = nullptr;
  Emit emit_;
  const Operation* next_ = std::exchange(newest, this);
};

}  // namespace io::builder
