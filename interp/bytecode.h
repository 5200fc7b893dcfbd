// Register bytecode. An instruction is also its own inline cache and profile.
//
// A send must find its slot before it knows which arguments to evaluate. So a send with arguments
// is Lookup, their inline code, then Call; if the callee is lazy, Lookup makes the whole call and
// jumps past them. Arguments that are only variables or literals need no such care, and go in one
// instruction. A variable that is surely set may be an operand itself; it is checked for being
// activatable only when the fast path fails.
#pragma once

#include "interp/intrinsics.h"
#include "runtime/eval/loops.h"

namespace io {

struct Chunk;
struct Target;

using Register = uint16_t;
inline constexpr Register kNoRegister = UINT16_MAX;

// A pending call occupies these registers from its base.
enum PendingCall : Register { kReceiver, kTarget, kCallee, kFirstArgument };
// A counted loop, likewise.
enum CountedLoop : Register { kCounter, kLimit, kStep, kCountedLoopSize };
// A loop over items. kPosition is that of the next one. Only `map` and its kin have the last two.
enum ItemLoop : Register { kItems, kPosition, kCollected, kCurrentItem };

// X(name, operands): the letters are the registers that it reads (a, b, c) and writes (d), k for
// the constant and j for a jump. An operator's K form takes its argument from the constant.
// clang-format off
#define IO_OPERATOR(X, name, operands) X(name, operands "b") X(name##K, operands "k")
#define IO_OPS(X)                                                                                  \
  X(Move, "da")                                                                                    \
  X(LoadConstant, "dk")                                                                            \
  X(LoadVariable, "da")    /* activates it, or sends to self if it is unset */                     \
  X(LoadContext, "d")                                                                              \
  X(LoadCall, "d")                                                                                 \
  X(Send0, "da")                                                                                   \
  X(Send1, "dab")                                                                                  \
  X(Send2, "dabc")                                                                                 \
  X(SendLazy, "da")        /* leaves the arguments to the callee */                                \
  X(Lookup, "daj")         /* starts the pending call at b, with c arguments */                    \
  X(LookupOperator, "daj") /* the same, but for a number only stores the receiver */               \
  X(Call, "d")             /* ends the pending call at a, which has b arguments */                 \
  X(Guard, "daj")          /* goes on if the slot is intrinsic b, with its receiver in c */        \
  X(Perform, "da")         /* one message, uncached */                                             \
  X(Walk, "da")            /* the rest of a chain that keeps being edited, as a tree */            \
  IO_OPERATOR(X, Add, "da")                                                                        \
  IO_OPERATOR(X, Subtract, "da")                                                                   \
  IO_OPERATOR(X, Multiply, "da")                                                                   \
  IO_OPERATOR(X, Divide, "da")                                                                     \
  IO_OPERATOR(X, Modulo, "da")                                                                     \
  /* On numbers these go to alternative if true and to jump if false; else to the next. */         \
  IO_OPERATOR(X, Less, "daj")                                                                      \
  IO_OPERATOR(X, LessOrEqual, "daj")                                                               \
  IO_OPERATOR(X, Greater, "daj")                                                                   \
  IO_OPERATOR(X, GreaterOrEqual, "daj")                                                            \
  IO_OPERATOR(X, Equal, "daj")                                                                     \
  IO_OPERATOR(X, NotEqual, "daj")                                                                  \
  X(Negate, "da")                                                                                  \
  X(IsTrue, "da")                                                                                  \
  X(Assign, "dabk")        /* slot k of a := b, or = b */                                          \
  X(FindOwner, "dakj")     /* Lookup for an assignment; c is the variable of that name, if any */  \
  X(Store, "dbk")          /* Call for an assignment */                                            \
  X(Bind, "abk")           /* sets a loop variable in the context a */                             \
  X(Jump, "j")                                                                                     \
  X(JumpIfFalse, "aj")                                                                             \
  X(JumpIfNo, "aj")        /* nil or false, asking nothing */                                      \
  X(Loop, "j")             /* a back edge */                                                       \
  X(ForPrepare, "j")       /* the counted loop at a; its variable is c */                          \
  X(RepeatPrepare, "bj")                                                                           \
  X(ForLoop, "j")          /* its back edge */                                                     \
  X(NextItem, "j")         /* of the item loop at a: the index to b, the item to c */              \
  X(Collect, "dab")        /* map and its kin on a, starting from b, in a chunk of their own */    \
  X(StartCollecting, "")   /* readies the item loop at a */                                        \
  X(Append, "b")           /* to what the item loop at a has collected */                          \
  X(Stop, "a")             /* makes stop b pending */                                              \
  X(Return, "a")
// clang-format on

enum class Op : uint8_t {
#define IO_OP_NAME(name, operands) name,
  IO_OPS(IO_OP_NAME)
#undef IO_OP_NAME
};

const char* nameOf(Op op);
bool hasOperand(Op op, char letter);

inline bool isOperator(Op op) { return op >= Op::Add && op <= Op::NotEqualK; }
inline bool isComparison(Op op) { return op >= Op::Less && op <= Op::NotEqualK; }
// The two lists are in the same order.
inline Intrinsic intrinsicOf(Op op) {
  return static_cast<Intrinsic>(static_cast<int>(Intrinsic::Add) +
                                (static_cast<int>(op) - static_cast<int>(Op::Add)) / 2);
}
inline Op operatorFor(Intrinsic intrinsic, bool withConstant) {
  return static_cast<Op>(static_cast<int>(Op::Add) + (withConstant ? 1 : 0) +
                         (static_cast<int>(intrinsic) - static_cast<int>(Intrinsic::Add)) * 2);
}

// What an operand has held.
enum ValueKind : uint8_t {
  kSmallInteger = 1,  // fits 32 bits
  kLargeInteger = 2,  // fits 53
  kFraction = 4,      // any other number, negative zero too
  kNegative = 8,
  kNotNumber = 16,
};

// What NextItem has walked, in place of those.
enum ItemsKind : uint8_t { kOfList = 1, kOfSequence = 2, kOfProgression = 4 };

struct Instruction;

// The part that a chain of messages plays in the inlined message around it. Stops unwind through
// these, and they let the tree evaluator take over at any send.
struct Nest {
  enum class Kind : uint8_t {
    Root,
    Result,           // its value is the message's
    ThenReceiver,     // the message answers the register base
    ThenNil,          // the message answers nil
    BuiltinArgument,  // argument index of builtin; those from firstInline on are held from base
    SecondOperand,
    CallArgument,   // argument index of the pending call at base
    VariableValue,  // is assigned to the variable base
    SlotValue,      // is assigned by the pending call at base
    WhileCondition,
    WhileBody,
    CountedBody,
    ItemBody,
    CollectionBody,
  };
  [[nodiscard]] bool isLoop() const { return kind >= Kind::WhileCondition; }

