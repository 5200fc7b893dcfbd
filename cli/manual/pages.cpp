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
  if (const Entry* entry = entryFor(state, &proto, name)) {
    if (entry->aliasOf == nullptr) return declared(name->text, entry->doc);
    return Page::Slot{Text(name->text), "Another name for `" + Text(entry->aliasOf) + "`."};
  }
  const Entry* description = entryFor(state, value, nullptr);
  return declared(name->text, description != nullptr ? description->doc : "");
}

class PageCollector {
public:
  explicit PageCollector(State& state) : state_(state) {}

  GcVector<Page> collect() {
    add(*state_.lobby.object(), "Lobby");
    // Breadth first, so that a proto with several paths gets its shortest.
    for (size_t index = 0; index < pages_.size(); ++index) {
      pages_[index].slots = slotsOf(*pages_[index].proto, Text(pages_[index].path));
    }
    std::sort(pages_.begin(), pages_.end(),
              [](const Page& left, const Page& right) { return left.path < right.path; });
    return pages_;
  }

private:
  void add(Object& proto, const Text& path) {
    const auto isItsPage = [&](const Page& page) { return page.proto == &proto; };
    if (std::any_of(pages_.begin(), pages_.end(), isItsPage)) return;
    const Entry* description = entryFor(state_, &proto, nullptr);
    if (description == nullptr && ownSlotNames(state_, &proto).empty()) return;
    const bool isDescribed = description != nullptr && description->doc != nullptr;
    pages_.push_back({isDescribed ? description->path : path,
                      &proto,
                      isDescribed ? description->doc : "",
                      protosOf(state_, &proto),
                      {}});
  }

  GcVector<Page::Slot> slotsOf(Object& proto, const Text& path) {
    const bool isGlobal = path == "Lobby" || path == "Protos" || path == "Core";
    GcVector<Page::Slot> slots;
    for (Symbol* name : sortedSlotNames(state_, &proto)) {
      // Every proto has a `type`; Object's page explains it.
      if (name == state_.names.type && &proto != state_.protos.object) continue;
      Declared slot = declarationOf(state_, proto, name);
      if (!slot) continue;
      if (const Value value = ownSlot(state_, &proto, name); !value.isNumber()) {
        slot->holds = value.object();
        add(*slot->holds, (isGlobal ? Text() : path + " ").append(name->text));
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
