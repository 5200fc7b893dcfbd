#include "interp/variables.h"

#include <algorithm>

#include "runtime/eval/builtins.h"

namespace io {
namespace {

// Trees can be edited into cycles.
constexpr size_t kMostMessagesSearched = 200'000;

// Calls visit(message, startsStatement) on the chain, and on the arguments of each message for
// which that answers true.
template <class Visit>
void search(const State& state, const Message* first, const Message* end, Visit visit) {
  GcVector<const Message*> chains{first};
  for (size_t budget = kMostMessagesSearched; !chains.empty();) {
    const Message* message = chains.back();
    chains.pop_back();
    for (bool starts = true; message != nullptr && message != end; message = message->next) {
      if (--budget == 0) return;
      if (visit(*message, starts)) {
        chains.insert(chains.end(), message->arguments.rbegin(), message->arguments.rend());
      }
      starts = message->name == state.names.terminator;
    }
  }
}

bool isName(const Message& message) {
  return message.next == nullptr && message.arguments.empty() && !message.cachedResult.isSet();
}

bool mentions(const State& state, const Message* chain, const Symbol* name) {
  bool found = false;
  search(state, chain, nullptr, [&](const Message& message, bool starts) {
    found = found || (starts && message.name == name);
    return !found;
  });
  return found;
}

}  // namespace

Symbol* literalSlotName(const Message& message) {
  const Message* first = message.argument(0);
  if (first == nullptr || !first->isLiteral()) return nullptr;
  auto* name = first->cachedResult.as<Sequence>();
  return name != nullptr && name->isInterned ? static_cast<Symbol*>(name) : nullptr;
}

void findVariables(State& state, const Message* body, bool isScratch, GcVector<Symbol*>& names) {
  const auto add = [&](Symbol* name) {
    if (name != nullptr && name != state.names.self && name != state.names.call &&
        std::find(names.begin(), names.end(), name) == names.end()) {
      names.push_back(name);
    }
  };
  const Builtins& builtins = Builtins::of(state);
  search(state, body, nullptr, [&](const Message& message, bool starts) {
    const auto arguments = message.arguments;
    if (arguments.empty() || builtins.mayUse(message.name, kOpensScope)) return false;
    if (starts && (builtins.mayUse(message.name, kDefinesSlot) ||
                   (isScratch && message.name == state.names.updateSlot))) {
      add(literalSlotName(message));
    } else if (builtins.mayUse(message.name, kBindsOneName | kBindsTwoNames)) {
      const size_t most = builtins.mayUse(message.name, kBindsTwoNames) ? 2 : 1;
      for (size_t index = 0; index < std::min(most, arguments.size() - 1); ++index) {
        add(arguments[index]->name);
      }
    } else if (arguments.size() > 1 && isName(*arguments[0]) && !message.name->isBuiltin &&
               !isName(*arguments.back()) &&
               mentions(state, arguments.back(), arguments[0]->name)) {
      add(arguments[0]->name);  // it looks like a user's loop, which would set that name
    }
    return true;
  });
}

bool mayLoop(State& state, const Message* first, const Message* end) {
  const Builtins& builtins = Builtins::of(state);
  bool found = false;
  search(state, first, end, [&](const Message& message, bool /*starts*/) {
    if (message.arguments.empty()) return false;
    found = found || builtins.mayUse(message.name, kLoops);
    return !found && !builtins.mayUse(message.name, kOpensScope);
  });
  return found;
}

}  // namespace io
