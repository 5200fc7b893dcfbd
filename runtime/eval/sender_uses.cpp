#include "runtime/eval/sender_uses.h"

#include <algorithm>
#include <array>

#include "runtime/eval/block.h"
#include "runtime/eval/builtins.h"

namespace io {
namespace {

// A body can be edited into a cycle, though fresh source has none.
constexpr size_t kMostMessages = 200'000;

struct Uses {
  static Uses& of(State& state) { return state.extension<Uses>(); }

  bool asksOtherCall = false;
  bool holdsContext = false;
  bool isCertain = false;
};

// Calls visit(message, the one before it in its statement, whether that is the first), and goes
// into the arguments if that answers true. Answers false if it gave up at the budget.
template <class Visit>
bool forEachMessage(const State& state, const Message& code, size_t budget, Visit visit) {
  for (GcVector<const Message*> chains{&code}; !chains.empty();) {
    const Message* message = chains.back();
    chains.pop_back();
    const Message* before = nullptr;
    for (size_t place = 0; message != nullptr; message = message->next) {
      if (--budget == 0) return false;
      if (visit(*message, before, place == 1)) {
        for (const Message* argument : message->arguments) {
          if (!argument->isLiteral()) chains.push_back(argument);
        }
      }
      const bool ends = message->name == state.names.terminator;
      before = ends ? nullptr : message;
      place = ends ? 0 : place + 1;
    }
  }
  return true;
}

}  // namespace

void noteSenderUses(State& state, const Message& code) {
  if (state.keepsSenders) return;
  Uses& uses = Uses::of(state);
  const Builtins& builtins = Builtins::of(state);
  const auto has = [&](const Message* message, Usage usage) {
    return message != nullptr && builtins.mayUse(message->name, usage);
  };
  const auto isCall = [&](const Message* message) {
    return message != nullptr && message->name == state.names.call && message->arguments.empty();
  };
  forEachMessage(
      state, code, SIZE_MAX, [&](const Message& message, const Message* before, bool followsFirst) {
        if (!message.name->isBuiltin) return true;
        if (has(&message, kReadsSender) && before != nullptr && !(followsFirst && isCall(before))) {
          uses.asksOtherCall = true;
          uses.isCertain |= isCall(before);
        }
        if (has(&message, kAnswersContext) &&
            (before != nullptr || !has(&message, kNeedsReceiver))) {
          const Message* next =
              message.next != nullptr && message.next->name != state.names.terminator ? message.next
                                                                                      : nullptr;
          uses.holdsContext |= next == nullptr || isCall(next);
          // Code that runs there may come from a text.
          uses.isCertain |= has(&message, kNeedsReceiver) && !has(&message, kReadsSender) &&
                            has(next, kRunsInReceiver);
        }
        return true;
      });
  if (!uses.isCertain && !(uses.asksOtherCall && uses.holdsContext)) return;
  state.keepsSenders = true;
  state.changeEverything();
}

bool asksForSender(State& state, Code& code) {
  const Builtins& builtins = Builtins::of(state);
  bool asks = false;
  const bool isComplete = forEachMessage(
      state, *bodyOf(state, code), kMostMessages,
      [&](const Message& message, const Message* before, bool /*followsFirst*/) {
        const Symbol* name = message.name;
        asks |=
            before == nullptr && (name == state.names.call || builtins.mayUse(name, kUsesOwnCall));
        // A block inside has a Call of its own.
        return !builtins.mayUse(name, kIgnoresReceiver) || !builtins.mayUse(name, kOpensScope);
      });
  return asks || !isComplete;
}

}  // namespace io
