#include "runtime/eval/item_sources.h"

#include "runtime/core/list.h"
#include "runtime/core/slots.h"

namespace io {
namespace {

struct Shapes {
  Shape progression{.type = &Progression::type, .protos = {}};
  Shape mapEntries{.type = &MapEntries::type, .protos = {}};
};

}  // namespace

const Type Progression::type{"Progression"};
const Type MapEntries::type{"MapEntries"};

Progression* makeProgression(State& state, Value first, Value step, Value count) {
  auto* progression = allocate<Progression>(state, &state.extension<Shapes>().progression);
  progression->first = first;
  progression->step = step;
  progression->count = count;
  return progression;
}

MapEntries* makeMapEntries(State& state, Map& map) {
  return new (state.heap.allocate(sizeof(MapEntries)))
      MapEntries{{&state.extension<Shapes>().mapEntries}, MapWalk(map)};
}

Value nextPosition(Value items, Value position) {
  const auto* entries = items.as<MapEntries>();
  return entries != nullptr ? Value(entries->walk.skipGaps(static_cast<size_t>(position.number())))
                            : position;
}

Value indexAt(Value items, Value position) {
  const auto* entries = items.as<MapEntries>();
  return entries != nullptr ? entries->walk.keyAt(static_cast<size_t>(position.number()))
                            : position;
}

Value itemOrUnset(Value items, Value position) {
  if (const auto* progression = items.as<Progression>()) return progression->at(position.number());
  const auto index = static_cast<size_t>(position.number());
  if (const auto* entries = items.as<MapEntries>()) return entries->walk.valueAt(index);
  if (const auto* list = items.as<List>()) return index < list->size ? list->items[index] : Value();
  const auto& sequence = static_cast<Sequence&>(*items.object());
  return index < sequence.size ? Value(sequence.at(index)) : Value();
}

}  // namespace io
