#include "interp/send.h"

#include "interp/slow_paths.h"
#include "runtime/core/map.h"
#include "runtime/core/stack.h"
#include "runtime/eval/assignment.h"

namespace io {
namespace {

using Kind = CacheEntry::Kind;

}  // namespace

CacheEntry* findEntrySlowly(State& state, Site& site, Value receiver, uint32_t hops) {
  if (hops == 0 && site.has(Site::kVariableA) && isActivatable(receiver)) return nullptr;
  if (isForwarder(receiver)) {
    site.profile.tookSlowPath = true;
    receiver = peek(receiver);
    if (isForwarder(receiver) || (receiver.isNumber() && site.op == Op::LookupOperator))
      return nullptr;
    if (CacheEntry* known = site.cache.find(state.shapeOf(receiver))) return known;
  }
  return fillCache(state, site, receiver);
}

Value assignSlowly(State& state, const CacheEntry& entry, Value owner, Value value) {
  try {
    if (entry.updates && entry.kind != Kind::StoreVariable) requireSlot(state, owner, entry.name);
    setSlot(state, owner, entry.name, value);
    return value;
  } catch (...) {
    return raiseThrown(state, entry.message);
  }
}

Value invokeAny(State& state, Site& site, CacheEntry& entry, Value callee, Value receiver,
                std::span<const Value> arguments) {
  auto* block = callee.as<Block>();
  if (entry.kind == Kind::CallBlock) {
    receiver = contextOf(state, state.frame);
  } else if (block != nullptr && block->shape == state.shapes.method) {
    entry.profile.noteCallee(block->code);
  } else {
    entry.profile.hasManyCallees = true;
  }
  if (block != nullptr && block->code->parameters.size() <= arguments.size()) {
    ++site.profile.passes;
    return block->code->entry(state, block, &entry, receiver, arguments.data());
  }
  // An inline method runs where it was sent to, which for a bare name is the context.
  if (callee.as<Message>() != nullptr && site.has(Site::kBare))
    receiver = contextOf(state, state.frame);
  return withStack(state, [&] { return activate(state, callee, receiver, entry, arguments); });
}

Value invokePrimitive(State& state, Site& site, CacheEntry& entry, Value receiver,
                      std::span<const Value> arguments) {
  if (entry.intrinsic == Intrinsic::AnswerSelf) return receiver;
  if ((entry.intrinsic == Intrinsic::CallEvalArgAt ||
       entry.intrinsic == Intrinsic::CallDelegateTo) &&
      entry.message->arguments.size() == 1) {
    const Value result = runCallIntrinsic(state, entry.intrinsic,
                                          static_cast<Call&>(*receiver.object()), arguments[0]);
    if (result.isSet() || state.stop != Stop::None) return result;
  }
  Invocation invocation{state, receiver, arguments, entry.message, Value()};
  const Value result = callPrimitive(entry.primitive(), invocation);
  if (invocation.knownSender.isSet()) site.profile.neededSender = true;
  return result;
}

void profilePrimitive(const Site& site, CacheEntry& entry, Value receiver,
                      std::span<const Value> arguments) {
  const Primitive& primitive = entry.primitive();
  if (primitive.has(kActsOnArgument)) {
    if (!arguments.empty() && !arguments[0].isNumber())
      entry.profile.noteCallee(arguments[0].object());
    return;
  }
  const auto& sequence = static_cast<Sequence&>(*receiver.object());
  noteItemType(entry.profile.itemType, sequence);
  if (primitive.kernel != nullptr) noteVectorWork(site, sequence.size);
}

Value performSite(State& state, const Site& site, Value receiver) {
  if (site.op == Op::LoadVariable || site.has(Site::kBare)) {
    receiver = contextOf(state, state.frame);
  } else {
    receiver = realReceiver(state, site, receiver);
  }
  return receiver.isStop() ? receiver : perform(state, site.message, receiver, Value());
}

Value sendFrom(State& state, Site& site, Value receiver, uint32_t hops,
               std::span<const Value> operands) {
  const std::span<const Value> arguments = usableOperands(site, operands);
  Binding binding{receiver, hops};
  switch (lookUp(state, site, binding)) {
    case Step::Answer: return binding.callee;
    case Step::Activate:
      return invoke(state, site, binding,
                    site.op == Op::Assign ? std::span<const Value>() : arguments);
    case Step::Assign:
      if (!arguments.empty()) return assign(state, *binding.entry, binding.receiver, arguments[0]);
      break;
    case Step::Perform: break;
  }
  site.profile.tookSlowPath = true;
  if (site.op == Op::Bind) return bindSlowly(state, site, receiver, operands[0]);
  if (hops == 0 || site.has(Site::kBare)) return performSite(state, site, receiver);
  return perform(state, site.message, receiver, Value());
}

Value finishPendingCall(State& state, Site& site, const Value* pending, size_t count) {
  // A number's operator was never looked up.
  if (site.has(Site::kPending) && pending[kReceiver].isNumber()) {
    return applyBuiltin(state, site, pending[kReceiver], pending[kFirstArgument]);
  }
  return invoke(state, site, keptBinding(pending), {pending + kFirstArgument, count});
}

Site* siteForName(State& state, Site& site, Value name) {
  constexpr size_t kMostNames = 256;
  auto* text = name.as<Sequence>();
  if (text == nullptr || text->encoding == Encoding::Number) return nullptr;
  if (site.namedSites == nullptr) site.namedSites = makeMap(state);
  if (const Value known = site.namedSites->at(*text); known.isSet())
    return reinterpret_cast<Site*>(known.object());
  if (site.namedSites->size == kMostNames) return nullptr;

  Chunk& chunk = site.chunk();
  Message* message = copyAlone(state, *site.message);
  message->name = intern(state, *text);
  message->arguments = message->arguments.subspan(1);
  if (message->name == state.names.terminator) return nullptr;
  // It is sent many times, so a callee's edit of it must not last.
  message->watch = gcNew<Watch>();
  message->watch->add(chunk);
  Site* lookup = chunk.namedSites.emplace_back(gcNew<Site>());
  lookup->op = Op::Lookup;
  lookup->c = site.c;
  lookup->message = message;
  lookup->region = site.region;
  lookup->cache = InlineCache(chunk.interpreter->endMarker);
  site.namedSites->put(state, *text, reinterpret_cast<Object*>(lookup));
  return lookup;
}

Value sendNamed(State& state, Site& site, Value receiver, Value name) {
  Site* lookup = siteForName(state, site, name);
  return lookup != nullptr ? sendFrom(state, *lookup, receiver, 0, {})
                           : applyBuiltin(state, site, receiver, name);
}

Value applyBuiltin(State& state, const Site& site, Value receiver, Value argument) {
  return activate(state, site.constant, receiver, {site.message, {}, {}}, {&argument, 1});
}

}  // namespace io
