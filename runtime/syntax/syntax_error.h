// Compile errors. Each is an Exception that also has sourceLabel, sourceLine and sourceColumn,
// and the text of that line in sourceText.
#pragma once

#include <initializer_list>

#include "runtime/core/message.h"

namespace io {

// How deep arguments may lie inside one another, whether brackets, operators or assignments made
// them.
constexpr size_t kMaxNesting = 10'000;

struct SourcePlace {
  Symbol* label;
  int32_t line;
  int32_t column;  // from 1, in characters; 0 if unknown
  std::string_view lineText = {};
};

// The place of a byte offset in source.
SourcePlace placeIn(std::string_view source, size_t offset, Symbol* label);

// Gives the pending exception sourceLabel, sourceLine, sourceColumn and sourceText.
void notePlace(State& state, SourcePlace place);

// Raises "compile error: " and the parts joined.
[[noreturn]] void failCompile(State& state, SourcePlace place,
                              std::initializer_list<std::string_view> parts);
// Raises `compile error: "problem" on line L character C`.
[[noreturn]] void failSyntax(State& state, SourcePlace place, std::string_view problem);
[[noreturn]] void failNesting(State& state, SourcePlace place);

}  // namespace io
