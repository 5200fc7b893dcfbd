// Compile errors. Each is an Exception that also has sourceLabel, sourceLine and sourceColumn,
// and the text of that line in sourceText.
#pragma once

#include "runtime/core/message.h"
#include "runtime/syntax/diagnostic.h"

namespace io {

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

// Raises "compile error: " and the diagnostic's message.
[[noreturn]] void failCompile(State& state, const syntax::Diagnostic& diagnostic,
                              SourcePlace place);

}  // namespace io
