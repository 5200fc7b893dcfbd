#include "runtime/library/coroutines/hints.h"

#include <algorithm>

#include "runtime/core/number_text.h"
#include "runtime/core/utf8.h"
#include "runtime/library/reflection/reflection.h"
#include "runtime/syntax/lexer.h"

namespace io {
namespace {

constexpr size_t kLongestName = 64;

char folded(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte | 0x20) : byte;
}

// Adding, dropping, changing or swapping letters costs 2, and changing only the case costs 1.
size_t editCost(std::string_view from, std::string_view to) {
  size_t rows[3][kLongestName + 1] = {};
  for (size_t i = 0; i <= from.size(); ++i) {
    size_t* row = rows[i % 3];
    const size_t* above = rows[(i + 2) % 3];
    row[0] = 2 * i;
    for (size_t j = 1; j <= to.size(); ++j) {
      row[j] = row[j - 1] + 2;
      if (i == 0) continue;
      const char left = from[i - 1];
      const char right = to[j - 1];
      const size_t change = left == right ? 0 : folded(left) == folded(right) ? 1 : 2;
      row[j] = std::min({row[j], above[j] + 2, above[j - 1] + change});
      if (i > 1 && j > 1 && left == to[j - 2] && from[i - 2] == right) {
        row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 2);
      }
    }
  }
  return rows[from.size() % 3][to.size()];
}

// Of equally near names, the first. A short name must be very near, or anything would do.
const Symbol* nearestTo(std::string_view name, std::span<Symbol* const> candidates) {
  if (name.size() > kLongestName || !syntax::isPlainName(name)) return nullptr;
  size_t bound = name.size() < 4 ? 2 : name.size() < 8 ? 3 : 5;
  const Symbol* nearest = nullptr;
  for (const Symbol* candidate : candidates) {
    if (candidate->text.size() > kLongestName || candidate->text == name) continue;
    if (const size_t cost = editCost(name, candidate->text); cost < bound) {
      bound = cost;
      nearest = candidate;
    }
  }
  return nearest;
}

// The activation is gone, so its variables are read from the method's code. None unless a chain in
// that code starts with the message.
GcVector<Symbol*> variablesAround(State& state, const Message* message, TraceEntry activation) {
  constexpr size_t kMostMessages = 10'000;  // a tree can be cyclic
  if (activation.message == nullptr) return {};
  auto* block = lookup(state, activation.target, activation.message->name).value.as<Block>();
  if (block == nullptr) block = activation.target.as<Block>();
  if (block == nullptr || block->code->parsedBody == nullptr) return {};
  GcVector<Symbol*> names(block->code->parameters.begin(), block->code->parameters.end());
  GcVector<const Message*> pending{block->code->parsedBody};
  bool startsChain = pending[0] == message;
  for (size_t i = 0; i < pending.size() && i < kMostMessages; ++i) {
    const Message& each = *pending[i];
    if (each.name == state.names.setSlot && !each.arguments.empty()) {
      auto* name = each.arguments[0]->cachedResult.as<Sequence>();
      if (name != nullptr) names.push_back(intern(state, *name));
    }
    for (const Message* argument : each.arguments) {
      pending.push_back(argument);
      startsChain |= argument == message;
    }
    if (each.next != nullptr) pending.push_back(each.next);
    startsChain |= each.next == message && each.name == state.names.terminator;
  }
  return startsChain ? names : GcVector<Symbol*>();
}

// The error of bad JSON names neither the cause nor the line.
Text expectation(State& state, Value exception) {
  const auto* expected = slotValue(state, exception, "expected").as<Sequence>();
  const Value line = slotValue(state, exception, "sourceLine");
  if (expected == nullptr || !line.isNumber()) return {};
  return Text(" expected ")
      .append(expected->utf8())
      .append(" on line ")
      .append(NumberText(line.number()).view());
}

}  // namespace

Text sourceExcerpt(State& state, Value exception) {
  constexpr int64_t kMostBefore = 70;
  constexpr int64_t kMostAfter = 30;
  const auto* source = slotValue(state, exception, "sourceText").as<Sequence>();
  const Value place = slotValue(state, exception, "sourceColumn");
  if (source == nullptr || !place.isNumber()) return {};
  const Text expected = expectation(state, exception);
  if (source->size == 0 && expected.empty()) return {};
  const int64_t column = Index::of(place.number());
  Text line = column > kMostBefore + 1 ? "    ..." : "    ";
  Text caret(line.size(), ' ');
  std::string_view rest = source->utf8();
  for (int64_t at = 1; !rest.empty() && at <= column + kMostAfter; ++at) {
    const Utf8Character character = takeCharacter(rest);
    if (at < column - kMostBefore) continue;
    // Control characters would act on the terminal.
    const bool isControl =
        character.code < ' ' || (character.code >= 0x7F && character.code < 0xA0);
    const uint32_t shown = character.code == '\t'             ? ' '
                           : isControl || character.isStray() ? 0xFFFD
                                                              : character.code;
    char bytes[4];
    line.append(bytes, writeCharacter(bytes, shown));
    if (at < column) caret.append(utf8proc_charwidth(static_cast<int32_t>(shown)), ' ');
  }
  return line.append(rest.empty() ? "\n" : "...\n")
      .append(caret)
      .append("^")
      .append(expected)
      .append("\n");
}

Text spellingHint(State& state, std::string_view error, std::span<const TraceEntry> trace) {
  if (trace.empty() || trace[0].message == nullptr) return {};
  const auto [target, message] = trace[0];
  const std::string_view name = message->name->text;
  if (!error.ends_with(Text(" does not respond to '").append(name).append("'"))) return {};
  GcVector<Symbol*> names;
  if (trace.size() > 1) names = variablesAround(state, message, trace[1]);
  for (Symbol* slot : visibleSlotNames(state, target)) names.push_back(slot);
  const Symbol* nearest = nearestTo(name, names);
  return nearest != nullptr ? Text("  Did you mean '").append(nearest->text).append("'?\n")
                            : Text();
}

}  // namespace io
