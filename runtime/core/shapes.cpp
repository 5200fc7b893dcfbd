#include "runtime/core/shapes.h"

#include <algorithm>

#include "runtime/core/sequence.h"
#include "runtime/core/slots.h"

namespace io {

struct ShapeLinks {
  GcVector<Shape*> successors;  // shared: one per added name
  GcVector<Shape*> variants;    // shared: the same but for flags; the variants share these links
  GcVector<Shape*> roots;       // owned: slotless shapes whose first proto is this object
  Shape* cloneShape = nullptr;
  uint32_t removals = 0;
};

namespace {

// Past these, sharing costs more than it saves: the object is being used as a table.
constexpr uint32_t kMostSharedSlots = 40;
constexpr size_t kMostSuccessors = 256;
constexpr size_t kMostRoots = 12;
constexpr uint32_t kMostUnhashedNames = 6;
constexpr uint32_t kLeastCapacity = 4;
constexpr uint32_t kMostInlineSlots = 14;

ShapeLinks& linksOf(Shape& shape) {
  if (shape.links == nullptr) shape.links = gcNew<ShapeLinks>();
  return *shape.links;
}

template <class T>
T* copyOf(const T* items, size_t count, size_t capacity) {
  T* copy = gcArray<T>(capacity);
  std::copy_n(items, count, copy);
  return copy;
}

void addToIndex(Shape& shape, uint32_t index) {
  uint32_t bucket = shape.names[index]->textHash & shape.bucketMask;
  while (shape.buckets[bucket] != Shape::kAbsent) bucket = (bucket + 1) & shape.bucketMask;
  shape.buckets[bucket] = index;
}

void buildIndex(Shape& shape) {
  shape.buckets = nullptr;
  if (shape.count <= kMostUnhashedNames) return;
  const uint32_t size = std::bit_ceil(shape.capacity * 2);
  shape.bucketMask = size - 1;
  shape.buckets = gcArray<uint32_t>(size);
  std::fill_n(shape.buckets, size, Shape::kAbsent);
  for (uint32_t index = 0; index < shape.count; ++index) addToIndex(shape, index);
}

uint32_t grown(uint32_t capacity) { return std::max(kLeastCapacity, capacity * 2); }

// Clones tend to override their proto's data slots, so they get room for those.
uint32_t inlineCapacityForClonesOf(const State& state, const Object& proto) {
  if (&proto == state.protos.object || proto.shape->count > kMostSharedSlots * 4) {
    return kLeastCapacity;
  }
  uint32_t dataSlots = 0;
  for (uint32_t index = 0; index < proto.shape->count; ++index) {
    const Value value = proto.slots[index];
    if (value.isSet() && !isActivatable(value) && proto.shape->names[index] != state.names.type) {
      ++dataSlots;
    }
  }
  return std::clamp(dataSlots + dataSlots % 2, kLeastCapacity, kMostInlineSlots);
}

}  // namespace

uint32_t Shape::indexOf(const Symbol* name) const {
  if (buckets == nullptr) {
    for (uint32_t index = 0; index < count; ++index) {
      if (names[index] == name) return index;
    }
    return kAbsent;
  }
  for (uint32_t bucket = name->textHash & bucketMask;; bucket = (bucket + 1) & bucketMask) {
    const uint32_t index = buckets[bucket];
    if (index == kAbsent || names[index] == name) return index;
  }
}

Shape* shapeWith(Shape& shape, Symbol* name) {
  assert(!shape.has(Shape::kOwned) && shape.indexOf(name) == Shape::kAbsent);
  auto& successors = linksOf(shape).successors;
  for (Shape* successor : successors) {
    if (successor->names[shape.count] == name) return successor;
  }
  if (shape.count == kMostSharedSlots || successors.size() == kMostSuccessors) return nullptr;
  auto* successor = gcNew<Shape>(shape);
  successor->links = nullptr;
  successor->names = copyOf(shape.names, shape.count, shape.count + 1);
  successor->names[successor->count++] = name;
  if (successor->count > shape.capacity) successor->capacity = grown(shape.capacity);
  buildIndex(*successor);
  successors.push_back(successor);
  return successor;
}

Shape* sharedRoot(State& state, const Type& type, uint8_t flags, std::span<Object* const> protos) {
  if (protos.empty() || isForwarder(protos[0])) return nullptr;
  auto& roots = linksOf(watchObject(state, *protos[0])).roots;
  for (Shape* root : roots) {
    if (root->type == &type && root->flags == flags &&
        std::equal(protos.begin(), protos.end(), root->protos.begin(), root->protos.end())) {
      return root;
    }
  }
  if (roots.size() >= kMostRoots && protos.size() > 1) return nullptr;
  auto* root = gcNew<Shape>();
  root->type = &type;
  root->flags = flags;
  root->protos = {copyOf(protos.data(), protos.size(), protos.size()), protos.size()};
  if (&type == &Object::type) root->capacity = inlineCapacityForClonesOf(state, *protos[0]);
  roots.push_back(root);
  return root;
}

Shape* withFlags(Shape& shape, uint8_t flags) {
  if (shape.flags == flags) return &shape;
  auto& variants = linksOf(shape).variants;
  if (variants.empty()) variants.push_back(&shape);
  for (Shape* variant : variants) {
    if (variant->flags == flags) return variant;
  }
  auto* variant = gcNew<Shape>(shape);
  variant->flags = flags;
  variants.push_back(variant);
  return variant;
}

Shape* ownedCopy(const Shape& shape) {
  auto* copy = gcNew<Shape>(shape);
  if (shape.has(Shape::kOwned)) return copy;  // it takes over the old one's tables
  copy->flags |= Shape::kOwned;
  copy->links = nullptr;
  copy->names = copyOf(shape.names, shape.count, shape.capacity);
  copy->writes = gcArray<uint8_t>(shape.capacity);
  std::fill_n(copy->writes, shape.capacity, 0);
  buildIndex(*copy);
  return copy;
}

Shape& ownShape(State& state, Object& object) {
  if (!object.shape->has(Shape::kOwned)) {
    spellOutProto(state, object);
    if (!object.shape->has(Shape::kOwned)) object.shape = ownedCopy(*object.shape);
  }
  return *object.shape;
}

Shape& watchObject(State& state, Object& object) {
  Shape& shape = ownShape(state, object);
  shape.flags |= Shape::kWatched;
  return shape;
}

uint32_t appendName(Shape& owned, Symbol* name) {
  assert(owned.has(Shape::kOwned) && owned.indexOf(name) == Shape::kAbsent);
  const bool isFull = owned.count == owned.capacity;
  if (isFull) {
    owned.capacity = grown(owned.capacity);
    owned.names = copyOf(owned.names, owned.count, owned.capacity);
    owned.writes = copyOf(owned.writes, owned.count, owned.capacity);
  }
  const uint32_t index = owned.count++;
  owned.names[index] = name;
  owned.writes[index] = 0;
  if (isFull || owned.buckets == nullptr) {
    buildIndex(owned);
  } else {
    addToIndex(owned, index);
  }
  return index;
}

bool noteRemoval(Object& object) {
  const Shape& old = *object.shape;
  uint32_t& removals = linksOf(*object.shape).removals;
  if (++removals < std::max(old.count / 2, kMostSharedSlots)) return false;
  removals = 0;
  const auto live = std::count_if(object.slots, object.slots + old.count,
                                  [](Value value) { return value.isSet(); });
  if (live * 2 > old.count || old.count < kMostSharedSlots) return false;

  auto* compact = gcNew<Shape>(old);
  compact->count = 0;
  compact->capacity = grown(live);
  compact->names = gcArray<Symbol*>(compact->capacity);
  compact->writes = gcArray<uint8_t>(compact->capacity);
  auto* slots = gcArray<Value>(compact->capacity);
  for (uint32_t index = 0; index < old.count; ++index) {
    if (!object.slots[index].isSet()) continue;
    compact->names[compact->count] = old.names[index];
    compact->writes[compact->count] = old.writes[index];
    slots[compact->count++] = object.slots[index];
  }
  buildIndex(*compact);
  object.shape = compact;
  object.slots = slots;
  return true;
}

void spellOutProto(State& state, Object& object) {
  constexpr uint8_t kShortcuts = Shape::kProtoInObject | Shape::kIsInlineProto;
  if (!object.shape->has(kShortcuts)) return;
  // Walks up the line of inline protos, then gives each object a real shape from the top down.
  GcVector<Object*> line{&object};
  while (line.back()->shape->has(Shape::kProtoInObject)) {
    line.push_back(reinterpret_cast<Object*>(line.back()->slots));
  }
  const bool clonesAreUnknown = object.shape->has(Shape::kIsInlineProto) || line.size() > 1;
  Object& top = *line.back();
  if (top.shape->has(kShortcuts)) top.shape = withFlags(*top.shape, top.shape->flags & ~kShortcuts);
  for (size_t index = line.size() - 1; index-- > 0;) {
    Object& clone = *line[index];
    clone.slots = nullptr;
    clone.shape = sharedRoot(state, *clone.shape->type, clone.shape->flags & ~kShortcuts,
                             {&line[index + 1], 1});
  }
  // Other clones may still take the shortcut through an object that is about to change.
  if (clonesAreUnknown && !std::exchange(state.inlineProtoChanged, true)) {
    state.changeEverything();
  }
}

void growSlots(State& state, Object& object, uint32_t capacity) {
  assert(capacity >= object.shape->count && !object.shape->has(Shape::kProtoInObject));
  auto* slots = static_cast<Value*>(state.heap.allocate(capacity * sizeof(Value)));
  const uint32_t count = object.shape->count;
  std::copy_n(object.slots, count, slots);
  std::fill_n(object.slots, count, Value());  // inline cells would keep old values alive
  object.slots = slots;
}

Shape*& cachedCloneShape(Shape& owned) { return linksOf(owned).cloneShape; }

}  // namespace io
