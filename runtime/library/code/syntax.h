// The slots that treat code as data.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

void defineMessageReading(Proto& message);
void defineMessageEditing(Proto& message);
void defineOperatorTable(State& state, Proto& message);
void defineCompiling(State& state, Proto& message);
void defineBlock(State& state);
void defineCFunction(State& state);
void defineInterpolation(State& state);

// performOn and the profiler's slots, which blocks and primitives share.
void defineCallable(Proto& callable);

// The message's label, or a stand-in if it has none.
Symbol* labelOf(State& state, const Message& message);

}  // namespace io
