// List's loops beyond the five that the evaluator has built in.
#include <algorithm>

#include "runtime/eval/compiler.h"
#include "runtime/eval/loops.h"
#include "runtime/library/collections/collections.h"

namespace io {
namespace {

// Runs the message's body on each item, in a scratch context, and gives accept(index, item, result)
// those that it did not skip. Answers a stop that must travel on, or anything else.
template <class Accept>
Value forEachResult(Invocation& call, const List& list, Accept accept) {
  if (call.argumentCount() == 0) fail("missing argument");
  State& state = call.state;
  const Enumeration form = Enumeration::of(*call.message);
  Symbol* const names[] = {form.indexName, form.valueName};
  const Value context = makeScratchContext(state, call.sender(), names);
  Value last = state.nil;
  for (size_t i = 0; i < list.size; ++i) {
    const Value item = list.items[i];
    const Value result = form.run(state, context, Value(i), item);
    if (!continuesAfter(state, result, last)) break;
    if (!result.isStop()) accept(i, item, result);
  }
  return last;
}

Value mapInPlace(Invocation& call, List& list) {
  List& results = *makeList(call.state);
  results.reserve(call.state, list.size);
  const Value last = forEachResult(call, list, [&](size_t index, Value /*item*/, Value result) {
    // Stored at once, because the body may read the results before its own.
    if (index < list.size) list.items[index] = result;
    results.append(call.state, result);
  });
  if (last.isStop()) return last;
  replaceItems(call.state, list, results.values());
  return &list;
}

Value reverseForeach(Invocation& call, const List& list) {
  call.requireArguments(2, "List");
  const Enumeration form = Enumeration::of(*call.message);
  const Value context = call.sender();
  Value last = call.state.nil;
  for (size_t end = list.size; end > 0; end = std::min(end - 1, list.size)) {
    const Value result = form.run(call.state, context, Value(end - 1), list.items[end - 1]);
    if (!continuesAfter(call.state, result, last)) break;
  }
  return last;
}

void addToGroup(State& state, Map& groups, Sequence& key, Value item) {
  if (auto* group = groups.at(key).as<List>()) {
    group->append(state, item);
  } else {
    groups.put(state, key, makeList(state, {&item, 1}));
  }
}

Value sum(State& state, const List& list) {
  Symbol* plus = intern(state, "+");
  Value total = itemOrNil(state, list, 0);
  size_t i = 1;
  if (total.isNumber() && findsBuiltIn(state, total, plus)) {
    double number = total.number();
    for (; i < list.size && list.items[i].isNumber(); ++i) number += list.items[i].number();
    total = Value(number);
  }
  for (; i < list.size; ++i) total = ask(state, total, plus, list.items[i]);
  return total;
}

enum class Extreme : bool { Least, Greatest };

// Asks the keys' own < or >, which is how a program orders its objects.
Value findExtreme(Invocation& call, const List& list, Extreme wanted) {
  State& state = call.state;
  Symbol* beats = intern(state, wanted == Extreme::Least ? "<" : ">");
  const bool numbersArePlain = findsBuiltIn(state, Value(0), beats);
  const auto isBetter = [&](Value key, Value best) {
    if (!numbersArePlain || !key.isNumber() || !best.isNumber()) {
      return isYes(state, ask(state, key, beats, best));
    }
    return wanted == Extreme::Least ? key.number() < best.number() : key.number() > best.number();
  };
  Message* body = call.message->argument(0);
  const Value context = body != nullptr ? call.sender() : Value();
  Value best = state.nil;
  Value bestKey;
  for (size_t i = 0; i < list.size; ++i) {
    const Value item = list.items[i];
    const Value key = body != nullptr ? checked(evaluate(state, body, item, context)) : item;
    if (i == 0 || isBetter(key, bestKey)) {
      best = item;
      bestKey = key;
    }
  }
  return best;
}

void defineLoops(Proto& list) {
  list.define("reverseForeach([index,] item, body)", "As foreach, from the last item to the first.",
              [](Invocation& call, List& self) { return reverseForeach(call, self); })
      .usage(kBindsTwoNames);
  list.define("mapInPlace([[index,] item,] body)", "As map, but changes this list. Returns self.",
              [](Invocation& call, List& self) { return mapInPlace(call, self); });
  list.define("selectInPlace([[index,] item,] body)",
              "As select, but changes this list. Returns self.",
              [](Invocation& call, List& self) -> Value {
                const Value selected = collect(call, Intrinsic::Select, self);
                if (selected.isStop()) return selected;
                replaceItems(call.state, self, convert<List&>(call, 0, selected).values());
                return &self;
              });
  list.define("reverseReduce([total, item], body, [start])",
              "As reduce, from the last item to the first.", [](Invocation& call, List& self) {
                List& reversed = *makeList(call.state, self.values());
                std::reverse(reversed.items, reversed.items + reversed.size);
                return reduce(call, reversed);
              });
  list.define("groupBy([[index,] item,] body)",
              "A Map from each result of body, as text, to a List of the items that gave it.",
              [](Invocation& call, List& self) {
                State& state = call.state;
                Map* groups = makeMap(state);
                const Value last =
                    forEachResult(call, self, [&](size_t /*index*/, Value item, Value key) {
                      addToGroup(state, *groups, asString(state, key), item);
                    });
                return last.isStop() ? last : groups;
              });
  list.define("mapFromKey(source)",
              "As groupBy, with the body given as source text. Each item must answer it with text.",
              [](Invocation& call, List& self, std::string_view source) {
                State& state = call.state;
                Message* body = compileSource(state, source, intern(state, "mapFromKey"));
                Map* groups = makeMap(state);
                for (size_t i = 0; i < self.size; ++i) {
                  const Value item = self.items[i];
                  const Value key = checked(evaluate(state, body, item, call.sender()));
                  addToGroup(state, *groups, convert<Sequence&>(call, 0, key), item);
                }
                return groups;
              });
}

void defineTotals(Proto& list) {
  list.define("sum", "The items added up with +, or nil if there are none.",
              [](State& state, List& self) { return sum(state, self); });
  list.define("average", "The sum divided by the size. The list must not be empty.",
              [](State& state, List& self) {
                if (self.size == 0) fail("an empty List has no average");
                const Value count(self.size);
                return send(state, sum(state, self), "/", {count});
              });
  list.define("min([body])", "The first item that is least, or whose answer to body is; else nil.",
              [](Invocation& call, List& self) { return findExtreme(call, self, Extreme::Least); });
  list.define(
      "max([body])", "The first item that is greatest, or whose answer to body is; else nil.",
      [](Invocation& call, List& self) { return findExtreme(call, self, Extreme::Greatest); });
}

}  // namespace

void installListEnumeration(State& state) {
  Proto list(state, "List");
  defineLoops(list);
  defineTotals(list);
}

}  // namespace io
