#include "jit/x86/values.h"

#include <algorithm>

namespace io::x86 {
namespace {

using ir::Node;
using ir::Rep;
using Kind = Place::Kind;

}  // namespace

Operand Values::operandAt(Place place) const {
  assert(place.kind != Kind::None);
  if (place.kind == Kind::Stack)
    return {rsp, static_cast<int32_t>((firstSlot_ + place.number) * 8)};
  return static_cast<Gpr>(place.number);
}

Operand Values::anywhere(const Node* value, Gpr scratch) {
  if (!value->isConstant()) return operandAt(placeOf(value));
  out_.set(scratch, value->imm);
  return scratch;
}

Gpr Values::inGpr(const Node* value, Gpr scratch) {
  assert(value->rep != Rep::Double);
  const Operand operand = anywhere(value, scratch);
  if (!operand.isMemory) return static_cast<Gpr>(operand.base);
  out_.load(scratch, operand);
  return scratch;
}

Operand Values::anywhere(const Node* value, Xmm scratch) {
  assert(value->rep == Rep::Double);
  if (!value->isConstant()) return operandAt(placeOf(value));
  out_.set(r11, value->imm);
  out_.copyBits(scratch, r11);
  return scratch;
}

Xmm Values::inXmm(const Node* value, Xmm scratch) {
  const Operand operand = anywhere(value, scratch);
  if (!operand.isMemory) return static_cast<Xmm>(operand.base);
  out_.load(scratch, operand);
  return scratch;
}

void Values::boxBoolean(Gpr gpr) {
  out_.test(gpr);
  out_.set(gpr, runtime_.falseValue);
  out_.set(r11, runtime_.trueValue);
  out_.loadIf(kNotEqual, gpr, r11);
}

Gpr Values::asWord(const Node* value, Gpr scratch) {
  if (value->rep != Rep::Boolean) return inGpr(value, scratch);
  out_.load(scratch, anywhere(value, scratch));
  boxBoolean(scratch);
  return scratch;
}

void Values::store(Operand memory, const Node* value) {
  if (value->isConstant() && fits32(value->imm))
    return out_.storeSmall(memory, static_cast<int32_t>(value->imm));
  const Operand from = anywhere(value, rax);
  if (from.isMemory) {
    out_.load(rax, from);
    out_.store(memory, rax);
  } else if (!value->isConstant() && placeOf(value).kind == Kind::Xmm) {
    out_.store(memory, static_cast<Xmm>(from.base));
  } else {
    out_.store(memory, static_cast<Gpr>(from.base));
  }
}

void Values::storeWord(Operand memory, const Node* value) {
  if (value->rep != Rep::Boolean) return store(memory, value);
  out_.store(memory, asWord(value, rax));
}

Gpr Values::resultGpr(const Node& node) const {
  return placeOf(&node).kind == Kind::Gpr ? static_cast<Gpr>(placeOf(&node).number) : rax;
}

void Values::setResult(const Node& node, Gpr from) { move(placeOf(&node), {Kind::Gpr, from}); }

void Values::setResult(const Node& node, Xmm from) { move(placeOf(&node), {Kind::Xmm, from}); }

void Values::move(Place to, Place from) {
  if (to.kind == Kind::None || to == from) return;
  const auto gpr = [](Place place) { return static_cast<Gpr>(place.number); };
  const auto xmm = [](Place place) { return static_cast<Xmm>(place.number); };
  if (to.kind == Kind::Gpr) {
    from.kind == Kind::Xmm ? out_.copyBits(gpr(to), xmm(from))
                           : out_.load(gpr(to), operandAt(from));
  } else if (to.kind == Kind::Xmm) {
    from.kind == Kind::Gpr ? out_.copyBits(xmm(to), gpr(from))
                           : out_.load(xmm(to), operandAt(from));
  } else if (from.kind == Kind::Stack) {
    out_.load(r11, operandAt(from));
    out_.store(operandAt(to), r11);
  } else {
    from.kind == Kind::Xmm ? out_.store(operandAt(to), xmm(from))
                           : out_.store(operandAt(to), gpr(from));
  }
}

void Values::setConstant(Place to, uint64_t bits) {
  const Gpr gpr = to.kind == Kind::Gpr ? static_cast<Gpr>(to.number) : r11;
  out_.set(gpr, bits);
  move(to, {Kind::Gpr, gpr});
}

void Values::moveAll(std::vector<Move> moves) {
  std::erase_if(moves, [](const Move& each) { return each.to.kind == Kind::None; });
  std::vector<Move> pending;
  for (Move each : moves) {
    if (each.value != nullptr && each.value->isConstant()) continue;
    if (each.value != nullptr) each.from = placeOf(each.value);
    if (each.from != each.to) pending.push_back(each);
  }
  while (!pending.empty()) {
    auto ready = std::ranges::find_if(pending, [&](const Move& each) {
      return std::ranges::find(pending, each.to, &Move::from) == pending.end();
    });
    if (ready == pending.end()) {
      // Only cycles are left, and this opens one.
      ready = pending.begin();
      const Place saved{Kind::Gpr, rax};
      move(saved, ready->to);
      std::ranges::find(pending, ready->to, &Move::from)->from = saved;
    }
    move(ready->to, ready->from);
    pending.erase(ready);
  }
  for (const Move& each : moves) {
    if (each.value == nullptr) continue;
    if (each.value->isConstant()) setConstant(each.to, each.value->imm);
    if (each.asWord && each.value->rep == Rep::Boolean)
      boxBoolean(static_cast<Gpr>(each.to.number));
  }
}

}  // namespace io::x86
