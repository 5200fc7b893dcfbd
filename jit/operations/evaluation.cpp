// The primitives that make blocks, evaluate code, stop it, or name a slot by a value.
#include "interp/tier.h"
#include "jit/builder/assignments.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/primitives.h"
#include "jit/builder/reflection.h"
#include "jit/builder/stops.h"
#include "jit/operations/operation.h"

namespace io::builder {
namespace {

template <Stop kind>
bool emitStop(Assembler& a, const Callee& /*callee*/, const Nodes& arguments) {
  stop(a, kind, arguments.empty() ? a.constant(a.state.nil) : arguments[0]);
  return true;
}

template <bool kHasScope>
bool emitBlock(Assembler& a, const Callee& /*callee*/, const Nodes& /*arguments*/) {
  if (a.site().message->arguments.empty()) return false;
  makeBlock(a, kHasScope ? a.frame->context : a.unset());
  return true;
}

// Calls attempt with each object that the first argument is known to be, and the primitive where
// that answers false.
template <class Attempt>
bool withFirstArgument(Assembler& a, const Callee& callee, const Nodes& arguments,
                       Attempt attempt) {
  return !arguments.empty() && withConstant(a, arguments[0], callee.observed, [&](Value first) {
    if (!attempt(first)) callPrimitiveInFull(a, callee, arguments);
  });
}

bool emitDoMessage(Assembler& a, const Callee& callee, const Nodes& arguments) {
  return withFirstArgument(a, callee, arguments, [&](Value first) {
    auto* chain = first.as<Message>();
    Node* context = arguments.back() == arguments[0] ? callee.receiver : arguments[1];
    const bool hasOneRole = context == callee.receiver;
    // The interpreter tells the two kinds apart by identity, which is not known here.
    return chain != nullptr &&
           (hasOneRole || existingChunk(*chain, Chunk::Kind::ChainWithTarget) != nullptr) &&
           inlineChain(a, chain, hasOneRole ? Chunk::Kind::Chain : Chunk::Kind::ChainWithTarget,
                       callee.receiver, context, Continuation::Answer);
  });
}

bool emitDo(Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
  Message* code = a.site().message->argument(0);
  return code != nullptr && !code->isLiteral() &&
         existingChunk(*code, Chunk::Kind::Chain) != nullptr &&
         inlineChain(a, code, Chunk::Kind::Chain, nullptr, callee.receiver,
                     Continuation::AnswerTarget);
}

bool emitSetSlot(Assembler& a, const Callee& callee, const Nodes& arguments) {
  Shape& shape = *callee.entry->seenShape;
  const Fact* fact = provenShape(a, callee.receiver);
  if (fact == nullptr || fact->shape != &shape || arguments.size() != 2) return false;
  Node* const anchor = fact->anchor;
  Object* owner = shape.has(Shape::kOwned) ? valueOf(callee.receiver).object() : nullptr;
  return withFirstArgument(a, callee, arguments, [&](Value first) {
    auto* name = first.as<Sequence>();
    if (name == nullptr || !name->isInterned) return false;
    auto* bind = gcNew<Instruction>();
    bind->op = Op::Bind;
    bind->message = a.site().message;
    bind->constant = name;
    CacheEntry* entry = a.code.assumeSend(a.state, *bind, shape, owner);
    if (entry->stores()) assign(a, {callee.receiver, anchor, entry}, arguments[1], arguments[1]);
    return entry->stores();
  });
}

bool emitSelf(Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
  answer(a, callee.receiver);
  return true;
}

bool emitArgument(Assembler& a, const Callee& /*callee*/, const Nodes& arguments) {
  if (!arguments.empty()) answer(a, arguments[0]);
  return !arguments.empty();
}

const Operation kOperations[] = {
    {Intrinsic::Return, emitStop<Stop::Return>},
    {Intrinsic::Break, emitStop<Stop::Break>},
    {Intrinsic::Continue, emitStop<Stop::Continue>},
    {Intrinsic::AnswerSelf, emitSelf},
    {Intrinsic::Group, emitArgument},
    {Intrinsic::SetSlot, emitSetSlot},
    {"MakeMethod", emitBlock<false>},
    {"MakeBlock", emitBlock<true>},
    {"Do", emitDo},
    {"DoMessage", emitDoMessage},

};

}  // namespace
}  // namespace io::builder
