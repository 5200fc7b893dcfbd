// Polymorphic inline caches. A Target says what one send does for receivers of one shape.
//
// A Locals passes most messages on to its self. That is a Target too, after which the same cache is
// searched again for the new receiver.
#pragma once

#include "interp/chunk.h"

namespace io {

struct Target : CallOrigin {
  enum class Kind : uint8_t {
    // These find a value, which is activated if it is activatable.
    OwnSlot,   // at index
    HeldSlot,  // at index in slotContext
    Constant,  // value
    Variable,  // at index; if it is unset, as ToSelf
    ToSelf,
    // These call value.
    Method,
    Primitive,
    Setter,  // by doing store
    Clone,   // a new object of newShape, then init if there is one
    CallBlock,
    // These assign the slot called name. The receiver is its owner.
    StoreSlot,      // at index
    AddSlot,        // at index, moving to newShape
    StoreVariable,  // at index; `=` goes to self if it is unset
    StoreSlowly,
    Uncached,  // perform the message
  };
  [[nodiscard]] bool stores() const { return kind >= Kind::StoreSlot && kind <= Kind::StoreSlowly; }

  // Remembers up to two, then only that there are many.
  void noteCallee(void* callee) {
    if (callees[0] == callee || callees[1] == callee) return;
    hasManyCallees |= callees[1] != nullptr;
    if (!hasManyCallees) callees[callees[0] == nullptr ? 0 : 1] = callee;
  }

  Shape* shape = nullptr;  // null once the target is out of date
  Target* next = nullptr;
  Kind kind = Kind::Uncached;
  Intrinsic intrinsic = Intrinsic::None;  // of a primitive that accepts this shape
  bool takesArguments = false;            // the callee would evaluate all the arguments that matter
  bool updates = false;  // the assignment is `=`; for a Variable: it goes to self if unset
  uint32_t index = 0;
  Value value;
  Symbol* name = nullptr;
  Shape* newShape = nullptr;
  union {
    Target* store = nullptr;
    Target* init;
  };

  // The profile.
  Shape* seenShape = nullptr;
  Object* owner = nullptr;  // of that shape, if it is owned
  uint32_t hops = 0;        // a bit for each number of ToSelf steps that has led here
  bool hasManyCallees = false;
  void* callees[2] = {};  // the Code of blocks; for setSlot and doMessage, the first argument
  uint8_t itemType = 0;   // of a Sequence receiver: see noteItemType()
};

// Keeps a profile of item types: 0 for none yet, an ItemType plus 1, or kSeveralItemTypes.
inline constexpr uint8_t kSeveralItemTypes = UINT8_MAX;
inline void noteItemType(uint8_t& profile, const Sequence& sequence) {
  const auto seen = static_cast<uint8_t>(static_cast<uint8_t>(sequence.itemType) + 1);
  profile = profile == 0 || profile == seen ? seen : kSeveralItemTypes;
}

// Whether the Guard of an inlined `foreach` has found that of a Range, which may do as well.
inline bool walksRange(const Instruction& guard, const Target& target) {
  return target.intrinsic == Intrinsic::RangeForeach &&
         guard.b == static_cast<Register>(Intrinsic::Foreach);
}

// The slot that an instruction assigns, or null if it is an ordinary send.
Symbol* assignedName(const Instruction& instruction);

// Works out what the instruction does for receivers of this shape, caching nothing. The result is
// valid until the watch of one of names fires, or State::everything.
struct Resolution {
  Target* target;
  GcVector<Symbol*> names;
};
// object is the receiver, if known; it is needed if the shape is owned.
Resolution resolveSend(State& state, const Instruction& instruction, Shape& shape, Object* object);

// After a miss: the target for receiver, which is no forwarder, added to the cache if possible.
Target* findTarget(State& state, Chunk& chunk, Instruction& instruction, Value receiver,
                   uint32_t hops);

// Marks the targets that depend on name, or all if it is null, as out of date.
void dropTargets(State& state, Chunk& chunk, const Symbol* name);

// Whether a callee that evaluates this many leading arguments may have the inline code of the send
// run: it leaves only literals of those that are inline.
bool coversArguments(const Instruction& send, size_t count);

// The builtin assignment, without a cache. Answers value or a stop.
Value storeSlowly(State& state, const Target& target, Value owner, Value value);

}  // namespace io
