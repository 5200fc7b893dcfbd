// A Watch tells cached lookups and compiled code when a fact that they rely on may have changed.
//
// Invariant: a watch fires after the change and before any more Io code runs. It holds its
// dependents weakly, so dropped code is collected.
#pragma once

#include "runtime/core/heap.h"

namespace io {

struct State;
struct Symbol;

struct Change {
  enum class Kind : unsigned char {
    Slot,        // a slot called name came, went or changed on an object that others inherit from
    Everything,  // protos changed, or something else that any lookup may depend on
    Message,     // a message of the code was edited
    Locals,      // some Locals gained the unforeseen slot name or, if name is null, were reshaped
    Activation,  // some object became activatable or a forwarder
  };
  Kind kind;
  Symbol* name = nullptr;
};

// Must be the start of a collected allocation, so list it first among the bases.
class Dependent {
public:
  // Answers whether to stay on the watch. Runs no Io code.
  virtual bool notify(State& state, Change change) = 0;
  WeakCell* weakSelf();

protected:
  ~Dependent() = default;

private:
  WeakCell* weakSelf_ = nullptr;
};

class Watch {
public:
  void add(Dependent& dependent);
  void fire(State& state, Change change);

private:
  GcVector<WeakCell*> dependents_;
};

// Adds dependent to the watch on a slot name.
void watchName(Symbol* name, Dependent& dependent);

}  // namespace io
