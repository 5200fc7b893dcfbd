#include "tools/io/help.h"

#include <algorithm>

#include "runtime/core/words.h"
#include "runtime/library/loading/shipped.h"
#include "runtime/library/reflection/reflection.h"
#include "tools/io/declarations.h"

namespace io {

const char* const kPromptHelp = R"(Type code to evaluate it. _ holds the last result.

  help List          what a proto is for, and its slots
  help List append   one slot
  help "size"        the slots with that name in all protos
  Tab                complete a slot's name
  Up, Down, Ctrl-R   recall or search earlier entries
  Ctrl-C             stop the running code, or drop the line
  exit, Ctrl-D       leave
)";

namespace {

Text wrapped(std::string_view words) {
  constexpr size_t kColumns = 79;
  Text text;
  Text line = " ";
  for (const std::string_view word : wordsOf(words)) {
    if (line.size() > 1 && line.size() + word.size() >= kColumns) {
      text.append(std::exchange(line, " ")).append("\n");
    }
    line.append(" ").append(word);
  }
  return line.size() > 1 ? text.append(line).append("\n") : text;
}

Text describeObject(State& state, Value object) {
  const auto* entry = entryFor(state, object, nullptr);
  const bool isDescribed = entry != nullptr && entry->doc != nullptr;
  Text text = isDescribed ? Text(entry->path).append("\n").append(wrapped(entry->doc))
                          : Text("An object of type ").append(typeNameOf(state, object)) + "\n";
  Text names;
  for (Symbol* name : sortedSlotNames(state, object)) {
    if (declarationOf(state, *object.object(), name)) names.append(name->text).append(" ");
  }
  return names.empty() ? text : text.append("Slots:\n").append(wrapped(names));
}

Text signatureOf(const Symbol& name, const Code& code) {
  Text parameters;
  for (const Symbol* each : code.parameters) {
    parameters.append(parameters.empty() ? "(" : ", ").append(each->text);
  }
  return Text(name.text).append(parameters).append(parameters.empty() ? "" : ")");
}

Text describeSlot(State& state, Object& holder, Symbol* name) {
  const auto* owner = entryFor(state, &holder, nullptr);
  Declaration slot =
      declarationOf(state, holder, name).value_or(Declaration{Text(name->text), "Internal."});
  if (slot.doc.empty()) {
    const Value value = ownSlot(state, &holder, name);
    if (const auto* block = value.as<Block>()) slot.signature = signatureOf(*name, *block->code);
    slot.doc = Text("Holds a value of type ").append(typeNameOf(state, value)) + ".";
  }
  const Text path(owner != nullptr ? owner->path : typeNameOf(state, &holder));
  return path + " " + slot.signature + "\n" + wrapped(slot.doc);
}

Text describeSlotsNamed(State& state, Symbol* name) {
  GcVector<const Object*> seen{state.protos.locals};  // it only has copies of Object's slots
  Text text;
  for (const auto& entry : state.extension<Documentation>().entries) {
    if (entry.slot != nullptr || std::ranges::count(seen, entry.proto) != 0) continue;
    seen.push_back(entry.proto);
    if (ownSlot(state, entry.proto, name).isSet()) text += describeSlot(state, *entry.proto, name);
  }
  return text.empty() ? Text("No built-in proto has a slot '").append(name->text) + "'.\n" : text;
}

// Their doc lines come with them.
void loadInstalledAddons(State& state) {
  for (const ShippedAddon& addon : shippedAddons()) {
    try {
      loadShippedAddon(state, addon.name);
    } catch (const Failure&) {
      continue;
    }
  }
}

}  // namespace

Text helpOn(State& state, Message& topic, Value context) {
  loadInstalledAddons(state);
  const auto valueOf = [&](Message& message, Value receiver) {
    if (message.cachedResult.isSet()) return message.cachedResult;
    return checked(resolve(state, checked(perform(state, &message, receiver, context))));
  };
  Value receiver = context;
  Message* last = &topic;
  for (; last->next != nullptr && last->next->name != state.names.terminator; last = last->next) {
    receiver = valueOf(*last, receiver);
  }
  if (auto* name = last->cachedResult.as<Sequence>()) {
    return describeSlotsNamed(state, intern(state, *name));
  }
  if (last->cachedResult.isSet()) return describeObject(state, last->cachedResult);

  const Found found = lookup(state, receiver, last->name);
  if (!found && last == &topic) return describeSlotsNamed(state, last->name);
  if (!found) return describeObject(state, valueOf(*last, receiver));
  const Value value = peek(found.value);
  // A global name stands for its object, unless that is a method.
  const bool isObject = value.as<Block>() == nullptr && !isActivatable(value) && last == &topic;
  if (isObject || entryFor(state, value, nullptr) != nullptr) return describeObject(state, value);
  return describeSlot(state, *found.holder, last->name);
}

}  // namespace io
