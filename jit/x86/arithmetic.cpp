#include "jit/x86/arithmetic.h"

#include <bit>

namespace io::x86 {
namespace {

using ir::Node;
using ir::Op;
using ir::Rep;

constexpr uint8_t kNumberShift = std::countr_zero(ir::kNumberOffset);
constexpr uint64_t kSignBit = uint64_t{1} << 63;

}  // namespace

void Arithmetic::jumpIf(const Node* condition, bool truth, Label label) {
  if (allocation_.isFolded[condition->id]) return jumpOnTest(*condition, truth, label);
  const Gpr value = values_.inGpr(condition, rax);
  if (condition->rep == Rep::Boolean) {
    out_.test(value);
    return out_.jump(truth ? kNotEqual : kEqual, label);
  }
  out_.set(rcx, runtime_.trueValue);
  out_.alu(kCmp, value, rcx);
  out_.jump(truth ? kEqual : kNotEqual, label);
}

void Arithmetic::combine(Alu op, Gpr left, const Node* right) {
  if (right->isConstant() && fits32(right->imm))
    return out_.aluSmall(op, left, static_cast<int32_t>(right->imm));
  out_.alu(op, left, values_.anywhere(right, rcx));
}

void Arithmetic::compare(Gpr left, const Node* right) {
  if (right->rep == Rep::Boolean) return out_.alu(kCmp, left, values_.asWord(right, rcx));
  combine(kCmp, left, right);
}

// Sets the zero flag unless the word is a number.
void Arithmetic::testNumberBits(Gpr word) {
  out_.load(rcx, word);
  out_.shift(kShr, rcx, kNumberShift);
}

void Arithmetic::jumpOnPlain(const Node& test, bool truth, Label label) {
  const Node* value = test.inputs[0];
  const Label next = out_.newLabel();
  // Numbers and objects may come in any order, so a number is tested as an object that is plain.
  out_.load(rax, values_.asWord(value, rax));
  if ((value->type & ir::kNumber) != 0) {
    testNumberBits(rax);
    out_.set(rcx, runtime_.plainObject);
    out_.loadIf(kNotEqual, rax, rcx);
  }
  if ((value->type & ir::kUnset) != 0) {
    out_.test(rax);
    out_.jump(kEqual, truth ? next : label);
  }
  out_.load(rax, {rax, 0});
  out_.testByte({rax, static_cast<int32_t>(runtime_.shapeFlagsOffset)}, runtime_.specialFlags);
  out_.jump(truth ? kEqual : kNotEqual, label);
  out_.bind(next);
}

void Arithmetic::jumpOnComparison(const Node& test, bool truth, Label label) {
  const auto jumpOn = [&](Condition holds) { out_.jump(truth ? holds : negated(holds), label); };
  if (test.inputs[0]->rep != Rep::Double) {
    compare(values_.inGpr(test.inputs[0], rax), test.inputs[1]);
    return jumpOn(test.op == Op::Below   ? kBelow
                  : test.op == Op::Less  ? kLess
                  : test.op == Op::Equal ? kEqual
                                         : kLessOrEqual);
  }
  // The other way round, since a NaN sets the flags of "below".
  const Xmm right = values_.inXmm(test.inputs[1], xmm0);
  out_.compare(right, values_.anywhere(test.inputs[0], xmm1));
  if (test.op != Op::Equal) return jumpOn(test.op == Op::Less ? kAbove : kAboveOrEqual);
  const Label next = out_.newLabel();
  out_.jump(kParity, truth ? next : label);
  jumpOn(kEqual);
  out_.bind(next);
}

void Arithmetic::jumpOnTest(const Node& test, bool truth, Label label) {
  const auto jumpOn = [&](Condition holds) { out_.jump(truth ? holds : negated(holds), label); };
  switch (test.op) {
    case Op::Not: return jumpIf(test.inputs[0], !truth, label);
    case Op::And: {
      const Label next = out_.newLabel();
      jumpIf(test.inputs[0], false, truth ? next : label);
      jumpIf(test.inputs[1], truth, label);
      return out_.bind(next);
    }
    case Op::Interrupted:
      out_.set(rax, runtime_.interruptAddress);
      out_.testByte({rax, 0}, 1);
      return jumpOn(kNotEqual);
    case Op::Same:
      compare(values_.asWord(test.inputs[0], rax), test.inputs[1]);
      return jumpOn(kEqual);
    case Op::IsNumber:
      testNumberBits(values_.asWord(test.inputs[0], rax));
      return jumpOn(kNotEqual);
    case Op::IsObject:
      // As unsigned, unset less one is above every object, and so is the number 0 less one.
      out_.lea(rax, {values_.asWord(test.inputs[0], rax), -1});
      out_.set(rcx, ir::kNumberOffset - 1);
      out_.alu(kCmp, rax, rcx);
      return jumpOn(kBelow);
    case Op::IsPlain: return jumpOnPlain(test, truth, label);
    default: return jumpOnComparison(test, truth, label);
  }
}

// Of rax.
void Arithmetic::require54Bits(const Node& node) {
  out_.load(rcx, rax);
  out_.shift(kSar, rcx, 53);
  out_.aluSmall(kAdd, rcx, 1);
  out_.aluSmall(kCmp, rcx, 1);
  out_.jump(kAbove, exitFor_(node));
}

void Arithmetic::emitConversion(const Node& node) {
  const Node* input = node.inputs[0];
  if (node.op == Op::ToDouble) {
    out_.convert(xmm0, values_.anywhere(input, rax));
    return values_.setResult(node, xmm0);
  }
  if (node.op == Op::ToNumber) {
    out_.load(rax, values_.asWord(input, rax));
    out_.set(rcx, ir::kNumberOffset);
    out_.alu(kSub, rax, rcx);
    out_.jump(kBelow, exitFor_(node));
  } else if (node.op == Op::ToInteger) {
    const Xmm number = values_.inXmm(input, xmm0);
    out_.truncate(rax, number);
    if (node.has(ir::kSmall)) {
      out_.loadNarrow(rax, rax, 4, true);
    } else {
      require54Bits(node);
    }
    // Comparing bits also rules out negative zero.
    out_.convert(xmm1, rax);
    out_.copyBits(rcx, xmm1);
    out_.copyBits(rdx, number);
    out_.alu(kCmp, rcx, rdx);
    out_.jump(kNotEqual, exitFor_(node));
  } else if (input->rep == Rep::Boolean || input->rep == Rep::Word) {
    return values_.setResult(node, values_.asWord(input, rax));
  } else {
    if (input->rep == Rep::Integer) out_.convert(xmm0, values_.anywhere(input, rax));
    out_.copyBits(rax, input->rep == Rep::Integer ? xmm0 : values_.inXmm(input, xmm0));
    out_.set(rcx, ir::kNumberOffset);
    out_.alu(kAdd, rax, rcx);
  }
  values_.setResult(node, rax);
}

void Arithmetic::emitOfIntegers(const Node& node) {
  const Node* right = node.inputs.back();
  out_.load(rax, values_.anywhere(node.inputs[0], rax));
  switch (node.op) {
    case Op::Add: combine(kAdd, rax, right); break;
    case Op::Subtract: combine(kSub, rax, right); break;
    case Op::BitAnd: combine(kAnd, rax, right); break;
    case Op::BitOr: combine(kOr, rax, right); break;
    case Op::BitXor: combine(kXor, rax, right); break;
    case Op::Multiply: {
      const Operand factor = values_.anywhere(right, rcx);
      out_.load(rdx, rax);
      out_.multiply(rax, factor);
      if (node.has(ir::kChecksRange)) out_.jump(kOverflow, exitFor_(node));
      if (!node.has(ir::kChecksSign)) break;
      const Label isNotZero = out_.newLabel();
      out_.test(rax);
      out_.jump(kNotEqual, isNotZero);
      out_.alu(kOr, rdx, factor);
      out_.jump(kSign, exitFor_(node));
      out_.bind(isNotZero);
      break;
    }
    case Op::Modulo: {
      const Operand divisor = values_.anywhere(right, rcx);
      if (node.has(ir::kChecksSign)) {
        out_.test(rax);
        out_.jump(kSign, exitFor_(node));
        out_.aluSmall(kCmp, divisor, 0);
        out_.jump(kLessOrEqual, exitFor_(node));
      }
      out_.set(rdx, 0);
      out_.divide(divisor);
      out_.load(rax, rdx);
      break;
    }
    case Op::Abs:
      out_.load(rcx, rax);
      out_.negate(rax);
      out_.loadIf(kSign, rax, rcx);
      break;
    case Op::Min:
    case Op::Max: {
      const Operand other = values_.anywhere(right, rcx);
      out_.alu(kCmp, rax, other);
      out_.loadIf(node.op == Op::Min ? kGreater : kLess, rax, other);
      break;
    }
    case Op::ShiftLeft:
    case Op::ShiftRight:
      out_.load(rcx, values_.anywhere(right, rcx));
      out_.shiftByRcx(node.op == Op::ShiftLeft ? kShl : kSar, rax);
      break;
    default: assert(node.op == Op::Within);
  }
  if (node.has(ir::kChecksRange)) require54Bits(node);
  values_.setResult(node, rax);
}

void Arithmetic::emitOfDoubles(const Node& node) {
  if (node.op == Op::Math || node.op == Op::Modulo) {
    for (size_t index = 0; index < node.inputs.size(); ++index) {
      const auto argument = static_cast<Xmm>(index);
      out_.load(argument, values_.anywhere(node.inputs[index], argument));
    }
    out_.set(rax, node.op == Op::Math ? node.imm : runtime_.modulo);
    out_.call(rax);
    return values_.setResult(node, xmm0);
  }
  out_.load(xmm0, values_.anywhere(node.inputs[0], xmm0));
  const auto combineWith = [&](Sse op) {
    out_.sse(op, xmm0, values_.anywhere(node.inputs[1], xmm1));
  };
  switch (node.op) {
    case Op::Add: combineWith(kAddDouble); break;
    case Op::Subtract: combineWith(kSubtract); break;
    case Op::Multiply: combineWith(kMultiply); break;
    case Op::Divide: combineWith(kDivide); break;
    case Op::Min: combineWith(kMin); break;
    case Op::Max: combineWith(kMax); break;
    case Op::Sqrt: out_.sse(kSqrt, xmm0, xmm0); break;
    case Op::Floor:
    case Op::Ceil: out_.round(xmm0, node.op == Op::Ceil); break;
    case Op::Negate:
    case Op::Abs:
      out_.copyBits(rax, xmm0);
      out_.set(rcx, node.op == Op::Abs ? ~kSignBit : kSignBit);
      out_.alu(node.op == Op::Abs ? kAnd : kXor, rax, rcx);
      return values_.setResult(node, rax);
    default: assert(node.op == Op::Within);
  }
  values_.setResult(node, xmm0);
}

void Arithmetic::emit(const Node& node) {
  if (node.is(ir::kConversion)) return emitConversion(node);
  if (node.is(ir::kArithmetic))
    return node.rep == Rep::Double ? emitOfDoubles(node) : emitOfIntegers(node);
  assert(node.rep == Rep::Boolean);
  const Label done = out_.newLabel();
  out_.set(rdx, 0);
  jumpOnTest(node, false, done);
  out_.set(rdx, 1);
  out_.bind(done);
  values_.setResult(node, rdx);
}

}  // namespace io::x86
