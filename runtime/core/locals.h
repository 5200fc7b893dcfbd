// Locals and Call: an activation as Io programs see it.
#pragma once

#include "runtime/core/sequence.h"
#include "runtime/core/state.h"

namespace io {

// The variables that some code is known to use. A Locals keeps these apart from its other slots,
// so that they can live in a frame on the stack. A variable that is unset does not exist yet.
struct Layout {
  static constexpr uint32_t kSelf = 0;
  static constexpr uint32_t kCall = 1;  // unset until it is first read
  static constexpr uint32_t kFirstParameter = 2;

  [[nodiscard]] uint32_t indexOf(const Symbol* name) const;  // or Shape::kAbsent

  GcVector<Symbol*> names;
  Shape* shape = nullptr;  // of fresh Locals
  // The context of `map` and its kin. Variable kSelf, nameless here, is the caller's context.
  bool isScratch = false;
  // Its code may ask for its sender at any time, so that is made along with the Locals.
  bool keepsSender = true;
  Watch watch;  // fires Change::Kind::Locals
};

// names follow self and call. Of equal names the last counts.
Layout* makeLayout(State& state, std::span<Symbol* const> names, bool isScratch);

// How an activation was started.
struct CallOrigin {
  Message* message = nullptr;
  Value slotContext;  // unset: the target
  Value sender;       // unset: the context of the frame below
};

struct Locals : Object {
  static const Type type;

  [[nodiscard]] Layout& layout() const { return *shape->layout; }
  // Where variables points except while a frame holds them.
  Value* ownStorage() { return reinterpret_cast<Value*>(this + 1); }

  Value* variables = nullptr;
  Block* block = nullptr;  // null in a scratch context
  // The target and the sender may be unset: read them through targetOf() and senderOf().
  Value target;
  CallOrigin origin;
  Object* coroutine = nullptr;   // also keeps alive the stack that variables may point into
  Stop stopStatus = Stop::None;  // becomes pending in the caller when the activation ends
};

struct Call : Object {
  static const Type type;

  Locals* locals = nullptr;  // null in the Call proto and its clones
};

// With every variable unset.
Locals* makeLocals(State& state, Layout& layout, Block* block, Value target, CallOrigin origin);
// A context that sees the caller's slots and keeps names, and whatever `:=` makes, to itself.
Locals* makeScratchContext(State& state, Value caller, std::span<Symbol* const> names);
// The value of the variable `call`.
Value callOf(State& state, Locals& locals);

}  // namespace io
