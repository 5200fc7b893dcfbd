// A Range of whole numbers, in the form that an inlined `foreach` walks. Programs never see one.
#pragma once

#include "runtime/core/state.h"

namespace io {

struct Progression : Object {
  static const Type type;

  // Unset past the end.
  [[nodiscard]] Value at(double position) const {
    return position < count.number() ? Value(first.number() + position * step.number()) : Value();
  }

  Value first;
  Value step;
  Value count;
};

Progression* makeProgression(State& state, Value first, Value step, Value count);

}  // namespace io
