// The operator table, as the shuffler and the printer read it.
#pragma once

#include "runtime/core/map.h"

namespace io {

struct Operators {
  static constexpr int kLevelCount = 32;

  // Fresh Maps that hold the standard operators.
  static Operators makeStandard(State& state);
  // The standard ones, in Maps that no program sees.
  static Operators standard(State& state);
  // The Maps of the `OperatorTable` that message inherits. One that is missing counts as standard.
  static Operators of(State& state, Object& message);

  Map* levels = nullptr;       // name to precedence; lower binds tighter
  Map* assignments = nullptr;  // name to the slot that it sends
};

// What `name symbol value` sends, given the slot that the table has for symbol.
std::string_view slotSentFor(std::string_view symbol, std::string_view name, const Sequence& slot);

}  // namespace io
