#include "interp/variables.h"

#include <algorithm>

namespace io {
namespace {

// Trees can be edited into cycles.
constexpr size_t kMostMessagesSearched = 200'000;

bool isOneOf(const Symbol* name, std::initializer_list<std::string_view> texts) {
  return std::find(texts.begin(), texts.end(), name->text) != texts.end();
}

// Calls visit(message, startsStatement) on the chain, and on the arguments of each message for
// which that answers true.
template <class Visit>
void search(const Message* first, const Message* end, Visit visit) {
  GcVector<const Message*> chains{first};
  for (size_t budget = kMostMessagesSearched; !chains.empty();) {
    const Message* message = chains.back();
    chains.pop_back();
    for (bool starts = true; message != nullptr && message != end; message = message->next) {
      if (--budget == 0) return;
      if (visit(*message, starts)) {
        chains.insert(chains.end(), message->arguments.rbegin(), message->arguments.rend());
      }
      starts = message->name->text == ";";
    }
  }
}

bool isName(const Message& message) {
  return message.next == nullptr && message.arguments.empty() && !message.cachedResult.isSet();
}

bool mentions(const Message* chain, const Symbol* name) {
  bool found = false;
  search(chain, nullptr, [&](const Message& message, bool starts) {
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
  search(body, nullptr, [&](const Message& message, bool starts) {
    const auto arguments = message.arguments;
    if (arguments.empty() || isOneOf(message.name, {"method", "block", "do", "message", "map",
                                                    "select", "detect", "reduce"})) {
      return false;
    }
    if (starts && (isOneOf(message.name, {"setSlot", "setSlotWithType"}) ||
                   (isScratch && message.name == state.names.updateSlot))) {
      add(literalSlotName(message));
    } else if (isOneOf(message.name, {"for", "repeat", "foreach", "reverseForeach"})) {
      const size_t most = message.name->text == "for" ? 1 : 2;
      for (size_t index = 0; index < std::min(most, arguments.size() - 1); ++index) {
        add(arguments[index]->name);
      }
    } else if (arguments.size() > 1 && isName(*arguments[0]) &&
               !isOneOf(message.name, {"if", "while", "atPut"}) && !isName(*arguments.back()) &&
               mentions(arguments.back(), arguments[0]->name)) {
      add(arguments[0]->name);  // it looks like a user's loop, which would set that name
    }
    return true;
  });
}

bool mayLoop(const Message* first, const Message* end) {
  bool found = false;
  search(first, end, [&](const Message& message, bool /*starts*/) {
    if (message.arguments.empty()) return false;
    found = found || isOneOf(message.name, {"for", "while", "loop", "repeat", "foreach", "map",
                                            "select", "detect", "reduce"});
    return !found && !isOneOf(message.name, {"method", "block", "do"});
  });
  return found;
}

}  // namespace io
