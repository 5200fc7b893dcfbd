// Reading and editing a List by position.
#include <algorithm>

#include "runtime/library/collections/collections.h"

namespace io {
namespace {

size_t indexBelow(Index index, size_t limit) {
  if (static_cast<size_t>(index.value) >= limit) fail("index out of bounds");
  return index.value;
}

size_t sizeFrom(Index size) {
  if (size < 0) fail("the size of a List must not be negative");
  return size.value;
}

void appendAll(State& state, List& list, std::span<const Value> items) {
  for (const Value item : items) list.append(state, item);
}

List* slice(State& state, const List& list, Index start, std::optional<Index> end,
            std::optional<Index> stride) {
  const int64_t step = stride ? stride->value : 1;
  if (step == 0) failAssertion("step cannot be equal to zero");
  // A backward slice runs between the last item and the place before the first.
  const int64_t lowest = step > 0 ? 0 : -1;
  const auto size = static_cast<int64_t>(list.size);
  const auto place = [&](int64_t index) {
    return std::clamp(index < 0 ? index + size : index, lowest, lowest + size);
  };
  const int64_t from = place(start);
  const int64_t to = end ? place(*end) : step > 0 ? size : -1;
  if (step == 1) return makeList(state, list.values().subspan(from, to > from ? to - from : 0));
  List* result = makeList(state);
  for (int64_t i = from; step > 0 ? i < to : i > to; i += step)
    result->append(state, list.items[i]);
  return result;
}

List* flatten(State& state, List& list) {
  struct Level {
    List* list;
    size_t next;
    Nesting nesting;
  };
  List* result = makeList(state);
  GcVector<Level> levels{{&list, 0, {}}};
  while (!levels.empty()) {
    Level& level = levels.back();
    if (level.next >= level.list->size) {
      levels.pop_back();
      continue;
    }
    const Value item = checked(resolve(state, level.list->items[level.next++]));
    if (auto* inner = item.as<List>()) {
      levels.push_back({inner, 0, level.nesting.enter(*inner, "flatten")});
    } else {
      result->append(state, item);
    }
  }
  return result;
}

void defineReading(Proto& list) {
  list.define("size", "The number of items.", kReadsLists, [](List& self) { return self.size; })
      .inlinedAs("ListSize");
  list.define("isEmpty", "Whether there are no items.", kReadsLists,
              [](List& self) { return self.size == 0; })
      .inlinedAs("ListIsEmpty");
  list.define("isNotEmpty", "Whether there are items.", kReadsLists,
              [](List& self) { return self.size != 0; })
      .inlinedAs("ListIsNotEmpty");
  list.define("capacity", "The number of items that there is room for without growing.",
              [](List& self) { return self.capacity; });
  list.define("at(index)", "The item at index, or nil. A negative index counts from the end.",
              kReadsLists,
              [](State& state, List& self, Index index) {
                const auto size = static_cast<int64_t>(self.size);
                return itemOrNil(state, self, index < 0 ? index + size : index.value);
              })
      .intrinsic(Intrinsic::ListAt);
  list.define("first", "The first item, or nil.", kReadsLists,
              [](State& state, List& self) { return itemOrNil(state, self, 0); })
      .inlinedAs("ListFirst");
  list.define("second", "The second item, or nil.", kReadsLists,
              [](State& state, List& self) { return itemOrNil(state, self, 1); })
      .inlinedAs("ListSecond");
  list.define("third", "The third item, or nil.", kReadsLists,
              [](State& state, List& self) { return itemOrNil(state, self, 2); });
  list.define("last", "The last item, or nil.", kReadsLists,
              [](State& state, List& self) {
                return itemOrNil(state, self, static_cast<int64_t>(self.size) - 1);
              })
      .inlinedAs("ListLast");
}

void defineAdding(Proto& list) {
  list.define("atPut(index, item)", "Replaces the item at index, which must exist. Returns self.",
              kWritesLists | kRaises,
              [](List& self, Index index, Value item) {
                self.items[indexBelow(index, self.size)] = item;
              })
      .intrinsic(Intrinsic::ListAtPut);
  list.define("atInsert(index, item)",
              "Puts item at index, which may equal size, and moves later items up. Returns self.",
              kWritesLists | kAllocates | kRaises,
              [](State& state, List& self, Index index, Value item) {
                self.insert(state, indexBelow(index, self.size + 1), item);
              });
  list.define("insertAt(item, index)", "As atInsert, with the arguments the other way round.",
              kWritesLists | kAllocates | kRaises,
              [](State& state, List& self, Value item, Index index) {
                self.insert(state, indexBelow(index, self.size + 1), item);
              });
  list.define("append(items...)", "Adds the items at the end. Returns self.",
              [](Invocation& call, List& self, Rest items) {
                if (items.empty()) requireAnArgument(call);
                appendAll(call.state, self, items);
              })
      .fastPath(kWritesLists | kAllocates | kRaises,
                [](State& state, List& self, Rest items) {
                  if (items.size() != 1) return Value();
                  self.append(state, items[0]);
                  return Value(&self);
                })
      .inlinedAs("ListAppend");
  list.alias("push", "append");
  list.define("prepend(items...)", "Puts each item in turn at the front. Returns self.",
              [](Invocation& call, List& self, Rest items) {
                requireAnArgument(call);
                for (const Value item : items) self.insert(call.state, 0, item);
              });
  list.define("appendSeq(lists...)", "Adds the items of other Lists at the end. Returns self.",
              [](State& state, List& self, Rest lists) {
                for (const Value argument : lists) {
                  const auto* other = checked(resolve(state, argument)).as<List>();
                  if (other == nullptr) failAssertion("requires List objects as arguments");
                  if (other == &self) fail("can't add a list to itself");
                  self.reserve(state, self.size + other->size);
                  appendAll(state, self, other->values());
                }
              })
      .fastPath(kWritesLists | kAllocates | kRaises, [](State& state, List& self, Rest lists) {
        const auto* other = lists.size() == 1 ? lists[0].as<List>() : nullptr;
        if (other == nullptr || other == &self) return Value();
        self.reserve(state, self.size + other->size);
        appendAll(state, self, other->values());
        return Value(&self);
      });
  list.define("preallocateToSize(size)", "Makes room for size items, adding none. Returns self.",
              [](State& state, List& self, Index size) { self.reserve(state, sizeFrom(size)); });
  list.define("setSize(size)", "Cuts the list, or pads it with nil. Returns self.",
              kWritesLists | kAllocates | kRaises,
              [](State& state, List& self, Index size) { self.resize(state, sizeFrom(size)); });
}

void defineRemoving(Proto& list) {
  list.define("removeAt(index)", "Removes and returns the item at index, which must exist.",
              kWritesLists | kRaises,
              [](List& self, Index index) { return self.removeAt(indexBelow(index, self.size)); });
  list.define("pop", "Removes and returns the last item, or nil if there is none.", kWritesLists,
              [](State& state, List& self) {
                return self.size == 0 ? state.nil : std::exchange(self.items[--self.size], Value());
              });
  list.alias("removeLast", "pop");
  list.define(
      "removeFirst", "Removes and returns the first item, or nil if there is none.", kWritesLists,
      [](State& state, List& self) { return self.size == 0 ? state.nil : self.removeAt(0); });
  list.define("removeAll", "Removes every item. Returns self.", kWritesLists,
              [](State& state, List& self) { self.resize(state, 0); });
  list.alias("empty", "removeAll");
}

void defineRearranging(Proto& list) {
  list.define("swapIndices(i, j)", "Exchanges the items at i and j. Returns self.",
              kWritesLists | kRaises,
              [](List& self, Index i, Index j) {
                std::swap(self.items[indexBelow(i, self.size)],
                          self.items[indexBelow(j, self.size)]);
              })
      .inlinedAs("ListSwap");
  list.define(
      "copy(list)", "Replaces the items with those of list. Returns self.",
      [](State& state, List& self, List& other) { replaceItems(state, self, other.values()); });
  list.define("reverseInPlace", "Reverses the order of the items. Returns self.", kWritesLists,
              [](List& self) { std::reverse(self.items, self.items + self.size); });
  list.define("sliceInPlace(start, [end, step])", "Keeps only what slice would give. Returns self.",
              [](State& state, List& self, Index start, std::optional<Index> end,
                 std::optional<Index> step) {
                replaceItems(state, self, slice(state, self, start, end, step)->values());
              });
}

void defineCopies(Proto& list) {
  list.define("with(items...)", "A clone with the items appended.",
              [](Invocation& call, List& self, Rest items) -> List& {
                auto& clone = convert<List&>(call, 0, checked(send(call.state, &self, "clone")));
                appendAll(call.state, clone, items);
                return clone;
              });
  list.define("itemCopy", "A new plain List with the same items.", kReadsLists | kAllocates,
              [](State& state, List& self) { return makeList(state, self.values()); });
  list.define("rest", "A new List of all the items but the first.", kReadsLists | kAllocates,
              [](State& state, List& self) {
                return makeList(state, self.values().subspan(self.size == 0 ? 0 : 1));
              });
  list.define("slice(start, [end, step])",
              "A new List of the items from start up to, but without, end. Negative places count "
              "from the end, and a negative step goes backward.",
              kReadsLists | kAllocates | kRaises,
              [](State& state, List& self, Index start, std::optional<Index> end,
                 std::optional<Index> step) { return slice(state, self, start, end, step); });
  list.alias("exSlice", "slice");
  list.define("reverse", "A new List with the items in the opposite order.",
              [](State& state, List& self) -> List& {
                List& copy = copyOf(state, self);
                std::reverse(copy.items, copy.items + copy.size);
                return copy;
              });
  list.define("flatten", "A new List with the items of nested Lists, at any depth, in their place.",
              [](State& state, List& self) { return flatten(state, self); });
  list.define("asMap", "A new Map from items that are list(key, value) pairs.",
              [](Invocation& call, List& self) {
                Map* map = makeMap(call.state);
                for (size_t i = 0; i < self.size; ++i) {
                  const auto& pair = itemAs<List&>(call, self, i);
                  auto& key = itemAs<Sequence&>(call, pair, 0);
                  map->put(call.state, key, itemOrNil(call.state, pair, 1));
                }
                return map;
              });
  list.define("asMessage", "An unnamed Message whose arguments evaluate to the items.",
              [](State& state, List& self) {
                return makeMessage(state, state.names.unnamed, self.values());
              });
}

}  // namespace

void replaceItems(State& state, List& list, std::span<const Value> items) {
  if (items.size() > list.size) list.resize(state, items.size());
  if (items.data() != list.items) std::copy(items.begin(), items.end(), list.items);
  list.resize(state, items.size());
}

void installList(State& state) {
  Proto list(state, "List");
  list.describe(
      "A growable array of values, counted from 0. Both of its ends are cheap to change.");
  defineReading(list);
  defineAdding(list);
  defineRemoving(list);
  defineRearranging(list);
  defineCopies(list);
}

}  // namespace io
