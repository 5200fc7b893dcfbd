// What a primitive's declaration can tell the bytecode compiler and the interpreter.
#pragma once

#include <cstdint>

namespace io {

// The behaviours that bytecode implements itself, for as long as a name finds such a primitive.
enum class Intrinsic : uint8_t {
  None,
  // Control flow
  If,
  For,
  While,
  Loop,
  Return,
  Break,
  Continue,
  Group,
  Negate,
  Repeat,
  Foreach,
  Map,
  Select,
  Detect,
  Reduce,
  RunThenSelf,    // evaluates its argument, and answers the receiver
  RunThenNil,     // the same, but answers nil
  AnswerCode,     // answers its argument
  AnswerSelf,     // evaluates nothing
  SecondOperand,  // answers whether its argument is true
  Switch,
  Try,
  SendIfPresent,
  Perform,
  // Objects and activations
  SetSlot,
  UpdateSlot,
  UpdateVariable,
  GetSlot,
  Clone,
  CallBlock,
  ForwardToSelf,

  CallEvalArgAt,
  CallDelegateTo,
  // Operators
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Equal,
  NotEqual,
  // Items
  ListAt,
  ListAtPut,
};

// How a primitive treats the message that calls it. The bytecode compiler guesses from these before
// it knows the receiver, so most cost only speed if they are missing.
enum Usage : uint16_t {
  kTakesCode = 1,            // its arguments are not worth compiling in line
  kOpensScope = 2,           // they run in a context of their own
  kLoops = 4,                // the last may run many times
  kBindsOneName = 8,         // the first is a variable to set in the sender
  kBindsTwoNames = 16,       // and so may the second be
  kDefinesSlot = 32,         // the first is the name of a slot to make in the receiver
  kIgnoresReceiver = 64,     // so a bare send needs no Locals
  kCollectsGarbage = 128,    // so the caller clears its dead registers
  kActsOnArgument = 256,     // what it does depends on which object the first is
  kTakesSecondAsCode = 512,  // only its first argument is worth compiling in line
  // For sender_uses.h, where a missing one loses a sender.
  kReadsSender = 1024,  // of the Call that receives it
  kAnswersContext = 2048,
  kNeedsReceiver = 4096,   // as a bare name it is the program's own
  kRunsInReceiver = 8192,  // evaluates code there
  kUsesOwnCall = 16384,    // as a bare name, it reaches the running activation's Call
};

}  // namespace io
