// What this folder adds to a new state.
#pragma once

namespace io {

struct State;

void installFormats(State& state);  // JSON, encoded Lists and serialization

}  // namespace io
