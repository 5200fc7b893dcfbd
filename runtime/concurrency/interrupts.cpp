#include "runtime/concurrency/interrupts.h"

#include <algorithm>

#include "runtime/core/failure.h"

namespace io {

InterruptSource& InterruptSource::add(State& state, Urgency urgency, Value (*serve)(State&)) {
  auto& source = *gcNew<InterruptSource>();
  source.state_ = &state;
  source.all_ = &state.extension<Interrupts>();
  source.serve_ = serve;
  source.urgency_ = urgency;
  source.all_->sources.push_back(&source);
  state.onInterrupt = Interrupts::serve;
  return source;
}

void InterruptSource::request() {
  __atomic_store_n(&isPending_, true, __ATOMIC_SEQ_CST);
  state_->interruptRequested = true;
  __atomic_store_n(&state_->stackLimit, reinterpret_cast<const char*>(INTPTR_MAX),
                   __ATOMIC_SEQ_CST);
  InterruptSource* relay = all_->relay;
  if (relay != nullptr && urgency_ == Urgency::Urgent) relay->request();
}

Value Interrupts::serve(State& state) {
  const auto& sources = state.extension<Interrupts>().sources;
  Value result = state.nil;
  // By index, since a source may add another.
  for (size_t i = 0; i < sources.size(); ++i) {
    InterruptSource& source = *sources[i];
    if (!source.withdraw()) continue;
    if (result.isStop()) {
      source.request();
      continue;
    }
    try {
      result = source.serve_(state);
    } catch (...) {
      result = raiseThrown(state, nullptr);
    }
  }
  return result;
}

bool Interrupts::isUrgent(State& state) {
  return state.interruptRequested &&
         std::ranges::any_of(state.extension<Interrupts>().sources, [](InterruptSource* source) {
           return source->isPending() && source->urgency_ == InterruptSource::Urgency::Urgent;
         });
}

void pollInterrupts(State& state) {
  if (state.interruptRequested) checked(state.serveInterrupt());
}

}  // namespace io
