// The functions of numbers that are single instructions. The others have direct entries.
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/operators.h"
#include "jit/builder/primitives.h"
#include "jit/operations/operation.h"

namespace io::builder {
namespace {

// Done in integers if it has seen only those and they pay.
template <ir::Op op, size_t kArguments>
bool emitArithmetic(Assembler& a, const Callee& callee, const Nodes& arguments) {
  if (!takesNumbers(a, callee, arguments, kArguments)) return false;
  Nodes operands{number(a, callee.receiver)};
  if (kArguments == 1) operands.push_back(number(a, arguments[0]));
  answer(a, arithmetic(a, op, operands, hasOnlySeenIntegers(a.site())));
  return true;
}

template <ir::Op op>
bool emitOfDouble(Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
  answer(a, a.pure(op, Rep::Double, ir::kNumber, {number(a, callee.receiver)}));
  return true;
}

bool emitSquare(Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
  Node* x = number(a, callee.receiver);
  answer(a, arithmetic(a, ir::Op::Multiply, {x, x}, hasOnlySeenIntegers(a.site())));
  return true;
}

bool emitPower(Assembler& a, const Callee& callee, const Nodes& arguments) {
  return arguments.size() == 1 && arguments[0] == a.graph.number(2) && emitSquare(a, callee, {});
}

Node* bitOperation(Assembler& a, ir::Op op, Node* left, Node* right) {
  const Profile& profile = a.site().profile;
  Node* node = a.pure(op, Rep::Integer, ir::kNumber,
                      {integer(a, left, profile.kindsOfA), integer(a, right, profile.kindsOfB)});
  blame(a, node, Reason::Integer);
  return node;
}

template <ir::Op op>
bool emitBits(Assembler& a, const Callee& callee, const Nodes& arguments) {
  if (!takesNumbers(a, callee, arguments, 1) || !hasOnlySeenIntegers(a.site())) return false;
  answer(a, bitOperation(a, op, callee.receiver, arguments[0]));
  return true;
}

template <int kLowestBit>
bool emitParity(Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
  if (!hasOnlySeenIntegers(a.site())) return false;
  Node* lowest = bitOperation(a, ir::Op::BitAnd, callee.receiver, a.graph.number(1));
  answer(a, a.test(ir::Op::Equal, {lowest, a.graph.number(kLowestBit)}));
  return true;
}

const Operation kOperations[] = {
    {"Abs", emitArithmetic<ir::Op::Abs, 0>},
    {"Min", emitArithmetic<ir::Op::Min, 1>},
    {"Max", emitArithmetic<ir::Op::Max, 1>},
    {"Negate", emitOfDouble<ir::Op::Negate>},
    {"Sqrt", emitOfDouble<ir::Op::Sqrt>},
    {"Floor", emitOfDouble<ir::Op::Floor>},
    {"Ceil", emitOfDouble<ir::Op::Ceil>},
    {"Square", emitSquare},
    {"Power", emitPower},
    {"BitAnd", emitBits<ir::Op::BitAnd>},
    {"BitOr", emitBits<ir::Op::BitOr>},
    {"BitXor", emitBits<ir::Op::BitXor>},
    {"ShiftLeft", emitBits<ir::Op::ShiftLeft>},
    {"ShiftRight", emitBits<ir::Op::ShiftRight>},
    {"IsEven", emitParity<0>},
    {"IsOdd", emitParity<1>},
};

}  // namespace
}  // namespace io::builder
