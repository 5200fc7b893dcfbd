// Calling or inlining what a send has found, and assignments.
#include "interp/slow_paths.h"
#include "jit/builder/builder.h"
#include "jit/builder/helpers.h"
#include "jit/builder/inlining.h"
#include "runtime/core/shapes.h"

namespace io {
namespace {

using Kind = Target::Kind;

// Then its caller's must exist too. Rarely is better left to deoptimisation.
bool oftenMakesLocals(const Code& code) {
  const Chunk* chunk = chunkOf(code);
  return chunk == nullptr ? code.compiled != nullptr
                          : chunk->localsMade * 16 > chunk->calls || usesCall(*chunk);
}

}  // namespace

using ir::Node;
using ir::Rep;

// The current context, made, if the callee is likely to ask for it. Otherwise unset.
Node* Builder::contextIf(bool isNeeded) {
  return isNeeded || frame_->at->learnt(Instruction::kNeedsContext) ? real(frame_->context)
                                                                    : unset();
}

void Builder::visitCall(Instruction& instruction, size_t count) {
  Nodes arguments;
  for (size_t index = 0; index < count; ++index)
    arguments.push_back(read(instruction.a + kFirstArgument + index));
  finishPendingCall(instruction, [&](const Callee& callee) {
    if (callee.target == nullptr && callee.value == nullptr)
      return operate(intrinsicOf(instruction.op), callee.receiver, arguments[0]);
    if (callee.target == nullptr) return activateGenerically(callee, arguments);
    if (callee.code != nullptr && !callee.value->isConstant()) {
      guard(same(load(callee.value, IO_FIELD(ir::kOtherClass, Block, code), callee.anchor),
                 address(callee.code)),
            Reason::Callee);
    }
    call(callee, arguments);
  });
}

void Builder::call(const Callee& callee, const Nodes& arguments) {
  if (!isReached()) return;
  const Target& target = *callee.target;
  if (target.kind == Kind::Setter && !arguments.empty()) {
    if (provenShape(callee.receiver) == nullptr)
      guardShape(callee.receiver, target.seenShape, nullptr);
    const Fact* fact = provenShape(callee.receiver);
    if (fact != nullptr && fact->shape == target.seenShape) {
      return assign({callee.receiver, fact->anchor, target.store}, arguments[0], callee.receiver);
    }
  }
  if (target.kind == Kind::Clone) return callClone(callee);
  if (target.kind == Kind::Primitive) return callPrimitive(callee, arguments);
  if (callee.code == nullptr) return activateGenerically(callee, arguments);
  callBlock(callee, arguments);
}

// Adds the arguments up to count that need no code: missing ones, literals and variables.
bool Builder::completeArguments(Nodes& arguments, size_t count, const Message& message,
                                Node* sender) {
  Activation* owner = frameOf(sender);
  Nodes added;
  for (size_t index = arguments.size(); index < count; ++index) {
    Message* argument = message.argument(index);
    if (argument != nullptr && !code_.assumeUnedited(*argument)) return false;
    if (argument == nullptr || argument->isLiteral()) {
      added.push_back(constant(argument != nullptr ? argument->cachedResult : state_.nil));
      continue;
    }
    const bool isName =
        argument->next == nullptr && argument->arguments.empty() && !argument->cachedResult.isSet();
    const uint32_t variable =
        isName && owner != nullptr ? owner->chunk->layout->indexOf(argument->name) : Shape::kAbsent;
    if (variable == Shape::kAbsent || variable == Layout::kCall ||
        frame_->at->learnt(Instruction::kFailedOnce))
      return false;
    added.push_back(read(*owner, variable));
    expectPlain(added.back());
  }
  arguments.insert(arguments.end(), added.begin(), added.end());
  return true;
}

void Builder::callBlock(const Callee& callee, Nodes arguments) {
  Code& code = *callee.code;
  const size_t count = code.parameters.size();
  if (!completeArguments(arguments, count, *frame_->at->message, frame_->context))
    return activateGenerically(callee, arguments);
  arguments.resize(count);
  const bool isBlockCall = callee.target->kind == Kind::CallBlock;
  Activation frame;
  frame.chunk = chunkOf(code);
  frame.block = callee.value;
  frame.origin = address(callee.target);
  frame.target = isBlockCall ? unset() : callee.receiver;
  frame.message = callee.target->message;
  frame.slotContext = callee.target->slotContext;
  if (!mayInline(frame.chunk) || frame_->at->learnt(Instruction::kFailedTwice)) {
    return answer(invoke(
        ir::Op::Call, load(address(&code), IO_FIELD(ir::kOtherClass, Code, entry)),
        {stateNode(), frame.block, frame.origin, frame.target, contextIf(oftenMakesLocals(code))},
        &arguments, 4));
  }

  Node* scope = nullptr;
  if (callee.value->isConstant() && !isBlockCall && callee.target->value.isSet()) {
    scope = constant(callee.target->value.as<Block>()->scope);
  } else {
    const Fact* fact = provenShape(callee.value);
    scope = load(callee.value, IO_FIELD(ir::kOtherClass, Block, scope),
                 fact != nullptr ? fact->anchor : add(ir::Op::Anchor, Rep::None, 0));
    const auto made = newBlocks_.find(callee.value);
    Node* expected = made != newBlocks_.end()       ? made->second.second
                     : frame.chunk->hasRunWithScope ? nullptr
                                                    : unset();
    guard(expected != nullptr ? same(scope, expected) : test(ir::Op::Not, {same(scope, unset())}),
          Reason::Callee);
    if (expected != nullptr) scope = expected;
  }
  arguments.insert(arguments.begin(), {scope != unset() ? scope
                                       : isBlockCall    ? frame_->context
                                                        : callee.receiver,
                                       nullptr});
  inlineFrame(frame, arguments);
}

void Builder::callClone(const Callee& callee) {
  const Target& target = *callee.target;
  Shape* shape = target.newShape;
  auto* init = target.init != nullptr ? target.init->value.as<Block>() : nullptr;
  const Nodes operands{stateNode(), address(&target), callee.receiver};
  if (init != nullptr) code_.assumeBlock(*init);
  if (init != nullptr &&
      (shape->type != &Object::type || init->scope.isSet() || !mayInline(chunkOf(*init->code)))) {
    Nodes withContext = operands;
    withContext.push_back(contextIf(oftenMakesLocals(*init->code)));
    return answer(invoke(ir::Op::Call, function(helpers::cloneAndInitialize), withContext));
  }
  if (shape->type != &Object::type) {
    Node* clone = invoke(ir::Op::Query, function(helpers::cloneAndInitialize), operands);
    clone->type = ir::kPlainObject;
    noteShape(clone, shape, unset());
    return answer(clone);
  }
  Node* clone = allocate(sizeof(Object) + shape->capacity * sizeof(Value), shape,
                         {ir::kImmutable, sizeof(Object), offsetof(Object, slots)});
  if (init == nullptr) return answer(clone);
  Activation frame;
  frame.chunk = chunkOf(*init->code);
  frame.continuation = Continuation::AnswerTarget;
  frame.block = constant(init);
  frame.origin = address(target.init);
  frame.target = clone;
  frame.message = target.init->message;
  frame.slotContext = target.init->slotContext;
  inlineFrame(frame, {clone});
}

void Builder::callPrimitive(const Callee& callee, const Nodes& arguments) {
  const auto& primitive = *callee.target->value.as<Primitive>();
  const size_t count =
      std::min<size_t>(primitive.eagerCount, frame_->at->message->arguments.size());
  Nodes given = arguments;
  if (!completeArguments(given, count, *frame_->at->message, frame_->context))
    return activateGenerically(callee, arguments);
  given.resize(count);
  if (!frame_->at->learnt(Instruction::kNoInlining) &&
      (inlineNumberPrimitive(callee, given) || inlineListPrimitive(callee, given) ||
       inlineSequencePrimitive(callee, given) || inlineVectorPrimitive(callee, given) ||
       inlineReflection(callee, given))) {
    return;
  }
  callPrimitiveOutOfLine(callee, given);
}

void Builder::callPrimitiveOutOfLine(const Callee& callee, const Nodes& arguments) {
  answer(invoke(ir::Op::Call, function(helpers::callPrimitive),
                {stateNode(), address(callee.target), callee.receiver,
                 graph_.word(arguments.size()), contextIf(false)},
                &arguments, 3));
}

void Builder::activateGenerically(const Callee& callee, const Nodes& arguments) {
  const bool isBlockCall = callee.target != nullptr && callee.target->kind == Kind::CallBlock;
  const bool isLazy = arguments.size() < frame_->at->message->arguments.size();
  answer(invoke(ir::Op::Call, function(helpers::activate),
                {stateNode(), callee.target != nullptr ? address(callee.target) : callee.targetNode,
                 callee.value, isBlockCall ? unset() : callee.receiver,
                 graph_.word(arguments.size()), contextIf(isLazy)},
                &arguments, 4));
}

void Builder::visitFindOwner(Instruction& find) {
  if (find.c == kNoRegister) return sendTo(read(find.a), 0, {});
  const auto toVariable = [&] { startPendingCall({.receiver = unset()}); };
  const auto toSelf = [&] { sendTo(read(find.a), 0, {}); };
  branch(
      same(read(find.c), unset()),
      [&] {
        if (!frame_->chunk->layout->isScratch) return toSelf();
        Node* caller = read(Layout::kSelf);
        Symbol* name = assignedName(find);
        if (Activation* outer = frameOf(caller);
            outer != nullptr && !find.learnt(Instruction::kFailedOnce)) {
          if (const uint32_t index = outer->chunk->layout->indexOf(name);
              index != Shape::kAbsent && index != Layout::kCall) {
            guard(test(ir::Op::Not, {same(read(*outer, index), unset())}), Reason::Type);
            return toVariable();
          }
        }
        Node* keeps = invoke(ir::Op::Query, function(helpers::keepsInScratch),
                             {stateNode(), caller, constant(name)});
        branch(same(keeps, graph_.boolean(true)), toVariable, toSelf);
      },
      toVariable);
}

void Builder::visitStore(Instruction& instruction) {
  Node* value = read(instruction.b);
  finishPendingCall(instruction, [&](Callee callee) {
    if (callee.target == nullptr) {
      write(instruction.c, value);
      return answer(value);
    }
    const bool dependsOnShape =
        callee.target->kind == Kind::StoreSlot || callee.target->kind == Kind::AddSlot;
    if (dependsOnShape && !instruction.tookSlowPath &&
        !instruction.learnt(Instruction::kFailedOnce) && provenShape(callee.receiver) == nullptr) {
      guardShape(callee.receiver, callee.target->seenShape, nullptr);
    }
    if (const Fact* fact = provenShape(callee.receiver);
        fact != nullptr && fact->shape == callee.target->seenShape) {
      callee.anchor = fact->anchor;
    } else if (dependsOnShape) {
      return answer(invoke(ir::Op::Call, function(storeSlowly),
                           {stateNode(), address(callee.target), callee.receiver, value}));
    }
    assign(callee, value, value);
  });
}

// The receiver has the shape that the target was found for.
void Builder::assign(const Callee& callee, Node* value, Node* result) {
  const Target& target = *callee.target;
  Node* const object = callee.receiver;
  if (target.kind == Kind::StoreSlowly) {
    return answer(invoke(ir::Op::Call, function(storeSlowly),
                         {stateNode(), address(&target), object, value}));
  }
  if (target.kind == Kind::StoreVariable) {
    if (Activation* frame = frameOf(object)) {
      write(*frame, target.index, value);
    } else {
      store(object, variableField(*target.seenShape->layout, target.index), value);
    }
    return answer(result);
  }
  value = real(value);
  if (target.kind == Kind::AddSlot) {
    const uint32_t capacity = target.newShape->capacity;
    const size_t bytes = sizeof(Object) + capacity * sizeof(Value);
    if (capacity != target.seenShape->capacity && object->op == ir::Op::Allocate &&
        object->id >= firstWithInlineSlots_ && bytes <= Heap::kLargestSmall) {
      object->imm = std::max(object->imm,
                             static_cast<int64_t>(bytes));  // as well have the room from the start
    } else if (capacity != target.seenShape->capacity) {
      beforeEffect();
      invoke(ir::Op::Helper, function(growSlots), {stateNode(), object, graph_.word(capacity)});
      firstWithInlineSlots_ = graph_.nodeCount();
    }
    store(object, kShapeField, address(target.newShape));
    // Another name for the same object has the old shape no longer.
    for (Fact& fact : path_.facts) {
      if (fact.shape == target.seenShape &&
          (fact.value->op != ir::Op::Allocate || object->op != ir::Op::Allocate))
        fact.anchor = nullptr;
    }
    path_.epoch = ++epochCount_;
    noteShape(object, target.newShape, add(ir::Op::Anchor, Rep::None, 0));
  }
  store(object, slotField(target.name, target.index), value);
  answer(result);
}

}  // namespace io
