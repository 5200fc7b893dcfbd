#include "jit/builder/reflection.h"

#include "interp/tier.h"
#include "jit/builder/branches.h"
#include "jit/builder/calls.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/inlining.h"
#include "jit/builder/memory.h"
#include "jit/builder/walk.h"

namespace io::builder {

bool inlineChain(Assembler& a, Message* chain, Chunk::Kind kind, Node* target, Node* context,
                 Continuation continuation) {
  if (!a.code.assumeUnedited(*chain)) return false;
  if (chain->isLiteral() && kind != Chunk::Kind::Message) {
    answer(a, a.constant(chain->cachedResult));
    return true;
  }
  Activation frame;
  frame.chunk = existingChunk(*chain, kind);
  if (frame.chunk == nullptr && chain->runs < UINT8_MAX &&
      !hasFailed(a.site(), kGivenUp | kFailedTwice)) {
    leave(a, Reason::Unreached);
    return true;
  }
  if (!mayInline(a, frame.chunk)) return false;
  frame.continuation = continuation;
  frame.block = frame.origin = a.unset();
  frame.target = continuation == Continuation::AnswerTarget ? context : a.unset();
  frame.context = context;
  frame.message = a.site().message;
  inlineFrame(a, frame, {context, kind == Chunk::Kind::Chain ? nullptr : target});
  return true;
}

bool withConstant(Assembler& a, Node* value, const ReceiverProfile* profile,
                  const std::function<void(Value)>& use) {
  if (value->isConstant()) {
    use(valueOf(value));
    return true;
  }
  if (profile == nullptr || profile->callees[0] == nullptr || profile->hasManyCallees ||
      hasFailed(a.site(), kFailedTwice)) {
    return false;
  }
  const auto guess = [&](size_t index) {
    return Value(static_cast<Object*>(profile->callees[index]));
  };
  const auto take = [&](size_t index) {
    guard(a, a.same(value, a.constant(guess(index))), Reason::Callee);
    use(guess(index));
  };
  if (profile->callees[1] == nullptr) {
    take(0);
  } else {
    branch(a, a.same(value, a.constant(guess(0))), [&] { take(0); }, [&] { take(1); });
  }
  return true;
}

bool inlineSendToAncestor(Assembler& a, Message* message, Node* sender) {
  Activation& method = *a.frame;
  Object* holder = method.slotContext.object();
  if (message == nullptr || holder == nullptr || method.target == a.unset() ||
      !holder->shape->has(Shape::kOwned) || holder->shape->layout != nullptr ||
      !a.code.assumeUnedited(*message)) {
    return false;
  }
  // A shape with the holder's protos and no slots finds the same, unless the way leads back.
  auto* above = gcNew<Shape>();
  above->type = &Object::type;
  above->protos = a.code.assumeShape(a.state, *holder).protos;
  CacheEntry* entry = a.code.assumeSend(a.state, sendOf(message), *above, nullptr);
  if (entry->slotContext == holder) return false;
  if (entry->kind == CacheEntry::Kind::Primitive && isDefaultInit(entry->value)) {
    answer(a, method.target);
    return true;
  }
  auto* block = entry->kind == CacheEntry::Kind::Method ? entry->value.as<Block>() : nullptr;
  Activation frame;
  frame.chunk = block != nullptr ? chunkOf(*block->code) : nullptr;
  Nodes registers;
  if (!mayInline(a, frame.chunk) || block->scope.isSet() ||
      !completeArguments(a, registers, frame.chunk->parameters, *message, sender)) {
    return false;
  }
  a.code.assumeBlock(*block);
  frame.block = a.constant(block);
  frame.origin = a.address(entry);
  frame.target = method.target;
  frame.sender = sender != method.context ? sender : nullptr;
  frame.message = message;
  frame.slotContext = entry->slotContext;
  registers.insert(registers.begin(), {method.target, nullptr});
  inlineFrame(a, frame, registers);
  return true;
}

void makeBlock(Assembler& a, Node* scope) {
  Code* code = codeFor(a.state, *a.site().message);
  scope = a.real(scope);
  Node* block =
      allocate(a, sizeof(Block), scope == a.unset() ? a.state.shapes.method : a.state.shapes.block);
  store(a, block, IO_FIELD(ir::kOtherClass, Block, code), a.address(code));
  store(a, block, IO_FIELD(ir::kOtherClass, Block, scope), scope);
  a.known.blocks[block] = {code, scope};
  answer(a, block);
}

}  // namespace io::builder
