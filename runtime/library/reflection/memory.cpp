// What an object costs, and whether it has changed.
#include <gc/gc.h>

#include <algorithm>
#include <cstring>
#include <unordered_map>

#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/library/reflection/reflection.h"

namespace io {
namespace {

size_t memorySizeOf(Value value) {
  if (value.isNumber()) return sizeof value;
  Object* object = value.object();
  size_t bytes = GC_size(object);
  const auto addBlock = [&](void* inside) {
    const void* block = GC_base(inside);
    if (block != nullptr && block != object) bytes += GC_size(block);
  };
  if (object->shape->count != 0) addBlock(object->slots);
  if (const auto* list = value.as<List>()) addBlock(list->items);
  if (const auto* sequence = value.as<Sequence>()) addBlock(sequence->data);
  if (const auto* map = value.as<Map>()) {
    addBlock(map->entries);
    addBlock(map->buckets);
  }
  return bytes;
}

void compact(State& state, Value value) {
  if (auto* list = value.as<List>()) {
    const List& tight = *makeList(state, list->values());
    list->items = tight.items;
    list->capacity = tight.capacity;
    list->frontRoom = tight.frontRoom;
  }
  if (auto* sequence = value.as<Sequence>(); sequence != nullptr && !sequence->isImmutable) {
    const Sequence& tight =
        *makeSequence(state, sequence->itemType, sequence->encoding, sequence->size);
    if (sequence->size != 0) std::memcpy(tight.data, sequence->data, sequence->sizeInBytes());
    sequence->data = tight.data;
    sequence->capacity = tight.capacity;
  }
}

bool isSound(Value value) {
  if (value.isNumber()) return true;
  const Shape& shape = *value.object()->shape;
  if (shape.count > shape.capacity) return false;
  if (const auto* list = value.as<List>()) {
    const auto isSet = [](Value item) { return item.isSet(); };
    return list->size <= list->capacity &&
           std::all_of(list->items, list->items + list->size, isSet);
  }
  if (const auto* sequence = value.as<Sequence>()) {
    return sequence->isImmutable || sequence->sizeInBytes() <= sequence->capacity;
  }
  const auto* map = value.as<Map>();
  return map == nullptr || (map->size <= map->used && map->used <= map->capacity);
}

// A dirty bit would tax every slot write, so markClean records a digest of the slots instead.
class CleanMarks {
public:
  void mark(State& state, Object& object) {
    marks_[keyOf(object)] = {WeakCell::to(&object), digestOf(state, object)};
  }

  bool isDirty(State& state, Object& object) const {
    const auto found = marks_.find(keyOf(object));
    const bool isMarked = found != marks_.end() && found->second.object->get() == &object;
    return digestOf(state, object) != (isMarked ? found->second.digest : 0);
  }

private:
  struct Mark {
    WeakCell* object;  // tells the marked object from a later one at its address
    uint64_t digest;
  };

  // Inverted, so that the collector does not take it for a reference.
  static uint64_t keyOf(Object& object) { return ~Value(&object).bits(); }

  static uint64_t digestOf(State& state, Object& object) {
    uint64_t digest = 0;
    for (Symbol* name : ownSlotNames(state, &object)) {
      for (const Value part : {Value(name), ownSlot(state, &object, name)}) {
        digest = (std::rotl(digest, 29) ^ part.bits()) * 0x9E3779B97F4A7C15;
      }
    }
    return digest;
  }

  std::unordered_map<uint64_t, Mark, std::hash<uint64_t>, std::equal_to<>,
                     GcAllocator<std::pair<const uint64_t, Mark>>>
      marks_;
};

}  // namespace

void defineMemory(Proto& object) {
  object.define("memorySize", "Roughly how many bytes the receiver and its own storage take.",
                [](Value self) { return memorySizeOf(self); });
  object.define("memorySizeOfState", "The bytes in use on the heap, which all states share.",
                [](Value) { return GC_get_memory_use(); });
  object.define("compact", "Gives back the spare capacity of a List or Sequence. Returns self.",
                [](State& state, Value self) { compact(state, self); });
  object.define("compactState", "Collects garbage and gives free memory back. Returns self.",
                [](Value) { GC_gcollect_and_unmap(); });
  object.define("checkMemory", "Raises if the receiver's storage is inconsistent. Returns self.",
                [](Value self) {
                  if (!isSound(self)) failAssertion("the object's storage is corrupt");
                });
  object.define("markClean", "Makes `hasDirtySlot` false until a slot changes. Returns self.",
                [](State& state, Value self) {
                  if (!self.isNumber()) state.extension<CleanMarks>().mark(state, *self.object());
                });
  object.define("hasDirtySlot",
                "Whether the own slots differ from what they were at `markClean`, or at creation.",
                [](State& state, Value self) {
                  return !self.isNumber() &&
                         state.extension<CleanMarks>().isDirty(state, *self.object());
                });
}

}  // namespace io
