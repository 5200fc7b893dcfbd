#include "runtime/core/state.h"

#include <gc/gc.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "runtime/core/failure.h"
#include "runtime/core/lookup_cache.h"

namespace io {

void State::destroy(State* state) {
  while (!state->onDestroy.empty()) {
    const auto release = state->onDestroy.back();
    state->onDestroy.pop_back();
    release(*state);
  }
  GC_free(state);
}

size_t newExtensionIndex() {
  static std::atomic<size_t> count = 0;
  return count++;
}

void State::changeEverything() {
  if (lookupCache != nullptr) lookupCache->startEpoch();
  everything.fire(*this, {Change::Kind::Everything});
}

void State::write(std::string_view bytes) {
  if (outputSink != nullptr) {
    outputSink(*this, bytes);
  } else if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size()) {
    fail({"unable to write to standard output: ", std::strerror(errno)});
  }
}

}  // namespace io
