#include "runtime/messages/compile_error.h"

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

Text errorFor(const syntax::Diagnostic& diagnostic, SourcePlace place) {
  const Text onLine = Text(" on line ").append(NumberText(place.line).view());
  switch (diagnostic.problem) {
    using enum syntax::Problem;
    case UnusedTokens:
    case AssignmentWithoutTarget:
    case TargetWithArguments:
    case AssignmentWithoutValue:
    case AssignmentOfManyValues:
    case InvalidAssignmentSlot:
    case InvalidPrecedence: return Text(diagnostic.message());
    case NestedTooDeeply: return Text(diagnostic.message()) + onLine;
    default:
      return ('"' + Text(diagnostic.message()) + '"' + onLine + " character ")
          .append(NumberText(place.column).view());
  }
}

}  // namespace

SourcePlace placeIn(std::string_view source, size_t offset, Symbol* label) {
  const syntax::Position position = syntax::positionIn(source, offset);
  SourcePlace place{label, static_cast<int32_t>(position.line),
                    static_cast<int32_t>(position.column)};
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

void failCompile(State& state, const syntax::Diagnostic& diagnostic, SourcePlace place) {
  raiseError(state, "compile error: " + errorFor(diagnostic, place));
  notePlace(state, place);
  throwPendingStop();
}

}  // namespace io
