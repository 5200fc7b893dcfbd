#include "runtime/library/coroutines/install.h"
#include "runtime/library/coroutines/concurrency.h"

namespace io {

void installConcurrency(State& state) {
  Concurrency::of(state).names = {
      .error = intern(state, "error"),
      .nestedException = intern(state, "nestedException"),
      .coroutine = intern(state, "coroutine"),
      .exception = intern(state, "exception"),
      .result = intern(state, "result"),
      .parentCoroutine = intern(state, "parentCoroutine"),
      .runTarget = intern(state, "runTarget"),
      .runLocals = intern(state, "runLocals"),
      .runMessage = intern(state, "runMessage"),
      .actorQueue = intern(state, "actorQueue"),
      .actorCoroutine = intern(state, "actorCoroutine"),
  };
  installExceptions(state);
  installErrors(state);
  installCoroutines(state);
  installActors(state);
  installContinuations(state);
}

}  // namespace io
