#include <gc/gc.h>

#include <utility>

#include "runtime/core/sequence.h"
#include "runtime/core/slots.h"
#include "runtime/core/watch.h"
#include "tests/unit/in_state.h"

namespace io {
namespace {

using Kind = Change::Kind;

struct Listener final : Dependent {
  bool notify(State& state, Change change) override {
    ++told;
    last = change;
    if (onNotify != nullptr) onNotify(state, *this);
    return stays;
  }

  // How often it was told since this was last asked.
  int news() { return std::exchange(told, 0); }

  bool stays = true;
  void (*onNotify)(State& state, Listener& listener) = nullptr;
  Watch* watch = nullptr;
  int told = 0;
  Change last{};
};

Listener& listenerOn(Watch& watch) {
  auto* listener = gcNew<Listener>();
  listener->watch = &watch;
  watch.add(*listener);
  return *listener;
}

Listener& listenerOn(State& state, const char* name) {
  auto* listener = gcNew<Listener>();
  // The symbol holds its watch, and the symbol table alone would let it go.
  listener->last.name = intern(state, name);
  watchName(listener->last.name, *listener);
  return *listener;
}

// An object that another inherits from.
Object& makeProto(State& state) {
  Object* proto = makeObject(state);
  cloneOf(state, proto);
  return *proto;
}

Value makeActivatable(State& state) {
  Object* object = makeObject(state);
  setActivatable(state, object, true);
  return object;
}

TEST_CASE("a watch tells every dependent, and keeps those that ask to stay") {
  inFreshState([](State& state) {
    Watch watch;
    Listener& staying = listenerOn(watch);
    Listener& leaving = listenerOn(watch);
    leaving.stays = false;
    watch.fire(state, {Kind::Message});
    watch.fire(state, {Kind::Locals, state.names.self});
    CHECK(staying.told == 2);
    CHECK(staying.last.kind == Kind::Locals);
    CHECK(staying.last.name == state.names.self);
    CHECK(leaving.told == 1);
    CHECK(leaving.last.kind == Kind::Message);
  });
}

TEST_CASE("dependents that keep adding themselves do not pile up") {
  inFreshState([](State& state) {
    Watch watch;
    Listener& first = listenerOn(watch);
    Listener& second = listenerOn(watch);
    for (int round = 0; round < 1000; ++round) {
      watch.add(first);
      watch.add(second);
    }
    watch.fire(state, {Kind::Everything});
    for (const int told : {first.told, second.told}) CHECK((told >= 1 && told < 20));
  });
}

TEST_CASE("a dependent may add itself again while it is told") {
  inFreshState([](State& state) {
    Watch watch;
    Listener& listener = listenerOn(watch);
    listener.stays = false;
    listener.onNotify = [](State&, Listener& own) { own.watch->add(own); };
    for (int round = 0; round < 3; ++round) {
      watch.fire(state, {Kind::Everything});
      CHECK(listener.news() == 1);
    }
  });
}

TEST_CASE("a dependent may fire the watch that is telling it") {
  inFreshState([](State& state) {
    Watch watch;
    Listener& firing = listenerOn(watch);
    const Listener& later = listenerOn(watch);
    firing.onNotify = [](State& own, Listener& it) { it.watch->fire(own, {Kind::Message}); };
    watch.fire(state, {Kind::Everything});
    CHECK(firing.told == 1);
    CHECK(later.told == 1);
  });
}

TEST_CASE("a watch does not keep its dependents alive") {
  inFreshState([](State& state) {
    constexpr int kDropped = 1000;
    static int survivors = 0;
    Watch watch;
    const Listener& kept = listenerOn(watch);
    for (int count = 0; count < kDropped; ++count) {
      listenerOn(watch).onNotify = [](State&, Listener&) { ++survivors; };
    }
    GC_gcollect();
    watch.fire(state, {Kind::Everything});
    // The collector is conservative, so a stale pointer may save a few.
    CHECK(survivors < kDropped / 2);
    CHECK(kept.told == 1);
  });
}

TEST_CASE("a proto's slot fires its own name when it comes, changes and goes") {
  inFreshState([](State& state) {
    Object& proto = makeProto(state);
    Listener& size = listenerOn(state, "size");
    const Listener& other = listenerOn(state, "other");
    const Listener& everything = listenerOn(state.everything);
    setSlot(state, &proto, "size", Value(1));
    CHECK(size.news() == 1);
    CHECK(size.last.kind == Kind::Slot);
    setSlot(state, &proto, "size", Value(2));
    CHECK(size.news() == 1);
    removeSlot(state, &proto, intern(state, "size"));
    CHECK(size.news() == 1);
    setSlot(state, &proto, "size", Value(3));
    CHECK(size.news() == 1);
    CHECK(other.told == 0);
    CHECK(everything.told == 0);
  });
}

TEST_CASE("a watch fires after the change") {
  inFreshState([](State& state) {
    Listener& listener = listenerOn(state, "answer");
    listener.onNotify = [](State& own, Listener& it) {
      CHECK(slotValue(own, own.lobby, "answer") == Value(it.told));
    };
    setSlot(state, state.lobby, "answer", Value(1));
    setSlot(state, state.lobby, "answer", Value(2));
    CHECK(listener.told == 2);
  });
}

TEST_CASE("data that keeps changing stops firing, but a redefined method fires again") {
  inFreshState([](State& state) {
    Object& proto = makeProto(state);
    Listener& counter = listenerOn(state, "counter");
    for (int count = 0; count < 100; ++count) setSlot(state, &proto, "counter", Value(count));
    CHECK(counter.told <= Shape::kVariable);
    CHECK(proto.shape->writes[proto.shape->indexOf(counter.last.name)] == Shape::kVariable);

    const Listener& action = listenerOn(state, "action");
    for (int count = 0; count < 3; ++count) {
      setSlot(state, &proto, "action", makeActivatable(state));
    }
    CHECK(action.told == 3);
  });
}

TEST_CASE("an object with a shared shape changes without firing") {
  inFreshState([](State& state) {
    setSlot(state, makeObject(state), "x", Value(0));  // the first use of a name does fire
    const Value protos[] = {&makeProto(state)};
    const Listener& x = listenerOn(state, "x");
    const Listener& everything = listenerOn(state.everything);
    Object* object = makeObject(state);
    setSlot(state, object, "x", Value(1));
    setSlot(state, object, "x", Value(2));
    setProtos(state, object, protos);
    CHECK(x.told == 0);
    CHECK(everything.told == 0);
  });
}

TEST_CASE("new protos for a proto fire the watch on everything") {
  inFreshState([](State& state) {
    Object& proto = makeProto(state);
    const Value protos[] = {&makeProto(state)};
    const Listener& everything = listenerOn(state.everything);
    setProtos(state, &proto, protos);
    CHECK(everything.told == 1);
    CHECK(everything.last.kind == Kind::Everything);
  });
}

TEST_CASE("the first change to a List that has clones fires the watch on everything") {
  inFreshState([](State& state) {
    const Value list = cloneOf(state, state.protos.list);
    cloneOf(state, list);
    const Listener& everything = listenerOn(state.everything);
    setSlot(state, list, "tag", Value(1));
    CHECK(everything.told == 1);
  });
}

TEST_CASE("becoming activatable or a forwarder fires the watch on activation") {
  inFreshState([](State& state) {
    Object& proto = makeProto(state);
    Listener& activation = listenerOn(state.activation);
    Listener& everything = listenerOn(state.everything);
    const Value activatable = makeActivatable(state);
    CHECK(activation.news() == 1);
    setActivatable(state, activatable, true);
    CHECK(activation.news() == 0);

    become(state, *makeObject(state), Value(1));
    CHECK(activation.news() == 1);
    CHECK(everything.news() == 0);
    become(state, proto, Value(1));
    CHECK(activation.news() == 1);
    CHECK(everything.news() == 1);
  });
}

}  // namespace
}  // namespace io
