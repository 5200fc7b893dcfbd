#include "jit/builder/liveness.h"

#include "jit/history.h"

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
bool isHeldByRegions(const Region* region, Register place) {
  for (; region != nullptr; region = region->parent) {
    if (isWithin(place, region->base, region->held) || place == region->target ||
        place == region->receiver ||
        (place == region->result && region->kind == Region::Kind::WhileCondition)) {
      return true;
    }
  }
  return false;
}

bool reads(const Site& site, Register place) {
  const Op op = site.op;
  if ((place == site.a && hasOperand(op, 'a')) || (place == site.b && hasOperand(op, 'b')) ||
      (place == site.c && hasOperand(op, 'c'))) {
    return true;
  }
  if (site.has(Site::kPending)) return isWithin(place, site.a, kFirstArgument);
  switch (op) {
    case Op::Call: return isWithin(place, site.a, kFirstArgument + site.b);
    case Op::LookupNamed: return place == site.a + 1;
    case Op::Store: return isWithin(place, site.a, kEntry + 1);
    case Op::Walk: return place == site.b;
    case Op::StartCollecting: return place == site.a + kItems || place == site.a + kCollected;
    default: return false;
  }
}

// Whether no earlier value of the register survives on the way to successor.
bool overwrites(Site& site, const Site* successor, Register place) {
  if (successor->op == Op::Catch) return false;
  const Op op = site.op;
  if (startsInlineCode(op)) {
    if (successor == site.jump) return place == site.dst;
    return op == Op::Guard
               ? place == site.c
               : isWithin(place, site.b, op == Op::FindOwner ? kEntry + 1 : kFirstArgument);
  }
  if (op == Op::ForLoop) return successor == site.jump && place == site.c;
  return writes(site, place);
}

template <class Visit>
void forEachSuccessor(Site& site, Visit visit) {
  const Op op = site.op;
  if (op != Op::Jump && op != Op::Loop && op != Op::Return && op != Op::Stop) visit(&site + 1);
  if (site.jump != nullptr) visit(site.jump);
  // Inline code that ends in a stop reaches no further instruction, but its `try` does.
  if (const Region* catcher = enclosingTry(site.region)) visit(catcher->nextPass);
  if (isComparison(op)) visit(site.alternative);
}

GcVector<bool> analyze(Chunk& chunk) {
  const size_t width = chunk.registerCount;
  GcVector<bool> isLive((chunk.sites.size() + 1) * width);
  const auto at = [&](const Site* site, Register place) {
    return isLive[(site - chunk.sites.data()) * width + place];
  };
  for (uint32_t place = chunk.variables; place < width; ++place) {
    for (Site& each : chunk.sites) {
      const bool startsHolding =
          each.op == Op::RepeatPrepare && isWithin(place, each.a, kCountedLoopSize);
      at(&each, place) =
          reads(each, place) || (isHeldByRegions(each.region, place) && !startsHolding &&
                                 !(each.op == Op::NextItem && place == each.c));
    }
    for (bool changed = true; changed;) {
      changed = false;
      for (auto each = chunk.sites.rbegin(); each != chunk.sites.rend(); ++each) {
        forEachSuccessor(*each, [&](const Site* successor) {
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

bool writes(const Site& site, Register place) {
  switch (site.op) {
    case Op::RepeatPrepare: return isWithin(place, site.a, kCountedLoopSize) || place == site.c;
    case Op::ForPrepare: return place == site.c;
    case Op::ForLoop: return place == site.c || place == site.a + kCounter;
    case Op::NextItem: return place == site.b || place == site.c || place == site.a + kPosition;
    case Op::StartCollecting: return place == site.a + kPosition;
    case Op::Store: return place == site.dst || place == site.c;
    default: return place == site.dst;
  }
}

bool isLiveBefore(Chunk& chunk, const Site& site, Register place) {
  if (isAlwaysLive(chunk, place)) return true;
  GcVector<bool>& isLive = historyOf(chunk).liveness;
  if (isLive.empty()) isLive = analyze(chunk);
  return isLive[(&site - chunk.sites.data()) * chunk.registerCount + place];
}

bool isLiveDuring(Chunk& chunk, Site& site, Register place) {
  if (isAlwaysLive(chunk, place) || isHeldByRegions(site.region, place)) return true;
  if (const Region* catcher = enclosingTry(site.region);
      catcher != nullptr && isLiveBefore(chunk, *catcher->nextPass, place))
    return true;
  const bool branches = site.op == Op::JumpIfFalse || site.op == Op::JumpIfNo;
  if (branches && isLiveBefore(chunk, *site.jump, place)) return true;
  return place != site.dst && isLiveBefore(chunk, *site.afterSend(), place);
}

}  // namespace io
