// The bytecode loop. It is one function so that its state stays in machine registers; whatever is
// not a fast path is in slow_paths.cpp.

// Each handler must keep its own indirect jump, or the branch predictor sees only one; and the
// loops that fill a frame are too short for memset.
#ifndef __clang__
#pragma GCC optimize("no-crossjumping", "no-gcse", "no-tree-slp-vectorize", \
                     "no-tree-loop-distribute-patterns", "no-math-errno", "fp-contract=off")
#endif

#include "interp/interpreter.h"

#include <alloca.h>

#include "interp/handover.h"
#include "interp/progression.h"
#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "runtime/core/shapes.h"
#include "runtime/core/stack.h"
#include "runtime/library/numbers/arithmetic.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

using Kind = Target::Kind;

#define LIKELY(condition) __builtin_expect(static_cast<bool>(condition), 1)
#define UNLIKELY(condition) __builtin_expect(static_cast<bool>(condition), 0)

constexpr uint32_t kMostHops = 1000;

// For a value that is set.
[[gnu::always_inline]] inline bool isPlain(Value value) {
  return value.isNumber() || !value.object()->shape->has(Shape::kActivatable | Shape::kForwarder);
}

[[gnu::always_inline]] inline bool mustActivate(Value value) {
  return UNLIKELY(!isPlain(value)) && isActivatable(value);
}

[[gnu::always_inline]] inline bool hasShape(Value value, const Shape* shape) {
  return !value.isNumber() && value.object()->shape == shape;
}

// The cell that index names, or null if it is no number or out of range.
[[gnu::always_inline]] inline Value* cellAt(Value list, Value index) {
  const auto& items = static_cast<List&>(*list.object());
  const double number = index.number();  // a NaN if it is no number
  if (!(number >= 0 && number < 0x1p31)) return nullptr;
  const auto position = static_cast<int64_t>(number);
  return static_cast<size_t>(position) < items.size ? &items.items[position] : nullptr;
}

[[gnu::always_inline]] inline Value* variablesOf(Value locals) {
  return static_cast<Locals*>(locals.object())->variables;
}

// The owner has the target's shape.
[[gnu::always_inline]] inline Value store(State& state, const Target& target, Value owner,
                                          Value value) {
  if (target.kind == Kind::AddSlot) {
    Object& object = *owner.object();
    if (UNLIKELY(target.newShape->capacity != object.shape->capacity)) {
      growSlots(state, object, target.newShape->capacity);
    }
    object.shape = target.newShape;
  } else if (target.kind == Kind::StoreVariable) {
    return variablesOf(owner)[target.index] = value;
  } else if (target.kind != Kind::StoreSlot) {
    return storeSlowly(state, target, owner, value);
  }
  return owner.object()->slots[target.index] = value;
}

[[gnu::noinline]] Value interpretOnNewSegment(State& state, Block* block, const CallOrigin* origin,
                                              Value target, const Value* arguments) {
  return withStack(state, [&] { return interpret(state, block, origin, target, arguments); });
}

// Ends an activation that has Locals or a pending stop.
[[gnu::noinline]] Value leave(State& state, Chunk& chunk, Frame& frame, Value result) {
  if (frame.context.isSet()) ++chunk.localsMade;
  closeLocals(frame);
  state.frame = frame.parent;
  if (chunk.kind != Chunk::Kind::Method) return result;
  return finishActivation(state, *chunk.code, result, static_cast<Locals*>(frame.context.object()),
                          frame.target, frame.origin->message);
}

