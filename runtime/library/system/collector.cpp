// Collector and WeakLink. There is one heap for the process, so the figures cover every state.
#include <gc/gc.h>

#include <algorithm>
#include <cstdlib>
#include <unordered_set>

#include "runtime/core/descriptors.h"
#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/core/number_text.h"
#include "runtime/eval/frame.h"
#include "runtime/eval/proto.h"
#include "runtime/library/system/groups.h"

namespace io {
namespace {

struct WeakLink : Object {
  static const Type type;

  WeakCell* cell = nullptr;
  Value constant;  // a number or symbol, which has no identity to lose
};
const Type WeakLink::type{"WeakLink", copyMembers<WeakLink>};

struct HeapPeak {
  size_t bytes = 0;
};

size_t bytesInUse() {
  GC_word heap = 0;
  GC_word unused = 0;
  GC_get_heap_usage_safe(&heap, &unused, nullptr, nullptr, nullptr);
  return heap - unused;
}

// The heap shrinks only some collections after its pages fall free, so sampling misses little.
size_t heapPeak(State& state) {
  GC_word heap = 0;
  GC_get_heap_usage_safe(&heap, nullptr, nullptr, nullptr, nullptr);
  size_t& peak = state.extension<HeapPeak>().bytes;
  return peak = std::max<size_t>(peak, heap);
}

size_t collect(State& state) {
  heapPeak(state);

  const size_t before = bytesInUse();
  collectNow();
  return before - std::min(before, bytesInUse());
}

double secondsCollecting() { return static_cast<double>(GC_get_full_gc_total_time()) / 1000; }

template <class Visit>
void forEachReference(State& state, Value object, Visit visit) {
  for (Symbol* name : ownSlotNames(state, object)) visit(ownSlot(state, object, name));
  for (const Value proto : protosOf(state, object)) visit(proto);
  if (const auto* list = object.as<List>()) {
    for (const Value item : list->values()) visit(item);
  } else if (const auto* map = object.as<Map>()) {
    for (const Map::Entry& entry : map->entriesWithGaps()) {
      if (entry.key == nullptr) continue;
      visit(entry.key);
      visit(entry.value);
    }
  } else if (const auto* block = object.as<Block>()) {
    visit(block->scope);
    visit(block->code->parsedBody);
  } else if (const auto* message = object.as<Message>()) {
    for (Message* argument : message->arguments) visit(argument);
    visit(message->next);
    visit(message->cachedResult);
  } else if (const auto* call = object.as<Call>(); call != nullptr && call->locals != nullptr) {
    visit(senderOf(state, *call->locals));
    visit(targetOf(state, *call->locals));
  }
}

List* reachableObjects(State& state, Value context) {
  List* found = makeList(state);
  std::unordered_set<Object*> seen;
  const auto visit = [&](Value value) {
    if (!value.isSet()) return;
    value = peek(value);
    if (value.isNumber() || isForwarder(value)) return;
    if (seen.insert(value.object()).second) found->append(state, value);
  };
  visit(state.lobby);
  visit(context);
  for (size_t i = 0; i < found->size; ++i) forEachReference(state, found->items[i], visit);
  return found;
}

Value objectWithId(Invocation& call, Value id) {
  State& state = call.state;
  const uint64_t address =
      id.isNumber()
          ? Index::of(id.number())
          : std::strtoull(Text(convert<std::string_view>(call, 0, id)).c_str(), nullptr, 0);
  for (const Value object : reachableObjects(state, call.sender())->values()) {
    if (object.bits() == address) return object;
  }
  for (Symbol* symbol : allSymbols(state)) {
    if (Value(symbol).bits() == address) return symbol;
  }
  return state.nil;
}

void showStats(State& state) {
  const std::pair<const char*, double> rows[] = {
      {"collections         ", static_cast<double>(GC_get_gc_no())},
      {"seconds collecting  ", secondsCollecting()},
      {"bytes in use        ", static_cast<double>(bytesInUse())},
      {"largest heap        ", static_cast<double>(heapPeak(state))}};
  for (const auto& [name, figure] : rows) {
    state.write(Text(name).append(NumberText(figure).view()).append("\n"));
  }
}

}  // namespace

void installCollector(State& state) {
  GC_start_performance_measurement();
  Proto collector(state, "Collector");
  collector.describe("The garbage collector, which all states of a process share.");
  collector
      .define("collect", "Runs a full collection and returns about how many bytes it freed.",
              [](State& state, Value) { return collect(state); })
      .usage(kCollectsGarbage);
  collector.define("timeUsed", "The processor seconds spent collecting.",
                   [](Value) { return secondsCollecting(); });
  collector.define("maxAllocatedBytes", "The largest size of the heap seen since the last reset.",
                   [](State& state, Value) { return heapPeak(state); });
  collector.define("resetMaxAllocatedBytes", "Restarts that figure and returns self.",
                   [](State& state, Value) { state.extension<HeapPeak>().bytes = 0; });
  collector.define("showStats", "Prints the collector's figures and returns self.",
                   [](State& state, Value) { showStats(state); });
  collector.define(
      "allObjects", "A List of the objects that the Lobby or the caller leads to.",
      [](Invocation& call, Value) { return reachableObjects(call.state, call.sender()); });
  collector.define("objectWithUniqueId(id)", "The one of allObjects with that uniqueId, or nil.",
                   [](Invocation& call, Value, Resolved id) { return objectWithId(call, id); });

  collector.defineProperty("allocatedStep",
                           "A stored Number with no effect: the heap sizes itself.", Value(1.1));
  collector.defineProperty(
      "allocsPerSweep", "A stored Number with no effect: allocated bytes decide when to collect.",
      Value(10000));
  collector.defineProperty("marksPerAlloc",
                           "A stored Number with no effect: marking is not incremental.", Value(2));
  collector.define("setDebug(flag)",
                   "No effect; returns self. Set GC_PRINT_STATS in the environment for a log.",
                   [](Value, Value) {});
}

void installWeakLink(State& state) {
  Proto link = Proto::ofType<WeakLink>(state, "WeakLink");
  link.describe(
      "Refers to an object without keeping it alive. The collector is conservative, so an "
      "unreachable object may outlast a collection.");
  link.define("setLink(object)", "Refers to the object from now on, and returns self.",
              [](WeakLink& self, Value target) {
                target = peek(target);
                const auto* text = target.as<Sequence>();
                const bool isConstant = target.isNumber() || (text != nullptr && text->isImmutable);
                self.constant = isConstant ? target : Value();
                self.cell = isConstant ? nullptr : WeakCell::to(target.object());
              });
  link.define("link", "The object, or nil once it has been collected.",
              [](State& state, WeakLink& self) {
                const Value target =
                    self.cell != nullptr ? static_cast<Object*>(self.cell->get()) : self.constant;
                return target.isSet() ? target : state.nil;
              });
}

}  // namespace io
