// The default printed forms of objects.
#include <algorithm>
#include <charconv>

#include "runtime/core/map.h"
#include "runtime/core/stack.h"
#include "runtime/library/reflection/reflection.h"

namespace io {
namespace {

constexpr size_t kNameColumn = 16;

// The symbol table lets go of unused symbols, and one that came back would have another address.
struct SymbolsWithIds {
  Map* symbols = nullptr;
};

// Equal immutable texts count as one object.
Value representativeOf(State& state, Value value) {
  auto* text = value.as<Sequence>();
  if (text == nullptr || !text->isImmutable || text->encoding == Encoding::Number) return value;
  Map*& kept = state.extension<SymbolsWithIds>().symbols;
  if (kept == nullptr) kept = makeMap(state);
  Symbol* symbol = intern(state, *text);
  kept->put(state, *symbol, symbol);
  return symbol;
}

Text uniqueIdOf(State& state, Value value) {
  value = representativeOf(state, value);
  char digits[16];
  char* end = std::to_chars(digits, digits + sizeof digits, value.bits(), 16).ptr;
  return Text("0x").append(digits, end);
}

Text nameAndId(State& state, std::string_view typeName, Value value) {
  return Text(typeName).append("_").append(uniqueIdOf(state, value));
}

Sequence& textAnswer(State& state, Value receiver, Symbol* name) {
  const Value answer = checked(withStack(state, [&] { return send(state, receiver, name); }));
  auto* text = answer.as<Sequence>();
  return text != nullptr ? *text : asString(state, answer);
}

// Describing an object must not wait for a future or go through some proxy's `forward`.
Sequence& oneLineFormOf(State& state, Value value) {
  value = peek(value);
  Symbol* name = intern(state, "asSimpleString");
  if (!isForwarder(value) && lookup(state, value, name)) return textAnswer(state, value, name);
  return *makeText(state, nameAndId(state, typeNameOf(state, value), value));
}

bool containsIgnoringCase(std::string_view text, std::string_view word) {
  const auto lower = [](char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
  };
  const auto same = [&](char left, char right) { return lower(left) == lower(right); };
  return word.empty() ||
         std::search(text.begin(), text.end(), word.begin(), word.end(), same) != text.end();
}

// The one-line form of each own slot whose name contains word, sorted by name.
Map& describeSlots(State& state, Value receiver, std::string_view word) {
  Map& descriptions = *makeMap(state);
  for (Symbol* name : sortedSlotNames(state, receiver)) {
    const Value value = ownSlot(state, peek(receiver), name);
    if (value.isSet() && containsIgnoringCase(name->text, word)) {
      descriptions.put(state, *name, &oneLineFormOf(state, value));
    }
  }
  return descriptions;
}

Text slotTable(State& state, Value receiver, std::string_view word) {
  Text table;
  for (const auto& [name, description] : describeSlots(state, receiver, word).entriesWithGaps()) {
    table.append("  ").append(name->utf8());
    table.append(kNameColumn - std::min(name->size, kNameColumn), ' ');
    table.append(" = ").append(description.as<Sequence>()->utf8()).append("\n");
  }
  return table;
}

void printCoreSlots(State& state, std::string_view word) {
  for (Symbol* name : sortedSlotNames(state, state.protos.core)) {
    const Value proto = ownSlot(state, state.protos.core, name);
    if (!proto.isSet()) continue;
    const Text table = slotTable(state, peek(proto), word);
    if (!table.empty()) state.write(Text(name->text).append("\n").append(table).append("\n"));
  }
}

}  // namespace

void defineDescriptions(Proto& object) {
  object.define("uniqueId", "A symbol that no other live object has: the address, in hex.",
                [](State& state, Value self) { return uniqueIdOf(state, self); });
  object.alias("uniqueHexId", "uniqueId");
  object.define("asSimpleString", "A one-line form: the type, `_` and the unique id.",
                [](State& state, Value self) {
                  return nameAndId(state, textAnswer(state, self, state.names.type).utf8(), self);
                });
  object.define("slotDescriptionMap", "A Map from each own slot's name to its `asSimpleString`.",
                [](State& state, Value self) -> Map& { return describeSlots(state, self, ""); });
  object.define("slotSummary([word])",
                "A table of the own slots, or of those whose names contain word, as text.",
                [](State& state, Value self, std::optional<std::string_view> word) {
                  const Text filter(word.value_or(""));
                  Text summary(" ");
                  summary.append(oneLineFormOf(state, self).utf8()).append(":\n");
                  return makeMutableText(state, summary.append(slotTable(state, self, filter)));
                });
  object.alias("asString", "slotSummary");
  object.define("apropos(word)",
                "Prints the slots of the built-in protos whose names contain word. Returns nil.",
                [](State& state, Value, std::string_view word) {
                  printCoreSlots(state, Text(word));
                  return state.nil;
                });
}

}  // namespace io