// Where the pending stop is consumed, or null if it leaves the chunk.
[[gnu::noinline]] Instruction* unwind(State& state, const Nest* nest, Value* registers) {
  for (; nest != nullptr && !state.isUnwinding(); nest = nest->parent) {
    bool consumes = nest->kind == Nest::Kind::SecondOperand;
    if (nest->isLoop()) consumes = state.stop != Stop::Return;
    if (nest->kind == Nest::Kind::CallArgument) {
      const Value* pending = registers + nest->base;
      const bool isArithmetic = nest->builtin.isSet() && pending[kReceiver].isNumber();
      const auto* block = isArithmetic ? nullptr : pending[kCallee].as<Block>();
      consumes = block != nullptr && !block->code->passStops;
    }
    if (!consumes) continue;
    const bool goesOn = nest->isLoop() && state.stop == Stop::Continue;
    const Value value = state.takeStop();
    if (nest->result != kNoRegister) registers[nest->result] = value;
    return goesOn ? nest->nextPass : nest->exit;
  }
  return nullptr;
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are operators and labels
Value interpret(State& state, Block* block, const CallOrigin* origin, Value target,
                const Value* arguments) {
#define HANDLER(name, operands) &&name,
  static const void* const handlers[] = {IO_OPS(HANDLER)};
#undef HANDLER
#define HANDLER(name, operands) &&profile,
  static const void* const profilingHandlers[] = {IO_OPS(HANDLER)};
#undef HANDLER

  if (UNLIKELY(stackIsLow(state))) {
    return interpretOnNewSegment(state, block, origin, target, arguments);
  }

  const auto* const start = reinterpret_cast<const ChunkStart*>(arguments);
  Chunk* const chunk = LIKELY(block != nullptr) ? block->code->compiled->chunk : start->chunk;
  const void* const* table = chunk->profileBudget > 0 ? profilingHandlers : handlers;
  Instruction* pc = chunk->instructions.data();
  Value* r = nullptr;  // the registers
  Value value;         // the result of the send under way
  Value receiver;
  Value callee;
  Target* found = nullptr;
  Value few[2];
  const Value* given = nullptr;  // its evaluated arguments
  size_t count = 0;
  uint32_t hops = 0;

#define FRAME (reinterpret_cast<Frame*>(r)[-1])
#define DISPATCH() goto* table[static_cast<uint8_t>(pc->op)]
#define NEXT()  \
  do {          \
    ++pc;       \
    DISPATCH(); \
  } while (false)
#define ANSWER(result)     \
  do {                     \
    r[pc->dst] = (result); \
    NEXT();                \
  } while (false)
#define JUMP()         \
  do {                 \
    pc->jumped = true; \
    pc = pc->jump;     \
    DISPATCH();        \
  } while (false)
#define GO_ON()        \
  do {                 \
    pc->wentOn = true; \
    NEXT();            \
  } while (false)
#define ANSWER_CALL(call)                                            \
  do {                                                               \
    value = (call);                                                  \
    if (UNLIKELY(value.isStop() || chunk->isInvalid)) goto answered; \
    ANSWER(value);                                                   \
  } while (false)

  if (LIKELY(block != nullptr) || start->frame == nullptr) {
    auto* frame = static_cast<Frame*>(alloca(sizeof(Frame) + chunk->registerCount * sizeof(Value)));
    r = frame->registers();
    frame->parent = state.frame;
    frame->descriptor = chunk;
    frame->origin = origin;
    frame->block = block;
    frame->target = target;
    frame->context = Value();
    state.frame = frame;
    r[Layout::kCall] = Value();
    uint32_t index = Layout::kFirstParameter;
    if (LIKELY(block != nullptr)) {
      for (const uint32_t end = index + chunk->parameters; index < end; ++index)
        r[index] = *arguments++;
      if (block->scope.isSet()) {
        target = block->scope;
        chunk->hasRunWithScope = true;
      } else if (UNLIKELY(!target.isSet())) {
        target = origin->sender.isSet() ? origin->sender : contextOf(state, frame->parent);
      }
    } else if (chunk->kind == Chunk::Kind::Collection) {
      r[collectionBase(*chunk) + kItems] = arguments[0];
      r[collectionBase(*chunk) + kCollected] = arguments[1];
    } else {
      r[Chunk::kChainTarget] = target;
      target = frame->context = arguments[0];
    }
    r[Layout::kSelf] = target;
    for (const uint32_t end = chunk->variables; index < end; ++index) r[index] = Value();
    if (UNLIKELY((++chunk->calls & chunk->tickMask) == 0) &&
        chunk->interpreter->listener != nullptr) {
      chunk->interpreter->listener->onCallTick(state, *chunk, *frame);
    }
    DISPATCH();
  }
  r = start->frame->registers();
  pc = start->resumption.instruction;
  value = start->resumption.value;
  if (start->resumption.kind == Resumption::Kind::After) goto answered;
  if (start->resumption.kind == Resumption::Kind::Finished) goto finished;
  DISPATCH();

profile:
  profileOperands(*pc, r);
  if (--chunk->profileBudget <= 0) table = handlers;
  goto* handlers[static_cast<uint8_t>(pc->op)];

Move:
  ANSWER(r[pc->a]);

LoadConstant:
  ANSWER(pc->constant);

LoadVariable:
  value = r[pc->a];
  if (LIKELY(value.isNumber() || (value.isSet() && !mustActivate(value)))) {
    pc->wentOn = true;
    ANSWER(value);
  }
  if (value.isSet() || pc->has(Instruction::kToContext)) goto uncached;
  receiver = r[Layout::kSelf];
  count = 0;
  goto send;

LoadContext:
  ANSWER(contextOf(state, &FRAME));

LoadCall:
  if (evaluatesOwnArgument(state, pc) && !r[Layout::kCall].isSet()) {
    pc += 2;
    ANSWER_CALL(evaluateOwnArgument(state, FRAME, pc[-1].constant));
  }
  ANSWER(callOf(state, static_cast<Locals&>(*contextOf(state, &FRAME).object())));

  // Sends. Each tries its likeliest target, then joins the search below.

Send0:
  receiver = r[pc->a];
  found = pc->targets;
  count = 0;
  if (UNLIKELY(!hasShape(receiver, found->shape))) goto send;
  if (found->kind == Kind::OwnSlot) {
    value = receiver.object()->slots[found->index];
    if (LIKELY(isPlain(value))) ANSWER(value);
  } else if (found->kind == Kind::Constant && isPlain(found->value)) {
    ANSWER(found->value);
  }
  hops = 0;
  goto hit;

SendLazy:
  receiver = r[pc->a];
  count = 0;
  goto send;

Send1:
  receiver = r[pc->a];
  found = pc->targets;
  if (found->intrinsic == Intrinsic::ListAt && hasShape(receiver, found->shape)) {
    if (const Value* cell = cellAt(receiver, r[pc->b])) ANSWER(*cell);
  }
  few[0] = r[pc->b];
sendOneArgument:
  given = few;
  count = pc->has(Instruction::kVariableB) && mustActivate(few[0]) ? 0 : 1;
  if (UNLIKELY(count == 0)) pc->tookSlowPath = true;
  goto send;

Send2:
  receiver = r[pc->a];
  found = pc->targets;
  few[0] = r[pc->b];
  few[1] = r[pc->c];
  if (found->intrinsic == Intrinsic::ListAtPut && hasShape(receiver, found->shape) &&
      isPlain(few[1])) {
    if (Value* cell = cellAt(receiver, few[0])) {
      *cell = few[1];
      ANSWER(receiver);
    }
  }
  given = few;
  count = 2;
  if ((mustActivate(few[0]) && pc->has(Instruction::kVariableB)) ||
      (mustActivate(few[1]) && pc->has(Instruction::kVariableC))) {
    pc->tookSlowPath = true;
    count = 0;
  }
  goto send;

LookupOperator:
  receiver = r[pc->a];
  if (LIKELY(receiver.isNumber())) {
    r[pc->b + kReceiver] = receiver;
    GO_ON();
  }
Lookup:
  receiver = r[pc->a];
  found = pc->targets;
  if (LIKELY(hasShape(receiver, found->shape) && found->takesArguments)) {
    r[pc->b + kReceiver] = receiver;
    r[pc->b + kTarget] = reinterpret_cast<Object*>(found);
    r[pc->b + kCallee] = found->value;
    NEXT();
  }
  count = 0;
  goto send;

Guard:
  receiver = r[pc->a];
  found = pc->targets;
  if (LIKELY(state.shapeOf(receiver) == found->shape) &&
      found->intrinsic == static_cast<Intrinsic>(pc->b)) {
    if (pc->c != kNoRegister) r[pc->c] = receiver;
    NEXT();
  }
  count = 0;
  goto send;

FindOwner:
  if (pc->c != kNoRegister) {
    if (r[pc->c].isSet() ||
        (chunk->layout->isScratch && scratchKeeps(state, r[Layout::kSelf], assignedName(*pc)))) {
      pc->tookSlowPath |= !r[pc->c].isSet();
      r[pc->b + kReceiver] = Value();
      GO_ON();
    }
  }
  receiver = r[pc->a];
  found = pc->targets;
  if (LIKELY(hasShape(receiver, found->shape) && found->kind == Kind::StoreSlot)) {
    r[pc->b + kReceiver] = receiver;
    r[pc->b + kTarget] = reinterpret_cast<Object*>(found);
    NEXT();
  }
  count = 0;
  goto send;

Assign:
  if (pc->has(Instruction::kVariableB) && mustActivate(r[pc->b])) {
    goto uncached;
  }
Bind:
  receiver = r[pc->a];
  found = pc->targets;
  if (LIKELY(hasShape(receiver, found->shape) && found->kind == Kind::StoreSlot)) {
    ANSWER(receiver.object()->slots[found->index] = r[pc->b]);
  }
  count = 0;
  goto send;

Store:
  receiver = r[pc->a + kReceiver];
  if (UNLIKELY(!receiver.isSet())) ANSWER(r[pc->c] = r[pc->b]);
  found = reinterpret_cast<Target*>(r[pc->a + kTarget].object());
  if (UNLIKELY(!hasShape(receiver, found->shape))) {
    pc->tookSlowPath |= found->shape != nullptr;
    ANSWER_CALL(storeSlowly(state, *found, receiver, r[pc->b]));
  }
  if (LIKELY(found->kind == Kind::StoreSlot))
    ANSWER(receiver.object()->slots[found->index] = r[pc->b]);
  ANSWER_CALL(store(state, *found, receiver, r[pc->b]));

Call:
  count = pc->b;
call:
  receiver = r[pc->a + kReceiver];
  found = reinterpret_cast<Target*>(r[pc->a + kTarget].object());
  callee = r[pc->a + kCallee];
  given = r + pc->a + kFirstArgument;
  if (LIKELY(found->kind == Kind::Method)) {
    block = static_cast<Block*>(callee.object());
    if (LIKELY(block->code->parameters.size() <= count)) {
      ANSWER_CALL(block->code->entry(state, block, found, receiver, given));
    }
  }
  goto invoke;

Perform:
  goto uncached;

Walk:
  ANSWER_CALL(walkInstruction(state, *pc, r[pc->a],
                              pc->nest->target != kNoRegister ? r[pc->nest->target] : Value(),
                              pc->b != kNoRegister ? r[pc->b] : Value()));

  // Finds the target for receiver, through any Locals.

send:
  hops = 0;
search: {
  Shape* shape = state.shapeOf(receiver);
  for (found = pc->targets; found->shape != shape; found = found->next) {
    if (LIKELY(found->next != nullptr)) continue;
    if (hops == 0 && pc->has(Instruction::kVariableA) && isActivatable(receiver)) goto uncached;
    if (isForwarder(receiver)) {
      pc->tookSlowPath = true;
      receiver = peek(receiver);
      if (isForwarder(receiver)) goto uncached;
      if (receiver.isNumber() && pc->op == Op::LookupOperator) goto uncached;
      goto search;
    }
    found = findTarget(state, *chunk, *pc, receiver, hops);
    break;
  }
  found->hops |= 1U << (hops & 31);
}
hit:
  switch (found->kind) {
    case Kind::OwnSlot: callee = receiver.object()->slots[found->index]; break;
    case Kind::HeldSlot: callee = found->slotContext.object()->slots[found->index]; break;
    case Kind::Constant: callee = found->value; break;
    case Kind::Variable:
      callee = variablesOf(receiver)[found->index];
      if (LIKELY(callee.isSet())) break;
      if (found->index == Layout::kCall && found->message->name == state.names.call) {
        callee = callOf(state, static_cast<Locals&>(*receiver.object()));
        break;
      }
      if (!found->updates) goto uncached;
      goto toSelf;
    case Kind::ToSelf: goto toSelf;
    case Kind::StoreVariable:
      if (found->updates && !variablesOf(receiver)[found->index].isSet()) {
        if (receiver.object()->shape->layout->isScratch) goto uncached;
        goto toSelf;
      }
      [[fallthrough]];
    case Kind::StoreSlot:
    case Kind::AddSlot:
    case Kind::StoreSlowly:
      if (pc->op == Op::FindOwner) {
        r[pc->b + kReceiver] = receiver;
        r[pc->b + kTarget] = reinterpret_cast<Object*>(found);
        NEXT();
      }
      value = store(state, *found, receiver, r[pc->b]);
      goto answered;
    case Kind::Uncached: goto uncached;
    case Kind::CallBlock: callee = receiver; goto haveCallee;
    default: callee = found->value; goto haveCallee;
  }
  if (LIKELY(!mustActivate(callee))) {
    r[pc->dst] = callee;
    pc = pc->afterSend();
    DISPATCH();
  }
  callee = peek(callee);
haveCallee:
  if (pc->op == Op::Lookup || pc->op == Op::LookupOperator) {
    if (found->takesArguments || takesArguments(callee, *pc)) {
      r[pc->b + kReceiver] = receiver;
      r[pc->b + kTarget] = reinterpret_cast<Object*>(found);
      r[pc->b + kCallee] = callee;
      NEXT();
    }
  } else if (pc->op == Op::Guard && found->intrinsic == static_cast<Intrinsic>(pc->b) &&
             (hops == 0 || found->intrinsic != Intrinsic::For)) {
    if (pc->c != kNoRegister) r[pc->c] = receiver;
    NEXT();
  } else if (pc->op == Op::Guard && walksRange(*pc, *found)) {
    value = progressionOf(state, receiver);
    if (value.isSet()) {
      r[pc->c] = value;
      NEXT();
    }
    pc->lessons |= Instruction::kNoInlining;
  }

  // Calls callee with the count arguments that are given; it evaluates any others itself.

invoke:
  switch (found->kind) {
    case Kind::Setter:
      if (count == 0 || !hasShape(receiver, found->shape)) break;
      store(state, *found->store, receiver, given[0]);
      value = receiver;
      goto answered;
    case Kind::Clone:
      value = found->newShape->type == &Object::type ? makeObject(state, found->newShape)
                                                     : cloneOf(state, receiver);
      if (found->init != nullptr) {
        receiver = value;
        block = static_cast<Block*>(found->init->value.object());
        value = block->code->entry(state, block, found->init, receiver, nullptr);
        if (!value.isStop()) value = receiver;
      }
      goto answered;
    case Kind::CallBlock:
      block = static_cast<Block*>(callee.object());
      found->noteCallee(block->code);
      if (LIKELY(block->code->parameters.size() <= count)) {
        value = block->code->entry(state, block, found, Value(), given);
      } else {
        value = activate(state, callee, contextOf(state, &FRAME), *found, {given, count});
      }
      goto answered;
    case Kind::Method:
      block = static_cast<Block*>(callee.object());
      if (block->code->parameters.size() > count) break;
      value = block->code->entry(state, block, found, receiver, given);
      goto answered;
    case Kind::Primitive: goto primitive;
    default: break;
  }
  value = activateFound(state, *pc, *found, callee, receiver, {given, count});
  goto answered;

primitive:
  switch (found->intrinsic) {
    case Intrinsic::ListAt:
      if (count != 1) break;
      if (const Value* cell = cellAt(receiver, given[0])) ANSWER(*cell);
      pc->lessons |= Instruction::kNoInlining;
      break;
    case Intrinsic::ListAtPut:
      if (count != 2) break;
      if (Value* cell = cellAt(receiver, given[0])) {
        *cell = given[1];
        ANSWER(receiver);
      }
      pc->lessons |= Instruction::kNoInlining;
      break;
    case Intrinsic::ListSize:
      value = Value(static_cast<int64_t>(static_cast<List*>(receiver.object())->size));
      goto answered;
    case Intrinsic::ListAppend:
      if (auto* list = static_cast<List*>(receiver.object());
          count == 1 && pc->message->arguments.size() == 1 && list->size < list->capacity) {
        list->items[list->size++] = given[0];
        ANSWER(receiver);
      }
      break;
    case Intrinsic::Clone:
      if (const auto* sequence = receiver.as<Sequence>()) noteItemType(found->itemType, *sequence);
      break;
    case Intrinsic::VectorOperation:
      noteVectorWork(*chunk, *pc, static_cast<Sequence&>(*receiver.object()).size);
      [[fallthrough]];
    case Intrinsic::SequenceAt:
    case Intrinsic::SequenceAtPut:
      noteItemType(found->itemType, static_cast<Sequence&>(*receiver.object()));
      break;
    case Intrinsic::Sqrt: value = Value(std::sqrt(receiver.number())); goto answered;
    case Intrinsic::Floor:
      value = Value::fromArithmetic(std::floor(receiver.number()));
      goto answered;
    case Intrinsic::SetSlot:
    case Intrinsic::DoMessage:
      if (count > 0 && !given[0].isNumber()) found->noteCallee(given[0].object());
      break;
    case Intrinsic::AnswerSelf: value = receiver; goto answered;
    case Intrinsic::CallEvalArgAt:
    case Intrinsic::CallDelegateTo:
      if (count == 1 && static_cast<io::Call*>(receiver.object())->locals != nullptr) {
        value = runCallIntrinsic(state, found->intrinsic,
                                 static_cast<io::Call&>(*receiver.object()), given[0]);
        if (value.isSet() || state.stop != Stop::None) goto answered;
      }
      break;
    default: break;
  }
  {
    const auto& primitive = static_cast<const Primitive&>(*callee.object());
    const size_t wanted = std::min<size_t>(primitive.eagerCount, pc->message->arguments.size());
    if (UNLIKELY(count < wanted ||
                 (found->intrinsic != Intrinsic::None && isForwarder(receiver)))) {
      value = activate(state, callee, receiver, *found, {given, count});
    } else {
      if (wanted == 0) few[0] = few[1] = Value();  // or `Collector collect` would find them
      Invocation invocation{state, receiver, {given, wanted}, pc->message, Value()};
      value = callPrimitive(primitive, invocation);
      if (invocation.knownSender.isSet()) pc->lessons |= Instruction::kNeedsContext;
    }
  }
  goto answered;

toSelf:
  receiver = variablesOf(receiver)[Layout::kSelf];
  if (LIKELY(receiver.isSet() && ++hops < kMostHops)) goto search;
uncached:
  pc->tookSlowPath = true;
  value = pc->op == Op::Bind ? bindSlowly(state, *pc, r[pc->a], r[pc->b])
                             : performInstruction(state, *pc, r[pc->a]);

answered:
  if (UNLIKELY(pc->op == Op::JumpIfFalse || pc->op == Op::JumpIfNo)) goto tested;
  if (LIKELY(!value.isStop() && !chunk->isInvalid)) {
    r[pc->dst] = value;
    pc = pc->afterSend();
    DISPATCH();
  }
  if (chunk->isInvalid) {
    value = finishInTree(state, FRAME, *pc, value);
    goto finished;
  }
stopped:
  pc = unwind(state, pc->nest, r);
  if (pc != nullptr) DISPATCH();
  value = Value::stop();
finished:
  return leave(state, *chunk, FRAME, value);

  // Operators

#define ARITHMETIC(name, formula)                                                \
  name: {                                                                        \
    const Value left = r[pc->a];                                                 \
    const Value right = r[pc->b];                                                \
    if (UNLIKELY(!left.isNumber() || !right.isNumber())) goto operatorOnObjects; \
    const double a = left.number();                                              \
    const double b = right.number();                                             \
    ANSWER(Value::fromArithmetic(formula));                                      \
  }                                                                              \
  name##K : {                                                                    \
    const Value left = r[pc->a];                                                 \
    if (UNLIKELY(!left.isNumber())) goto operatorOnObjects;                      \
    const double a = left.number();                                              \
    const double b = pc->constant.number();                                      \
    ANSWER(Value::fromArithmetic(formula));                                      \
  }
#define BRANCH(holds)             \
  if (holds) {                    \
    r[pc->dst] = state.trueValue; \
    pc->wentOn = true;            \
    pc = pc->alternative;         \
    DISPATCH();                   \
  }                               \
  r[pc->dst] = state.falseValue;  \
  JUMP();
#define COMPARISON(name, relation)                                               \
  name: {                                                                        \
    const Value left = r[pc->a];                                                 \
    const Value right = r[pc->b];                                                \
    if (UNLIKELY(!left.isNumber() || !right.isNumber())) goto operatorOnObjects; \
    BRANCH(left.number() relation right.number())                                \
  }                                                                              \
  name##K : {                                                                    \
    const Value left = r[pc->a];                                                 \
    if (UNLIKELY(!left.isNumber())) goto operatorOnObjects;                      \
    BRANCH(left.number() relation pc->constant.number())                         \
  }

  ARITHMETIC(Add, a + b)
  ARITHMETIC(Subtract, a - b)
  ARITHMETIC(Multiply, a * b)
  ARITHMETIC(Divide, a / b)
  ARITHMETIC(Modulo, arithmetic::modulo(a, b))
  COMPARISON(Less, <)
  COMPARISON(LessOrEqual, <=)
  COMPARISON(Greater, >)
  COMPARISON(GreaterOrEqual, >=)
  COMPARISON(Equal, ==)
  COMPARISON(NotEqual, !=)

