#include "interp/profile.h"

#include <cmath>

#include "interp/chunk.h"

namespace io {
namespace {

uint8_t kindOf(Value value) {
  if (!value.isNumber()) return kNotNumber;
  const double number = value.number();
  const uint8_t sign = std::signbit(number) ? kNegative : 0;
  if (!(std::abs(number) <= 0x1p53) ||
      number != static_cast<double>(static_cast<int64_t>(number)) || (number == 0 && sign != 0)) {
    return sign | kFraction;
  }
  return sign | (std::abs(number) < 0x1p31 ? kSmallInteger : kLargeInteger);
}

}  // namespace

void noteVectorWork(const Site& site, size_t items) {
  Chunk& chunk = site.chunk();
  constexpr size_t kItemsPerTick = 32768;
  chunk.vectorItems += items;
  if (chunk.vectorItems < kItemsPerTick) return;
  chunk.extraTicks += std::exchange(chunk.vectorItems, 0) / kItemsPerTick - 1;
  const Region* region = site.region;
  while (region != nullptr && !region->isLoop()) region = region->parent;
  if (region != nullptr) {
    region->nextPass->profile.passes |= chunk.tickMask;
  } else {
    chunk.calls |= chunk.tickMask;
  }
}

void profileOperands(Site& site, const Value* registers) {
  const Op op = site.op;
  if (isOperator(op) || op == Op::Send0 || op == Op::Send1 || op == Op::Send2 || op == Op::Negate) {
    site.profile.kindsOfA |= kindOf(registers[site.a]);
    if (site.b != kNoRegister) {
      site.profile.kindsOfB |= kindOf(registers[site.b]);
    } else if (isOperator(op)) {
      site.profile.kindsOfB |= kindOf(site.constant);
    }
  } else if (op == Op::Call) {
    site.profile.kindsOfA |= kindOf(registers[site.a + kReceiver]);
    site.profile.kindsOfB |= kindOf(registers[site.a + kFirstArgument]);
  } else if (op == Op::ForPrepare || op == Op::ForLoop) {
    site.profile.kindsOfA |= kindOf(registers[site.a + kCounter]);
    site.profile.kindsOfB |= kindOf(registers[site.a + kLimit]);
    site.profile.kindsOfA |= kindOf(registers[site.a + kStep]);
  }
}

}  // namespace io
