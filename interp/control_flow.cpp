// The messages that become inline bytecode, as long as they still find the builtin.
#include <algorithm>

#include "interp/emitter.h"
#include "interp/variables.h"

namespace io {
namespace {

// What the inline code of an intrinsic is like.
enum class Expansion : uint8_t {
  None,
  Bare,        // only for the first message of a statement
  OfAny,       // for any receiver, which it then forgets
  OfReceiver,  // keeps the receiver in a register
};

Expansion expansionOf(const State& state, const Primitive& primitive) {
  using enum Intrinsic;
  switch (primitive.intrinsic) {
    case If:
      // There is one for a context, and one that goes on with a conditional.
      return state.protos.locals->shape->indexOf(primitive.name) != Shape::kAbsent
                 ? Expansion::Bare
                 : Expansion::OfAny;
    case For:
    case While:
    case Loop:
    case Return:
    case Break:
    case Continue:
    case Group:
    case Negate: return Expansion::Bare;
    case RunThenNil:
    case AnswerCode:
    case SecondOperand:
    case Try: return Expansion::OfAny;
    case Repeat:
    case Foreach:
    case Map:
    case Select:
    case Detect:
    case Reduce:
    case RunThenSelf:
    case Switch:
    case SendIfPresent:
    case Perform: return Expansion::OfReceiver;
    default: return Expansion::None;
  }
}

}  // namespace

bool Emitter::canInline(Intrinsic intrinsic, const Message& message) {
  const size_t count = message.arguments.size();
  const auto bindsVariables = [&](size_t names) {
    return layout_ == nullptr ||
           std::all_of(message.arguments.begin(), message.arguments.begin() + names,
                       [&](const Message* each) {
                         const Register variable = variableNamed(each->name);
                         return variable != kNoRegister && variable >= Layout::kFirstParameter;
                       });
  };
  switch (intrinsic) {
    case Intrinsic::Return:
    case Intrinsic::Break:
    case Intrinsic::Continue: return true;
    case Intrinsic::For: return count >= 4 && bindsVariables(1);
    case Intrinsic::While: return count >= 2;
    case Intrinsic::Repeat: return count >= 1 && bindsVariables(std::min<size_t>(count, 2) - 1);
    case Intrinsic::Foreach: return count >= 1 && bindsVariables(std::min<size_t>(count, 3) - 1);
    case Intrinsic::Reduce: return count >= 3;
    case Intrinsic::Switch: return hasLiteralKeys(message);
    default: return count >= 1;
  }
}

// A bare message in a method that finds builtin on Locals. The chunk already assumes that.
bool Emitter::compileInlineOnLocals(Send send, Value builtin) {
  const Intrinsic intrinsic = intrinsicOf(builtin);
  if (intrinsic == Intrinsic::SetSlot || intrinsic == Intrinsic::UpdateVariable) {
    return compileVariableAssignment(send, intrinsic == Intrinsic::UpdateVariable);
  }
  if (intrinsic == Intrinsic::GetSlot) {
    const Symbol* name = literalSlotName(*send.message);
    const Register variable = name != nullptr ? variableNamed(name) : kNoRegister;
    if (variable == kNoRegister || !isSurelySet_[variable]) return false;
    emitMove(send.dst, variable);
    return true;
  }
  if (intrinsic == Intrinsic::None ||
      expansionOf(state_, *builtin.as<Primitive>()) != Expansion::Bare ||
      !canInline(intrinsic, *send.message)) {
    return false;
  }
  compileBuiltin(intrinsic, send, builtin);
  return true;
}

// Any other message: inline code behind a guard, whose failure sends the message after all.
bool Emitter::compileInline(Send send) {
  Primitive* builtin = builtins_.find(send.message->name, [&](const Primitive& each) {
    return expansionOf(state_, each) != Expansion::None;
  });
  if (builtin == nullptr) return false;
  const Intrinsic intrinsic = builtin->intrinsic;
  const Expansion expansion = expansionOf(state_, *builtin);
  if (!canInline(intrinsic, *send.message) ||
      (expansion == Expansion::Bare && (!send.receiver.isContext() || layout_ != nullptr))) {
    return false;
  }
  Operand receiver;
  if (expansion == Expansion::OfReceiver) {
    const bool isNewest = send.receiver.place + 1U == top_ && send.receiver.place > junk_ &&
                          send.receiver.place != region_->target;
    receiver.place = isNewest ? send.receiver.place : temporary();
  }
  const Label guard = here();
  Site& site = emitSend(Op::Guard, send);
  site.b = static_cast<Register>(intrinsic);
  site.c = receiver.place;
  const auto setBefore = isSurelySet_;
  compileBuiltin(intrinsic, {send.message, receiver, send.dst}, builtin);
  isSurelySet_ = setBefore;
  setJump(guard, here());
  return true;
}

void Emitter::compileBuiltin(Intrinsic intrinsic, Send send, Value builtin) {
  Message* const first = send.message->argument(0);
  switch (intrinsic) {
    case Intrinsic::If: return compileIf(send, builtin);
    case Intrinsic::For: return compileFor(send, builtin);
    case Intrinsic::While: return compileWhile(send, true);
    case Intrinsic::Loop: return compileWhile(send, false);
    case Intrinsic::Repeat: return compileRepeat(send);
    case Intrinsic::Foreach: return compileForeach(send);
    case Intrinsic::Return: return compileStop(Stop::Return, send, builtin);
    case Intrinsic::Break: return compileStop(Stop::Break, send, builtin);
    case Intrinsic::Continue: return compileStop(Stop::Continue, send, builtin);
    case Intrinsic::Group:
    case Intrinsic::AnswerCode:
      return compileChain(regionFor(Region::Kind::Result, send.message), first, send.dst);
    case Intrinsic::Negate: {
      if (first->isLiteral() && first->cachedResult.isNumber()) {
        return emitConstant(send.dst, Value(-first->cachedResult.number()));
      }
      const Operand number = compileOperand(builtinArgument(send, builtin, 0), first);
      emitSend(Op::Negate, {send.message, number, send.dst}).constant = builtin;
      return;
    }
    case Intrinsic::RunThenSelf:
    case Intrinsic::RunThenNil:
    case Intrinsic::SecondOperand: return compileSideBranch(intrinsic, send);
    case Intrinsic::Switch: return compileSwitch(send);
    case Intrinsic::Try: return compileTry(send);
    case Intrinsic::SendIfPresent: return compileSendIfPresent(send);
    case Intrinsic::Perform: return compilePerform(send, builtin);
    default: return compileCollect(intrinsic, send, builtin);
  }
}

Region* Emitter::builtinArgument(Send send, Value builtin, uint16_t index) {
  Region* region = regionFor(Region::Kind::BuiltinArgument, send.message);
  region->builtin = builtin;
  region->receiver = send.receiver.place;
  region->index = region->firstInline = index;
  return region;
}

// Answers the jump that is taken if the condition fails. dst is where the whole message's goes.
Emitter::Label Emitter::compileCondition(Region* region, Message* condition, Register dst) {
  const Temporaries scope(*this);
  Operand operand{condition->next == nullptr ? sureVariable(*condition) : kNoRegister, true};
  if (operand.isContext()) {
    const bool canCarry = dst != kDiscard && dst + 1U == top_ && dst > junk_;
    operand = {canCarry ? dst : temporary()};
    compileChain(region, condition, operand.place);
  }
  region->first = condition;
  Site& jump = emit(Op::JumpIfFalse, condition);
  jump.a = operand.place;
  jump.region = region;
  if (operand.isVariable) jump.flags |= Site::kVariableA;
  return here() - 1;
}

void Emitter::compileIf(Send send, Value builtin) {
  Message& message = *send.message;
  const auto compileBranch = [&](size_t index, Value otherwise) {
    if (Message* branch = message.argument(index)) {
      compileChain(regionFor(Region::Kind::Result, &message), branch, send.dst);
    } else {
      emitConstant(send.dst, otherwise);
    }
  };
  const Label test =
      compileCondition(builtinArgument(send, builtin, 0), message.arguments[0], send.dst);
  auto setOnOtherSide = isSurelySet_;
  compileBranch(1, state_.trueValue);
  isSurelySet_.swap(setOnOtherSide);
  if (message.arguments.size() < 3 && send.dst == kDiscard) return setJump(test, here());

  const Label skip = emitJump(Op::Jump, kNoRegister, &message);
  setJump(test, here());
  compileBranch(2, state_.falseValue);
  setJump(skip, here());
  for (size_t index = 0; index < isSurelySet_.size(); ++index) {
    isSurelySet_[index] = isSurelySet_[index] && setOnOtherSide[index];
  }
}

void Emitter::compileSideBranch(Intrinsic intrinsic, Send send) {
  Message* code = send.message->arguments[0];
  if (intrinsic == Intrinsic::SecondOperand) {
    Region* region = regionFor(Region::Kind::SecondOperand, send.message);
    region->result = writable(send.dst);
    const bool canCarry = send.dst != kDiscard && send.dst + 1U == top_ && send.dst > junk_;
    const Register operand = canCarry ? send.dst : temporary();
    compileChain(region, code, operand);
    emitSend(Op::IsTrue, {send.message, {operand}, send.dst});
    return setExits(region, here());
  }
  const bool answersReceiver = intrinsic == Intrinsic::RunThenSelf;
  Region* region =
      regionFor(answersReceiver ? Region::Kind::ThenReceiver : Region::Kind::ThenNil, send.message);
  region->receiver = send.receiver.place;
  compileChain(region, code, kDiscard);
  if (answersReceiver) {
    emitMove(send.dst, send.receiver.place);
  } else {
    emitConstant(send.dst, state_.nil);
  }
}

void Emitter::compileStop(Stop stop, Send send, Value builtin) {
  // Only a loop, a method's argument or the operand of `and` and `or` can get in a stop's way.
  bool leavesMethod = stop == Stop::Return && !passesStops_;
  for (const Region* region = region_; region != nullptr; region = region->parent) {
    leavesMethod &= region->kind != Region::Kind::CallArgument && !region->endsEveryStop();
  }
  const Register value = temporary();
  if (stop != Stop::Continue && !send.message->arguments.empty()) {
    compileChain(builtinArgument(send, builtin, 0), send.message->arguments[0], value);
  } else {
    emitConstant(value, state_.nil);
  }
  Site& site = emit(leavesMethod ? Op::Return : Op::Stop, send.message);
  site.a = value;
  site.b = static_cast<Register>(stop);
}

// Also starts the loop's last value at nil, if anyone will read it.
Region* Emitter::loopRegion(Region::Kind kind, Send send, Register base, Register held) {
  Region* region = regionFor(kind, send.message);
  region->base = base;
  region->held = held;
  if (send.dst != kDiscard) {
    region->result = temporary();
    emitConstant(region->result, state_.nil);
  }
  return region;
}

void Emitter::compileLoopBody(Region* region, Message* body) {
  compileChain(region, body, region->result != kNoRegister ? region->result : kDiscard);
}

void Emitter::endLoop(Region* region, Label nextPass, Register dst) {
  setExits(region, here(), nextPass);
  emitMove(dst, region->result);
}

// The register in which a loop's instruction leaves the value for name.
Register Emitter::loopVariable(Symbol* name) {
  if (name == nullptr) return junk_;
  return layout_ != nullptr ? variableNamed(name) : temporary();
}

void Emitter::bindLoopVariable(Region* region, Symbol* name, Register value) {
  if (name == nullptr) return;
  if (layout_ != nullptr) {
    isSurelySet_[value] = true;
    return;
  }
  Site& bind = emitSend(Op::Bind, {region->message, {}, kDiscard});
  bind.b = value;
  bind.constant = name;
  bind.region = region;
}

void Emitter::compileWhile(Send send, bool hasCondition) {
  const auto arguments = send.message->arguments;
  Region* region = loopRegion(Region::Kind::WhileBody, send, kNoRegister, 0);
  region->condition = hasCondition ? arguments[0] : nullptr;
  region->form.body = arguments[hasCondition ? 1 : 0];
  const auto setBefore = isSurelySet_;
  const Label header = here();
  Region* conditionRegion = nullptr;
  Label test = 0;
  if (hasCondition) {
    conditionRegion = gcNew<Region>(*region);
    conditionRegion->kind = Region::Kind::WhileCondition;
    test = compileCondition(conditionRegion, arguments[0], kDiscard);
  }
  compileLoopBody(region, region->form.body);
  const Label backEdge = emitJump(Op::Loop, kNoRegister, send.message);
  code_.back().region = region;
  setJump(backEdge, header);
  if (hasCondition) {
    setJump(test, here());
    setExits(conditionRegion, here(), backEdge);
  }
  isSurelySet_ = setBefore;
  endLoop(region, backEdge, send.dst);
}

void Emitter::compileFor(Send send, Value builtin) {
  const auto arguments = send.message->arguments;
  const bool hasStep = arguments.size() > 4;
  const Register base = top_;
  for (int index = 1; index <= (hasStep ? 3 : 2); ++index) {
    Region* region = builtinArgument(send, builtin, index);
    region->firstInline = 1;
    region->base = base;
    region->held = index - 1;
    compileOperand(region, arguments[index]);
  }
  if (!hasStep) emitConstant(temporary(), Value(1));
  compileCountedLoop(send, Op::ForPrepare, base, arguments[0]->name, arguments[hasStep ? 4 : 3]);
}

void Emitter::compileRepeat(Send send) {
  const auto arguments = send.message->arguments;
  const bool hasName = arguments.size() > 1;
  compileCountedLoop(send, Op::RepeatPrepare, temporary(kCountedLoopSize),
                     hasName ? arguments[0]->name : nullptr, arguments[hasName ? 1 : 0]);
}

void Emitter::compileCountedLoop(Send send, Op prepareOp, Register base, Symbol* name,
                                 Message* body) {
  Region* region = loopRegion(Region::Kind::CountedBody, send, base, kCountedLoopSize);
  region->builtin = name;
  const Register variable = loopVariable(name);
  const Label prepare = emitJump(prepareOp, base, send.message);
  code_.back().b = send.receiver.place;
  code_.back().c = variable;
  code_.back().region = region;
  const auto setBefore = isSurelySet_;
  bindLoopVariable(region, name, variable);
  compileLoopBody(region, body);
  isSurelySet_ = setBefore;
  const Label backEdge = emitJump(Op::ForLoop, base, send.message);
  code_.back().c = variable;
  code_.back().region = region;
  setJump(backEdge, prepare + 1);
  setJump(prepare, here());
  endLoop(region, backEdge, send.dst);
}

// Emits a loop's header, which leaves through the answered jump, and binds its names.
Emitter::Label Emitter::compileNextItem(Region* region, const Enumeration& form, bool bindsIndex) {
  region->form = form;
  Symbol* indexName = bindsIndex ? form.indexName : nullptr;
  const Register index = loopVariable(indexName);
  const Register item = form.valueName != nullptr ? loopVariable(form.valueName) : temporary();
  if (form.valueName == nullptr) region->target = item;
  const Label header = emitJump(Op::NextItem, region->base, region->message);
  code_.back().b = index;
  code_.back().c = item;
  code_.back().region = region;
  bindLoopVariable(region, indexName, index);
  bindLoopVariable(region, form.valueName, item);
  return header;
}

void Emitter::compileForeach(Send send) {
  const Enumeration form = Enumeration::of(*send.message);
  const Register base = send.receiver.place;  // the newest temporary
  emitConstant(temporary(), Value(0));
  Region* region = loopRegion(Region::Kind::ItemBody, send, base, kPosition + 1);
  const Label header = compileNextItem(region, form, true);
  compileLoopBody(region, form.body);
  const Label backEdge = emitJump(Op::Loop, kNoRegister, send.message);
  code_.back().region = region;
  setJump(backEdge, header);
  setJump(header, here());
  endLoop(region, backEdge, send.dst);
}

void Emitter::compileCollect(Intrinsic intrinsic, Send send, Value builtin) {
  Register start = send.receiver.place;
  if (intrinsic == Intrinsic::Reduce && send.message->arguments.size() > 3) {
    start = compileOperand(builtinArgument(send, builtin, 3), send.message->arguments[3]).place;
  }
  Site& collect = emit(Op::Collect, send.message);
  collect.dst = writable(send.dst);
  collect.a = send.receiver.place;
  collect.b = start;

  collect.constant = builtin;
}

// The frame starts with the List in the loop's kItems and the start value in its kCollected.
void Emitter::compileCollectionBody(Primitive& primitive) {
  const Intrinsic collection = primitive.intrinsic;
  chunk_.collectionPrimitive = &primitive;
  Message& message = *chunk_.source;
  chunk_.collection = collection;
  isTooLarge_ = !watch(message) || !std::all_of(message.arguments.begin(), message.arguments.end(),
                                                [&](Message* each) { return watch(*each); });
  const Enumeration form = Enumeration::of(message);
  const Register base = temporary(kCurrentItem + 1);
  const bool reduces = collection == Intrinsic::Reduce;
  region_ = regionFor(Region::Kind::Root, nullptr);
  Region* region = regionFor(Region::Kind::CollectionBody, &message);
  region->base = base;
  region->held = collection == Intrinsic::Map || reduces ? kCollected + 1 : kCurrentItem + 1;
  emit(Op::StartCollecting, &message).a = base;

  const Label header = compileNextItem(region, form, !reduces);
  const Register item = code_[header].c;
  region_ = region;
  if (region->held > kCurrentItem) emitMove(base + kCurrentItem, item);
  if (reduces && variableNamed(form.indexName) != item) {
    emitMove(variableNamed(form.indexName), base + kCollected);
    isSurelySet_[variableNamed(form.indexName)] = true;
  }
  const Register outcome = reduces ? base + kCollected : temporary();
  compileChain(region, form.body, outcome);
  Label test = 0;
  if (region->held > kCurrentItem) test = emitJump(Op::JumpIfNo, outcome, &message);
  if (collection == Intrinsic::Detect) {
    emit(Op::Return).a = base + kCurrentItem;
  } else if (!reduces) {
    Site& append = emit(Op::Append, &message);
    append.a = base;
    append.b = collection == Intrinsic::Map ? outcome : base + kCurrentItem;
  }
  if (test != 0) setJump(test, here());
  const Label backEdge = emitJump(Op::Loop, kNoRegister, &message);
  setJump(backEdge, header);
  setJump(header, here());
  setExits(region, here(), backEdge);
  region_ = region->parent;
  emit(Op::Return).a = base + kCollected;
}

}  // namespace io
