// Inline code for the builtins that choose, guard or redirect their code: switch, try, ? and
// perform.
#include "interp/emitter.h"

namespace io {

// Numbers and symbols that have the builtin equality.
bool Emitter::hasLiteralKeys(const Message& message) {
  for (size_t index = 0; index + 1 < message.arguments.size(); index += 2) {
    const Message& key = *message.arguments[index];
    if (!key.isLiteral()) return false;
    const auto* text = key.cachedResult.as<Sequence>();
    const Shape& shape = *state_.shapeOf(key.cachedResult);
    const bool isSymbol = text != nullptr && text->isInterned && &shape == state_.shapes.sequence;
    if ((!key.cachedResult.isNumber() && !isSymbol) ||
        intrinsicOf(assume(shape, state_.names.equals)) != Intrinsic::Equal)
      return false;
  }
  return true;
}

void Emitter::compileSwitch(Send send) {
  const auto arguments = send.message->arguments;
  const auto setBefore = isSurelySet_;
  GcVector<Label> ends;
  size_t index = 0;
  for (; index + 1 < arguments.size(); index += 2) {
    const Label test = emitJump(Op::JumpUnlessIs, send.receiver.place, send.message);
    code_[test].constant = arguments[index]->cachedResult;
    compileChain(regionFor(Region::Kind::Result, send.message), arguments[index + 1], send.dst);
    isSurelySet_ = setBefore;
    ends.push_back(emitJump(Op::Jump, kNoRegister, send.message));
    setJump(test, here());
  }
  if (index < arguments.size()) {
    compileChain(regionFor(Region::Kind::Result, send.message), arguments[index], send.dst);
  } else {
    emitConstant(send.dst, state_.nil);
  }
  for (const Label end : ends) setJump(end, here());
}

void Emitter::compileTry(Send send) {
  Region* region = regionFor(Region::Kind::Try, send.message);
  compileChain(region, send.message->arguments[0], kDiscard);
  const Label quietEnd = here();
  emitConstant(send.dst, state_.nil);
  const Label skip = emitJump(Op::Jump, kNoRegister, send.message);
  setExits(region, quietEnd, here());
  emit(Op::Catch, send.message).dst = writable(send.dst);
  setJump(skip, here());
}

void Emitter::compileSendIfPresent(Send send) {
  Message* chain = send.message->arguments[0];
  const Label test = emitJump(Op::JumpIfAbsent, send.receiver.place, chain);
  code_[test].cache = InlineCache(chunk_.interpreter->endMarker);
  Region* region = regionFor(Region::Kind::Result, send.message);
  region->target = send.receiver.place;
  temporary();  // so that the chain is not carried in its own target
  compileChain(region, chain, send.dst);
  const Label skip = emitJump(Op::Jump, kNoRegister, send.message);
  setJump(test, here());
  emitConstant(send.dst, state_.nil);
  setJump(skip, here());
}

void Emitter::compilePerform(Send send, Value builtin) {
  const Register base = send.receiver.place;  // the newest temporary
  compileOperand(builtinArgument(send, builtin, 0), send.message->arguments[0]);
  temporary();
  const auto arguments = send.message->arguments.subspan(1);
  const Label lookup = here();
  Site& named = emitSend(Op::LookupNamed, send);
  named.b = base;
  named.c = arguments.size();
  named.constant = builtin;
  compileArgumentCode(send, base, Value(), arguments);
  emitCall(send, lookup, base, arguments.size());
}

}  // namespace io
