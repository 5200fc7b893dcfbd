#include "runtime/eval/reuse.h"

#include <cstring>

#include "runtime/eval/primitive.h"
#include "runtime/messages/operators.h"

namespace io {
namespace {

bool handsOutCode(const Message& message) {
  const std::string_view name = message.name->text;
  if (message.arguments.empty()) return name == "thisMessage";
  return name == "message" || name == "method" || name == "block" || name == "inlineMethod" ||
         name == "lazySlot";
}

// Answers whether the copy was out of date.
bool refresh(GcVector<Map::Entry>& copy, const Map& map) {
  const auto entries = map.entriesWithGaps();
  if (entries.size() == copy.size() &&
      (copy.empty() ||
       std::memcmp(static_cast<void*>(entries.data()), copy.data(), entries.size_bytes()) == 0)) {
    return false;
  }
  copy.assign(entries.begin(), entries.end());
  return true;
}

}  // namespace

bool TreeReuse::isShareable(State& state, const Message& tree) {
  if (of(state).isShuffleOverridden(state)) return false;
  GcVector<const Message*> chains{&tree};
  while (!chains.empty()) {
    const Message* message = chains.back();
    chains.pop_back();
    for (; message != nullptr; message = message->next) {
      if (handsOutCode(*message)) return false;
      for (const Message* argument : message->arguments) chains.push_back(argument);
    }
  }
  return true;
}

uint64_t TreeReuse::syntaxVersion(State& state) {
  const Operators operators = Operators::of(state, *state.protos.message);
  if (refresh(levels_, *operators.levels)) ++syntaxVersion_;
  if (refresh(assignments_, *operators.assignments)) ++syntaxVersion_;
  if (isShuffleOverridden(state)) ++syntaxVersion_;
  return syntaxVersion_;
}

bool TreeReuse::isShuffleOverridden(State& state) {
  if (opShuffle_ == nullptr) opShuffle_ = intern(state, "opShuffle");
  const Found found = lookup(state, state.protos.message, opShuffle_);
  if (!found) return false;
  const auto* primitive = found.value.as<Primitive>();
  return primitive == nullptr || primitive->name != opShuffle_;
}

}  // namespace io
