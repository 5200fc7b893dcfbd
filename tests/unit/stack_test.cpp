// What a host does with states: nested entries, an event loop, several threads at once.
#include "runtime/core/stack.h"

#include <gc/gc.h>

#include <thread>

#include "runtime/concurrency/scheduler.h"
#include "runtime/eval/proto.h"
#include "runtime/library/library.h"
#include "tests/unit/catch.h"

using namespace io;

namespace {

Value run(State& state, std::string_view source) {
  struct Script {
    State& state;
    std::string_view source;
  } script{state, source};
  const auto work = [](void* data) {
    auto& [state, source] = *static_cast<Script*>(data);
    return send(state, state.lobby, "doString", {makeText(state, source)});
  };
  return enterState(state, work, &script);
}

// A state whose `host(source)` enters it again, and whose `guest(source)` enters a new one.
struct World {
  World() {
    Proto object(state, "Object");
    object.define(
        "host(source)", nullptr,
        [](State& state, Value /*self*/, std::string_view source) { return run(state, source); });
    object.define("guest(source)", nullptr,
                  [](Value /*self*/, std::string_view source) { return World().number(source); });
  }
  ~World() { State::destroy(&state); }

  double number(std::string_view source) {
    const Value result = run(state, source);
    return result.isNumber() ? result.number() : -1;
  }

  State& state = *createState();
};

// Each coroutine's List is held by its stack alone while the others collect.
constexpr std::string_view kJuggling = R"(
    total := 0
    work := method(total = list(1, 2, 3) append(300 repeat(yield; 20 repeat(list(0)); 4)) sum + total)
    30 repeat(coroDo(work))
    coroDo(20 repeat(Collector collect; 10 repeat(yield)))
    Scheduler waitForCorosToComplete
    total)";

}  // namespace

TEST_CASE("a coroutine stays suspended from one entry to the next, and inside a nested one") {
  World world;
  CHECK(world.number(R"io(n := 0; coroDo(host("n = 1; yield; n = 2")); n)io") == 1);
  CHECK(world.state.coroutine == nullptr);
  CHECK(world.number("yield; n") == 2);
}

TEST_CASE("a coroutine can enter another state, which has coroutines of its own") {
  World world;
  CHECK(world.number(R"io(
      c := coroDo(list(5) append(guest("c := coroDo(yield; Collector collect; 7); yield; c result")))
      c result sum)io") == 12);
}

TEST_CASE("exit reaches the outermost entry from a coroutine, and the state can be used again") {
  World world;
  CHECK(run(world.state, R"io(host("coroDo(try(System exit(4)))"); 1)io").isStop());
  CHECK(world.state.stop == Stop::Unwind);
  CHECK(world.state.takeStop() == Value(4));
  CHECK(world.number("Scheduler yieldingCoros size") == 0);
}

TEST_CASE("a continuation cannot return into an entry that has ended") {
  World world;
  CHECK(world.number("callcc(block(k, Lobby saved := k; 1))") == 1);
  CHECK(world.number(R"io(if(try(saved invoke) error endsWithSeq("has ended"), 1, 0))io") == 1);
  CHECK(world.number(R"io(callcc(block(k, Lobby saved := k; host("saved invoke(5)"); 0)))io") == 5);
}

TEST_CASE("an event loop wakes coroutines, whether the others are idle or busy") {
  using Waiting = GcVector<Coroutine*>;
  World world;
  Scheduler::of(world.state).awaitEvents = [](State& state, double /*seconds*/) {
    Scheduler& scheduler = Scheduler::of(state);
    for (Coroutine* waiter : std::exchange(state.extension<Waiting>(), {})) {
      scheduler.moveToFront(*waiter);
      --scheduler.pausedForEvents;
    }
  };
  Proto(world.state, "Object").define("awaitEvent", nullptr, [](State& state, Value /*self*/) {
    Scheduler& scheduler = Scheduler::of(state);
    state.extension<Waiting>().push_back(&scheduler.current());
    ++scheduler.pausedForEvents;
    return scheduler.pause();
  });
  CHECK(world.number("awaitEvent; 1") == 1);
  CHECK(world.number("c := coroDo(awaitEvent; 2); Scheduler waitForCorosToComplete; c result") ==
        2);
  CHECK(world.number("coroDo(loop(yield)); awaitEvent; 3") == 3);
}

TEST_CASE("states switch and collect on several threads at once") {
  Heap::startCollector();
  GC_allow_register_threads();
  double totals[3] = {};
  std::vector<std::thread> threads;
  for (double& total : totals) {
    threads.emplace_back([&total] {
      GC_stack_base base{};
      GC_get_stack_base(&base);
      GC_register_my_thread(&base);
      total = World().number(kJuggling);
      GC_unregister_my_thread();
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const double total : totals) CHECK(total == 300);
}
