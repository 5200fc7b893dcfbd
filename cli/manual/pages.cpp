#include "cli/manual/pages.h"

#include <algorithm>

#include "runtime/library/reflection/reflection.h"

namespace io {
namespace {

using Entry = Documentation::Entry;

// The latest entry for a slot, or for the proto itself if slot is null.
const Entry* entryFor(State& state, Value proto, const Symbol* slot) {
  const Entry* latest = nullptr;
  for (const Entry& entry : state.extension<Documentation>().entries) {
    const bool isSameSlot =
        entry.slot == nullptr ? slot == nullptr : slot != nullptr && slot->text == entry.slot;
    if (proto == entry.proto && isSameSlot) latest = &entry;
  }
  return latest;
}

// Empty for a slot that was declared internal.
using Declared = std::optional<Page::Slot>;

Declared declared(std::string_view signature, const char* doc) {
  if (doc == nullptr) return {};
  // In a parameter list, ' marks the first argument that is not evaluated.
  Text plain(signature);
  const size_t parameters = std::min(plain.find('('), plain.size());
  plain.erase(std::remove(plain.begin() + parameters, plain.end(), '\''), plain.end());
  return Page::Slot{plain, doc};
}

bool isSignatureOf(const char* signature, const Symbol* name) {
  if (signature == nullptr) return false;
  const std::string_view text = signature;
  return text.substr(0, text.find('(')) == name->text;
}

Declared declarationOf(State& state, Object& proto, Symbol* name) {
  const Value value = ownSlot(state, &proto, name);
  if (!value.isSet()) return declared(name->text, "");
  const auto* primitive = value.as<Primitive>();
  if (primitive != nullptr && isSignatureOf(primitive->signature, name)) {
    return declared(primitive->signature, primitive->doc);
  }
  const Code* code = value.as<Block>() != nullptr ? value.as<Block>()->code : nullptr;
  if (code != nullptr && isSignatureOf(code->signature, name)) {
    return declared(code->signature, code->doc);
  }
  if (code != nullptr && code->setterOf != nullptr) {
    if (!declarationOf(state, proto, code->setterOf)) return {};
    return Page::Slot{Text(name->text) + "(value)",
                      "Sets `" + Text(code->setterOf->text) + "` and returns self."};
  }
  const Entry* entry = entryFor(state, &proto, name);
  // Locals holds copies of Object's slots.
  if (entry == nullptr && value == ownSlot(state, state.protos.object, name)) {
    entry = entryFor(state, state.protos.object, name);
  }
  if (entry != nullptr && entry->aliasOf == nullptr) return declared(name->text, entry->doc);
  if (entry != nullptr) {
    const Declared original = declarationOf(state, *entry->proto, intern(state, entry->aliasOf));
    const Text signature = original ? original->signature : "";
    const Text parameters = signature.substr(std::min(signature.find('('), signature.size()));
    return Page::Slot{Text(name->text) + parameters,
                      "Another name for `" + Text(entry->aliasOf) + "`."};
  }
  const Entry* description = entryFor(state, value, nullptr);
  return declared(name->text, description != nullptr ? description->doc : "");
}

// A small record needs no page if the doc line of the slot that holds it lists its slots.
bool namesEverySlot(State& state, const Text& doc, Object& record) {
  Text words = " " + doc + " ";
  const auto isPunctuation = [](char mark) { return mark == ',' || mark == '.' || mark == '`'; };
  std::replace_if(words.begin(), words.end(), isPunctuation, ' ');
  const GcVector<Symbol*> names = ownSlotNames(state, &record);
  return std::all_of(names.begin(), names.end(), [&](const Symbol* name) {
    return words.find(" " + Text(name->text) + " ") != Text::npos;
  });
}

class PageCollector {
public:
  explicit PageCollector(State& state) : state_(state) {}

  GcVector<Page> collect() {
    add(*state_.lobby.object(), "Lobby", "");
    // Breadth first, so that a proto with several paths gets its shortest.
    for (size_t index = 0; index < pages_.size(); ++index) {
      pages_[index].slots = slotsOf(*pages_[index].proto, Text(pages_[index].path));
    }
    std::sort(pages_.begin(), pages_.end(),
              [](const Page& left, const Page& right) { return left.path < right.path; });
    return pages_;
  }

private:
  // slotDoc is that of the slot which holds the proto.
  void add(Object& proto, const Text& path, const Text& slotDoc) {
    const auto isItsPage = [&](const Page& page) { return page.proto == &proto; };
    if (std::any_of(pages_.begin(), pages_.end(), isItsPage)) return;
    const Entry* description = entryFor(state_, &proto, nullptr);
    const bool isDescribed = description != nullptr && description->doc != nullptr;
    if (!isDescribed && namesEverySlot(state_, slotDoc, proto)) return;
    pages_.push_back({isDescribed ? description->path : path,
                      &proto,
                      isDescribed ? description->doc : slotDoc,
                      protosOf(state_, &proto),
                      {}});
  }

  GcVector<Page::Slot> slotsOf(Object& proto, const Text& path) {
    const bool isGlobal = path == "Lobby" || path == "Protos" || path == "Core";
    GcVector<Page::Slot> slots;
    for (Symbol* name : sortedSlotNames(state_, &proto)) {
      // Every proto has a `type`; Object's page explains it.
      if (name == state_.names.type && &proto != state_.protos.object) continue;
      // The slots of Addons only repeat protos of Core.
      if (path == "Addons") continue;
      Declared slot = declarationOf(state_, proto, name);
      if (!slot) continue;
      if (const Value value = ownSlot(state_, &proto, name); !value.isNumber()) {
        slot->holds = value.object();
        add(*slot->holds, (isGlobal ? Text() : path + " ").append(name->text), slot->doc);
      }
      slots.push_back(*slot);
    }
    return slots;
  }

  State& state_;
  GcVector<Page> pages_;
};

}  // namespace

GcVector<Page> collectPages(State& state) { return PageCollector(state).collect(); }

}  // namespace io
