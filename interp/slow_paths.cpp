#include "interp/slow_paths.h"

#include <cmath>

#include "interp/progression.h"
#include "interp/tier.h"
#include "runtime/core/list.h"
#include "runtime/core/stack.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

// The message that named the variable which is the instruction's receiver.
Message* variableMessage(const Instruction& instruction) {
  Message* message = instruction.nest->first;
  while (message != nullptr && message->next != instruction.message) message = message->next;
  return message;
}

// Operand a, with a variable activated and "the context" made real.
Value realReceiver(State& state, const Instruction& instruction, Value receiver) {
  if (instruction.has(Instruction::kToContext)) return contextOf(state, state.frame);
  if (!instruction.has(Instruction::kVariableA) || !isActivatable(receiver)) return receiver;
  const Value context = contextOf(state, state.frame);
  Message* variable = variableMessage(instruction);
  return variable != nullptr ? perform(state, variable, context, context) : receiver;
}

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

Value performInstruction(State& state, const Instruction& instruction, Value receiver) {
  if (instruction.op == Op::LoadVariable || instruction.has(Instruction::kBare)) {
    receiver = contextOf(state, state.frame);
  } else {
    receiver = realReceiver(state, instruction, receiver);
  }
  return receiver.isStop() ? receiver : perform(state, instruction.message, receiver, Value());
}

Value activateFound(State& state, const Instruction& instruction, Target& target, Value callee,
                    Value receiver, std::span<const Value> arguments) {
  auto* block = callee.as<Block>();
  if (block != nullptr && block->shape == state.shapes.method) {
    target.noteCallee(block->code);
  } else {
    target.hasManyCallees = true;
  }
  if (block != nullptr && block->code->parameters.size() <= arguments.size()) {
    return block->code->entry(state, block, &target, receiver, arguments.data());
  }
  if (callee.as<Message>() != nullptr && instruction.has(Instruction::kBare)) {
    receiver = contextOf(state, state.frame);
  }
  return withStack(state, [&] { return activate(state, callee, receiver, target, arguments); });
}

Value bindSlowly(State& state, const Instruction& bind, Value context, Value value) {
  Target target;
  target.message = bind.message;
  target.name = assignedName(bind);
  return storeSlowly(state, target, context, value);
}

Value itemOrUnset(Value items, Value position) {
  if (const auto* progression = items.as<Progression>()) return progression->at(position.number());
  const auto index = static_cast<size_t>(position.number());
  if (const auto* list = items.as<List>()) return index < list->size ? list->items[index] : Value();
  const auto& sequence = static_cast<Sequence&>(*items.object());
  return index < sequence.size ? Value(sequence.at(index)) : Value();
}

bool takesArguments(Value callee, const Instruction& lookup) {
  if (const auto* block = callee.as<Block>()) {
    return coversArguments(lookup, block->code->parameters.size());
  }
  const auto* primitive = callee.as<Primitive>();
  return primitive != nullptr && coversArguments(lookup, primitive->eagerCount);
}

Value walkInstruction(State& state, const Instruction& walk, Value receiver, Value target,
                      Value last) {
  const Value context = contextOf(state, state.frame);
  receiver = realReceiver(state, walk, receiver);
  if (receiver.isStop()) return receiver;
  if (last.isSet() && walk.message->name == state.names.terminator) receiver = last;
  return walkChain(state, walk.message, receiver, target.isSet() ? target : context, context,
                   walk.nest->end);
}

Value convertBounds(State& state, const Instruction& prepare, Value* bounds) {
  Invocation call{state, state.nil, {}, prepare.message, Value()};
  try {
    for (size_t index = 0; index < kCountedLoopSize; ++index) {
      bounds[index] = Value(convert<double>(call, index + 1, bounds[index]));
    }
    return state.nil;
  } catch (...) {
    return raiseThrown(state, prepare.message);
  }
}

