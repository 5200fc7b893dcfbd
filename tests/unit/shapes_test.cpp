#include "runtime/core/shapes.h"

#include <initializer_list>
#include <string>

#include "runtime/core/sequence.h"
#include "runtime/core/slots.h"
#include "tests/unit/in_state.h"

namespace io {
namespace {

Object& cloneWith(State& state, Value proto, std::initializer_list<const char*> names) {
  const Value clone = cloneOf(state, proto);
  for (const char* name : names) setSlot(state, clone, name, state.nil);
  return *clone.object();
}

Object& objectWith(State& state, std::initializer_list<const char*> names) {
  return cloneWith(state, state.protos.object, names);
}

Symbol* numberedName(State& state, int number) {
  return intern(state, "slot" + std::to_string(number));
}

// Each slot holds its own number.
Object& objectWithNumberedSlots(State& state, int count) {
  Object& object = objectWith(state, {});
  for (int number = 0; number < count; ++number) {
    setSlot(state, &object, numberedName(state, number), Value(number));
  }
  return object;
}

bool holdsNumberedSlots(State& state, Object& object, int first, int end) {
  for (int number = first; number < end; ++number) {
    if (ownSlot(state, &object, numberedName(state, number)) != Value(number)) return false;
  }
  return true;
}

TEST_CASE("objects that are built alike share a shape") {
  inFreshState([](State& state) {
    const Shape* shape = objectWith(state, {"x", "y"}).shape;
    CHECK_FALSE(shape->has(Shape::kOwned));
    CHECK(objectWith(state, {"x", "y"}).shape == shape);
    CHECK(objectWith(state, {"y", "x"}).shape != shape);
    CHECK(objectWith(state, {"x"}).shape != shape);
    CHECK(cloneWith(state, &objectWith(state, {}), {"x", "y"}).shape != shape);
  });
}

TEST_CASE("a new slot moves the object to another shape, and leaves the old one as it was") {
  inFreshState([](State& state) {
    Object& object = objectWith(state, {"x"});
    Shape* before = object.shape;
    Symbol* y = intern(state, "y");
    setSlot(state, &object, y, Value(2));
    CHECK(object.shape == shapeWith(*before, y));
    CHECK(object.slots[object.shape->indexOf(y)] == Value(2));
    CHECK(before->count == 1);
    CHECK(before->indexOf(y) == Shape::kAbsent);
  });
}

TEST_CASE("a new value keeps the shape, and reaches one object only") {
  inFreshState([](State& state) {
    Object& written = objectWith(state, {"x"});
    Object& other = objectWith(state, {"x"});
    setSlot(state, &written, "x", Value(5));
    CHECK(written.shape == other.shape);
    CHECK(slotValue(state, &written, "x") == Value(5));
    CHECK(slotValue(state, &other, "x") == state.nil);
  });
}

TEST_CASE("every slot is found as the storage and the index grow") {
  inFreshState([](State& state) {
    for (int count = 0; count <= 140; ++count) {
      CAPTURE(count);
      Object& object = objectWithNumberedSlots(state, count);
      CHECK(holdsNumberedSlots(state, object, 0, count));
      CHECK(object.shape->indexOf(numberedName(state, count)) == Shape::kAbsent);
      CHECK(object.shape->count <= object.shape->capacity);
    }
  });
}

TEST_CASE("an object with very many slots owns its shape, which then changes in place") {
  inFreshState([](State& state) {
    Object& table = objectWithNumberedSlots(state, 1000);
    const Shape* shape = table.shape;
    CHECK(shape->has(Shape::kOwned));
    CHECK(objectWithNumberedSlots(state, 1000).shape != shape);
    setSlot(state, &table, "more", state.nil);
    CHECK(table.shape == shape);
  });
}

TEST_CASE("a shape has a bounded number of successors") {
  inFreshState([](State& state) {
    Object& proto = objectWith(state, {});
    Object* last = nullptr;
    for (int number = 0; number < 5000; ++number) {
      last = &cloneWith(state, &proto, {});
      setSlot(state, last, numberedName(state, number), Value(number));
    }
    CHECK(last->shape->has(Shape::kOwned));
    CHECK(holdsNumberedSlots(state, *last, 4999, 5000));
    CHECK_FALSE(cloneWith(state, &proto, {"slot0"}).shape->has(Shape::kOwned));
  });
}

TEST_CASE("an object that is inherited from leaves the shape that it shared") {
  inFreshState([](State& state) {
    Object& proto = objectWith(state, {"x"});
    const Object& sibling = objectWith(state, {"x"});
    Object& clone = cloneWith(state, &proto, {});
    CHECK(proto.shape->has(Shape::kOwned));
    CHECK(proto.shape->has(Shape::kWatched));
    CHECK_FALSE(sibling.shape->has(Shape::kOwned | Shape::kWatched));
    CHECK(lookup(state, &clone, intern(state, "x")).holder == &proto);
  });
}

TEST_CASE("removing a slot uncovers the inherited one, in that object only") {
  inFreshState([](State& state) {
    Object& proto = objectWith(state, {"x"});
    Object& loser = cloneWith(state, &proto, {"x", "y"});
    Object& keeper = cloneWith(state, &proto, {"x", "y"});
    Symbol* x = intern(state, "x");
    removeSlot(state, &loser, x);
    CHECK(loser.shape->has(Shape::kOwned));
    CHECK(lookup(state, &loser, x).holder == &proto);
    CHECK(lookup(state, &keeper, x).holder == &keeper);
    CHECK(ownSlotNames(state, &loser) == GcVector<Symbol*>{intern(state, "y")});
  });
}

TEST_CASE("a shape drops its removed slots once they are the majority") {
  inFreshState([](State& state) {
    Object& table = objectWithNumberedSlots(state, 100);
    for (int number = 0; number < 90; ++number)
      removeSlot(state, &table, numberedName(state, number));
    // The shape counts its live slots only after many removals.
    for (int round = 0; round < 100; ++round) {
      setSlot(state, &table, "passing", state.nil);
      removeSlot(state, &table, intern(state, "passing"));
    }
    CHECK(table.shape->count < 20);
    CHECK(holdsNumberedSlots(state, table, 90, 100));
    CHECK(ownSlotNames(state, &table).size() == 10);
  });
}

TEST_CASE("new protos give the shape of an object that always had them") {
  inFreshState([](State& state) {
    const Value protos[] = {&objectWith(state, {"inherited"})};
    Object& moved = objectWith(state, {"x", "y"});
    setSlot(state, &moved, "y", Value(7));
    setProtos(state, &moved, protos);
    CHECK(moved.shape == cloneWith(state, protos[0], {"x", "y"}).shape);
    CHECK(slotValue(state, &moved, "y") == Value(7));
    CHECK(inheritsFrom(state, &moved, protos[0]));
  });
}

TEST_CASE("being activatable is part of the shape") {
  inFreshState([](State& state) {
    Object& object = objectWith(state, {"x"});
    const Shape* plain = object.shape;
    setActivatable(state, &object, true);
    CHECK(object.isActivatable());
    CHECK_FALSE(plain->has(Shape::kActivatable));
    setActivatable(state, &object, false);
    CHECK(object.shape == plain);
  });
}

TEST_CASE("lookup goes depth first, and ends in a cycle of protos") {
  inFreshState([](State& state) {
    Object& grandparent = objectWith(state, {"x"});
    const Value parents[] = {&cloneWith(state, &grandparent, {}), &objectWith(state, {"x", "y"})};
    const Value child[] = {&objectWith(state, {})};
    setProtos(state, child[0], parents);
    setProtos(state, &grandparent, child);
    CHECK(lookup(state, child[0], intern(state, "x")).holder == &grandparent);
    CHECK(lookup(state, child[0], intern(state, "y")).holder == parents[1].object());
    CHECK_FALSE(lookup(state, child[0], intern(state, "nowhere")));
  });
}

TEST_CASE("clones of different Lists share a shape, yet each inherits from its own") {
  inFreshState([](State& state) {
    Object& first = cloneWith(state, state.protos.list, {});
    Object& second = cloneWith(state, state.protos.list, {});
    Object& ofFirst = cloneWith(state, &first, {});
    Object& ofSecond = cloneWith(state, &second, {});
    CHECK(ofFirst.shape == ofSecond.shape);
    setSlot(state, &first, "tag", Value(1));
    CHECK(slotValue(state, &ofFirst, "tag") == Value(1));
    CHECK_FALSE(lookup(state, &ofSecond, intern(state, "tag")));
  });
}

TEST_CASE("slots that come and go like a queue leave no entries behind") {
  inFreshState([](State& state) {
    Object* queue = makeObject(state);
    for (int index = 0; index < 2000; ++index) {
      setSlot(state, queue, "slot" + std::to_string(index), state.nil);
      removeSlot(state, queue, intern(state, "slot" + std::to_string(index - 10)));
    }
    CHECK(ownSlotNames(state, queue).size() == 10);
    CHECK(queue->shape->count < 200);
  });
}

}  // namespace
}  // namespace io
