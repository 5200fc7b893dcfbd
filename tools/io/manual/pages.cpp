#include "tools/io/manual/pages.h"

#include <algorithm>

#include "runtime/library/reflection/reflection.h"
#include "tools/io/declarations.h"

namespace io {
namespace {

using Entry = Documentation::Entry;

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
      const auto declared = declarationOf(state_, proto, name);
      if (!declared) continue;
      Page::Slot slot{declared->signature, declared->doc};
      if (const Value value = ownSlot(state_, &proto, name); !value.isNumber()) {
        slot.holds = value.object();
        add(*slot.holds, (isGlobal ? Text() : path + " ").append(name->text), slot.doc);
      }
      slots.push_back(slot);
    }
    return slots;
  }

  State& state_;
  GcVector<Page> pages_;
};

}  // namespace

GcVector<Page> collectPages(State& state) { return PageCollector(state).collect(); }

}  // namespace io
