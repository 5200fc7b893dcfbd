// For tests that need an Io world.
#pragma once

#include <utility>

#include "runtime/core/stack.h"
#include "runtime/library/library.h"
#include "tests/unit/catch.h"

namespace io {

// Runs body in a fresh state. Use CHECK in it: what REQUIRE throws would become an Io exception.
inline void inFreshState(void (*body)(State&)) {
  State* state = createState();
  std::pair work(state, body);
  const Value result = enterState(
      *state,
      [](void* data) {
        const auto [entered, run] = *static_cast<decltype(work)*>(data);
        run(*entered);
        return entered->nil;
      },
      &work);
  CHECK_FALSE(result.isStop());
  State::destroy(state);
}

}  // namespace io
