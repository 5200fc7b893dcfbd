#include "tools/profiler/tally.h"

#include <algorithm>
#include <cinttypes>
#include <tuple>

#include "interp/chunk.h"

namespace io {
namespace {

constexpr size_t kMostRows = 20;
constexpr const char* kTopLevel = "(top level)";
constexpr const char* kTierNames[] = {"tree", "interpreter", "compiled", "inlined"};
// Flame-graph tools colour a frame by these endings.
constexpr const char* kTierEndings[] = {"", "", "_[j]", "_[i]"};

// A name may hold anything, but must not end a row or a folded frame.
std::string printable(std::string_view name) {
  std::string text(name);
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c == ';'; }, '?');
  return text;
}

std::string lineOf(const SampledFrame& frame) {
  const Message* message = frame.chunk->source;
  // Moves and jumps have no message, and belong to the one before.
  for (const Site& each : frame.chunk->sites) {
    if (frame.site == nullptr || &each > frame.site) break;
    if (each.message != nullptr) message = each.message;
  }
  return printable(message->label->text) + ":" + std::to_string(message->line);
}

// Without floating point, whose separator depends on the locale.
void printShare(FILE* output, uint64_t part, uint64_t whole) {
  const uint64_t tenths = (part * 1000 + whole / 2) / whole;
  std::fprintf(output, "%4" PRIu64 ".%" PRIu64 "%% ", tenths / 10, tenths % 10);
}

}  // namespace

void Tally::add(const SampledStack& stack, uint64_t milliseconds) {
  milliseconds_ += milliseconds;
  std::string folded = stack.isCut ? "(deeper frames)" : kTopLevel;
  std::vector<Times*> onStack{&methods_[{kTopLevel, SampledTier::Tree}]};
  Times* innermost = onStack.front();
  for (size_t index = stack.frames.size(); index-- > 0;) {
    const SampledFrame& frame = stack.frames[index];
    const std::string name = printable(describe(*frame.chunk));
    folded.append(";").append(name).append(kTierEndings[static_cast<size_t>(frame.tier)]);
    innermost = &methods_[{name, frame.tier}];
    if (std::ranges::find(onStack, innermost) == onStack.end()) onStack.push_back(innermost);
    if (index == 0) lines_[{lineOf(frame) + " in " + name, frame.tier}].own += milliseconds;
  }
  innermost->own += milliseconds;
  if (stack.isInCollector) {
    runtime_["(collector)"] += milliseconds;
  } else if (stack.primitive != nullptr) {
    runtime_[stack.primitive->protoName + (" " + printable(stack.primitive->name->text))] +=
        milliseconds;
  }
  for (Times* times : onStack) times->total += milliseconds;
  stacks_[folded] += milliseconds;
}

void Tally::printTable(FILE* output, const Table& table, bool hasTotals) const {
  std::vector<const Table::value_type*> rows;
  for (const auto& row : table) rows.push_back(&row);
  std::ranges::sort(rows, [](const Table::value_type* a, const Table::value_type* b) {
    return std::tie(b->second.own, b->second.total, a->first) <
           std::tie(a->second.own, a->second.total, b->first);
  });
  rows.resize(std::min(rows.size(), kMostRows));
  for (const auto* row : rows) {
    const auto& [name, tier] = row->first;
    printShare(output, row->second.own, milliseconds_);
    if (hasTotals) printShare(output, row->second.total, milliseconds_);
    std::fprintf(output, " %-11s  %s\n", kTierNames[static_cast<size_t>(tier)], name.c_str());
  }
}

void Tally::printRuntime(FILE* output) const {
  if (runtime_.empty()) return;
  std::vector<std::pair<std::string, uint64_t>> rows(runtime_.begin(), runtime_.end());
  std::ranges::sort(rows, [](const auto& a, const auto& b) {
    return a.second != b.second ? a.second > b.second : a.first < b.first;
  });
  rows.resize(std::min(rows.size(), kMostRows));
  std::fputs("\n   self  primitive\n", output);
  for (const auto& [name, milliseconds] : rows) {
    printShare(output, milliseconds, milliseconds_);
    std::fprintf(output, " %s\n", name.c_str());
  }
}

void Tally::printTables(FILE* output) const {
  if (milliseconds_ == 0) {
    std::fputs("Profile: no samples, because the program took too little CPU time\n", output);
    return;
  }
  std::fprintf(output, "Profile: %" PRIu64 " ms of CPU time\n", milliseconds_);
  std::fputs("\n   self   total  tier         method\n", output);
  printTable(output, methods_, true);
  if (!lines_.empty()) {
    std::fputs("\n   self  tier         line\n", output);
    printTable(output, lines_, false);
  }
  printRuntime(output);
}

void Tally::printFolded(FILE* output) const {
  for (const auto& [stack, milliseconds] : stacks_) {
    std::fprintf(output, "%s %" PRIu64 "\n", stack.c_str(), milliseconds);
  }
}

}  // namespace io
