// Finding a List's items by value, and Lists as sets.
//
// A comparison may wait for a future while another coroutine changes the list, so every loop here
// reads the list afresh at each step.
#include <algorithm>

#include "runtime/library/collections/collections.h"
#include "runtime/library/collections/value_set.h"

namespace io {
namespace {

std::optional<size_t> indexOf(State& state, const List& list, Value wanted) {
  for (size_t i = 0; i < list.size; ++i) {
    if (areEqual(state, list.items[i], wanted)) return i;
  }
  return std::nullopt;
}

void insertBeside(State& state, List& list, Value item, Value neighbour, size_t offset) {
  const auto index = indexOf(state, list, neighbour);
  list.insert(state, index ? std::min(*index + offset, list.size) : list.size, item);
}

void removeEqual(State& state, List& list, Value unwanted) {
  size_t kept = 0;
  for (size_t i = 0; i < list.size; ++i) {
    const Value item = list.items[i];
    if (!areEqual(state, item, unwanted) && kept < list.size) list.items[kept++] = item;
  }
  list.resize(state, std::min(kept, list.size));
}

enum class Keep : bool { Absent, Present };

// The items of source that are present in, or absent from, other.
List& sift(State& state, const List& source, Keep keep, const List& other) {
  const ValueSet members(state, other);
  List& result = *makeList(state);
  for (size_t i = 0; i < source.size; ++i) {
    const Value item = source.items[i];
    if (members.contains(item) == (keep == Keep::Present)) result.append(state, item);
  }
  return result;
}

void defineSearching(Proto& list) {
  list.define("indexOf(item)", "The index of the first equal item, or nil.",
              [](Invocation& call, List& self, Value item) {
                requireAnArgument(call);
                return indexOf(call.state, self, item);
              });
  list.define(
      "contains(item)", "Whether an equal item is there.",
      [](State& state, List& self, Value item) { return indexOf(state, self, item).has_value(); });
  list.define("containsIdenticalTo(item)", "Whether this very object is there.",
              [](State& state, List& self, Value item) {
                for (size_t i = 0; i < self.size; ++i) {
                  if (identical(state, self.items[i], item)) return true;
                }
                return false;
              });
  list.define("containsAll(list)", "Whether every item of list is there.",
              [](State& state, List& self, List& other) {
                return sift(state, other, Keep::Absent, self).size == 0;
              });
  list.define("containsAny(list)", "Whether some item of list is there.",
              [](State& state, List& self, List& other) {
                return sift(state, self, Keep::Present, other).size != 0;
              });
}

void defineEditing(Proto& list) {
  list.define("insertBefore(item, neighbour)",
              "Puts item before the first equal of neighbour, or else at the end. Returns self.",
              [](State& state, List& self, Value item, Value neighbour) {
                insertBeside(state, self, item, neighbour, 0);
              });
  list.define("insertAfter(item, neighbour)",
              "Puts item after the first equal of neighbour, or else at the end. Returns self.",
              [](State& state, List& self, Value item, Value neighbour) {
                insertBeside(state, self, item, neighbour, 1);
              });
  list.define("appendIfAbsent(items...)", "Appends each item that has no equal yet. Returns self.",
              [](State& state, List& self, Rest items) {
                for (const Value item : items) {
                  if (!indexOf(state, self, item)) self.append(state, item);
                }
              });
  list.define("remove(items...)", "Removes everything equal to one of the items. Returns self.",
              [](Invocation& call, List& self, Rest items) {
                requireAnArgument(call);
                for (const Value item : items) removeEqual(call.state, self, item);
              });
  list.define("removeSeq(list)", "Removes everything equal to an item of list. Returns self.",
              [](State& state, List& self, List& other) {
                replaceItems(state, self, sift(state, self, Keep::Absent, other).values());
              });
}

void defineSets(Proto& list) {
  list.define("unique", "A new List with the first of each group of equal items.",
              [](State& state, List& self) {
                ValueSet seen(state);
                List* result = makeList(state);
                for (size_t i = 0; i < self.size; ++i) {
                  const Value item = self.items[i];
                  if (seen.add(item) == result->size) result->append(state, item);
                }
                return result;
              });
  list.define("uniqueCount", "A list(item, count) pair for each item that unique gives.",
              [](State& state, List& self) {
                ValueSet seen(state);
                List* pairs = makeList(state);
                for (size_t i = 0; i < self.size; ++i) {
                  const Value item = self.items[i];
                  const size_t place = seen.add(item);
                  if (place == pairs->size) pairs->append(state, makePair(state, item, Value(0)));
                  Value& count = static_cast<List*>(pairs->items[place].object())->items[1];
                  count = Value(count.number() + 1);
                }
                return pairs;
              });
  list.define("union(list)",
              "A new List of these items, then those of list that are not among them.",
              [](State& state, List& self, List& other) {
                List* result = makeList(state, self.values());
                for (const Value item : sift(state, other, Keep::Absent, self).values()) {
                  result->append(state, item);
                }
                return result;
              });
  list.define("intersect(list)", "A new List of the items of list that are also here.",
              [](State& state, List& self, List& other) -> List& {
                return sift(state, other, Keep::Present, self);
              });
  list.define("difference(list)", "A new List of the items that are not in list.",
              [](State& state, List& self, List& other) -> List& {
                return sift(state, self, Keep::Absent, other);
              });
}

}  // namespace

void installListSearch(State& state) {
  Proto list(state, "List");
  defineSearching(list);
  defineEditing(list);
  defineSets(list);
}

}  // namespace io
