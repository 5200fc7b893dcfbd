#include "runtime/syntax/syntax_error.h"

#include "runtime/core/failure.h"
#include "runtime/core/number_text.h"

namespace io {
namespace {

// A compile error arises where no code runs, so its place joins the trace as the innermost frame.
void tracePlace(State& state, SourcePlace place) {
  Message* message = makeMessage(state, intern(state, "compile"));
  message->label = place.label;
  message->line = place.line;
  noteUnwinding(state, slotValue(state, state.protos.core, "Compiler"), message);
}

}  // namespace

SourcePlace placeIn(std::string_view source, size_t offset, Symbol* label) {
  SourcePlace place{label, 1, 1};
  for (const char byte : source.substr(0, offset)) {
    if (byte == '\n') {
      ++place.line;
      place.column = 1;
    } else if ((byte & 0xC0) != 0x80) {
      ++place.column;
    }
  }
  const std::string_view line = source.substr(source.substr(0, offset).rfind('\n') + 1);
  place.lineText = line.substr(0, line.find_first_of("\r\n"));
  return place;
}

void notePlace(State& state, SourcePlace place) {
  const Value exception = state.stopValue;
  setSlot(state, exception, "sourceLabel", place.label != nullptr ? place.label : state.nil);
  setSlot(state, exception, "sourceLine", Value(place.line));
  setSlot(state, exception, "sourceColumn", Value(place.column));
  if (place.label != nullptr) tracePlace(state, place);
  setSlot(state, exception, "sourceText", makeText(state, place.lineText));
}

void failCompile(State& state, SourcePlace place, std::initializer_list<std::string_view> parts) {
  Text error = "compile error: ";
  for (const std::string_view part : parts) error += part;
  raiseError(state, error);
  notePlace(state, place);
  throwPendingStop();
}

void failSyntax(State& state, SourcePlace place, std::string_view problem) {
  failCompile(state, place,
              {"\"", problem, "\" on line ", NumberText(place.line).view(), " character ",
               NumberText(place.column).view()});
}

void failNesting(State& state, SourcePlace place) {
  failCompile(state, place,
              {"code is nested more than ", NumberText(kMaxNesting).view(), " levels deep on line ",
               NumberText(place.line).view()});
}

}  // namespace io
