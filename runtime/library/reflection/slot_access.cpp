// Listing, copying and removing an object's slots.
#include <algorithm>

#include "runtime/core/map.h"
#include "runtime/eval/loops.h"
#include "runtime/library/reflection/reflection.h"

namespace io {
namespace {

Value forEachSlot(Invocation& call, Value self) {
  State& state = call.state;
  call.requireArguments(1, "Object");
  const Enumeration form = Enumeration::of(*call.message);
  const GcVector<Symbol*> names = sortedSlotNames(state, self);
  const Value context = call.sender();
  Value last = state.nil;
  for (Symbol* name : names) {
    const Value value = ownSlot(state, peek(self), name);
    if (!value.isSet()) continue;  // an earlier pass removed it
    if (!continuesAfter(state, form.run(state, context, name, value), last)) break;
  }
  return last;
}

// Checks every name first, so that a clash leaves the receiver as it was.
void addTrait(Invocation& call, Value self, Value trait, const Map* renames) {
  State& state = call.state;
  GcVector<std::pair<Symbol*, Value>> additions;
  for (Symbol* name : sortedSlotNames(state, trait)) {
    const Value value = ownSlot(state, trait, name);
    if (ownSlot(state, self, name).isSet()) {
      if (name == state.names.type) continue;
      const Value newName = renames != nullptr ? renames->at(*name) : Value();
      if (!newName.isSet()) {
        fail({"Slot '", name->text, "' already exists in ", typeNameOf(state, self),
              ". Pass addTrait a Map that gives it a new name."});
      }
      name = convert<Symbol*>(call, 1, newName);
    }
    additions.emplace_back(name, value);
  }
  for (const auto& [name, value] : additions) setSlot(state, self, name, value);
}

// A method with the body `self setSlot(name, code)`.
Block* makeLazyMethod(Invocation& call, Message* name, Message* code) {
  State& state = call.state;
  Message* store = copyAlone(state, *call.message);
  store->name = state.names.setSlot;
  store->arguments = {};
  store->appendArgument(name);
  store->appendArgument(code);
  Message* body = makeMessage(state, state.names.self);
  body->label = store->label;
  body->line = store->line;
  body->next = store;
  return makeBlock(state, makeCode(state, {}, body, false), Value());
}

Value lazySlot(Invocation& call, Value self) {
  State& state = call.state;
  call.requireArguments(1, "Object");
  const std::span<Message*> arguments = call.message->arguments;
  if (arguments.size() == 1) {
    Message* name = makeMessage(state, state.names.call);
    name->next = makeMessage(state, intern(state, "message"));
    name->next->next = makeMessage(state, intern(state, "name"));
    return makeLazyMethod(call, name, arguments[0]);
  }
  auto* name = evaluateAs<Symbol*>(call, 0);
  setSlot(state, self, name, makeLazyMethod(call, makeLiteral(state, name), arguments[1]));
  return state.nil;
}

void defineReading(Proto& object) {
  object.define("hasSlot(name)", "Whether the receiver has or inherits the slot.",
                kReadsSlots | kReadsText, [](State& state, Value self, Symbol* name) {
                  return lookup(state, self, name).value.isSet();
                });
  object.define(
      "hasLocalSlot(name)", "Whether the receiver itself has the slot.",
      [](State& state, Value self, Symbol* name) { return ownSlot(state, self, name).isSet(); });
  object.define("getLocalSlot(name)", "The value of an own slot, not activated, or nil.",
                [](State& state, Value self, Symbol* name) {
                  const Value value = ownSlot(state, self, name);
                  return value.isSet() ? value : state.nil;
                });
  object.define("slotNames", "A List of the names of the receiver's own slots, oldest first.",
                [](State& state, Value self) {
                  List* names = makeList(state);
                  for (Symbol* name : ownSlotNames(state, self)) names->append(state, name);
                  return names;
                });
  object.define("slotValues", "A List of the values of the own slots, in the order of `slotNames`.",
                [](State& state, Value self) {
                  List* values = makeList(state);
                  for (Symbol* name : ownSlotNames(state, self)) {
                    values->append(state, ownSlot(state, self, name));
                  }
                  return values;
                });
  object.define("ownsSlots", "Whether the receiver has any slot of its own.",
                [](State& state, Value self) { return !ownSlotNames(state, self).empty(); });
  object.define("foreachSlot([name,] value, body)",
                "Evaluates body for each own slot, sorted by name. Returns the last result.",
                [](Invocation& call, Value self) { return forEachSlot(call, self); });
  object.alias("foreach", "foreachSlot");
}

void defineWriting(Proto& object) {
  object.define("removeSlot(name)", "Removes an own slot, if there is one. Returns self.",
                [](State& state, Value self, Symbol* name) {
                  if (!self.isNumber()) removeSlot(state, self, name);
                });
  object.define("removeAllSlots", "Removes every own slot. Returns self.",
                [](State& state, Value self) {
                  for (Symbol* name : ownSlotNames(state, self)) removeSlot(state, self, name);
                });
  object.define("shallowCopy", "A clone of Object with the same own slots as this plain object.",
                [](State& state, Value self) {
                  if (self.as<Object>() == nullptr && self.as<Locals>() == nullptr) {
                    failAssertion("shallowCopy doesn't work on primitives");
                  }
                  Object* copy = makeObject(state);
                  for (Symbol* name : ownSlotNames(state, self)) {
                    setSlot(state, copy, name, ownSlot(state, self, name));
                  }
                  return copy;
                });
  object.define("addTrait(trait, [renames])",
                "Copies trait's own slots to the receiver. A name that is taken raises, unless "
                "the Map renames gives the copy another one. Returns self.",
                [](Invocation& call, Value self, Resolved trait, Map* renames) {
                  if (call.argumentCount() == 0) fail("addTrait requires one or two arguments");
                  addTrait(call, self, trait, renames);
                });
  object.define("lazySlot([name,] code)",
                "A method that replaces itself, on its receiver, with the value of code. With a "
                "name, puts that method in the slot and returns nil.",
                [](Invocation& call, Value self) { return lazySlot(call, self); });
}

}  // namespace

GcVector<Symbol*> sortedSlotNames(State& state, Value receiver) {
  GcVector<Symbol*> names = ownSlotNames(state, receiver);
  std::sort(names.begin(), names.end(),
            [](const Symbol* left, const Symbol* right) { return left->text < right->text; });
  return names;
}

void defineSlotAccess(Proto& object) {
  defineReading(object);
  defineWriting(object);
}

}  // namespace io
