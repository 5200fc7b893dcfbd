// For tests that look inside the interpreter and the JIT.
#pragma once

#include <algorithm>
#include <string>

#include "interp/tier.h"
#include "runtime/eval/compiler.h"
#include "tests/unit/in_state.h"

namespace io {

inline Value run(State& state, std::string_view source) {
  const Value result =
      evaluate(state, compileSource(state, source, intern(state, "test")), state.lobby);
  CHECK_FALSE(result.isStop());
  return result;
}

// Of a method of the Lobby that has been called.
inline Chunk& chunkNamed(State& state, std::string_view name) {
  return *slotValue(state, state.lobby, name).as<Block>()->code->compiled->chunk;
}

// Null if there is none.
inline Site* siteFor(Chunk& chunk, std::string_view message) {
  const auto found = std::ranges::find_if(chunk.sites, [&](const Site& each) {
    return each.message != nullptr && each.message->name->text == message;
  });
  return found != chunk.sites.end() ? &*found : nullptr;
}

}  // namespace io
