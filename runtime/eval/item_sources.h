// What an inlined `foreach` walks: a List, a Sequence, or one of these, which programs never see.
#pragma once

#include "runtime/core/map.h"

namespace io {

// A Range of whole numbers.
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

struct MapEntries : Object {
  static const Type type;

  MapWalk walk;
};

Progression* makeProgression(State& state, Value first, Value step, Value count);
MapEntries* makeMapEntries(State& state, Map& map);

// For any of the four. The first skips the entries that a Map has lost.
Value nextPosition(Value items, Value position);
// What the loop's first name is bound to: the position, or a Map's key.
Value indexAt(Value items, Value position);
// Unset past the end.
Value itemOrUnset(Value items, Value position);

}  // namespace io
