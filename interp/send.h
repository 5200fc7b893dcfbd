// The one definition of a cached send: look the message up, learn whether the callee takes its
// arguments evaluated, and activate it.
//
// The interpreter inlines these steps. Compiled code calls them where it has no faster way, and so
// does a frame that is being handed over to the tree evaluator. The running frame is State::frame.
// Whatever answers a Value may answer a stop.
#pragma once

#include <span>

#include "interp/resolver.h"
#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/core/shapes.h"

namespace io {

// A send under way.
struct Binding {
  Value receiver;
  uint32_t hops = 0;  // how many Locals have passed the message on to their self
  CacheEntry* entry = nullptr;
  Value callee = {};
};

// What a lookup leaves to be done.
enum class Step : uint8_t {
  Answer,    // the callee itself, which is data
  Activate,  // the callee, with invoke()
  Assign,    // the entry's slot, with assign()
  Perform,   // the message without a cache, with performSite()
};

// For a value that is set.
[[gnu::always_inline]] inline bool isPlain(Value value) {
  return value.isNumber() || !value.object()->shape->has(Shape::kActivatable | Shape::kForwarder);
}

[[gnu::always_inline]] inline bool mustActivate(Value value) {
  return __builtin_expect(!isPlain(value), 0) && isActivatable(value);
}

[[gnu::always_inline]] inline bool hasShape(Value value, const Shape* shape) {
  return !value.isNumber() && value.object()->shape == shape;
}

[[gnu::always_inline]] inline Value* variablesOf(Value locals) {
  assert(locals.as<Locals>() != nullptr);
  return static_cast<Locals*>(locals.object())->variables;
}

// What the entry finds on a receiver of its shape: data or a callee. Unset if it leads elsewhere.
[[gnu::always_inline]] inline Value foundValue(const CacheEntry& entry, Value receiver) {
  using Kind = CacheEntry::Kind;
  switch (entry.kind) {
    case Kind::OwnSlot: return receiver.object()->slots[entry.index];
    case Kind::HeldSlot: return entry.slotContext.object()->slots[entry.index];
    case Kind::Variable: return variablesOf(receiver)[entry.index];
    case Kind::CallBlock: return receiver;
    case Kind::Constant:
    case Kind::Method:
    case Kind::Primitive:
    case Kind::Setter:
    case Kind::Clone: return entry.value;
    default: return {};
  }
}

// After a miss. Looks through a forwarder. Null if the message must be performed.
CacheEntry* findEntrySlowly(State& state, Site& site, Value receiver, uint32_t hops);

// Fills in the binding, following the message from any Locals to their self.
[[gnu::always_inline]] inline Step lookUp(State& state, Site& site, Binding& binding) {
  using Kind = CacheEntry::Kind;
  // A `self` may lead back to its own Locals.
  constexpr uint32_t kMostHops = 1000;
  while (true) {
    CacheEntry* entry = site.cache.find(state.shapeOf(binding.receiver));
    if (entry == nullptr) [[unlikely]] {
      entry = findEntrySlowly(state, site, binding.receiver, binding.hops);
      if (entry == nullptr) return Step::Perform;
      binding.receiver = peek(binding.receiver);
    }
    entry->profile.hops |= 1U << (binding.hops & 31);
    binding.entry = entry;

    Value found;
    switch (entry->kind) {
      case Kind::OwnSlot:
      case Kind::HeldSlot:
      case Kind::Constant: found = foundValue(*entry, binding.receiver); break;
      case Kind::Variable:
        found = foundValue(*entry, binding.receiver);
        if (found.isSet()) break;
        if (entry->index == Layout::kCall && entry->message->name == state.names.call) {
          found = callOf(state, static_cast<Locals&>(*binding.receiver.object()));
        } else if (!entry->updates) {
          return Step::Perform;
        }
        break;
      case Kind::ToSelf: break;
      case Kind::StoreVariable:
        if (!entry->updates || variablesOf(binding.receiver)[entry->index].isSet())
          return Step::Assign;
        if (binding.receiver.object()->shape->layout->isScratch) return Step::Perform;
        break;
      case Kind::StoreSlot:
      case Kind::AddSlot:
      case Kind::StoreSlowly: return Step::Assign;
      case Kind::Uncached: return Step::Perform;
      case Kind::CallBlock: binding.callee = binding.receiver; return Step::Activate;
      default: binding.callee = entry->value; return Step::Activate;
    }
    if (found.isSet()) {
      const bool activates = mustActivate(found);
      binding.callee = activates ? peek(found) : found;
      return activates ? Step::Activate : Step::Answer;
    }
    binding.receiver = variablesOf(binding.receiver)[Layout::kSelf];
    if (!binding.receiver.isSet() || ++binding.hops == kMostHops) return Step::Perform;
  }
}

// Whether the callee would evaluate all the arguments that the Lookup has inline code for. If not,
// it is lazy, and is activated without them.
[[gnu::always_inline]] inline bool takesArguments(const Site& lookup, const Binding& binding) {
  if (binding.entry->takesArguments) return true;
  if (const auto* block = binding.callee.as<Block>()) {
    const size_t parameters = block->code->parameters.size();
    return parameters >= lookup.message->arguments.size() || coversArguments(lookup, parameters);
  }
  const auto* primitive = binding.callee.as<Primitive>();
  return primitive != nullptr && coversArguments(lookup, primitive->eagerCount);
}

// Whether the Guard of an inlined `foreach` has found one that has an item source.
inline bool walksItemSource(const Site& guard, const CacheEntry& entry) {
  return guard.b == static_cast<Register>(Intrinsic::Foreach) && entry.acceptsReceiver &&
         entry.primitive().itemSource != nullptr &&
         // A Map has no form without names.
         (guard.message->arguments.size() > 1 || entry.seenShape->type != &Map::type);
}

// What the inline code after a Guard works on, or unset if the callee is not the one it stands for.
[[gnu::always_inline]] inline Value passGuard(State& state, Site& guard, const Binding& binding) {
  const CacheEntry& entry = *binding.entry;
  if (entry.intrinsic == static_cast<Intrinsic>(guard.b)) {
    // The body of `for` is sent to the receiver, which inline code takes for the context.
    return binding.hops == 0 || entry.intrinsic != Intrinsic::For ? binding.receiver : Value();
  }
  if (!walksItemSource(guard, entry)) return {};
  const Value values = entry.primitive().itemSource(state, binding.receiver);
  if (!values.isSet()) guard.profile.missedInlineCase = true;
  return values;
}

// The operands that stand for a send's arguments, or none if one is a variable that has to be
// activated. The callee then evaluates them itself.
[[gnu::always_inline]] inline std::span<const Value> usableOperands(
    Site& site, std::span<const Value> operands) {
  for (size_t index = 0; index < operands.size(); ++index) {
    if (mustActivate(operands[index]) && site.has(Site::kVariableB << index)) {
      site.profile.tookSlowPath = true;
      return {};
    }
  }
  return operands;
}

// The builtin assignment, without relying on the owner's shape. Answers value.
Value assignSlowly(State& state, const CacheEntry& entry, Value owner, Value value);

// The owner has the shape that the entry was found for. Answers value.
[[gnu::always_inline]] inline Value assign(State& state, const CacheEntry& entry, Value owner,
                                           Value value) {
  using Kind = CacheEntry::Kind;
  if (entry.kind == Kind::AddSlot) {
    Object& object = *owner.object();
    assert(object.shape == entry.seenShape);
    if (entry.newShape->capacity != object.shape->capacity) [[unlikely]] {
      growSlots(state, object, entry.newShape->capacity);
    }
    object.shape = entry.newShape;
  } else if (entry.kind == Kind::StoreVariable) {
    return variablesOf(owner)[entry.index] = value;
  } else if (entry.kind != Kind::StoreSlot) {
    return assignSlowly(state, entry, owner, value);
  }
  return owner.object()->slots[entry.index] = value;
}

// The cell that index names, or null if it is no number or out of range.
[[gnu::always_inline]] inline Value* cellAt(Value list, Value index) {
  const auto& items = static_cast<List&>(*list.object());
  const double number = index.number();  // a NaN if it is no number
  if (!(number >= 0 && number < 0x1p31)) return nullptr;
  const auto position = static_cast<int64_t>(number);
  return static_cast<size_t>(position) < items.size ? &items.items[position] : nullptr;
}

// The general cases of invoke().
Value invokeAny(State& state, Site& site, CacheEntry& entry, Value callee, Value receiver,
                std::span<const Value> arguments);
Value invokePrimitive(State& state, Site& site, CacheEntry& entry, Value receiver,
                      std::span<const Value> arguments);
void profilePrimitive(const Site& site, CacheEntry& entry, Value receiver,
                      std::span<const Value> arguments);

// Activates the callee with the leading arguments that are given. It evaluates any others itself.
[[gnu::always_inline]] inline Value invoke(State& state, Site& site, const Binding& binding,
                                           std::span<const Value> arguments) {
  using Kind = CacheEntry::Kind;
  CacheEntry& entry = *binding.entry;
  const Value receiver = binding.receiver;
  switch (entry.kind) {
    case Kind::Method:
    case Kind::CallBlock: {
      auto* block = static_cast<Block*>(binding.callee.object());
      const bool isCall = entry.kind == Kind::CallBlock;
      ++site.profile.passes;
      if (isCall) entry.profile.noteCallee(block->code);
      if (block->code->parameters.size() > arguments.size()) break;
      return block->code->entry(state, block, &entry, isCall ? Value() : receiver,
                                arguments.data());
    }
    case Kind::Setter:
      if (arguments.empty() || !hasShape(receiver, entry.shape)) break;
      assign(state, *entry.store, receiver, arguments[0]);
      return receiver;
    case Kind::Clone: {
      const Value clone = entry.newShape->type == &Object::type ? makeObject(state, entry.newShape)
                                                                : cloneOf(state, receiver);
      if (entry.init == nullptr) return clone;
      ++site.profile.passes;
      auto* init = static_cast<Block*>(entry.init->value.object());
      return init->code->entry(state, init, entry.init, clone, nullptr).isStop() ? Value::stop()
                                                                                 : clone;
    }
    case Kind::Primitive: {
      if (entry.intrinsic == Intrinsic::ListAt && arguments.size() == 1) {
        if (const Value* cell = cellAt(receiver, arguments[0])) return *cell;
        site.profile.missedInlineCase = true;
      } else if (entry.intrinsic == Intrinsic::ListAtPut && arguments.size() == 2) {
        if (Value* cell = cellAt(receiver, arguments[0])) {
          *cell = arguments[1];
          return receiver;
        }
        site.profile.missedInlineCase = true;
      }
      if (entry.isProfiled) profilePrimitive(site, entry, receiver, arguments);
      const Primitive& primitive = entry.primitive();
      const size_t wanted = std::min<size_t>(primitive.eagerCount, entry.message->arguments.size());
      if (arguments.size() < wanted) break;
      if (primitive.direct != nullptr) {
        const Value result = primitive.direct->boxed(state, receiver, arguments.data(), wanted);
        if (result.isSet()) [[likely]]
          return result;
        site.profile.wasDeclined = true;
      }
      return invokePrimitive(state, site, entry, receiver, arguments.first(wanted));
    }
    default: break;
  }
  return invokeAny(state, site, entry, binding.callee, receiver, arguments);
}

// A pending call keeps its binding in registers while its arguments' code runs.
[[gnu::always_inline]] inline void keepBinding(Value* pending, const Binding& binding) {
  pending[kReceiver] = binding.receiver;
  pending[kEntry] = reinterpret_cast<Object*>(binding.entry);
  pending[kCallee] = binding.callee;
}
[[gnu::always_inline]] inline CacheEntry* keptEntry(const Value* pending) {
  return reinterpret_cast<CacheEntry*>(pending[kEntry].object());
}
[[gnu::always_inline]] inline Binding keptBinding(const Value* pending) {
  return {pending[kReceiver], 0, keptEntry(pending), pending[kCallee]};
}

// Whether a stop that comes out of the region, an argument of a pending call, ends there. A block's
// arguments count as part of its activation.
inline bool endsStops(const Region& argument, const Value* registers) {
  assert(argument.kind == Region::Kind::CallArgument);
  const Value* pending = registers + argument.base;
  const bool isArithmetic = argument.builtin.isSet() && pending[kReceiver].isNumber();
  const auto* block = isArithmetic ? nullptr : pending[kCallee].as<Block>();
  return block != nullptr && !block->code->passStops;
}

// The site's message, without a cache. receiver is its operand a.
Value performSite(State& state, const Site& site, Value receiver);

// The steps above, out of line.

// The rest of a send that has no inline code to run. hops says how far receiver is from operand a.
Value sendFrom(State& state, Site& site, Value receiver, uint32_t hops,
               std::span<const Value> operands);
// Ends the pending call in these registers, of whose arguments count have been evaluated.
Value finishPendingCall(State& state, Site& site, const Value* pending, size_t count);
// The Lookup that a LookupNamed stands for when it has this name. Null if that is no text, or one
// of too many.
Site* siteForName(State& state, Site& site, Value name);
// The whole of what a LookupNamed starts, leaving the arguments to the callee.
Value sendNamed(State& state, Site& site, Value receiver, Value name);
// The builtin operator that is the site's constant.
Value applyBuiltin(State& state, const Site& site, Value receiver, Value argument);

}  // namespace io
