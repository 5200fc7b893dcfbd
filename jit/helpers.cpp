#include "jit/helpers.h"

#include "interp/send.h"
#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "jit/deoptimization.h"
#include "jit/vector_plan.h"
#include "runtime/core/arithmetic.h"
#include "runtime/core/map.h"
#include "runtime/core/stack.h"

namespace io::helpers {
namespace {

void* refill(State& state, uint64_t bytes) { return state.heap.refill(bytes); }

Value growList(State& state, List& list) { return tryToReserve(state, list, list.size + 1); }

Value onNewSegment(State& state, Block* block, const CallOrigin* origin, Value target,
                   const Value* arguments, const CompiledCode& code) {
  // Serving an interrupt on the way may invalidate the code.
  const auto enter = [&] {
    if (code.isInvalid == 0) {
      return reinterpret_cast<Entry>(code.compilation->entry)(state, block, origin, target,
                                                              arguments);
    }
    return code.unit->isLoop()
               ? state.nil
               : enterAfresh(state, *code.unit->chunk, block, origin, target, arguments);
  };
  const Value result = runOnNewSegment(
      state, [](void* data) { return (*static_cast<decltype(enter)*>(data))(); },
      const_cast<void*>(static_cast<const void*>(&enter)));
  if (code.unit->isLoop() && state.stop != Stop::None) {
    Resumption& resumption = reinterpret_cast<LoopEntry*>(block)->resumption;
    if (resumption.kind == Resumption::Kind::Before) resumption.kind = Resumption::Kind::Finished;
  }
  return result;
}

template <class T>
uint64_t addressOf(T* pointer) {
  return reinterpret_cast<uintptr_t>(pointer);
}

}  // namespace

Value send(State& state, Site& site, Value receiver, const Value* operands, uint64_t hopsAndCount) {
  return sendFrom(state, site, receiver, hopsAndCount >> 32,
                  {operands, static_cast<uint32_t>(hopsAndCount)});
}

CacheEntry* entryTakingArguments(State& state, Site& lookup, Value receiver) {
  CacheEntry* entry = lookup.cache.find(state.shapeOf(receiver));
  if (entry == nullptr || (receiver.isNumber() && lookup.op == Op::LookupOperator)) return nullptr;
  if (entry->takesArguments) return entry;
  const Value callee = calleeOf(*entry, receiver);
  const bool activates =
      callee.isSet() && !callee.isNumber() &&
      (callee.object()->isActivatable() || entry->kind == CacheEntry::Kind::CallBlock);
  return activates && takesArguments(lookup, {receiver, 0, entry, callee}) ? entry : nullptr;
}

CacheEntry* representativeFor(State& state, Site& site, Value receiver) {
  const CacheEntry* entry = site.cache.find(state.shapeOf(receiver));
  return entry != nullptr ? entry->representative : nullptr;
}

Value readPlainSlot(State& state, Site& site, Value receiver) {
  const CacheEntry* entry = site.cache.find(state.shapeOf(receiver));
  if (entry == nullptr || !entry->readsSlot) return {};
  // Chosen without a branch, which the processor could not predict.
  const uint64_t holder = entry->slotContext.bits();
  const Value value = Value::fromBits(holder | (receiver.bits() & -uint64_t{holder == 0}))
                          .object()
                          ->slots[entry->index];
  return isPlain(value) ? value : Value();
}

CacheEntry* storingEntry(State& state, Site& site, Value receiver) {
  CacheEntry* entry = site.cache.find(state.shapeOf(receiver));
  return entry != nullptr && entry->stores() && entry->kind != CacheEntry::Kind::StoreVariable
             ? entry
             : nullptr;
}

Value overwriteSlot(const CacheEntry* entry, Value owner, Value value) {
  if (entry == nullptr || entry->kind != CacheEntry::Kind::StoreSlot ||
      !hasShape(owner, entry->shape))
    return {};
  return owner.object()->slots[entry->index] = value;
}

CacheEntry* entryForName(State& state, Site& site, Value receiver, Value name) {
  const auto* text = name.as<Sequence>();
  if (text == nullptr || text->encoding == Encoding::Number || site.namedSites == nullptr)
    return nullptr;
  const Value lookup = site.namedSites->at(*text);
  return lookup.isSet()
             ? entryTakingArguments(state, *reinterpret_cast<Site*>(lookup.object()), receiver)
             : nullptr;
}

Value finishAssignment(State& state, const CacheEntry& entry, Value owner, Value value) {
  return hasShape(owner, entry.shape) ? assign(state, entry, owner, value)
                                      : assignSlowly(state, entry, owner, value);
}

Value calleeOf(const CacheEntry& entry, Value receiver) { return foundValue(entry, receiver); }

Value cloneAndInitialize(State& state, Site& site, CacheEntry& entry, Value proto) {
  return invoke(state, site, {proto, 0, &entry, entry.value}, {});
}

Value callPrimitive(State& state, const CacheEntry& entry, Value receiver, const Value* arguments,
                    uint64_t count, Value context) {
  Invocation invocation{state, receiver, {arguments, count}, entry.message, context};
  return io::callPrimitive(entry.primitive(), invocation);
}

Value makeList(State& state, const Value* items, uint64_t count) {
  return io::makeList(state, {items, count});
}

Value makeLocals(State& state, Layout& layout) {
  return io::makeLocals(state, layout, nullptr, {}, {});
}

Value keepsInScratch(State& state, Value caller, Symbol* name) {
  return state.boolean(scratchKeeps(state, caller, name));
}

Value takeStop(State& state) { return state.takeStop(); }

Value stayStopped() { return Value::stop(); }

Value stopWith(State& state, uint64_t kind, Value value) {
  return state.stopWith(static_cast<Stop>(kind), value);
}

Value isPresent(State& state, const Site& jump, Value receiver) {
  return state.boolean(io::isPresent(state, jump, receiver));
}

Value equalsLiteral(State& state, Value value, Value literal) {
  return state.boolean(io::equalsLiteral(value, literal));
}

Value areEqualSequences(State& state, const Sequence& left, const Sequence& right) {
  return state.boolean(&left == &right || equalSequences(left, right));
}

Value passesStress(State& state, uint64_t& random) {
  return state.boolean(nextRandom(random) % 8 != 0);
}

ir::Environment environmentFor(State& state, CompiledCode& code) {
  return {.state = addressOf(&state),
          .nil = state.nil.bits(),
          .trueValue = state.trueValue.bits(),
          .falseValue = state.falseValue.bits(),
          .plainObject = addressOf(code.keep(makeObject(state))),
          .specialObject = addressOf(code.keep(makePendingForwarder(state, state.nil))),
          .frameAddress = addressOf(&state.frame),
          .stackLimitAddress = addressOf(&state.stackLimit),
          .interruptAddress = addressOf(&state.interruptRequested),
          .invalidAddress = addressOf(&code.isInvalid),

          .freeListsAddress = addressOf(state.heap.freeList(0)),
          .shapeFlagsOffset = offsetof(Shape, flags),
          .specialFlags = Shape::kActivatable | Shape::kForwarder,
          .listItemsOffset = offsetof(List, items),
          .listSizeOffset = offsetof(List, size),
          .listCapacityOffset = offsetof(List, capacity),
          .refill = addressOf(refill),
          .growList = addressOf(growList),
          .modulo = addressOf(arithmetic::modulo),
          .runVectorPlan = addressOf(runVectorPlan),
          .leave = addressOf(leaveAtGuard),
          .leaveAfterCall = addressOf(leaveAfterCall),
          .onNewSegment = addressOf(onNewSegment),
          .code = addressOf(&code)};
}

}  // namespace io::helpers