  Kind kind = Kind::Root;
  Register base = kNoRegister;
  Register held = 0;                // how many registers from base the message needs meanwhile
  Register target = kNoRegister;    // where the chain's statements start; none: the context
  Register receiver = kNoRegister;  // of the message; none: the context
  Register result = kNoRegister;    // where a consumed stop leaves its value; a loop's last value
  uint16_t index = 0;
  uint16_t firstInline = 0;
  Nest* parent = nullptr;
  Message* message = nullptr;
  Message* first = nullptr;      // of the chain
  const Message* end = nullptr;  // where a root chain stops early
  Value builtin;                 // or the name that is assigned, or that a counted loop binds
  // A loop keeps to the arguments that it started with.
  Enumeration form;
  Message* condition = nullptr;
  Instruction* exit = nullptr;      // after a consumed stop
  Instruction* nextPass = nullptr;  // after `continue`
};

struct Instruction {
  enum Flag : uint8_t {
    kVariableA = 1,  // the operand is a variable that was not loaded, so it may be activatable
    kVariableB = 2,
    kVariableC = 4,
    kBare = 8,        // a method's message without a receiver, sent straight to self
    kToContext = 16,  // but this one may be meant for the Locals
    kPending = 32,    // an operator that ends a pending call
  };
  // What compiled code has learnt the hard way.
  enum Lesson : uint8_t {
    kNoIntegers = 1,
    kNoHoisting = 2,
    kNoSpeculation = 4,
    kNeedsContext = 8,  // the callee asks for its sender
    kNoInlining = 16,
    kFailedOnce = 32,  // then guesses beyond the profile stop
    kFailedTwice = 64,
    kWasUnreached = 128,
  };

  [[nodiscard]] bool has(uint8_t flag) const { return (flags & flag) != 0; }
  [[nodiscard]] bool learnt(uint8_t lesson) const { return (lessons & lesson) != 0; }
  // Where to go on when the instruction has made its whole send.
  Instruction* afterSend() {
    return op == Op::Lookup || op == Op::LookupOperator || op == Op::Guard || op == Op::FindOwner
               ? jump
               : this + 1;
  }

  Op op = Op::Move;
  uint8_t flags = 0;
  Register dst = kNoRegister;
  Register a = kNoRegister;
  Register b = kNoRegister;
  Register c = kNoRegister;
  uint8_t kindsOfA = 0;
  uint8_t kindsOfB = 0;
  bool jumped = false;
  bool wentOn = false;
  uint8_t lessons = 0;
  bool tookSlowPath = false;
  union {
    Target* targets = nullptr;  // never null in a send
    Chunk* collector;           // Collect
  };
  Instruction* jump = nullptr;
  union {
    Instruction* alternative = nullptr;  // a comparison's
    uint64_t passes;                     // a back edge's
  };
  Value constant;
  Message* message = nullptr;
  Nest* nest = nullptr;
};

}  // namespace io
