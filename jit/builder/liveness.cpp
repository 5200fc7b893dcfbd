#include "jit/builder/liveness.h"

#include "jit/compiled_code.h"

namespace io {
namespace {

bool isWithin(Register place, Register base, size_t count) {
  return place >= base && place < base + count;
}

bool isAlwaysLive(const Chunk& chunk, Register place) {
  if (chunk.layout != nullptr) return place < chunk.variables;
  return place == Chunk::kContext ||
         (place == Chunk::kChainTarget && chunk.kind != Chunk::Kind::Chain);
}

// A stop or an invalid chunk can need these at any send.
bool isHeldByNests(const Nest* nest, Register place) {
  for (; nest != nullptr; nest = nest->parent) {
    if (isWithin(place, nest->base, nest->held) || place == nest->target ||
        place == nest->receiver ||
        (place == nest->result && nest->kind == Nest::Kind::WhileCondition)) {
      return true;
    }
  }
  return false;
}

bool reads(const Instruction& instruction, Register place) {
  const Op op = instruction.op;
  if ((place == instruction.a && hasOperand(op, 'a')) ||
      (place == instruction.b && hasOperand(op, 'b')) ||
      (place == instruction.c && hasOperand(op, 'c'))) {
    return true;
  }
  if (instruction.has(Instruction::kPending)) return isWithin(place, instruction.a, kFirstArgument);
  switch (op) {
    case Op::Call: return isWithin(place, instruction.a, kFirstArgument + instruction.b);
    case Op::Store: return isWithin(place, instruction.a, kTarget + 1);
    case Op::Walk: return place == instruction.b;
    case Op::StartCollecting:
      return place == instruction.a + kItems || place == instruction.a + kCollected;
    default: return false;
  }
}

// Whether no earlier value of the register survives on the way to successor.
bool overwrites(Instruction& instruction, const Instruction* successor, Register place) {
  const Op op = instruction.op;
  if (op == Op::Lookup || op == Op::LookupOperator || op == Op::FindOwner || op == Op::Guard) {
    if (successor == instruction.jump) return place == instruction.dst;
    return op == Op::Guard
               ? place == instruction.c
               : isWithin(place, instruction.b, op == Op::FindOwner ? kTarget + 1 : kFirstArgument);
  }
  if (op == Op::ForLoop) return successor == instruction.jump && place == instruction.c;
  return writes(instruction, place);
}

template <class Visit>
void forEachSuccessor(Instruction& instruction, Visit visit) {
  const Op op = instruction.op;
  if (op != Op::Jump && op != Op::Loop && op != Op::Return && op != Op::Stop)
    visit(&instruction + 1);
  if (instruction.jump != nullptr) visit(instruction.jump);
  if (isComparison(op)) visit(instruction.alternative);
}

GcVector<bool> analyze(Chunk& chunk) {
  const size_t width = chunk.registerCount;
  GcVector<bool> isLive((chunk.instructions.size() + 1) * width);
  const auto at = [&](const Instruction* instruction, Register place) {
    return isLive[(instruction - chunk.instructions.data()) * width + place];
  };
  for (uint32_t place = chunk.variables; place < width; ++place) {
    for (Instruction& each : chunk.instructions) {
      const bool startsHolding =
          each.op == Op::RepeatPrepare && isWithin(place, each.a, kCountedLoopSize);
      at(&each, place) = reads(each, place) || (isHeldByNests(each.nest, place) && !startsHolding &&
                                                !(each.op == Op::NextItem && place == each.c));
    }
    for (bool changed = true; changed;) {
      changed = false;
      for (auto each = chunk.instructions.rbegin(); each != chunk.instructions.rend(); ++each) {
        forEachSuccessor(*each, [&](const Instruction* successor) {
          if (at(&*each, place) || !at(successor, place) || overwrites(*each, successor, place))
            return;
          at(&*each, place) = changed = true;
        });
      }
    }
  }
  return isLive;
}

}  // namespace

bool writes(const Instruction& instruction, Register place) {
  switch (instruction.op) {
    case Op::RepeatPrepare:
      return isWithin(place, instruction.a, kCountedLoopSize) || place == instruction.c;
    case Op::ForPrepare: return place == instruction.c;
    case Op::ForLoop: return place == instruction.c || place == instruction.a + kCounter;
    case Op::NextItem:
      return place == instruction.b || place == instruction.c || place == instruction.a + kPosition;
    case Op::StartCollecting: return place == instruction.a + kPosition;
    case Op::Store: return place == instruction.dst || place == instruction.c;
    default: return place == instruction.dst;
  }
}

bool isLiveBefore(Chunk& chunk, const Instruction& instruction, Register place) {
  if (isAlwaysLive(chunk, place)) return true;
  GcVector<bool>& isLive = historyOf(chunk).liveness;
  if (isLive.empty()) isLive = analyze(chunk);
  return isLive[(&instruction - chunk.instructions.data()) * chunk.registerCount + place];
}

bool isLiveDuring(Chunk& chunk, Instruction& instruction, Register place) {
  if (isAlwaysLive(chunk, place) || isHeldByNests(instruction.nest, place)) return true;
  const bool branches = instruction.op == Op::JumpIfFalse || instruction.op == Op::JumpIfNo;
  if (branches && isLiveBefore(chunk, *instruction.jump, place)) return true;
  return place != instruction.dst && isLiveBefore(chunk, *instruction.afterSend(), place);
}

}  // namespace io
