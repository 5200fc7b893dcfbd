// Reading and changing what an object inherits from, and what it is.
#include <algorithm>
#include <unordered_set>

#include "runtime/core/compare.h"
#include "runtime/core/list.h"
#include "runtime/library/reflection/reflection.h"

namespace io {
namespace {

List* ancestorsOf(State& state, Value receiver) {
  List* ancestors = makeList(state);
  std::unordered_set<uint64_t> seen;
  GcVector<Value> pending{receiver};
  while (!pending.empty()) {
    const Value next = peek(pending.back());
    pending.pop_back();
    if (!seen.insert(next.bits()).second) continue;
    ancestors->append(state, next);
    const GcVector<Value> protos = protosOf(state, next);
    pending.insert(pending.end(), protos.rbegin(), protos.rend());
  }
  return ancestors;
}

// The runtime makes and changes these without looking through forwarders.
bool isHeldByRuntime(const State& state, Value value) {
  const auto& protos = state.protos;
  const Value held[] = {state.nil,     state.trueValue, state.falseValue, state.lobby,
                        protos.object, protos.core,     protos.locals,    protos.exception};
  return std::find(std::begin(held), std::end(held), value) != std::end(held);
}

void defineQuestions(Proto& object) {
  object.define("proto", "The first proto, or nil if there is none.", [](State& state, Value self) {
    const GcVector<Value> protos = protosOf(state, self);
    return protos.empty() ? state.nil : protos.front();
  });
  object.define("protos", "A new List of the protos, in lookup order.",
                [](State& state, Value self) { return makeList(state, protosOf(state, self)); });
  object.define("ancestors", "A List of the receiver and all it inherits from, in lookup order.",
                [](State& state, Value self) { return ancestorsOf(state, self); });
  object
      .define(
          "hasProto(proto)", "Whether proto is the receiver or something it inherits from.",
          kReadsSlots | kAllocates,
          [](State& state, Value self, Resolved proto) { return inheritsFrom(state, self, proto); })
      .inlinedAs("IsKindOf");
  object.alias("isKindOf", "hasProto");
  object.define(
      "contextWithSlot(name)", "The object in which a lookup of name ends, or nil.",
      [](State& state, Value self, Symbol* name) { return lookup(state, self, name).holder; });
  object.define("ancestorWithSlot(name)", "Like `contextWithSlot`, but skips the receiver.",
                [](State& state, Value self, Symbol* name) {
                  if (self.isNumber()) return lookup(state, self, name).holder;
                  return lookupInProtos(state, *self.object(), name).holder;
                });
}

void defineChanges(Proto& object) {
  object.define("appendProto(proto)", "Adds proto after the other protos. Returns self.",
                [](State& state, Value self, Resolved proto) {
                  GcVector<Value> protos = protosOf(state, self);
                  protos.push_back(proto);
                  setProtos(state, self, protos);
                });
  object.define("prependProto(proto)", "Adds proto before the other protos. Returns self.",
                [](State& state, Value self, Resolved proto) {
                  GcVector<Value> protos = protosOf(state, self);
                  protos.insert(protos.begin(), proto);
                  setProtos(state, self, protos);
                });
  object.define("removeProto(proto)", "Removes every occurrence of proto. Returns self.",
                [](State& state, Value self, Resolved proto) {
                  GcVector<Value> protos = protosOf(state, self);
                  const auto matches = [&](Value each) { return identical(state, each, proto); };
                  if (std::erase_if(protos, matches) != 0) setProtos(state, self, protos);
                });
  object.define("removeAllProtos", "Leaves the receiver with only its own slots. Returns self.",
                [](State& state, Value self) { setProtos(state, self, {}); });
  object.define("setProto(proto)", "Makes proto the only proto. Returns self.",
                [](State& state, Value self, Resolved proto) {
                  const Value protos[] = {proto};
                  setProtos(state, self, protos);
                });
  object.define("setProtos(list)", "Replaces the protos with the items of list. Returns self.",
                [](State& state, Value self, List& list) {
                  GcVector<Value> protos(list.items, list.items + list.size);
                  for (Value& proto : protos) proto = checked(resolve(state, proto));
                  setProtos(state, self, protos);
                });
  object.define("become(value)",
                "Makes every reference to the receiver, a plain object, stand for value.",
                [](State& state, Value self, Resolved value) -> Value {
                  // Waiting for the argument may have let another coroutine change the receiver.
                  self = checked(resolve(state, self));
                  if (self == value) return self;
                  if (self.as<Object>() == nullptr || isHeldByRuntime(state, self)) {
                    failAssertion("Primitives cannot become new values");
                  }
                  become(state, *self.object(), value);
                  return value;
                });
}

}  // namespace

GcVector<Symbol*> visibleSlotNames(State& state, Value receiver) {
  GcVector<Symbol*> names;
  for (const Value ancestor : ancestorsOf(state, receiver)->values()) {
    for (Symbol* name : ownSlotNames(state, ancestor)) names.push_back(name);
  }
  return names;
}

void defineAncestry(Proto& object) {
  defineQuestions(object);
  defineChanges(object);
}

}  // namespace io
