// The slots of Map.
#include "runtime/eval/item_sources.h"
#include "runtime/eval/loops.h"
#include "runtime/library/collections/collections.h"

namespace io {
namespace {

// make(entry) runs no Io code.
template <class Make>
List* listFromEntries(State& state, const Map& map, Make make) {
  List* list = makeList(state);
  list->reserve(state, map.size);
  for (const Map::Entry& entry : map.entriesWithGaps()) {
    if (entry.key != nullptr) list->append(state, make(entry));
  }
  return list;
}

void putAll(State& state, Map& map, const Map& source) {
  if (&map == &source) return;
  for (const Map::Entry& entry : source.entriesWithGaps()) {
    if (entry.key != nullptr) map.put(state, *entry.key, entry.value);
  }
}

Map& emptyLike(State& state, Map& map) { return *makeMap(state, shapeForCopyOf(state, map)); }

// What a lone name stands for, as in select(name, body).
enum class LoneName : bool { Key, Value };

// Runs the message's body in the caller for each entry. Gives accept(entry, result) those that it
// did not skip, until that answers false. Answers the last result, or a stop that must travel on.
template <class Accept>
Value forEachResult(Invocation& call, Map& map, LoneName loneName, Accept accept) {
  State& state = call.state;
  const Enumeration form = Enumeration::of(*call.message);
  const bool namesKeyOnly = form.indexName == nullptr && loneName == LoneName::Key;
  const Value context = call.sender();
  Value last = state.nil;
  for (MapWalk entry(map); entry.next();) {
    const Value result =
        form.valueName == nullptr
            ? evaluate(state, form.body, context)
            : form.run(state, context, entry.key, namesKeyOnly ? entry.key : entry.value);
    if (!continuesAfter(state, result, last)) break;
    if (!result.isStop() && !accept(entry, result)) break;
  }
  return last;
}

constexpr auto kValueIfPresent = [](Map& self, Sequence& key) { return self.at(key); };

void defineAccess(Proto& map) {
  map.define(
         "at(key, ['default])",
         "The value under key. If there is none: nil, or default, which is evaluated only then.",
         [](Invocation& call, Map& self, Sequence& key) {
           const Value value = self.at(key);
           return value.isSet() ? value : call.evaluate(1);
         })
      .fastPath(kReadsMaps | kReadsText, kValueIfPresent)
      .usage(kTakesSecondAsCode);
  map.define(
      "atPut(key, value)", "Stores value under key, which is text. Returns self.",
      kWritesMaps | kReadsText | kRaises,
      [](State& state, Map& self, Sequence& key, Value value) { self.put(state, key, value); });
  map.define("atIfAbsentPut(key, 'value)",
             "The value under key. If there is none, evaluates value and stores that first.",
             [](Invocation& call, Map& self, Sequence& key) {
               if (const Value present = self.at(key); present.isSet()) return present;
               Sequence& fixedKey = *immutableCopy(call.state, key);
               const Value value = call.evaluate(1);
               if (!value.isStop()) self.put(call.state, fixedKey, value);
               return value;
             })
      .fastPath(kReadsMaps | kReadsText, kValueIfPresent)
      .usage(kTakesSecondAsCode);
  map.define("removeAt(key)", "Removes key, if it is there. Returns self.",
             kWritesMaps | kReadsText, [](Map& self, Sequence& key) { self.remove(key); });
  map.define("empty", "Removes every key. Returns self.", kWritesMaps,
             [](Map& self) { self.clear(); });
  map.define("hasKey(key)", "Whether key is there.", kReadsMaps | kReadsText,
             [](Map& self, Sequence& key) { return self.at(key).isSet(); });
  map.define("hasValue(value)", "Whether some key has an equal value.",
             [](State& state, Map& self, Value value) {
               for (MapWalk entry(self); entry.next();) {
                 if (areEqual(state, entry.value, value)) return true;
               }
               return false;
             });
  map.define("size", "The number of keys.", kReadsMaps, [](Map& self) { return self.size; });
  map.define("isEmpty", "Whether there are no keys.", kReadsMaps,
             [](Map& self) { return self.size == 0; });
  map.define("isNotEmpty", "Whether there are keys.", kReadsMaps,
             [](Map& self) { return self.size != 0; });
}

void defineConversions(Proto& map) {
  map.define("keys", "A new List of the keys, oldest first.", kReadsMaps | kAllocates,
             [](State& state, Map& self) {
               return listFromEntries(state, self,
                                      [](const Map::Entry& entry) { return entry.key; });
             });
  map.define("values", "A new List of the values, in the order of keys.", kReadsMaps | kAllocates,
             [](State& state, Map& self) {
               return listFromEntries(state, self,
                                      [](const Map::Entry& entry) { return entry.value; });
             });
  map.define("asList", "A new List of list(key, value) pairs.", [](State& state, Map& self) {
    return listFromEntries(state, self, [&](const Map::Entry& entry) {
      return makePair(state, entry.key, entry.value);
    });
  });
  map.define("asObject", "A new Object with a slot for each key.", [](State& state, Map& self) {
    Object* object = makeObject(state);
    for (MapWalk entry(self); entry.next();) {
      setSlot(state, object, intern(state, *entry.key), entry.value);
    }
    return object;
  });
  map.define("reverseMap", "A new Map from the values, which must be text, to their keys.",
             [](Invocation& call, Map& self) {
               Map* reversed = makeMap(call.state);
               for (MapWalk entry(self); entry.next();) {
                 reversed->put(call.state, convert<Sequence&>(call, 0, entry.value), entry.key);
               }
               return reversed;
             });
}

void defineCombining(Proto& map) {
  map.define("with(keysAndValues...)", "A new Map from arguments that alternate key and value.",
             [](Invocation& call, Map& self, Rest arguments) -> Map& {
               Map& result = emptyLike(call.state, self);
               for (size_t i = 0; i < arguments.size(); i += 2) {
                 const Value value = i + 1 < arguments.size() ? arguments[i + 1] : call.state.nil;
                 result.put(call.state, convert<Sequence&>(call, i, arguments[i]), value);
               }
               return result;
             });
  map.define("merge(map)", "A new Map with the entries of both. The argument's values win.",
             [](State& state, Map& self, Map& other) -> Map& {
               Map& result = emptyLike(state, self);
               putAll(state, result, self);
               putAll(state, result, other);
               return result;
             });
  map.define("mergeInPlace(map)", "Stores every entry of map. Returns self.",
             [](State& state, Map& self, Map& other) { putAll(state, self, other); });
  map.define("addKeysAndValues(keys, values)",
             "Stores each key of one List with the value at its index in the other. Returns self.",
             [](Invocation& call, Map& self, List& keys, List& values) {
               for (size_t i = 0; i < keys.size; ++i) {
                 auto& key = itemAs<Sequence&>(call, keys, i);
                 self.put(call.state, key, itemAs<Value>(call, values, i));
               }
             });
}

void defineLoops(Proto& map) {
  map.define("foreach([key,] value, body)",
             "Runs body for each entry, and returns its last value. Keys that body adds or removes "
             "are not visited.",
             [](Invocation& call, Map& self) {
               call.requireArguments(2, "Map");
               return forEachResult(
                   call, self, LoneName::Value,
                   [](const MapWalk& /*entry*/, Value /*result*/) { return true; });
             })
      .itemSource(
          [](State& state, Value self) -> Value { return makeMapEntries(state, *self.as<Map>()); });
  map.define("map(key, value, body)", "A List of the results of body for each entry.",
             [](Invocation& call, Map& self) {
               call.requireArguments(3, "Map");
               List* results = makeList(call.state);
               const auto keep = [&](const MapWalk& /*entry*/, Value result) {
                 results->append(call.state, result);
                 return true;
               };
               return forEachResult(call, self, LoneName::Key, keep).isStop() ? Value::stop()
                                                                              : results;
             });
  map.define("select([key,] value, body)", "A new Map of the entries for which body is true.",
             [](Invocation& call, Map& self) {
               if (call.argumentCount() == 0) fail("missing argument");
               Map* selected = &emptyLike(call.state, self);
               const auto keep = [&](const MapWalk& entry, Value result) {
                 if (isYes(call.state, result)) selected->put(call.state, *entry.key, entry.value);
                 return true;
               };
               return forEachResult(call, self, LoneName::Key, keep).isStop() ? Value::stop()
                                                                              : selected;
             });
  map.define("detect([key,] value, body)",
             "list(key, value) for the first entry for which body is true, or nil.",
             [](Invocation& call, Map& self) {
               if (call.argumentCount() == 0) fail("missing argument");
               Value found = call.state.nil;
               const auto missed = [&](const MapWalk& entry, Value result) {
                 if (!isYes(call.state, result)) return true;
                 found = makePair(call.state, entry.key, entry.value);
                 return false;
               };
               return forEachResult(call, self, LoneName::Key, missed).isStop() ? Value::stop()
                                                                                : found;
             });
}

}  // namespace

void installMap(State& state) {
  Proto map(state, "Map");
  map.describe("A hash table from text to any values. It keeps its keys in the order they came.");
  defineAccess(map);
  defineConversions(map);
  defineCombining(map);
  defineLoops(map);
}

}  // namespace io
