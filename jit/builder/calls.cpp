#include "jit/builder/calls.h"

#include "interp/send.h"
#include "jit/builder/assignments.h"
#include "jit/builder/branches.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/generic_sends.h"
#include "jit/builder/guards.h"
#include "jit/builder/inlining.h"
#include "jit/builder/memory.h"
#include "jit/builder/operators.h"
#include "jit/builder/pending_calls.h"
#include "jit/builder/primitives.h"
#include "jit/builder/stops.h"
#include "jit/builder/walk.h"
#include "jit/helpers.h"
#include "runtime/eval/item_sources.h"

namespace io::builder {
namespace {

using Kind = CacheEntry::Kind;

// Rarely is better left to deoptimisation.
bool oftenNeedsSender(const State& state, const Code& code) {
  const Chunk* chunk = chunkOf(code);
  if (chunk == nullptr) return code.compiled != nullptr;
  return usesCall(*chunk) ||
         (mustKeepSender(state, *chunk->layout) && chunk->localsMade * 16 > chunk->calls);
}

void callBlock(Assembler& a, const Callee& callee, Nodes arguments) {
  Code& code = *callee.code;
  const size_t count = code.parameters.size();
  if (!completeArguments(a, arguments, count, *a.site().message, a.frame->context))
    return activateGenerically(a, callee, arguments);
  arguments.resize(count);
  const bool isBlockCall = callee.entry->kind == Kind::CallBlock;
  Activation frame;
  frame.chunk = chunkOf(code);
  frame.block = callee.value;
  frame.origin = a.address(callee.entry);
  frame.target = isBlockCall ? a.unset() : callee.receiver;
  frame.message = callee.entry->message;
  frame.slotContext = callee.entry->slotContext;
  if (!mayInline(a, frame.chunk) || hasFailed(a.site(), kFailedTwice)) {
    return answer(a, callOut(a, a.load(a.address(&code), IO_FIELD(ir::kOtherClass, Code, entry)),
                             {a.stateNode(), frame.block, frame.origin, frame.target,
                              contextIf(a, oftenNeedsSender(a.state, code))},
                             &arguments, 4));
  }

  Node* scope = nullptr;
  if (callee.value->isConstant() && !isBlockCall && callee.entry->value.isSet()) {
    scope = a.constant(callee.entry->value.as<Block>()->scope);
  } else {
    const Fact* fact = provenShape(a, callee.value);
    scope = a.load(callee.value, IO_FIELD(ir::kOtherClass, Block, scope),
                   fact != nullptr ? fact->anchor : a.add(ir::Op::Anchor, Rep::None, 0));
    const auto made = a.known.blocks.find(callee.value);
    Node* expected = made != a.known.blocks.end()   ? made->second.scope
                     : frame.chunk->hasRunWithScope ? nullptr
                                                    : a.unset();
    guard(a,
          expected != nullptr ? a.same(scope, expected)
                              : a.test(ir::Op::Not, {a.same(scope, a.unset())}),
          Reason::Callee);
    if (expected != nullptr) scope = expected;
  }
  arguments.insert(arguments.begin(), {scope != a.unset() ? scope
                                       : isBlockCall      ? a.frame->context
                                                          : callee.receiver,
                                       nullptr});
  inlineFrame(a, frame, arguments);
}

Node* parameterCount(Assembler& a, Node* code) {
  Node* count = a.load(code, wordAt(offsetof(Code, parameterCount)), nullptr, ir::kNumber);
  count->rep = Rep::Integer;
  return count;
}

// A block whose code is one of many.
void callAnyBlock(Assembler& a, const Callee& callee, const Nodes& arguments) {
  Node* code = a.load(callee.value, IO_FIELD(ir::kOtherClass, Block, code), callee.anchor);
  Node* hasEnough =
      a.test(ir::Op::LessOrEqual, {parameterCount(a, code), a.graph.number(arguments.size())});
  const auto enter = [&] {
    answer(a, callOut(a, a.load(code, IO_FIELD(ir::kOtherClass, Code, entry)),
                      {a.stateNode(), callee.value, a.address(callee.entry), a.unset(),
                       contextIf(a, false)},
                      &arguments, 4));
  };
  if (hasFailed(a.site(), kGivenUp))
    return branch(a, hasEnough, enter, [&] { activateGenerically(a, callee, arguments, false); });
  guard(a, hasEnough, Reason::Callee);
  enter();
}

void callClone(Assembler& a, const Callee& callee) {
  const CacheEntry& entry = *callee.entry;
  Shape* shape = entry.newShape;
  auto* init = entry.init != nullptr ? entry.init->value.as<Block>() : nullptr;
  const Nodes operands{a.stateNode(), a.address(a.frame->at), a.address(&entry), callee.receiver};
  if (init != nullptr) a.code.assumeBlock(*init);
  if (init != nullptr && (shape->type != &Object::type || init->scope.isSet() ||
                          !mayInline(a, chunkOf(*init->code)))) {
    Nodes withContext = operands;
    withContext.push_back(contextIf(a, oftenNeedsSender(a.state, *init->code)));
    return answer(a, callOut(a, a.function(helpers::cloneAndInitialize), withContext));
  }
  if (shape->type != &Object::type) {
    Node* clone = invoke(a, ir::Op::Query, a.function(helpers::cloneAndInitialize), operands);
    clone->type = ir::kPlainObject;
    noteShape(a, clone, shape, a.unset());
    return answer(a, clone);
  }
  Node* clone = allocate(a, sizeof(Object) + shape->capacity * sizeof(Value), shape,
                         {ir::kImmutable, sizeof(Object), offsetof(Object, slots)});
  if (init == nullptr) return answer(a, clone);
  Activation frame;
  frame.chunk = chunkOf(*init->code);
  frame.continuation = Continuation::AnswerTarget;
  frame.block = a.constant(init);
  frame.origin = a.address(entry.init);
  frame.target = clone;
  frame.message = entry.init->message;
  frame.slotContext = entry.init->slotContext;
  inlineFrame(a, frame, {clone});
}

void call(Assembler& a, const Callee& callee, const Nodes& arguments) {
  if (!a.isReached()) return;
  const CacheEntry& entry = *callee.entry;
  if (entry.kind == Kind::Setter && !arguments.empty()) {
    if (provenShape(a, callee.receiver) == nullptr)
      guardShape(a, callee.receiver, entry.seenShape, nullptr);
    const Fact* fact = provenShape(a, callee.receiver);
    if (fact != nullptr && fact->shape == entry.seenShape) {
      return assign(a, {callee.receiver, fact->anchor, entry.store}, arguments[0], callee.receiver);
    }
  }
  if (entry.kind == Kind::Clone) return callClone(a, callee);
  if (entry.kind == Kind::Primitive) return callPrimitive(a, callee, arguments);
  if (callee.code == nullptr && entry.kind == Kind::CallBlock &&
      !a.site().has(Site::kStartsInlineCode) && a.site().op != Op::SendLazy)
    return callAnyBlock(a, callee, arguments);
  if (callee.code == nullptr) return activateGenerically(a, callee, arguments);
  callBlock(a, callee, arguments);
}

}  // namespace

bool completeArguments(Assembler& a, Nodes& arguments, size_t count, const Message& message,
                       Node* sender) {
  Activation* owner = a.frameOf(sender);
  Nodes added;
  for (size_t index = arguments.size(); index < count; ++index) {
    Message* argument = message.argument(index);
    if (argument != nullptr && !a.code.assumeUnedited(*argument)) return false;
    if (argument == nullptr || argument->isLiteral()) {
      added.push_back(a.constant(argument != nullptr ? argument->cachedResult : a.state.nil));
      continue;
    }
    const bool isName =
        argument->next == nullptr && argument->arguments.empty() && !argument->cachedResult.isSet();
    const uint32_t variable =
        isName && owner != nullptr ? owner->chunk->layout->indexOf(argument->name) : Shape::kAbsent;
    if (variable == Shape::kAbsent || variable == Layout::kCall || hasFailed(a.site(), kFailedOnce))
      return false;
    added.push_back(read(a, *owner, variable));
    expectPlain(a, added.back());
  }
  arguments.insert(arguments.end(), added.begin(), added.end());
  return true;
}

void useCallee(Assembler& a, const Callee& callee, const Nodes& arguments) {
  Site& site = a.site();
  const CacheEntry& entry = *callee.entry;
  if (entry.stores()) {
    return site.op == Op::FindOwner ? startPendingCall(a, callee)
                                    : assign(a, callee, arguments[0], arguments[0]);
  }
  if (site.op == Op::Lookup || site.op == Op::LookupOperator) {
    if (callee.code != nullptr ? coversArguments(site, callee.code->parameters.size())
                               : entry.takesArguments) {
      return startPendingCall(a, callee);
    }
    if (entry.kind == Kind::CallBlock && callee.code == nullptr && !hasFailed(site, kGivenUp)) {
      Node* code = a.load(callee.value, IO_FIELD(ir::kOtherClass, Block, code), callee.anchor);
      guard(a,
            a.test(ir::Op::LessOrEqual,
                   {a.graph.number(site.op == Op::Lookup ? site.c : 1), parameterCount(a, code)}),
            Reason::Callee);
      return startPendingCall(a, callee);
    }
  } else if (site.op == Op::Guard && entry.intrinsic == static_cast<Intrinsic>(site.b)) {
    if (site.c != kNoRegister) write(a, site.c, callee.receiver);
    if (entry.intrinsic == Intrinsic::Foreach)
      a.known.types[callee.receiver] = entry.seenShape->type;
    return goOn(a);
  } else if (site.op == Op::Guard && walksItemSource(site, entry) &&
             !site.profile.missedInlineCase) {
    Node* values = invoke(a, ir::Op::Query, a.function(entry.primitive().itemSource),
                          {a.stateNode(), callee.receiver});
    blame(a, values, Reason::Items);
    a.known.types[values] =
        entry.seenShape->type == &Map::type ? &MapEntries::type : &Progression::type;
    write(a, site.c, values);
    return goOn(a);
  }
  call(a, callee, site.op == Op::Assign ? Nodes() : arguments);
}

void visitCall(Assembler& a, Site& site, size_t count) {
  Nodes arguments;
  for (size_t index = 0; index < count; ++index)
    arguments.push_back(read(a, site.a + kFirstArgument + index));
  finishPendingCall(a, site, [&](const Callee& callee) {
    if (callee.entry == nullptr && callee.value == nullptr)
      return operate(a, intrinsicOf(site.op), callee.receiver, arguments[0]);
    if (callee.entry == nullptr) return activateGenerically(a, callee, arguments);
    if (callee.code != nullptr && !callee.value->isConstant()) {
      guard(a,
            a.same(a.load(callee.value, IO_FIELD(ir::kOtherClass, Block, code), callee.anchor),
                   a.address(callee.code)),
            Reason::Callee);
    }
    call(a, callee, arguments);
  });
}

}  // namespace io::builder
