#include "runtime/concurrency/waiters.h"

#include <cassert>

#include "runtime/core/failure.h"

namespace io {

template <class Test>
void Waiters::wakeIf(Test test) {
  for (Waiter** link = &first_; *link != nullptr;) {
    Waiter& waiter = **link;
    if (test(waiter)) {
      *link = waiter.next;
      Scheduler& scheduler = Scheduler::of(loop_.state());
      assert(scheduler.pausedForEvents > 0);
      --scheduler.pausedForEvents;
      scheduler.moveToBack(*waiter.coroutine);
    } else {
      link = &waiter.next;
    }
  }
}

bool Waiters::wait(double deadline, int events) {
  if (schedulerTime() >= deadline) return false;
  State& state = loop_.state();
  Scheduler& scheduler = Scheduler::of(state);
  auto* waiter =
      new (state.heap.allocate(sizeof(Waiter))) Waiter{&scheduler.current(), deadline, events};
  Waiter** last = &first_;
  while (*last != nullptr) last = &(*last)->next;
  *last = waiter;
  checkBy(deadline);
  ++scheduler.pausedForEvents;
  const Value outcome = scheduler.pause();
  // It is still listed if something else resumed it. Waking a running coroutine only unlists it.
  wakeIf([waiter](const Waiter& each) { return &each == waiter; });
  checked(outcome);
  return true;
}

void Waiters::wake(int events) {
  wakeIf([events](const Waiter& each) { return (each.events & events) != 0; });
}

void Waiters::close() {
  wake();
  assert(first_ == nullptr);
  loop_.cancelTimer(*this);
}

// The timer stays set when a wait ends, so that the next wait need not touch it.
void Waiters::checkBy(double deadline) {
  if (deadline < dueTime()) loop_.setTimer(*this, deadline);
}

void Waiters::onTime() {
  wakeIf([now = schedulerTime()](const Waiter& each) { return each.deadline <= now; });
  for (const Waiter* each = first_; each != nullptr; each = each->next) checkBy(each->deadline);
}

}  // namespace io
