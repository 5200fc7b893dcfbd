#include <cstdio>

#include "runtime/core/stack.h"
#include "runtime/eval/evaluator.h"

int main(int count, char** arguments) {
  using namespace io;
  struct Script {
    State& state;
    const char* path;
  } script{*State::create(), arguments[count - 1]};
  const auto run = [](void* data) {
    auto& [state, path] = *static_cast<Script*>(data);
    return send(state, state.lobby, "doFile", {makeText(state, path)});
  };
  State& state = script.state;
  if (!enterState(state, run, &script).isStop() || state.stop != Stop::Exception) return 0;
  const auto* error = slotValue(state, state.stopValue, "error").as<Sequence>();
  std::printf("Exception: %s\n", error != nullptr ? Text(error->utf8()).c_str() : "?");
  return 1;
}
