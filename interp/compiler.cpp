#include "interp/compiler.h"

#include <algorithm>

#include "interp/emitter.h"
#include "interp/variables.h"
#include "runtime/eval/sender_uses.h"

namespace io {
namespace {

// Deeper messages are performed, and compiled on their own if they get hot.
constexpr uint32_t kDeepestNesting = 32;
constexpr size_t kMostInlineArguments = 64;
constexpr size_t kMostVariables = 1000;

// Null if the variables would change how every name is looked up.
Layout* layoutFor(State& state, const GcVector<Symbol*>& names, bool isScratch) {
  for (const Symbol* name : names) {
    if (name == state.names.forward || name == state.names.self || name == state.names.call) {
      return nullptr;
    }
  }
  return names.size() <= kMostVariables ? makeLayout(state, names, isScratch) : nullptr;
}

}  // namespace

Chunk* compileMethod(State& state, Code& code, Symbol* name, Value firstSelf) {
  Message* body = bodyOf(state, code);
  GcVector<Symbol*> names(code.parameters.begin(), code.parameters.end());
  for (Symbol* late : code.compiled->lateVariables) {
    if (std::find(names.begin(), names.end(), late) == names.end()) names.push_back(late);
  }
  findVariables(state, body, false, names);
  Layout* layout = layoutFor(state, names, false);
  if (layout == nullptr) return nullptr;
  layout->keepsSender = asksForSender(state, code);
  Emitter emitter(state, Chunk::Kind::Method, body, layout);
  emitter.compileMethodBody(code, name, firstSelf);
  Chunk* chunk = emitter.finish();
  if (chunk != nullptr) {
    chunk->code = &code;
    code.compiledLayout = layout;
  }
  return chunk;
}

Chunk* compileChain(State& state, Message* first, Chunk::Kind kind, const Message* end) {
  Emitter emitter(state, kind, first, nullptr);
  emitter.compileChainBody(kind == Chunk::Kind::Message ? first->next : end);
  return emitter.finish();
}

Chunk* compileCollection(State& state, Message* message, Primitive& collection) {
  GcVector<Symbol*> names;
  const size_t bodyIndex = std::min<size_t>(message->arguments.size(), 3) - 1;
  for (const Message* name : message->arguments.first(bodyIndex)) names.push_back(name->name);
  findVariables(state, message->arguments[bodyIndex], true, names);
  Layout* layout = layoutFor(state, names, true);
  if (layout == nullptr) return nullptr;
  Emitter emitter(state, Chunk::Kind::Collection, message, layout);
  emitter.compileCollectionBody(collection);
  return emitter.finish();
}

void Emitter::compileMethodBody(Code& code, Symbol* name, Value firstSelf) {
  inSight_ = firstSelf;
  chunk_.name = name;
  chunk_.parameters = code.parameters.size();
  passesStops_ = code.passStops;
  isSurelySet_[Layout::kSelf] = true;
  std::fill_n(isSurelySet_.begin() + Layout::kFirstParameter, chunk_.parameters, true);
  region_ = regionFor(Region::Kind::Root, nullptr);
  const Operand result = compileOperand(region_, chunk_.source);
  emit(Op::Return).a = result.place;
}

void Emitter::compileChainBody(const Message* end) {
  region_ = regionFor(Region::Kind::Root, nullptr);
  region_->end = end;
  if (chunk_.kind != Chunk::Kind::Chain) region_->target = Chunk::kChainTarget;
  const Operand result = compileOperand(region_, chunk_.source);
  emit(Op::Return).a = result.place;
}

void Emitter::compileChain(Region* region, Message* first, Register dst) {
  const Temporaries scope(*this);
  compileMessages(region, first, dst);
}

// The chain's value, in a new temporary.
Emitter::Operand Emitter::compileOperand(Region* region, Message* first) {
  const Register place = temporary();
  compileChain(region, first, place);
  return {place};
}

void Emitter::compileMessages(Region* region, Message* first, Register dst) {
  Region* const outer = std::exchange(region_, region);
  region->first = first;
  ++depth_;
  const Message* const end = region->end;
  const auto isTerminator = [&](const Message* each) {
    return each->name == state_.names.terminator;
  };
  // A destination that is the newest temporary can carry the chain, and be a pending call's base.
  const Register carrier =
      dst != kDiscard && dst + 1U == top_ && dst > junk_ && !region->isLoop() ? dst : temporary();
  Operand current{region->target};
  bool hasResult = false;
  for (Message* message = first; message != nullptr && message != end; message = message->next) {
    if (!watch(*message)) {
      emitSend(Op::Walk, {message, current, dst});
      code_.back().b = hasResult ? carrier : kNoRegister;
      hasResult = true;
      break;
    }
    if (isTerminator(message)) {
      current = {region->target};
      continue;
    }
    // What follows decides where the value goes; a message that is often edited could be anything.
    const Message* next = message->next;
    const bool endsStatement =
        next == nullptr || next == end || (isTerminator(next) && next->edits == 0);
    for (int skipped = 0;
         next != nullptr && next != end && isTerminator(next) && next->edits == 0 && skipped < 100;
         ++skipped) {
      next = next->next;
    }
    const bool isLast = next == nullptr || next == end;
    const bool isFollowedByCode = !isLast && next->edits == 0 && !isTerminator(next);
    const Register place = isLast ? dst : endsStatement && isFollowedByCode ? kDiscard : carrier;
    hasResult = true;

    const Register variable = current.isContext() ? sureVariable(*message) : kNoRegister;
    if (variable != kNoRegister && !endsStatement && isFollowedByCode &&
        !next->cachedResult.isSet()) {
      current = {variable, true};
      continue;
    }
    if (message->cachedResult.isSet()) {
      emitConstant(place, message->cachedResult);
    } else {
      const Temporaries scope(*this);
      compileMessage({message, current, place});
    }
    current = {carrier};
  }
  if (!hasResult) {
    if (region->target != kNoRegister || layout_ == nullptr) {
      emitMove(dst, region->target != kNoRegister ? region->target : Chunk::kContext);
    } else {
      emit(Op::LoadContext).dst = writable(dst);
    }
  }
  --depth_;
  region_ = outer;
}

// The variable that the message reads, if that is sure to be set.
Register Emitter::sureVariable(const Message& message) const {
  if (!message.arguments.empty() || message.cachedResult.isSet()) return kNoRegister;
  const Register variable = variableNamed(message.name);
  return variable != kNoRegister && isSurelySet_[variable] ? variable : kNoRegister;
}

bool Emitter::isSimple(const Message& argument) const {
  return argument.next == nullptr && argument.name != state_.names.terminator &&
         (argument.cachedResult.isSet() || sureVariable(argument) != kNoRegister);
}

Emitter::Operand Emitter::simpleOperand(Message& argument) {
  if (!argument.cachedResult.isSet()) return {sureVariable(argument), true};
  const Register place = temporary();
  emitConstant(place, argument.cachedResult);
  return {place};
}

Site& Emitter::emitSend(Op op, Send send) {
  Site& site = emit(op, send.message);
  site.dst = writable(send.dst);
  site.cache = InlineCache(chunk_.interpreter->endMarker);
  // A method's self and a chain's context are both in register 0.
  site.a = send.receiver.isContext() ? 0 : send.receiver.place;
  if (send.receiver.isVariable) site.flags |= Site::kVariableA;
  if (send.receiver.isContext() && layout_ != nullptr) {
    site.flags |= Site::kBare;
    if (op == Op::Perform || op == Op::Walk) site.flags |= Site::kToContext;
  }
  return site;
}

void Emitter::compileMessage(Send send) {
  const auto arguments = send.message->arguments;
  if (depth_ > kDeepestNesting || arguments.size() > kMostInlineArguments ||
      !std::all_of(arguments.begin(), arguments.end(),
                   [&](Message* each) { return watch(*each); })) {
    emitSend(Op::Perform, send);
  } else if (send.receiver.isContext() && layout_ != nullptr) {
    compileBareName(send);
  } else if (!compileInline(send) && !compileAssignment(send) && !compileOperator(send)) {
    compileSend(send);
  }
}

// In a method, a name is a variable, else a slot of Locals, else a message for self.
void Emitter::compileBareName(Send send) {
  Message& message = *send.message;
  const Register variable = variableNamed(message.name);
  const Value inherited = assume(*layout_->shape, message.name);
  const Value forward = assume(*layout_->shape, state_.names.forward);
  const bool goesToSelf = !inherited.isSet() && intrinsicOf(forward) == Intrinsic::ForwardToSelf;
  if (variable == Layout::kCall && message.arguments.empty()) {
    emitSend(Op::LoadCall, send);
    return;
  }
  if (variable != kNoRegister && message.arguments.empty()) {
    Site& load = emitSend(Op::LoadVariable, send);
    load.a = variable;
    if (!goesToSelf) load.flags |= Site::kToContext;
    return;
  }
  if (variable == kNoRegister) {
    if (goesToSelf ? compileInline(send) : compileInlineOnLocals(send, inherited)) return;
    if (goesToSelf) return compileSend(send);
  }
  const auto* primitive = variable == kNoRegister ? inherited.as<Primitive>() : nullptr;
  const Register receiver = temporary();
  if (primitive != nullptr && primitive->isActivatable() && primitive->has(kIgnoresReceiver)) {
    emitConstant(receiver, state_.protos.locals);  // as good as the Locals, which need not be made
  } else {
    emit(Op::LoadContext).dst = receiver;
  }
  compileSend({send.message, {receiver}, send.dst});
}

void Emitter::compileSend(Send send) {
  const auto arguments = send.message->arguments;
  if (arguments.empty()) {
    if (builtins_.mayUse(send.message->name, kCollectsGarbage)) clearDeadTemporaries();
    emitSend(Op::Send0, send);
  } else if (builtins_.mayUse(send.message->name, kTakesCode)) {
    emitSend(Op::SendLazy, send);
  } else if (arguments.size() <= 2 && isSimple(*arguments.front()) && isSimple(*arguments.back())) {
    const Operand first = simpleOperand(*arguments[0]);
    const Operand second = arguments.size() == 2 ? simpleOperand(*arguments[1]) : Operand{};
    Site& site = emitSend(arguments.size() == 2 ? Op::Send2 : Op::Send1, send);
    site.b = first.place;
    site.c = second.place;
    if (first.isVariable) site.flags |= Site::kVariableB;
    if (second.isVariable) site.flags |= Site::kVariableC;
  } else {
    const Label lookup = here();
    const size_t count = likelyEagerCount(*send.message);
    const Register base = compileArguments(Op::Lookup, send, Value(), count);
    code_[lookup].c = count;
    emitCall(send, lookup, base, count);
  }
}

void Emitter::emitCall(Send send, Label lookup, Register base, size_t count) {
  Site& call = emit(Op::Call, send.message);
  call.dst = writable(send.dst);
  call.a = base;
  call.b = count;
  setJump(lookup, here());
}

// A user's control structure may take some arguments as values and the rest as code. If a method of
// that name in sight does, only the former get inline code. A wrong guess costs only speed.
size_t Emitter::likelyEagerCount(const Message& message) const {
  if (builtins_.mayUse(message.name, kTakesSecondAsCode)) return 1;
  const auto* method =
      lookup(state_, inSight_.isSet() ? inSight_ : state_.lobby, message.name).value.as<Block>();
  const size_t parameters = method != nullptr ? method->code->parameters.size() : 0;
  return parameters > 0 ? std::min(parameters, message.arguments.size()) : message.arguments.size();
}

// The first register of a pending call. A receiver in the newest temporary can stay where it is.
Register Emitter::startPendingCall(Operand receiver) {
  if (receiver.isContext() || receiver.place + 1U != top_ || receiver.place <= junk_ ||
      receiver.place == region_->target) {
    return temporary(kFirstArgument);
  }
  temporary(kFirstArgument - 1);
  return receiver.place;
}

// Emits the lookup and the arguments' code, for one more instruction to end. Answers the base.
Register Emitter::compileArguments(Op lookup, Send send, Value builtin, size_t count) {
  const Register base = startPendingCall(send.receiver);
  emitSend(lookup, send).b = base;
  compileArgumentCode(send, base, builtin, send.message->arguments.first(count));
  return base;
}

void Emitter::compileArgumentCode(Send send, Register base, Value builtin,
                                  std::span<Message* const> arguments) {
  const auto setBefore = isSurelySet_;
  GcVector<Region*> regions;
  for (Message* argument : arguments) {
    Region* region = regions.emplace_back(regionFor(Region::Kind::CallArgument, send.message));
    region->base = base;
    region->index = regions.size() - 1;
    region->held = kFirstArgument + region->index;
    region->result = writable(send.dst);
    region->builtin = builtin;
    compileOperand(region, argument);
  }
  for (Region* region : regions) setExits(region, here() + 1);
  isSurelySet_ = setBefore;
}

bool Emitter::compileOperator(Send send) {
  Message& message = *send.message;
  if (send.receiver.isContext() || message.arguments.size() != 1 || message.name->size > 2) {
    return false;
  }
  const Intrinsic intrinsic =
      intrinsicOf(lookupInherited(state_, *state_.shapes.number, message.name).value);
  if (!operatorFor(intrinsic, false)) return false;
  const Value builtin = assume(*state_.shapes.number, message.name);
  if (intrinsicOf(builtin) != intrinsic) return false;

  Message& argument = *message.arguments[0];
  if (argument.isLiteral() && argument.cachedResult.isNumber()) {
    emitSend(*operatorFor(intrinsic, true), send).constant = argument.cachedResult;
  } else if (isSimple(argument)) {
    const Operand operand = simpleOperand(argument);
    Site& site = emitSend(*operatorFor(intrinsic, false), send);
    site.b = operand.place;
    if (operand.isVariable) site.flags |= Site::kVariableB;
  } else {
    const Label lookup = here();
    const Register base = compileArguments(Op::LookupOperator, send, builtin, 1);
    Site& site = emitSend(*operatorFor(intrinsic, false), {&message, {base}, send.dst});
    site.b = base + kFirstArgument;
    site.flags |= Site::kPending;
    site.constant = builtin;
    setJump(lookup, here());
  }
  return true;
}

// `name := value` and `name = value`, on an object. variable is the one that `=` prefers, if set.
bool Emitter::compileAssignment(Send send, Register variable) {
  Message& message = *send.message;
  Symbol* name = literalSlotName(message);
  if ((message.name != state_.names.setSlot && message.name != state_.names.updateSlot) ||
      message.arguments.size() != 2 || name == nullptr) {
    return false;
  }
  if (variable == kNoRegister && isSimple(*message.arguments[1])) {
    const Operand value = simpleOperand(*message.arguments[1]);
    Site& assign = emitSend(Op::Assign, send);
    assign.b = value.place;
    assign.constant = name;
    if (value.isVariable) assign.flags |= Site::kVariableB;
    return true;
  }
  const Register base = startPendingCall(send.receiver);
  const Label find = here();
  Site& findOwner = emitSend(Op::FindOwner, send);
  findOwner.b = base;
  findOwner.c = variable;
  findOwner.constant = name;

  Region* region = regionFor(Region::Kind::SlotValue, &message);
  region->base = base;
  region->held = kEntry + 1;
  region->builtin = name;
  const auto setBefore = isSurelySet_;
  const Operand value = compileOperand(region, message.arguments[1]);
  isSurelySet_ = setBefore;
  Site& store = emit(Op::Store, &message);
  store.dst = writable(send.dst);
  store.a = base;
  store.b = value.place;
  store.c = variable;
  store.constant = name;
  setJump(find, here());
  return true;
}

// The same as a bare message in a method, where the slot is found to be the builtin one.
bool Emitter::compileVariableAssignment(Send send, bool updates) {
  Message& message = *send.message;
  Symbol* name = literalSlotName(message);
  if (name == nullptr || message.arguments.size() != 2) return false;
  const Register variable = variableNamed(name);
  if (variable < Layout::kFirstParameter) return false;
  if (variable == kNoRegister || (updates && !isSurelySet_[variable])) {
    const bool mayBeSelfs = variable != kNoRegister || !layout_->isScratch;
    return updates && mayBeSelfs && !assume(*layout_->shape, name).isSet() &&
           compileAssignment(send, variable);
  }
  Region* region = regionFor(Region::Kind::VariableValue, &message);
  region->base = variable;
  compileChain(region, message.arguments[1], variable);
  isSurelySet_[variable] = true;
  emitMove(send.dst, variable);
  return true;
}

}  // namespace io
