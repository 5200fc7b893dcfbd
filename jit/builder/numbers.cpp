// Arithmetic and comparison.
#include "jit/builder/builder.h"
#include "jit/builder/helpers.h"
#include "runtime/library/numbers/arithmetic.h"

namespace io {
namespace {

using MathFunction = double (*)(double, double);

MathFunction mathFunctionFor(Intrinsic intrinsic) {
  using namespace arithmetic;
  switch (intrinsic) {
    case Intrinsic::Power: return power;
    case Intrinsic::Round: return [](double x, double) { return arithmetic::round(x); };
    case Intrinsic::Sin: return [](double x, double) { return std::sin(x); };
    case Intrinsic::Cos: return [](double x, double) { return std::cos(x); };
    case Intrinsic::Exp: return [](double x, double) { return std::exp(x); };
    case Intrinsic::BitAnd:
      return [](double x, double y) { return static_cast<double>(bitwiseAnd(x, y)); };
    case Intrinsic::BitOr:
      return [](double x, double y) { return static_cast<double>(bitwiseOr(x, y)); };
    case Intrinsic::BitXor:
      return [](double x, double y) { return static_cast<double>(bitwiseXor(x, y)); };
    case Intrinsic::ShiftLeft:
      return [](double x, double y) { return static_cast<double>(shiftLeft(x, y)); };
    case Intrinsic::ShiftRight:
      return [](double x, double y) { return static_cast<double>(shiftRight(x, y)); };
    default: return nullptr;
  }
}

template <class From, class To>
To shifted(From value, From first, To firstResult) {
  return static_cast<To>(static_cast<int>(firstResult) + static_cast<int>(value) -
                         static_cast<int>(first));
}

// The profile is a sample. Where it has nothing, a wrong guess of integers is at least noticed.
bool hasOnlySeenIntegers(const Instruction& instruction) {
  const uint8_t kinds = instruction.kindsOfA | instruction.kindsOfB;
  return (kinds & kFraction) == 0 && !instruction.learnt(Instruction::kNoIntegers);
}

}  // namespace

using ir::Node;
using ir::Rep;

Node* Builder::number(Node* value) {
  value = refined(value);
  if (value->type == ir::kNumber) return value;
  Node* unboxed = add(ir::Op::ToNumber, Rep::Double, ir::kNumber, {value});
  blame(unboxed, Reason::Type);
  dropExpectation(value);
  if (!value->isConstant()) learn(value).same = unboxed;
  return unboxed;
}

Node* Builder::integer(Node* value, uint8_t kinds, Instruction* site) {
  const bool isSmall = kinds != 0 && (kinds & kLargeInteger) == 0 &&
                       !(site != nullptr ? site : frame_->at)->learnt(Instruction::kFailedOnce);
  Node* operand = number(value);
  Node* whole =
      pure(ir::Op::ToInteger, Rep::Integer, ir::kNumber, {operand}, isSmall ? ir::kSmall : 0);
  if (whole != operand) blame(whole, Reason::Integer, site);
  return whole;
}

// Whether it is done in integers is left to chooseRepresentations().
Node* Builder::arithmetic(ir::Op op, Nodes operands, bool isIntegral) {
  const Instruction& instruction = *frame_->at;
  const uint8_t kinds = instruction.kindsOfA | instruction.kindsOfB;
  const bool isSmall =
      kinds != 0 && (kinds & kLargeInteger) == 0 && !instruction.learnt(Instruction::kFailedOnce);
  Node* node = pure(op, Rep::Double, ir::kNumber, std::move(operands),
                    isIntegral ? ir::kIntegral | (isSmall ? ir::kSmall : 0) : 0);
  if (isIntegral) blame(node, Reason::Integer);
  return node;
}

void Builder::visitOperator(Instruction& instruction) {
  if (instruction.has(Instruction::kPending)) return visitCall(instruction, 1);
  Node* left = read(instruction.a);
  Node* right = instruction.b != kNoRegister ? read(instruction.b) : constant(instruction.constant);
  const bool hasSent = instruction.targets->next != nullptr || instruction.tookSlowPath ||
                       instruction.learnt(Instruction::kNoSpeculation);
  const auto onNumbers = [&] { operate(intrinsicOf(instruction.op), left, right); };
  const auto onObjects = [&] { sendTo(left, 0, {right}); };
  if (!hasSent) return onNumbers();
  const bool hasSeenNumbers =
      (instruction.kindsOfA & ~kNotNumber) != 0 && (instruction.kindsOfB & ~kNotNumber) != 0;
  Node* areNumbers =
      test(ir::Op::And, {test(ir::Op::IsNumber, {left}), test(ir::Op::IsNumber, {right})});
  if (!hasSeenNumbers && !areNumbers->isConstant() && !instruction.learnt(Instruction::kFailedOnce))
    return onObjects();
  branch(areNumbers, onNumbers, onObjects);
}

// One of the operators of the bytecode, on a receiver that is to be a number.
void Builder::operate(Intrinsic intrinsic, Node* left, Node* right) {
  Instruction& instruction = *frame_->at;
  if (instruction.has(Instruction::kPending) && instruction.tookSlowPath &&
      right->type != ir::kNumber) {
    return answer(invoke(ir::Op::Call, function(helpers::applyBuiltin),
                         {stateNode(), address(&instruction), left, right}));
  }
  left = number(left);
  right = number(right);
  if (intrinsic <= Intrinsic::Modulo) {
    const bool hasSeenNegatives = ((instruction.kindsOfA | instruction.kindsOfB) & kNegative) != 0;
    const bool isIntegral = hasOnlySeenIntegers(instruction) && intrinsic != Intrinsic::Divide &&
                            (intrinsic != Intrinsic::Modulo || !hasSeenNegatives);
    return answer(
        arithmetic(shifted(intrinsic, Intrinsic::Add, ir::Op::Add), {left, right}, isIntegral));
  }
  if (intrinsic == Intrinsic::Greater || intrinsic == Intrinsic::GreaterOrEqual)
    std::swap(left, right);
  const bool isStrict = intrinsic == Intrinsic::Less || intrinsic == Intrinsic::Greater;
  Node* holds = test(intrinsic >= Intrinsic::Equal ? ir::Op::Equal
                     : isStrict                    ? ir::Op::Less
                                                   : ir::Op::LessOrEqual,
                     {left, right});
  if (intrinsic == Intrinsic::NotEqual) holds = test(ir::Op::Not, {holds});
  if (!isComparison(instruction.op) || instruction.alternative == instruction.jump)
    return answer(holds);
  const auto side = [&](bool truth) {
    write(instruction.dst, graph_.boolean(truth));
    goTo(*frame_, truth ? instruction.alternative : instruction.jump);
  };
  branchByProfile(holds, [&] { side(true); }, [&] { side(false); });
}

bool Builder::inlineNumberPrimitive(const Callee& callee, const Nodes& arguments) {
  const Instruction& instruction = *frame_->at;
  const Intrinsic intrinsic = callee.target->intrinsic;
  if ((intrinsic == Intrinsic::Equal || intrinsic == Intrinsic::NotEqual) &&
      arguments.size() == 1 && inlineEquality(callee, arguments[0])) {
    return true;
  }
  const bool isBinary = intrinsic < Intrinsic::Abs;
  if (intrinsic < Intrinsic::Add || intrinsic > Intrinsic::IsOdd ||
      callee.target->seenShape != state_.shapes.number || arguments.size() != (isBinary ? 1 : 0) ||
      (isBinary && arguments[0]->type != ir::kNumber &&
       ((instruction.kindsOfB & kNotNumber) != 0 || (arguments[0]->type & ir::kNumber) == 0 ||
        isOperator(instruction.op)))) {
    return false;
  }
  if (intrinsic <= Intrinsic::NotEqual) {
    operate(intrinsic, callee.receiver, arguments[0]);
    return true;
  }
  Node* x = number(callee.receiver);
  Node* y = isBinary ? number(arguments[0]) : x;
  const bool isIntegral = hasOnlySeenIntegers(instruction);
  const auto bitOperation = [&](ir::Op op, Node* right) {
    Node* node = pure(op, Rep::Integer, ir::kNumber,
                      {integer(x, instruction.kindsOfA), integer(right, instruction.kindsOfB)});
    blame(node, Reason::Integer);
    return node;
  };
  Node* result = nullptr;
  if (intrinsic >= Intrinsic::BitAnd && intrinsic <= Intrinsic::ShiftRight && isIntegral) {
    result = bitOperation(shifted(intrinsic, Intrinsic::BitAnd, ir::Op::BitAnd), y);
  } else if (intrinsic == Intrinsic::Squared ||
             (intrinsic == Intrinsic::Power && y == graph_.number(2))) {
    result = arithmetic(ir::Op::Multiply, {x, x}, isIntegral);
  } else if (const MathFunction math = mathFunctionFor(intrinsic)) {
    result = add(ir::Op::Math, Rep::Double, ir::kNumber, {x, y});
    result->imm = function(math)->imm;
  } else if (intrinsic == Intrinsic::IsEven || intrinsic == Intrinsic::IsOdd) {
    if (!isIntegral) return false;
    result = test(ir::Op::Equal, {bitOperation(ir::Op::BitAnd, graph_.number(1)),
                                  graph_.number(intrinsic == Intrinsic::IsOdd ? 1 : 0)});
  } else if (isBinary) {
    result =
        arithmetic(intrinsic == Intrinsic::Min ? ir::Op::Min : ir::Op::Max, {x, y}, isIntegral);
  } else if (intrinsic == Intrinsic::Abs || intrinsic == Intrinsic::NegateSelf) {
    result = arithmetic(intrinsic == Intrinsic::Abs ? ir::Op::Abs : ir::Op::Negate, {x},
                        isIntegral && intrinsic == Intrinsic::Abs);
  } else {
    result = pure(shifted(intrinsic, Intrinsic::Sqrt, ir::Op::Sqrt), Rep::Double, ir::kNumber, {x});
  }
  answer(result);
  return true;
}

// Where one side has no contents to compare, equality is identity.
bool Builder::inlineEquality(const Callee& callee, Node* other) {
  const Type& type = *callee.target->seenShape->type;
  const Fact* fact = provenShape(other);
  const auto known = types_.find(other);
  const Type* otherType = fact != nullptr         ? fact->shape->type
                          : known != types_.end() ? known->second
                                                  : nullptr;
  Node* equal = nullptr;
  if (type.compare == nullptr ||
      (otherType != nullptr && otherType->compare == nullptr && otherType != &Forwarder::type)) {
    if (frame_->at->learnt(Instruction::kFailedOnce) && fact == nullptr) return false;
    expectPlain(other);
    equal = same(callee.receiver, other);
  } else if (&type == &Sequence::type && !frame_->at->learnt(Instruction::kFailedOnce) &&
             (other->type & ir::kPlainObject) != 0) {
    requireType(other, type);
    equal = same(invoke(ir::Op::Query, function(helpers::areEqualSequences),
                        {stateNode(), callee.receiver, other}),
                 graph_.boolean(true));
  } else {
    return false;
  }
  answer(callee.target->intrinsic == Intrinsic::Equal ? equal : test(ir::Op::Not, {equal}));
  return true;
}

}  // namespace io
