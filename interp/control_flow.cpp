// The messages that become inline bytecode, as long as they still find the builtin.
#include <algorithm>

#include "interp/emitter.h"
#include "interp/variables.h"

namespace io {
namespace {

struct Inlinable {
  std::string_view name;
  Intrinsic intrinsic;
  bool isBare;  // only as the first message of a statement
};

constexpr Inlinable kInlinable[] = {{"if", Intrinsic::If, true},
                                    {"for", Intrinsic::For, true},
                                    {"while", Intrinsic::While, true},
                                    {"loop", Intrinsic::Loop, true},
                                    {"return", Intrinsic::Return, true},
                                    {"break", Intrinsic::Break, true},
                                    {"continue", Intrinsic::Continue, true},
                                    {"", Intrinsic::Group, true},
                                    {"-", Intrinsic::Negate, true},
                                    {"elseif", Intrinsic::If, false},
                                    {"repeat", Intrinsic::Repeat, false},
                                    {"foreach", Intrinsic::Foreach, false},
                                    {"map", Intrinsic::Map, false},
                                    {"select", Intrinsic::Select, false},
                                    {"detect", Intrinsic::Detect, false},
                                    {"reduce", Intrinsic::Reduce, false},
                                    {"ifTrue", Intrinsic::RunThenSelf, false},
                                    {"ifFalse", Intrinsic::RunThenSelf, false},
                                    {"ifNil", Intrinsic::RunThenSelf, false},
                                    {"ifNonNil", Intrinsic::RunThenSelf, false},
                                    {"then", Intrinsic::RunThenNil, false},
                                    {"else", Intrinsic::RunThenNil, false},
                                    {"ifNilEval", Intrinsic::AnswerCode, false},
                                    {"ifNonNilEval", Intrinsic::AnswerCode, false},
                                    {"and", Intrinsic::SecondOperand, false},
                                    {"or", Intrinsic::SecondOperand, false}};

const Inlinable* inlinableNamed(const Symbol* name) {
  const auto* found = std::find_if(std::begin(kInlinable), std::end(kInlinable),
                                   [&](const Inlinable& each) { return each.name == name->text; });
  return found != std::end(kInlinable) ? found : nullptr;
}

bool needsReceiver(Intrinsic intrinsic) {
  return intrinsic >= Intrinsic::Repeat && intrinsic <= Intrinsic::RunThenSelf;
}

}  // namespace

bool Emitter::canInline(Intrinsic intrinsic, const Message& message) const {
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
  const Inlinable* inlinable = inlinableNamed(send.message->name);
  if (inlinable == nullptr || inlinable->intrinsic != intrinsic || !inlinable->isBare ||
      !canInline(intrinsic, *send.message)) {
    return false;
  }
  compileBuiltin(intrinsic, send, builtin);
  return true;
}

// Any other message: inline code behind a guard, whose failure sends the message after all.
bool Emitter::compileInline(Send send) {
  const Inlinable* inlinable = inlinableNamed(send.message->name);
  if (inlinable == nullptr || !canInline(inlinable->intrinsic, *send.message) ||
      (inlinable->isBare && (!send.receiver.isContext() || layout_ != nullptr))) {
    return false;
  }
  const Intrinsic intrinsic = inlinable->intrinsic;
  Operand receiver;
  if (needsReceiver(intrinsic)) {
    const bool isNewest = send.receiver.place + 1U == top_ && send.receiver.place > junk_ &&
                          send.receiver.place != nest_->target;
    receiver.place = isNewest ? send.receiver.place : temporary();
  }
  const Label guard = here();
  Instruction& instruction = emitSend(Op::Guard, send);
  instruction.b = static_cast<Register>(intrinsic);
  instruction.c = receiver.place;
  const auto setBefore = isSurelySet_;
  compileBuiltin(intrinsic, {send.message, receiver, send.dst},
                 chunk_.interpreter->builtins[static_cast<size_t>(intrinsic)]);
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
      return compileChain(nestFor(Nest::Kind::Result, send.message), first, send.dst);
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
    default: return compileCollect(intrinsic, send, builtin);
  }
}

Nest* Emitter::builtinArgument(Send send, Value builtin, uint16_t index) {
  Nest* nest = nestFor(Nest::Kind::BuiltinArgument, send.message);
  nest->builtin = builtin;
  nest->receiver = send.receiver.place;
  nest->index = nest->firstInline = index;
  return nest;
}

// Answers the jump that is taken if the condition fails. dst is where the whole message's goes.
Emitter::Label Emitter::compileCondition(Nest* nest, Message* condition, Register dst) {
  const Temporaries scope(*this);
  Operand operand{condition->next == nullptr ? sureVariable(*condition) : kNoRegister, true};
  if (operand.isContext()) {
    const bool canCarry = dst != kDiscard && dst + 1U == top_ && dst > junk_;
    operand = {canCarry ? dst : temporary()};
    compileChain(nest, condition, operand.place);
  }
  nest->first = condition;
  Instruction& jump = emit(Op::JumpIfFalse, condition);
  jump.a = operand.place;
  jump.nest = nest;
  if (operand.isVariable) jump.flags |= Instruction::kVariableA;
  return here() - 1;
}

