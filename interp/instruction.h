// Register bytecode.
//
// A send must find its slot before it knows which arguments to evaluate. So a send with arguments
// is Lookup, their inline code, then Call; if the callee is lazy, Lookup makes the whole call and
// jumps past them. Arguments that are only variables or literals need no such care, and go in one
// instruction. A variable that is surely set may be an operand itself; it is checked for being
// activatable only when the fast path fails.
#pragma once

#include <cstdint>
#include <optional>

#include "runtime/core/message.h"
#include "runtime/eval/intrinsics.h"

namespace io {

struct Chunk;
struct Map;
struct Region;
struct Site;

using Register = uint16_t;
inline constexpr Register kNoRegister = UINT16_MAX;

// A pending call occupies these registers from its base.
enum PendingCall : Register { kReceiver, kEntry, kCallee, kFirstArgument };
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
  X(LookupNamed, "daj")    /* the same as Lookup, for the name that follows a */                   \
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
  X(JumpIfAbsent, "aj")    /* unless a has the message's slot, and that is not nil */              \
  X(JumpUnlessIs, "akj")   /* unless a equals the literal */                                       \
  X(Loop, "j")             /* a back edge */                                                       \
  X(ForPrepare, "j")       /* the counted loop at a; its variable is c */                          \
  X(RepeatPrepare, "bj")                                                                           \
  X(ForLoop, "j")          /* its back edge */                                                     \
  X(NextItem, "j")         /* of the item loop at a: the index to b, the item to c */              \
  X(Collect, "dab")        /* map and its kin on a, starting from b, in a chunk of their own */    \
  X(StartCollecting, "")   /* readies the item loop at a */                                        \
  X(Append, "b")           /* to what the item loop at a has collected */                          \
  X(ClearStack, "")        /* of what finished calls have left there */                            \
  X(Catch, "d")            /* takes the pending exception */                                       \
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

// X(name): each has two opcodes and an intrinsic of that name.
#define IO_ARITHMETIC(X) X(Add) X(Subtract) X(Multiply) X(Divide) X(Modulo)
#define IO_COMPARISONS(X) X(Less) X(LessOrEqual) X(Greater) X(GreaterOrEqual) X(Equal) X(NotEqual)

bool isComparison(Op op);
// None, unless op is an operator.
Intrinsic intrinsicOf(Op op);
inline bool isOperator(Op op) { return intrinsicOf(op) != Intrinsic::None; }
// Nothing, unless the intrinsic is an operator.
std::optional<Op> operatorFor(Intrinsic intrinsic, bool withConstant);

// Whether the opcode looks a message up and, unless it then makes the whole send, goes on into
// inline code.
constexpr bool startsInlineCode(Op op) {
  return op == Op::Lookup || op == Op::LookupNamed || op == Op::LookupOperator || op == Op::Guard ||
         op == Op::FindOwner;
}

// Never changes once its chunk is finished, but for what is made on first use.
struct Instruction {
  enum Flag : uint8_t {
    kVariableA = 1,  // the operand is a variable that was not loaded, so it may be activatable
    kVariableB = 2,
    kVariableC = 4,
    kBare = 8,        // a method's message without a receiver, sent straight to self
    kToContext = 16,  // but this one may be meant for the Locals
    kPending = 32,    // an operator that ends a pending call
    kStartsInlineCode = 64,
  };

  [[nodiscard]] bool has(uint8_t flag) const { return (flags & flag) != 0; }
  [[nodiscard]] bool isBackEdge() const { return op == Op::Loop || op == Op::ForLoop; }
  // The slot that it assigns, or null if it is an ordinary send.
  [[nodiscard]] Symbol* assignedName() const {
    const bool assigns = op == Op::Assign || op == Op::FindOwner || op == Op::Bind;
    return assigns ? static_cast<Symbol*>(constant.object()) : nullptr;
  }

  Site* jump = nullptr;
  union {
    Site* alternative = nullptr;  // a comparison's
    Chunk* collector;             // Collect
    Map* namedSites;              // LookupNamed: a Site for each name
  };
  Value constant;
  Message* message = nullptr;
  Region* region = nullptr;
  Op op = Op::Move;
  uint8_t flags = 0;
  Register dst = kNoRegister;
  Register a = kNoRegister;
  Register b = kNoRegister;
  Register c = kNoRegister;
};

}  // namespace io
