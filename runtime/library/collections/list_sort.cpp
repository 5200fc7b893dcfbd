// Sorting Lists.
//
// Comparing may run any Io code. So a sort works on a private copy, in collected memory, and no
// index in it depends on the answers being consistent. That rules out the standard library's sorts.
#include <algorithm>

#include "runtime/eval/loops.h"
#include "runtime/library/collections/collections.h"
#include "simd/operations.h"

namespace io {
namespace {

struct Keyed {
  Value key;
  Value item;
};
Value keyOf(Value item) { return item; }
Value keyOf(const Keyed& keyed) { return keyed.key; }

// What sortKey answers.
struct SortKeys : Object {
  static const Type type;

  std::span<const Keyed> pairs;
};
const Type SortKeys::type{"SortKeys", copyMembers<SortKeys>};

struct SortKeysProto {
  Object* object;
};

template <class T>
std::span<T> duplicate(std::span<const T> items) {
  T* copy = gcArray<T>(items.size() + 1);
  std::copy(items.begin(), items.end(), copy);
  return {copy, items.size()};
}

// Sorts into target. source starts with the same contents, and is used up.
template <class T, class Precedes>
void mergeSort(T* source, T* target, size_t count, const Precedes& precedes) {
  if (count < 2) return;
  const size_t half = count / 2;
  mergeSort(target, source, half, precedes);
  mergeSort(target + half, source + half, count - half, precedes);
  const T* left = source;
  const T* const middle = source + half;
  const T* right = middle;
  const T* const end = source + count;
  constexpr size_t kWorthAProbe = 16;
  const bool isInOrder = count >= kWorthAProbe && !precedes(keyOf(*right), keyOf(right[-1]));
  while (!isInOrder && left != middle && right != end) {
    const bool takesRight = precedes(keyOf(*right), keyOf(*left));
    *target++ = *(takesRight ? right : left);
    right += takesRight;
    left += !takesRight;
  }
  std::copy(right, end, std::copy(left, middle, target));
}

// A stable sorted copy. precedes(a, b) says whether key a must go before key b.
template <class T, class Precedes>
std::span<const T> sorted(std::span<const T> items, const Precedes& precedes) {
  const std::span<T> result = duplicate(items);
  mergeSort(duplicate(items).data(), result.data(), items.size(), precedes);
  return result;
}

// The built-in order of plain objects means nothing, so theirs is asked for if they define one.
bool precedesNaturally(State& state, Symbol* compareName, Value left, Value right) {
  if (left.as<Object>() != nullptr && right.as<Object>() != nullptr &&
      !findsBuiltIn(state, left, compareName) && !findsBuiltIn(state, right, compareName)) {
    return compare(state, ask(state, left, compareName, right), Value(0)) < 0;
  }
  return compare(state, left, right) < 0;
}

template <class T>
std::span<const T> sortedNaturally(State& state, std::span<const T> items) {
  bool allNumbers = true;
  bool allText = true;
  for (const T& item : items) {
    const Value key = keyOf(item);
    allNumbers &= key.isNumber() && key.number() == key.number();
    allText &= key.as<Sequence>() != nullptr;
  }
  if (allNumbers) return sorted(items, [](Value a, Value b) { return a.number() < b.number(); });
  if (allText) {
    return sorted(items, [](Value a, Value b) {
      return compareSequences(*static_cast<Sequence*>(a.object()),
                              *static_cast<Sequence*>(b.object())) < 0;
    });
  }
  Symbol* compareName = intern(state, "compare");
  return sorted(items,
                [&](Value a, Value b) { return precedesNaturally(state, compareName, a, b); });
}

// The SIMD sort is not stable, which shows only among zeros of both signs.
std::span<const Value> sortedItems(State& state, const List& list) {
  constexpr size_t kFewestForSimd = 128;
  const std::span<const Value> items = list.values();
  const auto suitsSimd = [](Value item) { return item.isNumber() && item != Value(-0.0); };
  if (items.size() < kFewestForSimd || !std::all_of(items.begin(), items.end(), suitsSimd)) {
    return sortedNaturally(state, items);
  }
  auto* numbers = gcArray<double>(items.size());
  std::transform(items.begin(), items.end(), numbers, [](Value item) { return item.number(); });
  simd::sort(numbers, items.size(), simd::ItemType::Float64);
  for (size_t i = 0; i < items.size(); ++i) new (numbers + i) Value(double{numbers[i]});
  return {std::launder(reinterpret_cast<Value*>(numbers)), items.size()};
}

List& itemsOf(State& state, std::span<const Keyed> pairs, Shape* shape = nullptr) {
  List& list = *makeList(state, {}, shape);
  list.reserve(state, pairs.size());
  for (const Keyed& pair : pairs) list.append(state, pair.item);
  return list;
}

// Runs the message's ([value,] body) once for each item.
std::span<const Keyed> computeKeys(Invocation& call, const List& list) {
  if (call.argumentCount() == 0) fail("missing argument");
  const Enumeration form = Enumeration::of(*call.message);
  const std::span<Keyed> pairs(gcArray<Keyed>(list.size + 1), list.size);
  for (size_t i = 0; i < pairs.size(); ++i) pairs[i].item = list.items[i];
  const Value context = call.sender();
  for (size_t i = 0; i < pairs.size(); ++i) {
    pairs[i].key = checked(form.run(call.state, context, Value(i), pairs[i].item));
  }
  return pairs;
}

std::span<const Value> sortedByBlock(Invocation& call, const List& list, Block& block) {
  const Value sender = call.sender();
  return sorted<Value>(list.values(), [&](Value a, Value b) {
    const Value arguments[] = {a, b};
    return isYes(call.state, checked(callBlock(call.state, block, arguments, sender)));
  });
}

// For sort, sort(operator) and sort(a, b, body) on the result of sortKey.
std::span<const Keyed> sortedAsAsked(Invocation& call, std::span<const Keyed> pairs) {
  State& state = call.state;
  if (call.argumentCount() == 0) return sortedNaturally(state, pairs);
  if (call.argumentCount() == 2) call.requireArguments(3, "SortKeys");
  const Enumeration form = Enumeration::of(*call.message);
  const Value context = call.sender();
  return sorted(pairs, [&](Value a, Value b) {
    return isYes(state, form.indexName == nullptr ? ask(state, a, form.body->name, b)
                                                  : checked(form.run(state, context, a, b)));
  });
}

void defineSortKeys(State& state, Proto& list) {
  auto* object = allocate<SortKeys>(state, rootShape(state, SortKeys::type, *state.protos.object));
  state.extension<SortKeysProto>().object = object;
  list.defineValue("SortKeys", "The proto of what sortKey answers.", object);
  Proto keys(state, "List SortKeys", *object);
  keys.describe("The items of a List with a sorting key for each, as made by sortKey.");
  keys.defineValue("type", nullptr, intern(state, "SortKeys"));
  keys.define("sort([a, b], [body])",
              "A new List ordered by key: ascending, by an operator as in sort(>), or by a body "
              "that is true when key a goes before key b.",
              [](Invocation& call, SortKeys& self) -> List& {
                return itemsOf(call.state, sortedAsAsked(call, self.pairs));
              });
  list.define("sortKey([value], body)",
              "Computes a key for each item, and answers an object whose sort orders them by it.",
              [](Invocation& call, List& self) {
                State& state = call.state;
                const auto pairs = computeKeys(call, self);
                Object& proto = *state.extension<SortKeysProto>().object;
                auto* result = allocate<SortKeys>(state, shapeForClonesOf(state, proto));
                result->pairs = pairs;
                return result;
              });
}

}  // namespace

void installListSort(State& state) {
  Proto list(state, "List");
  list.define("sort", "A new List in ascending order. Every sort keeps equal items in their order.",
              [](State& state, List& self) {
                const auto items = sortedItems(state, self);
                return makeList(state, items, shapeForCopyOf(state, self));
              });
  list.define("sortInPlace([body])",
              "Sorts this list, by each item's answer to body if given. Returns self.",
              [](Invocation& call, List& self) {
                State& state = call.state;
                if (call.argumentCount() == 0) {
                  replaceItems(state, self, sortedItems(state, self));
                } else {
                  const auto pairs = sortedNaturally(state, computeKeys(call, self));
                  replaceItems(state, self, itemsOf(state, pairs).values());
                }
              });
  list.define("sortBy(block)",
              "A new List, ordered by a block(a, b) that is true when a goes first.",
              [](Invocation& call, List& self, Block& block) {
                const auto items = sortedByBlock(call, self, block);
                return makeList(call.state, items, shapeForCopyOf(call.state, self));
              });
  list.define("sortInPlaceBy(block)", "As sortBy, but changes this list. Returns self.",
              [](Invocation& call, List& self, Block& block) {
                replaceItems(call.state, self, sortedByBlock(call, self, block));
              });
  list.define("sortByKey([value], body)",
              "A new List, ascending by a key computed once for each item.",
              [](Invocation& call, List& self) -> List& {
                const auto pairs = sortedNaturally(call.state, computeKeys(call, self));
                return itemsOf(call.state, pairs, shapeForCopyOf(call.state, self));
              });
  defineSortKeys(state, list);
}

}  // namespace io