operatorOnObjects:
  receiver = r[pc->a];
  if (pc->has(Instruction::kPending)) {
    count = 1;
    if (!receiver.isNumber()) goto call;
    pc->tookSlowPath = true;
    ANSWER_CALL(activate(state, pc->constant, receiver, {pc->message, {}, {}}, {&r[pc->b], 1}));
  }
  few[0] = pc->b != kNoRegister ? r[pc->b] : pc->constant;
  goto sendOneArgument;

Negate:
  if (LIKELY(r[pc->a].isNumber())) ANSWER(Value(-r[pc->a].number()));
  pc->tookSlowPath = true;
  ANSWER_CALL(activate(state, pc->constant, state.nil, {pc->message, {}, {}}, {&r[pc->a], 1}));

IsTrue:
  value = r[pc->a];
  if (LIKELY(value == state.trueValue || value == state.falseValue)) ANSWER(value);
  pc->tookSlowPath |= state.names.isTrue->isRedefined || isForwarder(value);
  ANSWER_CALL(askIsTrue(state, value));

  // Branches and loops

Jump:
  pc = pc->jump;
  DISPATCH();

JumpIfFalse:
JumpIfNo:
  value = r[pc->a];
  if (value == state.trueValue) GO_ON();
  if (value == state.falseValue || value == state.nil) JUMP();
  if (LIKELY(isPlain(value) && !state.names.asBoolean->isRedefined)) GO_ON();
  pc->tookSlowPath = true;
  value = testSlowly(state, *pc, value);
