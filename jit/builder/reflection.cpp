// The primitives that work on code and contexts. Inlining a method makes its `call message` a
// constant, so what it evaluates in its sender is inlined too, like the body of a built-in `if`.
#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "jit/builder/builder.h"
#include "jit/builder/inlining.h"
#include "runtime/library/object/object.h"

namespace io {

using ir::Node;

namespace {

Value valueOf(const Node* node) {
  return node->isConstant() ? Value::fromBits(node->imm) : Value();
}

// A constant that can index arguments, or -1.
int64_t indexIn(std::span<Node* const> arguments) {
  const Value index = arguments.size() == 1 ? valueOf(arguments[0]) : Value();
  return index.isNumber() && index.number() >= 0 && index.number() < UINT16_MAX
             ? static_cast<int64_t>(index.number())
             : -1;
}

}  // namespace

// Evaluates chain in place of the current send. Answers false if it has to be left to the
// primitive.
bool Builder::inlineChain(Message* chain, Chunk::Kind kind, Node* target, Node* context,
                          Continuation continuation) {
  if (!code_.assumeUnedited(*chain)) return false;
  if (chain->isLiteral() && kind != Chunk::Kind::Message) {
    answer(constant(chain->cachedResult));
    return true;
  }
  Activation frame;
  frame.chunk = existingChunk(*chain, kind);
  if (frame.chunk == nullptr && chain->runs < UINT8_MAX &&
      !frame_->at->learnt(Instruction::kNoSpeculation | Instruction::kFailedTwice)) {
    leave(Reason::Unreached);
    return true;
  }
  if (!mayInline(frame.chunk)) return false;
  frame.continuation = continuation;
  frame.block = frame.origin = frame.target = unset();
  frame.context = context;
  frame.message = frame_->at->message;
  inlineFrame(frame, {context, kind == Chunk::Kind::Chain ? nullptr : target});
  return true;
}

bool Builder::inlineCallPrimitive(const Callee& callee, const Nodes& arguments) {
  Activation* const frame = frameOf(callee.receiver);
  if (frame == nullptr) return false;
  const Intrinsic intrinsic = callee.target->intrinsic;
  if (intrinsic == Intrinsic::CallSender) {
    answer(senderOf(*frame));
    return true;
  }
  if (intrinsic == Intrinsic::CallTarget) {
    if (frame->parent == nullptr) return false;
    answer(frame->target != unset() ? frame->target : senderOf(*frame));
    return true;
  }
  Message* const message = frame->message;
  if (message == nullptr || !code_.assumeUnedited(*message)) return false;
  if (intrinsic == Intrinsic::CallMessage || intrinsic == Intrinsic::CallArgCount) {
    answer(constant(intrinsic == Intrinsic::CallMessage ? Value(message)
                                                        : Value(message->arguments.size())));
    return true;
  }
  if (intrinsic == Intrinsic::CallDelegateTo) {
    return frame == frame_ && arguments.size() == 1 &&
           inlineChain(message, Chunk::Kind::Message, arguments[0], senderOf(*frame),
                       Continuation::RelayStop);
  }
  const int64_t index = indexIn(arguments);
  if (index < 0) return false;
  Message* argument = message->argument(index);
  if (argument != nullptr && intrinsic == Intrinsic::CallEvalArgAt) {
    return inlineChain(argument, Chunk::Kind::Chain, nullptr, senderOf(*frame),
                       Continuation::Answer);
  }
  answer(constant(argument != nullptr ? argument : state_.nil));
  return true;
}

// Calls use with the object that value is, or with each of the few that it has been.
bool Builder::withConstant(Node* value, const Target* profile,
                           const std::function<void(Value)>& use) {
  if (value->isConstant()) {
    use(valueOf(value));
    return true;
  }
  if (profile == nullptr || profile->callees[0] == nullptr || profile->hasManyCallees ||
      frame_->at->learnt(Instruction::kFailedTwice)) {
    return false;
  }
  const auto guess = [&](size_t index) {
    return Value(static_cast<Object*>(profile->callees[index]));
  };
  const auto take = [&](size_t index) {
    guard(same(value, constant(guess(index))), Reason::Callee);
    use(guess(index));
  };
  if (profile->callees[1] == nullptr) {
    take(0);
  } else {
    branch(same(value, constant(guess(0))), [&] { take(0); }, [&] { take(1); });
  }
  return true;
}

// setSlot and doMessage, once their first argument is known.
bool Builder::inlineNamedAccess(const Callee& callee, const Nodes& arguments) {
  const Intrinsic intrinsic = callee.target->intrinsic;
  const Fact* fact = provenShape(callee.receiver);
  const bool hasShape = fact != nullptr && fact->shape == callee.target->seenShape;
  Shape& shape = *callee.target->seenShape;
  Object* owner = shape.has(Shape::kOwned) ? valueOf(callee.receiver).object() : nullptr;
  Node* const anchor = hasShape ? fact->anchor : nullptr;
  const auto attempt = [&](Value first) {
    if (intrinsic == Intrinsic::DoMessage) {
      Node* context = arguments.back() == arguments[0] ? callee.receiver : arguments[1];
      const bool hasOneRole = context == callee.receiver;
      // The interpreter tells the two kinds apart by identity, which is not known here.
      return first.as<Message>() != nullptr &&
             (hasOneRole ||
              existingChunk(*first.as<Message>(), Chunk::Kind::ChainWithTarget) != nullptr) &&
             inlineChain(first.as<Message>(),
                         hasOneRole ? Chunk::Kind::Chain : Chunk::Kind::ChainWithTarget,
                         callee.receiver, context, Continuation::Answer);
    }
    auto* name = first.as<Sequence>();
    if (name == nullptr || !name->isInterned || !hasShape || intrinsic != Intrinsic::SetSlot ||
        arguments.size() != 2)
      return false;
    auto* bind = gcNew<Instruction>();
    bind->op = Op::Bind;
    bind->message = frame_->at->message;
    bind->constant = name;
    Target* target = code_.assumeSend(state_, *bind, shape, owner);
    if (!target->stores()) return false;
    assign({callee.receiver, anchor, target}, arguments[1], arguments[1]);
    return true;
  };
  return !arguments.empty() && withConstant(arguments[0], callee.profile, [&](Value first) {
    if (!attempt(first)) callPrimitiveOutOfLine(callee, arguments);
  });
}

void Builder::makeBlock(Node* scope) {
  Code* code = codeFor(state_, *frame_->at->message);
  scope = real(scope);
  Node* block =
      allocate(sizeof(Block), scope == unset() ? state_.shapes.method : state_.shapes.block);
  store(block, IO_FIELD(ir::kOtherClass, Block, code), address(code));
  store(block, IO_FIELD(ir::kOtherClass, Block, scope), scope);
  newBlocks_[block] = {code, scope};
  answer(block);
}

// `resend` and `super`, where the arguments need no code of their own.
bool Builder::inlineSendToAncestor(Message* message, Node* sender) {
  Activation& method = *frame_;
  Object* holder = method.slotContext.object();
  if (message == nullptr || holder == nullptr || method.target == unset() ||
      !holder->shape->has(Shape::kOwned) || holder->shape->layout != nullptr ||
      !code_.assumeUnedited(*message)) {
    return false;
  }
  // A shape with the holder's protos and no slots finds the same, unless the way leads back.
  auto* above = gcNew<Shape>();
  above->type = &Object::type;
  above->protos = code_.assumeShape(state_, *holder).protos;
  Target* target = code_.assumeSend(state_, sendOf(message), *above, nullptr);
  if (target->slotContext == holder) return false;
  if (target->kind == Target::Kind::Primitive && isDefaultInit(target->value)) {
    answer(method.target);
    return true;
  }
  auto* block = target->kind == Target::Kind::Method ? target->value.as<Block>() : nullptr;
  Activation frame;
  frame.chunk = block != nullptr ? chunkOf(*block->code) : nullptr;
  Nodes registers;
  if (!mayInline(frame.chunk) || block->scope.isSet() ||
      !completeArguments(registers, frame.chunk->parameters, *message, sender)) {
    return false;
  }
  code_.assumeBlock(*block);
  frame.block = constant(block);
  frame.origin = address(target);
  frame.target = method.target;
  frame.sender = sender != method.context ? sender : nullptr;
  frame.message = message;
  frame.slotContext = target->slotContext;
  registers.insert(registers.begin(), {method.target, nullptr});
  inlineFrame(frame, registers);
  return true;
}

// `?`, where the receiver's shape tells whether the slot is there.
bool Builder::inlineSendIfPresent(const Callee& callee) {
  Message* chain = frame_->at->message->argument(0);
  Shape& shape = *callee.target->seenShape;
  if (chain == nullptr || shape.layout != nullptr || provenShape(callee.receiver) == nullptr ||
      !code_.assumeUnedited(*chain))
    return false;
  Object* owner = shape.has(Shape::kOwned) ? valueOf(callee.receiver).object() : nullptr;
  const Target& target = *code_.assumeSend(state_, sendOf(chain), shape, owner);
  // Otherwise the slot is variable, or the target could not tell `forward` from a slot of the name.
  const auto* primitive = target.value.as<Primitive>();
  const bool isAbsent = primitive != nullptr && primitive->name == state_.names.forward &&
                        chain->name != primitive->name;
  if (isAbsent) answer(constant(state_.nil));
  if (isAbsent || target.kind != Target::Kind::Method) return isAbsent;
  const Found forward = lookupInherited(state_, shape, state_.names.forward);
  return shape.indexOf(state_.names.forward) == Shape::kAbsent && forward.value != target.value &&
         existingChunk(*chain, Chunk::Kind::ChainWithTarget) != nullptr &&
         inlineChain(chain, Chunk::Kind::ChainWithTarget, callee.receiver, frame_->context,
                     Continuation::Answer);
}

bool Builder::inlineReflection(const Callee& callee, const Nodes& arguments) {
  const Intrinsic intrinsic = callee.target->intrinsic;
  if (intrinsic >= Intrinsic::CallSender && intrinsic <= Intrinsic::CallDelegateTo)
    return inlineCallPrimitive(callee, arguments);
  auto* message = valueOf(callee.receiver).as<Message>();
  switch (intrinsic) {
    case Intrinsic::AnswerSelf: answer(callee.receiver); return true;
    case Intrinsic::Group:
      if (!arguments.empty()) answer(arguments[0]);
      return !arguments.empty();
    case Intrinsic::Return:
    case Intrinsic::Break:
    case Intrinsic::Continue:
      stop(intrinsic == Intrinsic::Return  ? Stop::Return
           : intrinsic == Intrinsic::Break ? Stop::Break
                                           : Stop::Continue,
           arguments.empty() ? constant(state_.nil) : arguments[0]);
      return true;
    case Intrinsic::MakeMethod:
    case Intrinsic::MakeBlock:
      if (frame_->at->message->arguments.empty()) return false;
      makeBlock(intrinsic == Intrinsic::MakeBlock ? frame_->context : unset());
      return true;
    case Intrinsic::SetSlot:
    case Intrinsic::DoMessage: return inlineNamedAccess(callee, arguments);
    case Intrinsic::Resend:
      return frame_->parent != nullptr && frame_->chunk->code != nullptr &&
             inlineSendToAncestor(frame_->message, senderOf(*frame_));
    case Intrinsic::Super:
      return frame_->chunk->code != nullptr &&
             inlineSendToAncestor(frame_->at->message->argument(0), frame_->context);
    case Intrinsic::SendIfPresent: return inlineSendIfPresent(callee);
    case Intrinsic::MessageName:
    case Intrinsic::MessageArgCount:
      if (message == nullptr || !code_.assumeUnedited(*message)) return false;
      answer(constant(intrinsic == Intrinsic::MessageName ? Value(message->name)
                                                          : Value(message->arguments.size())));
      return true;
    case Intrinsic::MessageArgAt: {
      if (message == nullptr || indexIn(arguments) < 0 || !code_.assumeUnedited(*message))
        return false;
      Message* argument = message->argument(indexIn(arguments));
      answer(constant(argument != nullptr ? argument : state_.nil));
      return true;
    }
    default: return false;
  }
}

}  // namespace io
