// The Maps of Io's OperatorTable, as the shuffler and the printer read it.
#pragma once

#include "runtime/core/map.h"
#include "runtime/syntax/operator_table.h"

namespace io {

struct Operators {
  static constexpr int kLevelCount = syntax::kPrecedenceLevels;

  // Fresh Maps that hold the standard operators.
  static Operators makeStandard(State& state);
  // The standard ones, in Maps that no program sees.
  static Operators standard(State& state);
  // The Maps of the `OperatorTable` that message inherits. One that is missing counts as standard.
  static Operators of(State& state, Object& message);

  Map* levels = nullptr;       // name to precedence; lower binds tighter
  Map* assignments = nullptr;  // name to the slot that it sends
};

}  // namespace io