tested:
  if (UNLIKELY(chunk->isInvalid)) {
    value = finishNestInTree(state, FRAME, *pc->nest, value);
    goto finished;
  }
  if (value.isStop()) goto stopped;
  if (value == state.trueValue) GO_ON();
  JUMP();

RepeatPrepare:
  r[pc->a + kLimit] = Value(repetitionsOf(r[pc->b].number()) - 1);
  r[pc->a + kCounter] = Value(0);
  r[pc->a + kStep] = Value(1);
ForPrepare: {
  Value* const loop = r + pc->a;
  if (UNLIKELY(!loop[kCounter].isNumber() || !loop[kLimit].isNumber() || !loop[kStep].isNumber())) {
    pc->tookSlowPath = true;
    if (convertBounds(state, *pc, loop).isStop()) {
      value = chunk->isInvalid ? finishNestInTree(state, FRAME, *pc->nest, Value::stop())
                               : Value::stop();
      goto finished;
    }
    if (chunk->isInvalid) {
      value = startLoopInTree(state, FRAME, *pc->nest);
      goto finished;
    }
  }
  if (!Counter{loop[kCounter].number(), loop[kLimit].number(), loop[kStep].number()}.isInRange())
    JUMP();
  r[pc->c] = loop[kCounter];
  GO_ON();
}