void Emitter::compileIf(Send send, Value builtin) {
  Message& message = *send.message;
  const auto compileBranch = [&](size_t index, Value otherwise) {
    if (Message* branch = message.argument(index)) {
      compileChain(nestFor(Nest::Kind::Result, &message), branch, send.dst);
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
    Nest* nest = nestFor(Nest::Kind::SecondOperand, send.message);
    nest->result = writable(send.dst);
    const bool canCarry = send.dst != kDiscard && send.dst + 1U == top_ && send.dst > junk_;
    const Register operand = canCarry ? send.dst : temporary();
    compileChain(nest, code, operand);
    emitSend(Op::IsTrue, {send.message, {operand}, send.dst});
    return setExits(nest, here());
  }
  const bool answersReceiver = intrinsic == Intrinsic::RunThenSelf;
  Nest* nest =
      nestFor(answersReceiver ? Nest::Kind::ThenReceiver : Nest::Kind::ThenNil, send.message);
  nest->receiver = send.receiver.place;
  compileChain(nest, code, kDiscard);
  if (answersReceiver) {
    emitMove(send.dst, send.receiver.place);
  } else {
    emitConstant(send.dst, state_.nil);
  }
}

void Emitter::compileStop(Stop stop, Send send, Value builtin) {
  // Only a loop, a method's argument or the operand of `and` and `or` can get in a stop's way.
  bool leavesMethod = stop == Stop::Return && !passesStops_;
  for (const Nest* nest = nest_; nest != nullptr; nest = nest->parent) {
    leavesMethod &=
        nest->kind != Nest::Kind::CallArgument && nest->kind != Nest::Kind::SecondOperand;
  }
  const Register value = temporary();
  if (stop != Stop::Continue && !send.message->arguments.empty()) {
    compileChain(builtinArgument(send, builtin, 0), send.message->arguments[0], value);
  } else {
    emitConstant(value, state_.nil);
  }
  Instruction& instruction = emit(leavesMethod ? Op::Return : Op::Stop, send.message);
  instruction.a = value;
  instruction.b = static_cast<Register>(stop);
}

// Also starts the loop's last value at nil, if anyone will read it.
Nest* Emitter::loopNest(Nest::Kind kind, Send send, Register base, Register held) {
  Nest* nest = nestFor(kind, send.message);
  nest->base = base;
  nest->held = held;
  if (send.dst != kDiscard) {
    nest->result = temporary();
    emitConstant(nest->result, state_.nil);
  }
  return nest;
}

void Emitter::compileLoopBody(Nest* nest, Message* body) {
  compileChain(nest, body, nest->result != kNoRegister ? nest->result : kDiscard);
}

void Emitter::endLoop(Nest* nest, Label nextPass, Register dst) {
  setExits(nest, here(), nextPass);
  emitMove(dst, nest->result);
}

// The register in which a loop's instruction leaves the value for name.
Register Emitter::loopVariable(Symbol* name) {
  if (name == nullptr) return junk_;
  return layout_ != nullptr ? variableNamed(name) : temporary();
}

void Emitter::bindLoopVariable(Nest* nest, Symbol* name, Register value) {
  if (name == nullptr) return;
  if (layout_ != nullptr) {
    isSurelySet_[value] = true;
    return;
  }
  Instruction& bind = emitSend(Op::Bind, {nest->message, {}, kDiscard});
  bind.b = value;
  bind.constant = name;
  bind.nest = nest;
}

void Emitter::compileWhile(Send send, bool hasCondition) {
  const auto arguments = send.message->arguments;
  Nest* nest = loopNest(Nest::Kind::WhileBody, send, kNoRegister, 0);
  nest->condition = hasCondition ? arguments[0] : nullptr;
  nest->form.body = arguments[hasCondition ? 1 : 0];
  const auto setBefore = isSurelySet_;
  const Label header = here();
  Nest* conditionNest = nullptr;
  Label test = 0;
  if (hasCondition) {
    conditionNest = gcNew<Nest>(*nest);
    conditionNest->kind = Nest::Kind::WhileCondition;
    test = compileCondition(conditionNest, arguments[0], kDiscard);
  }
  compileLoopBody(nest, nest->form.body);
  const Label backEdge = emitJump(Op::Loop, kNoRegister, send.message);
  code_.back().nest = nest;
  setJump(backEdge, header);
  if (hasCondition) {
    setJump(test, here());
    setExits(conditionNest, here(), backEdge);
  }
  isSurelySet_ = setBefore;
  endLoop(nest, backEdge, send.dst);
}

void Emitter::compileFor(Send send, Value builtin) {
  const auto arguments = send.message->arguments;
  const bool hasStep = arguments.size() > 4;
  const Register base = top_;
  for (int index = 1; index <= (hasStep ? 3 : 2); ++index) {
    Nest* nest = builtinArgument(send, builtin, index);
    nest->firstInline = 1;
    nest->base = base;
    nest->held = index - 1;
    compileOperand(nest, arguments[index]);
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
  Nest* nest = loopNest(Nest::Kind::CountedBody, send, base, kCountedLoopSize);
  nest->builtin = name;
  const Register variable = loopVariable(name);
  const Label prepare = emitJump(prepareOp, base, send.message);
  code_.back().b = send.receiver.place;
  code_.back().c = variable;
  code_.back().nest = nest;
  const auto setBefore = isSurelySet_;
  bindLoopVariable(nest, name, variable);
  compileLoopBody(nest, body);
  isSurelySet_ = setBefore;
  const Label backEdge = emitJump(Op::ForLoop, base, send.message);
  code_.back().c = variable;
  code_.back().nest = nest;
  setJump(backEdge, prepare + 1);
  setJump(prepare, here());
  endLoop(nest, backEdge, send.dst);
}

// Emits a loop's header, which leaves through the answered jump, and binds its names.
Emitter::Label Emitter::compileNextItem(Nest* nest, const Enumeration& form, bool bindsIndex) {
  nest->form = form;
  Symbol* indexName = bindsIndex ? form.indexName : nullptr;
  const Register index = loopVariable(indexName);
  const Register item = form.valueName != nullptr ? loopVariable(form.valueName) : temporary();
  if (form.valueName == nullptr) nest->target = item;
  const Label header = emitJump(Op::NextItem, nest->base, nest->message);
  code_.back().b = index;
  code_.back().c = item;
  code_.back().nest = nest;
  bindLoopVariable(nest, indexName, index);
  bindLoopVariable(nest, form.valueName, item);
  return header;
}

void Emitter::compileForeach(Send send) {
  const Enumeration form = Enumeration::of(*send.message);
  const Register base = send.receiver.place;  // the newest temporary
  emitConstant(temporary(), Value(0));
  Nest* nest = loopNest(Nest::Kind::ItemBody, send, base, kPosition + 1);
  const Label header = compileNextItem(nest, form, true);
  compileLoopBody(nest, form.body);
  const Label backEdge = emitJump(Op::Loop, kNoRegister, send.message);
  code_.back().nest = nest;
  setJump(backEdge, header);
  setJump(header, here());
  endLoop(nest, backEdge, send.dst);
}

void Emitter::compileCollect(Intrinsic intrinsic, Send send, Value builtin) {
  Register start = send.receiver.place;
  if (intrinsic == Intrinsic::Reduce && send.message->arguments.size() > 3) {
    start = compileOperand(builtinArgument(send, builtin, 3), send.message->arguments[3]).place;
  }
  Instruction& collect = emit(Op::Collect, send.message);
  collect.dst = writable(send.dst);
  collect.a = send.receiver.place;
  collect.b = start;
  collect.c = static_cast<Register>(intrinsic);
  collect.constant = builtin;
}

// The frame starts with the List in the loop's kItems and the start value in its kCollected.
void Emitter::compileCollectionBody(Intrinsic collection) {
  Message& message = *chunk_.source;
  chunk_.collection = collection;
  isTooLarge_ = !watch(message) || !std::all_of(message.arguments.begin(), message.arguments.end(),
                                                [&](Message* each) { return watch(*each); });
  const Enumeration form = Enumeration::of(message);
  const Register base = temporary(kCurrentItem + 1);
  const bool reduces = collection == Intrinsic::Reduce;
  nest_ = nestFor(Nest::Kind::Root, nullptr);
  Nest* nest = nestFor(Nest::Kind::CollectionBody, &message);
  nest->base = base;
  nest->held = collection == Intrinsic::Map || reduces ? kCollected + 1 : kCurrentItem + 1;
  emit(Op::StartCollecting, &message).a = base;

  const Label header = compileNextItem(nest, form, !reduces);
  const Register item = code_[header].c;
  nest_ = nest;
  if (nest->held > kCurrentItem) emitMove(base + kCurrentItem, item);
  if (reduces && variableNamed(form.indexName) != item) {
    emitMove(variableNamed(form.indexName), base + kCollected);
    isSurelySet_[variableNamed(form.indexName)] = true;
  }
  const Register outcome = reduces ? base + kCollected : temporary();
  compileChain(nest, form.body, outcome);
  Label test = 0;
  if (nest->held > kCurrentItem) test = emitJump(Op::JumpIfNo, outcome, &message);
  if (collection == Intrinsic::Detect) {
    emit(Op::Return).a = base + kCurrentItem;
  } else if (!reduces) {
    Instruction& append = emit(Op::Append, &message);
    append.a = base;
    append.b = collection == Intrinsic::Map ? outcome : base + kCurrentItem;
  }
  if (test != 0) setJump(test, here());
  const Label backEdge = emitJump(Op::Loop, kNoRegister, &message);
  setJump(backEdge, header);
  setJump(header, here());
  setExits(nest, here(), backEdge);
  nest_ = nest->parent;
  emit(Op::Return).a = base + kCollected;
}

}  // namespace io
