#include "runtime/library/system/send_hooks.h"

#include <algorithm>

#include "runtime/eval/evaluator.h"

namespace io {
namespace {

struct SendHooks {
  GcVector<SendHook> all;
};

Value runHooks(State& state, Message* message, Value target, Value context) {
  const auto& hooks = state.extension<SendHooks>().all;
  // By index: a hook may run Io code that changes the list.
  for (size_t i = 0; i < hooks.size(); ++i) {
    if (hooks[i](state, message, target, context).isStop()) return Value::stop();
  }
  return state.nil;
}

}  // namespace

void addSendHook(State& state, SendHook hook) {
  auto& hooks = state.extension<SendHooks>().all;
  if (std::ranges::find(hooks, hook) == hooks.end()) hooks.push_back(hook);
  if (state.sendObserver != runHooks) observeSends(state, runHooks);
}

void removeSendHook(State& state, SendHook hook) {
  auto& hooks = state.extension<SendHooks>().all;
  if (std::erase(hooks, hook) > 0 && hooks.empty()) observeSends(state, nullptr);
}

}  // namespace io