ForLoop: {
  Value* const loop = r + pc->a;
  const double step = loop[kStep].number();
  const double next = loop[kCounter].number() + step;
  if (UNLIKELY(!(Counter{next, loop[kLimit].number(), step}.isInRange()))) GO_ON();
  r[pc->c] = loop[kCounter] = Value::fromArithmetic(next);
  if (UNLIKELY((++pc->passes & chunk->tickMask) == 0 || state.interruptRequested)) goto tick;
  pc = pc->jump;
  DISPATCH();
}

Loop:
  if (UNLIKELY((++pc->passes & chunk->tickMask) == 0 || state.interruptRequested)) goto tick;
  pc = pc->jump;
  DISPATCH();

tick:
  if (UNLIKELY(state.interruptRequested)) {
    value = state.serveInterrupt();
    if (chunk->isInvalid) {
      value = finishAtBackEdgeInTree(state, FRAME, *pc, value);
      goto finished;
    }
    if (value.isStop()) goto stopped;
  }
  if (HotCodeListener* listener = chunk->interpreter->listener) {
    const Resumption resumption = listener->onLoopTick(state, *chunk, FRAME, *pc);
    table = chunk->profileBudget > 0 ? profilingHandlers : handlers;
    pc = resumption.instruction;
    value = resumption.value;
    if (resumption.kind == Resumption::Kind::After) goto answered;
    if (resumption.kind == Resumption::Kind::Finished) goto finished;
  } else {
    pc = pc->jump;
  }
  DISPATCH();

