// From a receiver to what the message finds: a guard on its shape, and a lookup done now.
#include <algorithm>

#include "interp/progression.h"
#include "interp/slow_paths.h"
#include "jit/builder/builder.h"
#include "jit/builder/helpers.h"

namespace io {
namespace {

using Kind = Target::Kind;

constexpr size_t kMostShapes = 6;
constexpr uint32_t kMostHops = 16;

// An owned shape may have been replaced since; its object is what was seen.
Shape* shapeSeenBy(const Target& profile) {
  return profile.owner != nullptr ? profile.owner->shape : profile.seenShape;
}

bool hasRun(const Instruction& instruction) {
  return instruction.targets->next != nullptr || instruction.tookSlowPath;
}

std::vector<const Target*> profilesAt(const Instruction& instruction, uint32_t hops) {
  std::vector<const Target*> profiles;
  for (const Target* each = instruction.targets; each->next != nullptr; each = each->next) {
    const auto isSame = [&](const Target* other) {
      return shapeSeenBy(*other) == shapeSeenBy(*each);
    };
    if ((each->hops >> hops & 1) != 0 && !shapeSeenBy(*each)->has(Shape::kForwarder) &&
        std::none_of(profiles.begin(), profiles.end(), isSame)) {
      profiles.push_back(each);
    }
  }
  return profiles;
}

// That of the shape, else of one that found the same, else null.
const Target* profileFor(const Instruction& instruction, const Target& target) {
  const Target* best = nullptr;
  for (const Target* each = instruction.targets; each->next != nullptr; each = each->next) {
    if (shapeSeenBy(*each) == target.seenShape) return each;
    if (each->kind == target.kind && each->value == target.value) best = each;
  }
  return best;
}

}  // namespace

using ir::Node;
using ir::Rep;

void Builder::visitLoadVariable(Instruction& load) {
  const bool wasUnset = load.targets->next != nullptr;
  if (load.tookSlowPath || load.learnt(Instruction::kNoSpeculation)) return performGenerically();
  Node* value = read(load.a);
  branchOnSet(
      value, load.wentOn, wasUnset,
      [&] {
        expectPlain(value);
        answer(value);
      },
      [&] {
        load.has(Instruction::kToContext) ? performGenerically()
                                          : sendTo(read(Layout::kSelf), 0, {});
      });
}

// ifSet must check the value, as expectPlain() does, if it was never unset.
void Builder::branchOnSet(Node* value, bool wasSet, bool wasUnset,
                          const std::function<void()>& ifSet,
                          const std::function<void()>& ifUnset) {
  if (value == unset()) return ifUnset();
  if (!wasUnset || (value->type & ir::kUnset) == 0) return ifSet();
  if (wasSet) return branch(same(value, unset()), ifUnset, ifSet);
  guard(same(value, unset()), Reason::Type);
  ifUnset();
}

void Builder::visitSend(Instruction& instruction) {
  Node* receiver = read(instruction.a);
  if (instruction.op == Op::LookupOperator &&
      (receiver->type == ir::kNumber || !hasRun(instruction))) {
    return startPendingCall({.receiver = number(receiver)});
  }
  Nodes arguments;
  if (instruction.op == Op::Send1 || instruction.op == Op::Send2 || instruction.op == Op::Assign ||
      instruction.op == Op::Bind) {
    arguments.push_back(read(instruction.b));
  }
  if (instruction.op == Op::Send2) arguments.push_back(read(instruction.c));
  if (instruction.op != Op::LookupOperator || !instruction.wentOn)
    return sendTo(receiver, 0, arguments);
  branch(
      test(ir::Op::IsNumber, {receiver}), [&] { startPendingCall({.receiver = number(receiver)}); },
      [&] { sendTo(receiver, 0, arguments); });
}

// Null unless the value's shape is known for sure.
Builder::Fact* Builder::provenShape(Node* value) {
  Shape* shape = nullptr;
  if (value->type == ir::kNumber) {
    shape = state_.shapes.number;
  } else if (const Activation* frame = value->op == ir::Op::Marker ? frameOf(value) : nullptr) {
    shape = value == frame->call ? state_.shapes.call : frame->chunk->layout->shape;
  } else if (value->isConstant() && value != unset()) {
    Object& object = *Value::fromBits(value->imm).object();
    if (object.shape->has(Shape::kOwned)) shape = &code_.assumeShape(state_, object);
  }
  // Such a shape holds everywhere, which a node that is in no block stands for.
  if (shape != nullptr) noteShape(value, shape, unset());
  Fact* fact = factOf(value);
  return fact != nullptr && fact->anchor != nullptr ? fact : nullptr;
}

void Builder::noteShape(Node* value, Shape* shape, Node* anchor) {
  Fact& fact = learn(value);
  fact.shape = shape;
  fact.anchor = anchor;
  if (!shape->has(Shape::kActivatable)) dropExpectation(value);
}

void Builder::guardShape(Node* value, Shape* shape, Object* owner) {
  if (shape == state_.shapes.number) {
    number(value);
  } else if (owner != nullptr) {
    guard(same(value, constant(owner)), Reason::Shape);
    learn(value).same = constant(owner);
    if (!owner->isActivatable()) dropExpectation(value);
  } else {
    Node* isObject = guard(test(ir::Op::IsObject, {value}), Reason::Shape);
    noteShape(value, shape,
              guard(same(load(value, kShapeField, isObject), address(shape)), Reason::Shape));
  }
}

// Answers the anchor for loads of the type's data.
Node* Builder::requireType(Node* value, const Type& type, Reason reason) {
  if (const Fact* fact = provenShape(value); fact != nullptr && fact->shape->type == &type)
    return fact->anchor;
  Node* isObject = guard(test(ir::Op::IsObject, {value}), reason);
  Node* shape = load(value, kShapeField, isObject);
  return guard(same(load(shape, IO_FIELD(ir::kImmutable, Shape, type), isObject),
                    graph_.word(reinterpret_cast<uintptr_t>(&type))),
               reason);
}

// hops is the number of Locals that have passed the message on to their self.
void Builder::sendTo(Node* receiver, uint32_t hops, const Nodes& arguments) {
  if (!isReached()) return;
  const Instruction& instruction = *frame_->at;
  receiver = refined(receiver);
  if (instruction.learnt(Instruction::kNoSpeculation) || hops > kMostHops)
    return sendGenerically(receiver, hops, arguments);
  if (!hasRun(instruction)) return leave(Reason::Unreached);
  if (provenShape(receiver) != nullptr) return sendToShape(receiver, hops, arguments);

  std::vector<const Target*> profiles = profilesAt(instruction, hops);
  // The profile is shared by all callers, and what this one's value was a moment ago says more.
  const Fact* fact = factOf(receiver);
  Shape* likely = fact != nullptr ? fact->shape : nullptr;
  if (receiver->isConstant() && receiver != unset())
    likely = Value::fromBits(receiver->imm).object()->shape;
  if (likely != nullptr && !instruction.learnt(Instruction::kFailedOnce) &&
      !likely->has(Shape::kForwarder | Shape::kOwned) &&
      (instruction.tookSlowPath ||
       std::any_of(profiles.begin(), profiles.end(),
                   [&](const Target* each) { return each->seenShape == likely; }))) {
    guardShape(receiver, likely, nullptr);
    return sendToShape(refined(receiver), hops, arguments);
  }
  std::erase_if(profiles, [&](const Target* each) {
    const Node* sample = each->owner != nullptr ? constant(each->owner) : nullptr;
    const uint8_t type = sample != nullptr ? sample->type
                         : each->seenShape == state_.shapes.number
                             ? ir::kNumber
                             : ir::kPlainObject | ir::kSpecial;
    return (receiver->type & type) == 0;
  });
  if (instruction.tookSlowPath || profiles.size() > kMostShapes)
    return sendGenerically(receiver, hops, arguments);
  if (profiles.empty()) return leave(Reason::Shape);
  if (!sendToAnyVector(receiver, profiles, arguments))
    dispatch(receiver, profiles, hops, arguments);
}

void Builder::dispatch(Node* receiver, std::span<const Target* const> profiles, uint32_t hops,
                       const Nodes& arguments) {
  Shape* shape = shapeSeenBy(*profiles[0]);
  Object* owner = profiles[0]->owner;
  const auto matched = [&] {
    guardShape(receiver, shape, owner);
    sendToShape(refined(receiver), hops, arguments);
  };
  const auto others = [&] { dispatch(receiver, profiles.subspan(1), hops, arguments); };
  // The guard in a matched branch repeats its test, and so costs nothing.
  if (profiles.size() == 1) return matched();
  if (owner != nullptr) return branch(same(receiver, constant(owner)), matched, others);
  const auto isNumber = [&](const Target* each) { return each->seenShape == state_.shapes.number; };
  if (isNumber(profiles[0])) return branch(test(ir::Op::IsNumber, {receiver}), matched, others);
  if (const auto numbers = std::find_if(profiles.begin(), profiles.end(), isNumber);
      numbers != profiles.end()) {
    std::vector<const Target*> reordered(profiles.begin(), profiles.end());
    std::swap(reordered[0], reordered[numbers - profiles.begin()]);
    return dispatch(receiver, reordered, hops, arguments);
  }
  Node* isObject = guard(test(ir::Op::IsObject, {receiver}), Reason::Shape);
  branch(same(load(receiver, kShapeField, isObject), address(shape)), matched, others);
}

void Builder::sendToShape(Node* receiver, uint32_t hops, const Nodes& arguments) {
  if (!isReached()) return;
  Instruction& instruction = *frame_->at;
  const Fact* proven = provenShape(receiver);
  if (proven == nullptr) return leave(Reason::Shape);
  const Fact fact = *proven;
  if (hops == 0 && instruction.has(Instruction::kVariableA) &&
      fact.shape->has(Shape::kActivatable)) {
    return performGenerically();
  }
  Object* owner =
      fact.shape->has(Shape::kOwned) ? Value::fromBits(receiver->imm).object() : nullptr;
  Target* target = code_.assumeSend(state_, instruction, *fact.shape, owner);
  Callee callee{receiver, fact.anchor, target,     profileFor(instruction, *target),
                nullptr,  nullptr,     path_.epoch};
  if (target->kind == Kind::Uncached) return performGenerically();
  if (target->kind == Kind::ToSelf) return passToSelf(callee, hops, arguments);
  expectPlainArguments(arguments);
  const bool wentToSelf = !profilesAt(instruction, hops + 1).empty();
  switch (target->kind) {
    case Kind::OwnSlot:
    case Kind::HeldSlot: {
      const bool isOwn = target->kind == Kind::OwnSlot;
      Object* holder = isOwn ? owner : target->slotContext.object();
      const Symbol* name = (isOwn ? fact.shape : holder->shape)->names[target->index];
      return useSlotValue(callee,
                          load(isOwn ? receiver : constant(holder), slotField(name, target->index),
                               isOwn ? fact.anchor : nullptr, ir::kAnyValue),
                          arguments);
    }
    case Kind::Constant:
      return isActivatable(target->value)
                 ? performGenerically()
                 : useSlotValue(callee, constant(target->value), arguments);
    case Kind::Variable: {
      Node* value = readVariable(callee, target->index);
      return branchOnSet(
          value, true, wentToSelf && target->updates,
          [&] { useSlotValue(callee, value, arguments); },
          [&] { target->updates ? passToSelf(callee, hops, arguments) : performGenerically(); });
    }
    case Kind::StoreVariable:
      if (!target->updates) break;
      return branch(
          same(readVariable(callee, target->index), unset()),
          [&] {
            if (fact.shape->layout->isScratch) return performGenerically();
            wentToSelf ? passToSelf(callee, hops, arguments) : leave(Reason::Type);
          },
          [&] { useCallee(callee, arguments); });
    case Kind::CallBlock:
      callee.value = receiver;
      return forEachProfiledCode(callee, [&](const Callee& known) { useCallee(known, arguments); });
    default: break;
  }
  if (!target->stores()) callee.value = constant(target->value);
  if (auto* block = target->stores() ? nullptr : target->value.as<Block>()) {
    code_.assumeBlock(*block);
    callee.code = block->code;
  }
  useCallee(callee, arguments);
}

void Builder::expectPlainArguments(const Nodes& arguments) {
  for (size_t index = 0; index < arguments.size(); ++index) {
    if (frame_->at->has(Instruction::kVariableB << index)) expectPlain(arguments[index]);
  }
}

void Builder::passToSelf(const Callee& callee, uint32_t hops, const Nodes& arguments) {
  sendTo(readVariable(callee, Layout::kSelf), hops + 1, arguments);
}

Node* Builder::readVariable(const Callee& callee, uint32_t index) {
  const Layout& layout = *callee.target->seenShape->layout;
  if (Activation* frame = frameOf(callee.receiver))
    return index == Layout::kCall ? frame->call : read(*frame, index);
  if (index != Layout::kCall)
    return load(callee.receiver, variableField(layout, index), callee.anchor);
  Node* call = invoke(ir::Op::Helper, function(callOf), {stateNode(), callee.receiver});
  call->field = variableField(layout, index);
  return call;
}

// A slot or variable holds value, which may be data or something to run.
void Builder::useSlotValue(Callee callee, Node* value, const Nodes& arguments) {
  const Target* profile = callee.profile;
  if (value->isOnly(ir::kAnyValue & ~ir::kSpecial) || profile == nullptr ||
      (profile->callees[0] == nullptr && !profile->hasManyCallees)) {
    expectPlain(value);
    return answer(value);
  }
  if (profile->hasManyCallees || frame_->at->learnt(Instruction::kFailedTwice)) {
    return callee.receiver->op == ir::Op::Marker ? performGenerically()
                                                 : sendGenerically(callee.receiver, 1, arguments);
  }
  guardShape(value, state_.shapes.method, nullptr);
  callee.value = value;
  forEachProfiledCode(callee, [&](const Callee& known) { useCallee(known, arguments); });
}

// Tells apart the codes that the block callee.value has had. If they are many, code stays null.
void Builder::forEachProfiledCode(Callee callee, const std::function<void(const Callee&)>& use) {
  const Target* profile = callee.profile;
  const auto made = newBlocks_.find(callee.value);
  std::vector<Code*> codes;
  if (made != newBlocks_.end() && !frame_->at->learnt(Instruction::kFailedOnce)) {
    codes.push_back(made->second.first);
  } else if (profile != nullptr && !profile->hasManyCallees &&
             !frame_->at->learnt(Instruction::kFailedTwice)) {
    for (void* code : profile->callees) {
      if (code != nullptr) codes.push_back(static_cast<Code*>(code));
    }
  }
  if (codes.empty()) return use(callee);
  const Fact* fact = provenShape(callee.value);
  Node* actual = load(callee.value, IO_FIELD(ir::kOtherClass, Block, code),
                      fact != nullptr ? fact->anchor : callee.anchor);
  const std::function<void(size_t)> tryFrom = [&](size_t index) {
    Node* matches = same(actual, address(codes[index]));
    const auto matched = [&] {
      guard(matches, Reason::Callee);
      Callee known = callee;
      known.code = codes[index];
      // Each case of a pending call is known by its target.
      if (index > 0) known.target = code_.keep(gcNew<Target>(*callee.target));
      use(known);
    };
    if (index + 1 == codes.size()) return matched();
    branch(matches, matched, [&] { tryFrom(index + 1); });
  };
  tryFrom(0);
}

// Does with the callee what the current instruction does.
void Builder::useCallee(const Callee& callee, const Nodes& arguments) {
  Instruction& instruction = *frame_->at;
  const Target& target = *callee.target;
  if (target.stores()) {
    return instruction.op == Op::FindOwner ? startPendingCall(callee)
                                           : assign(callee, arguments[0], arguments[0]);
  }
  if (instruction.op == Op::Lookup || instruction.op == Op::LookupOperator) {
    if (callee.code != nullptr ? coversArguments(instruction, callee.code->parameters.size())
                               : target.takesArguments) {
      return startPendingCall(callee);
    }
    if (target.kind == Kind::CallBlock && callee.code == nullptr &&
        !instruction.learnt(Instruction::kNoInlining)) {
      Node* code = load(callee.value, IO_FIELD(ir::kOtherClass, Block, code), callee.anchor);
      Node* takesAll = invoke(ir::Op::Query, function(helpers::takesAllArguments),
                              {stateNode(), code, address(&instruction)});
      guard(same(takesAll, graph_.boolean(true)), Reason::Bounds);
      return startPendingCall(callee);
    }
  } else if (instruction.op == Op::Guard &&
             target.intrinsic == static_cast<Intrinsic>(instruction.b)) {
    if (instruction.c != kNoRegister) write(instruction.c, callee.receiver);
    if (target.intrinsic == Intrinsic::Foreach) types_[callee.receiver] = target.seenShape->type;
    return goOn();
  } else if (instruction.op == Op::Guard && walksRange(instruction, target) &&
             !instruction.learnt(Instruction::kNoInlining)) {
    Node* values = invoke(ir::Op::Query, function(progressionOf), {stateNode(), callee.receiver});
    blame(values, Reason::Bounds);
    types_[values] = &Progression::type;
    write(instruction.c, values);
    return goOn();
  }
  call(callee, instruction.op == Op::Assign ? Nodes() : arguments);
}

void Builder::startPendingCall(Callee callee) {
  if (!isReached()) return;
  const Instruction& lookup = *frame_->at;
  if (frame_->pendingLookups[lookup.b] != &lookup) frame_->pendingCalls[lookup.b].clear();
  frame_->pendingLookups[lookup.b] = &lookup;
  if (callee.targetNode == nullptr)
    callee.targetNode = callee.target != nullptr ? address(callee.target) : unset();
  auto& cases = frame_->pendingCalls[lookup.b];
  const auto twin = std::find_if(cases.begin(), cases.end(), [&](const Callee& each) {
    return each.targetNode == callee.targetNode;
  });
  if (twin == cases.end()) {
    cases.push_back(callee);
  } else {
    twin->receiver = nullptr;
  }
  write(lookup.b + kReceiver, callee.receiver);
  write(lookup.b + kTarget, callee.targetNode);
  if (lookup.op != Op::FindOwner)
    write(lookup.b + kCallee, callee.value != nullptr ? callee.value : unset());
  goOn();
}

// Tells apart the cases that the lookup had, and gives each its receiver back.
void Builder::finishPendingCall(Instruction& instruction,
                                const std::function<void(Callee)>& finish) {
  std::vector<Callee> cases = frame_->pendingCalls[instruction.a];
  if (cases.empty()) return leave(Reason::Unreached);
  std::partition(cases.begin(), cases.end(),
                 [](const Callee& each) { return each.targetNode->isConstant(); });
  const std::function<void(size_t)> tryFrom = [&](size_t index) {
    const auto matched = [&] {
      Callee callee = cases[index];
      if (callee.receiver == nullptr || !callee.receiver->is(ir::kFloating))
        callee.receiver = read(instruction.a + kReceiver);
      if (callee.value != nullptr && !callee.value->isConstant())
        callee.value = read(instruction.a + kCallee);
      if (!callee.targetNode->isConstant()) callee.targetNode = read(instruction.a + kTarget);
      if (cases.size() > 1 || cases[index].receiver == nullptr)
        callee.anchor = add(ir::Op::Anchor, Rep::None, 0);
      if (callee.target != nullptr && callee.hasShapeOfTarget && callee.epoch == path_.epoch &&
          provenShape(callee.receiver) == nullptr &&
          !callee.target->seenShape->has(Shape::kOwned) &&
          callee.target->seenShape != state_.shapes.number) {
        noteShape(callee.receiver, callee.target->seenShape, callee.anchor);
      }
      finish(callee);
    };
    if (index + 1 == cases.size()) return matched();
    branch(same(read(instruction.a + kTarget), cases[index].targetNode), matched,
           [&] { tryFrom(index + 1); });
  };
  tryFrom(0);
}

// For a site that has seen too much: through the interpreter's cache.
void Builder::sendGenerically(Node* receiver, uint32_t hops, const Nodes& arguments) {
  Instruction& instruction = *frame_->at;
  const Op op = instruction.op;
  if (op == Op::Lookup || op == Op::LookupOperator) {
    if (instruction.learnt(Instruction::kNoInlining) || receiver->op == ir::Op::Marker)
      return performGenerically();
    Node* target = invoke(ir::Op::Query, function(helpers::lookUpThroughCache),
                          {address(&instruction), receiver});
    target->type = ir::kAnything;
    // A miss is left to the interpreter, which fills the cache.
    Node* found = guard(test(ir::Op::Not, {same(target, unset())}), Reason::Bounds);
    return startPendingCall(
        {.receiver = receiver,
         .value = load(target, IO_FIELD(ir::kImmutable, Target, value), found, ir::kAnyValue),
         .targetNode = target});
  }
  const bool isPlainSend = (op >= Op::Send0 && op <= Op::Send2) || isOperator(op);
  if (!isPlainSend || receiver->op == ir::Op::Marker) return performGenerically();
  answer(invoke(ir::Op::Call, function(helpers::sendThroughCache),
                {stateNode(), address(frame_->chunk), address(&instruction), receiver,
                 graph_.word(uint64_t{hops} << 32 | arguments.size()), contextIf(false)},
                &arguments, 4));
}

// The whole message, as the tree evaluator would send it.
void Builder::performGenerically() {
  Instruction& instruction = *frame_->at;
  Node* receiver = instruction.op == Op::LoadVariable ? unset() : read(instruction.a);
  if (instruction.op == Op::Bind) {
    return answer(invoke(ir::Op::Call, function(bindSlowly),
                         {stateNode(), address(&instruction), receiver, read(instruction.b)}));
  }
  answer(invoke(ir::Op::Call, function(performInstruction),
                {stateNode(), address(&instruction), receiver, contextIf(true)}));
}

}  // namespace io
