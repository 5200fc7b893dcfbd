#include "runtime/library/text/install.h"
#include "runtime/library/text/slots.h"

namespace io {

void installText(State& state) {
  Proto sequence(state, "Sequence");
  sequence.describe(
      "Text, bytes or numbers: an array of items of one type. A symbol, such as a literal, is a "
      "Sequence that cannot change; asMutable gives a copy that can.");
  defineIdentitySlots(sequence);
  defineSearchSlots(sequence);
  defineSliceSlots(sequence);
  defineJoinSlots(sequence);
  defineEditSlots(sequence);
  defineReplaceSlots(sequence);
  defineLetterSlots(sequence);
  defineNumeralSlots(sequence);
  defineEscapeSlots(sequence);
  definePathSlots(sequence);
  defineBinarySlots(sequence);

  Proto core(state, "Core", *state.protos.core);
  core.defineValue("String", "The empty symbol.", state.names.empty);
  core.defineValue("ImmutableSequence", "The empty symbol.", state.names.empty);
  core.defineMethod("tildeExpandsTo", "The home folder, which stringByExpandingTilde puts for ~.",
                    R"(System getEnvironmentVariable("HOME") ifNilEval("~"))");
}

}  // namespace io