NextItem: {
  Value* const loop = r + pc->a;
  const auto position = static_cast<int64_t>(loop[kPosition].number());
  if (const auto* list = loop[kItems].as<List>(); LIKELY(list != nullptr)) {
    pc->kindsOfA |= kOfList;
    if (static_cast<size_t>(position) >= list->size) JUMP();
    value = list->items[position];
  } else if (const auto* progression = loop[kItems].as<Progression>()) {
    pc->kindsOfA |= kOfProgression;
    value = progression->at(loop[kPosition].number());
    if (!value.isSet()) JUMP();
  } else {
    const auto& sequence = static_cast<Sequence&>(*loop[kItems].object());
    pc->kindsOfA |= kOfSequence;
    noteItemType(pc->kindsOfB, sequence);
    if (static_cast<size_t>(position) >= sequence.size) JUMP();
    value = sequence.itemType == ItemType::UInt8 ? Value(sequence.items<uint8_t>()[position])
                                                 : Value(sequence.at(position));
  }
  r[pc->b] = loop[kPosition];
  r[pc->c] = value;
  loop[kPosition] = Value(position + 1);
  GO_ON();
}

Collect:
  ANSWER_CALL(runCollect(state, *pc, r[pc->a], r[pc->b]));

StartCollecting:
  r[pc->a + kCollected] = startCollecting(state, *chunk, r[pc->a + kItems], r[pc->a + kCollected]);
  r[pc->a + kPosition] = Value(skipsFirstItem(*chunk) ? 1 : 0);
  NEXT();

Append:
  if (auto* list = static_cast<List*>(r[pc->a + kCollected].object());
      list->size < list->capacity || tryToReserve(state, *list, list->size + 1).isSet()) {
    list->items[list->size++] = r[pc->b];
    NEXT();
  }
  raiseError(state, "out of memory");
  goto stopped;

Stop:
  state.stopWith(static_cast<io::Stop>(pc->b), r[pc->a]);
  goto stopped;

Return:
  value = r[pc->a];
  if (UNLIKELY(FRAME.context.isSet()) && chunk->layout != nullptr) goto finished;
  state.frame = FRAME.parent;
  return value;
}
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace io
