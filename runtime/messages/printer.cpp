#include "runtime/messages/printer.h"

#include "runtime/core/cycle_guard.h"
#include "runtime/core/stack.h"

namespace io {
namespace {

constexpr size_t kWhole = SIZE_MAX;

struct CodePrinter {
  void printChain(const Message& first, CycleGuard guard) {
    for (const Message* message = &first; message != nullptr; message = message->next) {
      if (text.size() > wanted) return;
      if (wanted == kWhole) guard.visit(*message);
      checkCodeLength(text);
      text += message->name->text;
      if (!message->arguments.empty()) {
        checked(withStack(state, [&] {
          printArguments(*message, guard);
          return state.nil;
        }));
      }
      if (message->name == state.names.terminator) {
        text += '\n';
      } else if (message->next != nullptr) {
        text += ' ';
      }
    }
  }

  void printArguments(const Message& message, CycleGuard guard) {
    std::string_view separator = "(";
    for (const Message* argument : message.arguments) {
      text += std::exchange(separator, ", ");
      printChain(*argument, guard);
      if (text.size() > wanted) return;
    }
    text += ')';
  }

  State& state;
  size_t wanted;
  Text text;
};

}  // namespace

void checkCodeLength(const Text& text) {
  if (text.size() > kLongestCode) fail("the message is too large to print");
}

Text startOfCode(State& state, const Message& chain, size_t bytes) {
  CodePrinter printer{state, bytes, {}};
  printer.printChain(chain, {});
  return std::move(printer.text);
}

Text codeOf(State& state, const Message& chain) { return startOfCode(state, chain, kWhole); }

}  // namespace io
