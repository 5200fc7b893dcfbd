// Regions: how the inline code of a chunk is nested, as the messages were.
#pragma once

#include "interp/instruction.h"
#include "runtime/eval/loops.h"

namespace io {

// The part that a chain of messages plays in the inlined message around it. Stops unwind through
// these, and they let the tree evaluator take over at any send.
struct Region {
  enum class Kind : uint8_t {
    Root,
    Result,           // its value is the message's
    ThenReceiver,     // the message answers the register base
    ThenNil,          // the message answers nil
    BuiltinArgument,  // argument index of builtin; those from firstInline on are held from base
    SecondOperand,
    Try,
    CallArgument,   // argument index of the pending call at base
    VariableValue,  // is assigned to the variable base
    SlotValue,      // is assigned by the pending call at base
    WhileCondition,
    WhileBody,
    CountedBody,
    ItemBody,
    CollectionBody,
  };
  // Whether it consumes a `return`, `break` or `continue` whatever is being called.
  [[nodiscard]] bool endsEveryStop() const {
    return kind == Kind::SecondOperand || kind == Kind::Try;
  }
  [[nodiscard]] bool isLoop() const {
    return kind == Kind::WhileCondition || kind == Kind::WhileBody || kind == Kind::CountedBody ||
           kind == Kind::ItemBody || kind == Kind::CollectionBody;
  }

  Kind kind = Kind::Root;
  Register base = kNoRegister;
  Register held = 0;                // how many registers from base the message needs meanwhile
  Register target = kNoRegister;    // where the chain's statements start; none: the context
  Register receiver = kNoRegister;  // of the message; none: the context
  Register result = kNoRegister;    // where a consumed stop leaves its value; a loop's last value
  uint16_t index = 0;
  uint16_t firstInline = 0;
  Chunk* chunk = nullptr;
  Region* parent = nullptr;
  Message* message = nullptr;
  Message* first = nullptr;      // of the chain
  const Message* end = nullptr;  // where a root chain stops early
  Value builtin;                 // or the name that is assigned, or that a counted loop binds
  // A loop keeps to the arguments that it started with.
  Enumeration form;
  Message* condition = nullptr;
  Site* exit = nullptr;      // after a consumed stop
  Site* nextPass = nullptr;  // after `continue`; of a Try, after an exception
};

// The innermost Try at or around the region, or null.
inline const Region* enclosingTry(const Region* region) {
  while (region != nullptr && region->kind != Region::Kind::Try) region = region->parent;
  return region;
}

}  // namespace io
