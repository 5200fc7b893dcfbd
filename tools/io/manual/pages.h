// The contents of the reference manual. They come from the slots that a state really has, matched
// with their declarations, so a slot that was added without one shows up as undocumented.
#pragma once

#include "runtime/core/state.h"

namespace io {

struct Page {
  struct Slot {
    Text signature;
    Text doc;                 // empty if it is missing
    Object* holds = nullptr;  // the slot's value, if that is an object
  };

  Text path;  // the Io expression that reaches the proto
  Object* proto = nullptr;
  Text doc;
  GcVector<Value> parents;
  GcVector<Slot> slots;  // the public ones, sorted
};

// One page for each proto that public slots lead to from the Lobby, sorted by path.
GcVector<Page> collectPages(State& state);

}  // namespace io