Value runCallIntrinsic(State& state, Intrinsic intrinsic, Call& call, Value argument) {
  const CallOrigin& origin = call.locals->origin;
  if (intrinsic == Intrinsic::CallEvalArgAt) {
    if (!(argument.number() >= 0 && argument.number() < UINT16_MAX)) return {};
    Message* code = origin.message->argument(static_cast<size_t>(argument.number()));
    return code != nullptr ? evaluate(state, code, origin.sender) : state.nil;
  }
  const Value result =
      runChain(state, origin.message, Chunk::Kind::Message, argument, origin.sender);
  return relayDelegated(state, *call.locals, result);
}

Value evaluateOwnArgument(State& state, const Frame& frame, Value index) {
  const CallOrigin& origin = *frame.origin;
  Message* code = origin.message->argument(static_cast<size_t>(index.number()));
  if (code == nullptr) return state.nil;
  return evaluate(state, code,
                  origin.sender.isSet() ? origin.sender : contextOf(state, frame.parent));
}

Value relayDelegated(State& state, Locals& locals, Value result) {
  if (!result.isStop() || state.isUnwinding()) return result;
  locals.stopStatus = state.stop;
  return state.takeStop();
}

Value testSlowly(State& state, const Instruction& jump, Value value) {
  if (jump.has(Instruction::kVariableA) && isActivatable(value)) {
    const Value context = contextOf(state, state.frame);
    value = perform(state, jump.message, context, context);
    if (value.isStop()) return value;
  }
  if (jump.op == Op::JumpIfFalse) return truthOf(state, value);
  value = resolve(state, value);
  return value.isStop() ? value : state.boolean(value != state.nil && value != state.falseValue);
}

bool scratchKeeps(State& state, Value caller, Symbol* name) {
  auto* locals = caller.as<Locals>();
  return locals != nullptr ? isUpdatableIn(state, *locals, name)
                           : static_cast<bool>(lookup(state, caller, name));
}

Value tryToReserve(State& state, List& list, size_t count) {
  try {
    list.reserve(state, count);
    return &list;
  } catch (const std::bad_alloc&) {
    return {};
  } catch (const Failure&) {
    return {};
  }
}

Value startCollecting(State& state, const Chunk& chunk, Value list, Value start) {
  auto& items = static_cast<List&>(*list.object());
  if (skipsFirstItem(chunk)) return items.size > 0 ? items.items[0] : state.nil;
  if (chunk.collection == Intrinsic::Reduce) return start;
  if (chunk.collection == Intrinsic::Detect) return state.nil;
  List* collected = makeList(state, {}, shapeForCopyOf(state, items));
  // If there is no room for all, an append will fail, where failing is possible.
  if (chunk.collection == Intrinsic::Map) tryToReserve(state, *collected, items.size);
  return collected;
}

void noteVectorWork(Chunk& chunk, const Instruction& instruction, size_t items) {
  constexpr size_t kItemsPerTick = 32768;
  chunk.vectorItems += items;
  if (chunk.vectorItems < kItemsPerTick) return;
  chunk.extraTicks += std::exchange(chunk.vectorItems, 0) / kItemsPerTick - 1;
  const Nest* nest = instruction.nest;
  while (nest != nullptr && !nest->isLoop()) nest = nest->parent;
  (nest != nullptr ? nest->nextPass->passes : chunk.calls) |= chunk.tickMask;
}

void profileOperands(Instruction& instruction, const Value* registers) {
  const Op op = instruction.op;
  if (isOperator(op) || op == Op::Send0 || op == Op::Send1 || op == Op::Send2 || op == Op::Negate) {
    instruction.kindsOfA |= kindOf(registers[instruction.a]);
    if (instruction.b != kNoRegister) {
      instruction.kindsOfB |= kindOf(registers[instruction.b]);
    } else if (isOperator(op)) {
      instruction.kindsOfB |= kindOf(instruction.constant);
    }
  } else if (op == Op::Call) {
    instruction.kindsOfA |= kindOf(registers[instruction.a + kReceiver]);
    instruction.kindsOfB |= kindOf(registers[instruction.a + kFirstArgument]);
  } else if (op == Op::ForPrepare || op == Op::ForLoop) {
    instruction.kindsOfA |= kindOf(registers[instruction.a + kCounter]);
    instruction.kindsOfB |= kindOf(registers[instruction.a + kLimit]);
    instruction.kindsOfA |= kindOf(registers[instruction.a + kStep]);
  }
}

}  // namespace io
