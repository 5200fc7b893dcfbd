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
#include "interp/send.h"
#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "runtime/core/arithmetic.h"
#include "runtime/core/stack.h"
#include "runtime/eval/item_sources.h"

namespace io {
namespace {

using Kind = CacheEntry::Kind;

#define LIKELY(condition) __builtin_expect(static_cast<bool>(condition), 1)
#define UNLIKELY(condition) __builtin_expect(static_cast<bool>(condition), 0)

[[gnu::noinline]] Value interpretOnNewSegment(State& state, Block* block, const CallOrigin* origin,
                                              Value target, const Value* arguments) {
  return withStack(state, [&] { return interpret(state, block, origin, target, arguments); });
}

// Ends an activation that has Locals or a pending stop.
[[gnu::noinline]] Value leave(State& state, Chunk& chunk, Frame& frame, Value result) {
  assert(state.frame == &frame);
  if (frame.context.isSet()) ++chunk.localsMade;
  if (state.keepsSenders) keepSender(state, frame);
  closeLocals(frame);
  state.frame = frame.parent;
  if (chunk.kind != Chunk::Kind::Method) return result;
  return finishActivation(state, *chunk.code, result, static_cast<Locals*>(frame.context.object()),
                          frame.target, frame.origin->message);
}

// Where the pending stop is consumed, or null if it leaves the chunk.
[[gnu::noinline]] Site* unwind(State& state, const Region* region, Value* registers) {
  if (state.stop == Stop::Exception) {
    region = enclosingTry(region);
    return region != nullptr ? region->nextPass : nullptr;
  }
  for (; region != nullptr && !state.isUnwinding(); region = region->parent) {
    bool consumes = region->endsEveryStop();
    if (region->isLoop()) consumes = state.stop != Stop::Return;
    if (region->kind == Region::Kind::CallArgument) {
      consumes = endsStops(*region, registers);
    }
    if (!consumes) continue;
    const bool goesOn = region->isLoop() && state.stop == Stop::Continue;
    const Value value = state.takeStop();
    if (region->result != kNoRegister) registers[region->result] = value;
    return goesOn ? region->nextPass : region->exit;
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
  assert(!chunk->isInvalid || (block == nullptr && start->frame != nullptr));
  const void* const* table = chunk->profileBudget > 0 ? profilingHandlers : handlers;
  Site* pc = chunk->sites.data();
  Value* r = nullptr;  // the registers
  Value value;         // the result of the send under way
  Binding binding;
  CacheEntry* likely = nullptr;
  Value few[2];
  std::span<const Value> given;  // its evaluated arguments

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
#define JUMP()                 \
  do {                         \
    pc->profile.jumped = true; \
    pc = pc->jump;             \
    DISPATCH();                \
  } while (false)
#define GO_ON()                \
  do {                         \
    pc->profile.wentOn = true; \
    NEXT();                    \
  } while (false)
#define SEND(to, operands)                          \
  do {                                              \
    binding.receiver = (to);                        \
    given = usableOperands(*pc, {few, (operands)}); \
    goto send;                                      \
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
  pc = start->resumption.site;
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
    pc->profile.wentOn = true;
    ANSWER(value);
  }
  if (value.isSet() || pc->has(Site::kToContext)) goto uncached;
  SEND(r[Layout::kSelf], 0);

LoadContext:
  ANSWER(contextOf(state, &FRAME));

LoadCall:
  if (evaluatesOwnArgument(state, pc) && !r[Layout::kCall].isSet()) {
    pc += 2;
    ANSWER_CALL(evaluateOwnArgument(state, FRAME, pc[-1].constant));
  }
  ANSWER(callOf(state, static_cast<Locals&>(*contextOf(state, &FRAME).object())));

  // Sends. Each tries its likeliest case, then joins the general one below.

Send0:
  value = r[pc->a];
  likely = pc->cache.first();
  if (LIKELY(hasShape(value, likely->shape))) {
    if (likely->kind == Kind::OwnSlot) {
      if (const Value slot = value.object()->slots[likely->index]; LIKELY(isPlain(slot)))
        ANSWER(slot);
    } else if (likely->kind == Kind::Constant && isPlain(likely->value)) {
      ANSWER(likely->value);
    }
  }
  few[0] = few[1] = Value();  // or a collection that this asks for would find them
  SEND(value, 0);
SendLazy:
  SEND(r[pc->a], 0);
Send1:
  value = r[pc->a];
  likely = pc->cache.first();
  if (likely->intrinsic == Intrinsic::ListAt && hasShape(value, likely->shape)) {
    if (const Value* cell = cellAt(value, r[pc->b])) ANSWER(*cell);
  }
  few[0] = r[pc->b];
  SEND(value, 1);
Send2:
  value = r[pc->a];
  likely = pc->cache.first();
  if (likely->intrinsic == Intrinsic::ListAtPut && hasShape(value, likely->shape) &&
      isPlain(r[pc->c])) {
    if (Value* cell = cellAt(value, r[pc->b])) {
      *cell = r[pc->c];
      ANSWER(value);
    }
  }
  few[0] = r[pc->b];
  few[1] = r[pc->c];
  SEND(value, 2);
LookupOperator:
  if (LIKELY(r[pc->a].isNumber())) {
    r[pc->b + kReceiver] = r[pc->a];
    GO_ON();
  }
Lookup:
  value = r[pc->a];
  likely = pc->cache.first();
  if (LIKELY(hasShape(value, likely->shape) && likely->takesArguments)) {
    keepBinding(r + pc->b, {value, 0, likely, likely->value});
    NEXT();
  }
  SEND(value, 0);
LookupNamed:
  if (Site* named = siteForName(state, *pc, r[pc->a + 1]); LIKELY(named != nullptr)) {
    binding = {r[pc->a]};
    if (lookUp(state, *named, binding) == Step::Activate && takesArguments(*named, binding)) {
      keepBinding(r + pc->b, binding);
      NEXT();
    }
  }
  value = sendNamed(state, *pc, r[pc->a], r[pc->a + 1]);
  goto answered;
Guard:
  value = r[pc->a];
  likely = pc->cache.first();
  if (LIKELY(state.shapeOf(value) == likely->shape) &&
      likely->intrinsic == static_cast<Intrinsic>(pc->b)) {
    if (pc->c != kNoRegister) r[pc->c] = value;
    NEXT();
  }
  SEND(value, 0);
FindOwner:
  if (pc->c != kNoRegister) {
    if (r[pc->c].isSet() ||
        (chunk->layout->isScratch && scratchKeeps(state, r[Layout::kSelf], pc->assignedName()))) {
      pc->profile.tookSlowPath |= !r[pc->c].isSet();
      r[pc->b + kReceiver] = Value();
      GO_ON();
    }
  }
  value = r[pc->a];
  likely = pc->cache.first();
  if (LIKELY(hasShape(value, likely->shape) && likely->kind == Kind::StoreSlot)) {
    r[pc->b + kReceiver] = value;
    r[pc->b + kEntry] = reinterpret_cast<Object*>(likely);
    NEXT();
  }
  SEND(value, 0);
Assign:
  if (pc->has(Site::kVariableB) && mustActivate(r[pc->b])) goto uncached;
Bind:
  value = r[pc->a];
  likely = pc->cache.first();
  if (LIKELY(hasShape(value, likely->shape) && likely->kind == Kind::StoreSlot)) {
    ANSWER(value.object()->slots[likely->index] = r[pc->b]);
  }
  SEND(value, 0);
Store:
  value = r[pc->a + kReceiver];
  if (UNLIKELY(!value.isSet())) ANSWER(r[pc->c] = r[pc->b]);
  likely = keptEntry(r + pc->a);
  if (UNLIKELY(!hasShape(value, likely->shape))) {
    pc->profile.tookSlowPath |= likely->shape != nullptr;
    ANSWER_CALL(assignSlowly(state, *likely, value, r[pc->b]));
  }
  if (LIKELY(likely->kind == Kind::StoreSlot))
    ANSWER(value.object()->slots[likely->index] = r[pc->b]);
  ANSWER_CALL(assign(state, *likely, value, r[pc->b]));
Call:
  // A copy of its own, whose branches the processor predicts apart from those of other sends.
  ANSWER_CALL(invoke(state, *pc, keptBinding(r + pc->a), {r + pc->a + kFirstArgument, pc->b}));

Perform:
  goto uncached;

Walk:
  ANSWER_CALL(walkSite(state, *pc, r[pc->a],
                       pc->region->target != kNoRegister ? r[pc->region->target] : Value(),
                       pc->b != kNoRegister ? r[pc->b] : Value()));

send:
  binding.hops = 0;
  switch (lookUp(state, *pc, binding)) {
    case Step::Answer:
      r[pc->dst] = binding.callee;
      pc = pc->afterSend();
      DISPATCH();
    case Step::Assign:
      if (pc->op != Op::FindOwner)
        ANSWER_CALL(assign(state, *binding.entry, binding.receiver, r[pc->b]));
      r[pc->b + kReceiver] = binding.receiver;
      r[pc->b + kEntry] = reinterpret_cast<Object*>(binding.entry);
      NEXT();
    case Step::Perform: goto uncached;
    case Step::Activate: break;
  }
  if (pc->has(Site::kStartsInlineCode)) {
    if (pc->op == Op::Guard) {
      value = passGuard(state, *pc, binding);
      if (value.isSet()) {
        if (pc->c != kNoRegister) r[pc->c] = value;
        NEXT();
      }
    } else if (pc->op != Op::FindOwner && takesArguments(*pc, binding)) {
      keepBinding(r + pc->b, binding);
      NEXT();
    }
  }
  value = invoke(state, *pc, binding, given);
  if (UNLIKELY(value.isStop() || chunk->isInvalid)) goto answered;
  r[pc->dst] = value;
  pc = pc->afterSend();
  DISPATCH();

uncached:
  pc->profile.tookSlowPath = true;
  value = pc->op == Op::Bind ? bindSlowly(state, *pc, r[pc->a], r[pc->b])
                             : performSite(state, *pc, r[pc->a]);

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
  pc->profile.noteStop(state.stop);
  pc = unwind(state, pc->region, r);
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
    pc->profile.wentOn = true;    \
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
  if (pc->has(Site::kPending)) {
    pc->profile.tookSlowPath |= r[pc->a].isNumber();
    ANSWER_CALL(finishPendingCall(state, *pc, r + pc->a, 1));
  }
  few[0] = pc->b != kNoRegister ? r[pc->b] : pc->constant;
  SEND(r[pc->a], 1);

Negate:
  if (LIKELY(r[pc->a].isNumber())) ANSWER(Value(-r[pc->a].number()));
  pc->profile.tookSlowPath = true;
  ANSWER_CALL(applyBuiltin(state, *pc, state.nil, r[pc->a]));

IsTrue:
  value = r[pc->a];
  if (LIKELY(value == state.trueValue || value == state.falseValue)) ANSWER(value);
  pc->profile.tookSlowPath |= state.names.isTrue->isRedefined || isForwarder(value);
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
  pc->profile.tookSlowPath = true;
  value = testSlowly(state, *pc, value);
tested:
  if (UNLIKELY(chunk->isInvalid)) {
    value = finishRegionInTree(state, FRAME, *pc->region, value);
    goto finished;
  }
  if (value.isStop()) goto stopped;
  if (value == state.trueValue) GO_ON();
  JUMP();

JumpIfAbsent:
  if (pc->cache.find(state.shapeOf(r[pc->a])) == nullptr) fillCache(state, *pc, r[pc->a]);
  if (isPresent(state, *pc, r[pc->a])) GO_ON();
  JUMP();
JumpUnlessIs:
  if (equalsLiteral(r[pc->a], pc->constant)) GO_ON();
  JUMP();
RepeatPrepare:
  r[pc->a + kLimit] = Value(repetitionsOf(r[pc->b].number()) - 1);
  r[pc->a + kCounter] = Value(0);
  r[pc->a + kStep] = Value(1);
ForPrepare: {
  Value* const loop = r + pc->a;
  if (UNLIKELY(!loop[kCounter].isNumber() || !loop[kLimit].isNumber() || !loop[kStep].isNumber())) {
    pc->profile.tookSlowPath = true;
    if (convertBounds(state, *pc, loop).isStop()) {
      value = chunk->isInvalid ? finishRegionInTree(state, FRAME, *pc->region, Value::stop())
                               : Value::stop();
      goto finished;
    }
    if (chunk->isInvalid) {
      value = startLoopInTree(state, FRAME, *pc->region);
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
  if (UNLIKELY((++pc->profile.passes & chunk->tickMask) == 0 || state.interruptRequested))
    goto tick;
  pc = pc->jump;
  DISPATCH();
}

Loop:
  if (UNLIKELY((++pc->profile.passes & chunk->tickMask) == 0 || state.interruptRequested))
    goto tick;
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
    pc = resumption.site;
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
    pc->profile.kindsOfA |= kOfList;
    if (static_cast<size_t>(position) >= list->size) JUMP();
    value = list->items[position];
  } else if (const auto* progression = loop[kItems].as<Progression>()) {
    pc->profile.kindsOfA |= kOfProgression;
    value = progression->at(loop[kPosition].number());
    if (!value.isSet()) JUMP();
  } else if (const auto* entries = loop[kItems].as<MapEntries>()) {
    pc->profile.kindsOfA |= kOfMap;
    const size_t found = entries->walk.skipGaps(position);
    value = entries->walk.valueAt(found);
    if (!value.isSet()) JUMP();
    r[pc->b] = entries->walk.keyAt(found);
    r[pc->c] = value;
    loop[kPosition] = Value(found + 1);
    GO_ON();
  } else {
    const auto& sequence = static_cast<Sequence&>(*loop[kItems].object());
    pc->profile.kindsOfA |= kOfSequence;
    noteItemType(pc->profile.kindsOfB, sequence);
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

Catch:
  ANSWER_CALL(catchException(state));
ClearStack:
  clearDeadStack();
  NEXT();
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
