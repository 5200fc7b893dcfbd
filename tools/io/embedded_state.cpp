// The parts of IoState.h that begin and end a state. They are here because they choose its tiers.
#include "runtime/api/handles.h"
#include "runtime/library/library.h"
#include "tools/io/tiers.h"

using namespace io;

namespace {

void installChosenTiers(IoState& host) { installTiers(*host.state, {.jit = host.wantsJit}); }

}  // namespace

IoState* IoState_new() {
  adoptThread();
  try {
    IoState& host = IoState::of(*createState());
    host.beforeFirstRun = installChosenTiers;
    host.state->onInterrupt = [](State& state) { return raiseError(state, "interrupted"); };
    return &host;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void IoState_init(IoState* /*state*/) {}

int IoState_enableJIT(IoState* state) {
  if (state->beforeFirstRun != nullptr) state->wantsJit = true;
  return state->wantsJit;
}

void IoState_free(IoState* state) {
  if (state == nullptr) return;
  adoptThread();
  if (state->beforeFirstRun == nullptr) finishTiers(*state->state);
  State::destroy(state->state);
}
