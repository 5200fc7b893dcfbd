#include "jit/builder/helpers.h"

#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "jit/deoptimization.h"
#include "runtime/core/stack.h"
#include "runtime/library/numbers/arithmetic.h"

namespace io::helpers {
namespace {

using Kind = Target::Kind;

Target* cachedTarget(const Instruction& instruction, const Shape* shape) {
  for (Target* target = instruction.targets; target != nullptr; target = target->next) {
    if (target->shape == shape) return target;
  }
  return nullptr;
}

Value slotValueOf(const Target& target, Value receiver) {
  switch (target.kind) {
    case Kind::OwnSlot: return receiver.object()->slots[target.index];
    case Kind::HeldSlot: return target.slotContext.object()->slots[target.index];
    case Kind::Variable: return static_cast<Locals*>(receiver.object())->variables[target.index];
    default: return target.stores() ? Value() : target.value;
  }
}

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

Value sendThroughCache(State& state, Chunk& chunk, Instruction& instruction, Value receiver,
                       const Value* arguments, uint64_t hopsAndCount) {
  const uint32_t hops = hopsAndCount >> 32;
  size_t count = static_cast<uint32_t>(hopsAndCount);
  if (hops == 0 && instruction.has(Instruction::kVariableA) && isActivatable(receiver)) {
    return performInstruction(state, instruction, receiver);
  }
  if ((count > 0 && instruction.has(Instruction::kVariableB) && isActivatable(arguments[0])) ||
      (count > 1 && instruction.has(Instruction::kVariableC) && isActivatable(arguments[1]))) {
    count = 0;
  }
  Target* target = cachedTarget(instruction, state.shapeOf(receiver));
  if (target == nullptr && !isForwarder(receiver))
    target = findTarget(state, chunk, instruction, receiver, hops);
  const Value callee = target != nullptr && target->kind != Kind::Uncached
                           ? slotValueOf(*target, receiver)
                           : Value();
  if (!callee.isSet()) {
    return instruction.has(Instruction::kBare)
               ? performInstruction(state, instruction, receiver)
               : perform(state, instruction.message, receiver, Value());
  }
  if (!isActivatable(callee)) return callee;
  if (target->kind == Kind::CallBlock)
    return activate(state, *target, receiver, Value(), arguments, count);
  if (target->kind == Kind::Primitive && target->takesArguments &&
      count == instruction.message->arguments.size()) {
    return callPrimitive(state, *target, receiver, arguments,
                         std::min<size_t>(count, callee.as<Primitive>()->eagerCount));
  }
  return activateFound(state, instruction, *target, peek(callee), receiver, {arguments, count});
}

Target* lookUpThroughCache(Instruction& instruction, Value receiver) {
  Target* target =
      receiver.isNumber() ? nullptr : cachedTarget(instruction, receiver.object()->shape);
  return target != nullptr && target->takesArguments ? target : nullptr;
}

Value callPrimitive(State& state, const Target& target, Value receiver, const Value* arguments,
                    uint64_t count) {
  Invocation invocation{state, receiver, {arguments, count}, target.message, Value()};
  return io::callPrimitive(static_cast<const Primitive&>(*target.value.object()), invocation);
}

Value activate(State& state, Target& target, Value callee, Value receiver, const Value* arguments,
               uint64_t count) {
  if (auto* block = callee.as<Block>();
      block != nullptr && block->code->parameters.size() <= count) {
    return block->code->entry(state, block, &target, receiver, arguments);
  }
  if (!receiver.isSet()) receiver = contextOf(state, state.frame);
  return io::activate(state, callee, receiver, target, {arguments, count});
}

Value cloneAndInitialize(State& state, const Target& target, Value proto) {
  const Value clone = target.newShape->type == &Object::type ? makeObject(state, target.newShape)
                                                             : cloneOf(state, proto);
  if (target.init == nullptr) return clone;
  auto* init = static_cast<Block*>(target.init->value.object());
  return init->code->entry(state, init, target.init, clone, nullptr).isStop() ? Value::stop()
                                                                              : clone;
}

Value applyBuiltin(State& state, const Instruction& instruction, Value receiver, Value argument) {
  return io::activate(state, instruction.constant, receiver, {instruction.message, {}, {}},
                      {&argument, 1});
}

Value takesAllArguments(State& state, const Code& code, const Instruction& lookup) {
  return state.boolean(coversArguments(lookup, code.parameters.size()));
}

Value makeList(State& state, const Value* items, uint64_t count) {
  return io::makeList(state, {items, count});
}

Value makeLocals(State& state, Layout& layout) {
  return io::makeLocals(state, layout, nullptr, {}, {});
}

Value firstSet(Value first, Value second) { return first.isSet() ? first : second; }

Value keepsInScratch(State& state, Value caller, Symbol* name) {
  return state.boolean(scratchKeeps(state, caller, name));
}

Value stopWith(State& state, uint64_t kind, Value value) {
  return state.stopWith(static_cast<Stop>(kind), value);
}

Value areEqualSequences(State& state, const Sequence& left, const Sequence& right) {
  return state.boolean(equalSequences(left, right));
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
          .leave = addressOf(leaveAtGuard),
          .leaveAfterCall = addressOf(leaveAfterCall),
          .onNewSegment = addressOf(onNewSegment),
          .code = addressOf(&code)};
}

}  // namespace io::helpers
