// The primitives that the faster tiers know by identity, and may do inline.
#pragma once

#include <array>

#include "runtime/eval/primitive.h"

namespace io {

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
  RunThenSelf,    // ifTrue, ifNil and their kin, on the side where they run their code
  RunThenNil,     // then, else
  AnswerCode,     // ifNilEval, likewise
  AnswerSelf,     // these on the other side, and thisContext
  SecondOperand,  // and, or
  // Objects and activations
  SetSlot,
  UpdateSlot,
  UpdateVariable,
  GetSlot,
  Clone,
  MakeList,
  MakeMethod,
  MakeBlock,
  CallBlock,
  DoMessage,
  Resend,
  Super,
  SendIfPresent,
  IsIdenticalTo,
  IgnoresReceiver,  // write, writeln, message
  CallSender,
  CallTarget,
  CallMessage,
  CallArgCount,
  CallArgAt,
  CallEvalArgAt,
  CallDelegateTo,
  MessageName,
  MessageArgAt,
  MessageArgCount,
  // Numbers, and comparison of anything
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
  Power,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  Min,
  Max,
  Abs,
  NegateSelf,
  Sqrt,
  Floor,
  Ceil,
  Round,
  Squared,
  Sin,
  Cos,
  Exp,
  IsEven,
  IsOdd,
  // Collections
  ListAt,
  ListAtPut,
  ListSize,
  ListAppend,
  ListFirst,
  ListLast,
  ListIsEmpty,
  SequenceAt,
  SequenceAtPut,
  SequenceSize,
  Interpolate,
  MapAt,
  MapAtPut,
  RangeForeach,
  VectorOperation,  // any that vectorOperationOf() describes
  Count,
};

// One primitive for each intrinsic.
using Builtins = std::array<Value, static_cast<size_t>(Intrinsic::Count)>;

// Marks the primitives. Call it before a program can have moved any.
Builtins tagIntrinsics(State& state);

inline Intrinsic intrinsicOf(Value value) {
  const auto* primitive = value.as<Primitive>();
  if (primitive == nullptr || !primitive->isActivatable()) return Intrinsic::None;
  return static_cast<Intrinsic>(primitive->intrinsic);
}

}  // namespace io
