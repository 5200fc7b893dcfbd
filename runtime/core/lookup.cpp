// The reading half of slots.h.
#include "runtime/core/locals.h"
#include "runtime/core/lookup_cache.h"
#include "runtime/core/shapes.h"
#include "runtime/core/slots.h"

namespace io {

// Where a long search from one object ended. Without these, growing a chain of clones of clones
// would take quadratic time, since each has a new shape that no cache knows.
struct LookupShortcut final : Dependent {
  static constexpr size_t kSpacing = 32;

  static void add(State& state, Shape& shape, Symbol* name, const Found& found) {
    auto* shortcut = gcNew<LookupShortcut>();
    shortcut->name = name;
    shortcut->holder = found.holder;
    shortcut->index = found.index;
    shortcut->next = std::exchange(shape.shortcuts, shortcut);
    watchName(name, *shortcut);
    state.everything.add(*shortcut);
  }

  // Fills found, and answers whether the shape has a shortcut for the name.
  static bool follow(Shape& shape, const Symbol* name, Found& found) {
    for (LookupShortcut** link = &shape.shortcuts; *link != nullptr;) {
      LookupShortcut& shortcut = **link;
      if (shortcut.name == name) {
        if (shortcut.holder != nullptr) found.value = shortcut.holder->slots[shortcut.index];
        found.holder = shortcut.holder;
        found.index = shortcut.index;
        return true;
      }
      if (shortcut.name == nullptr) {
        *link = shortcut.next;
      } else {
        link = &shortcut.next;
      }
    }
    return false;
  }

  bool notify(State& /*state*/, Change /*change*/) override {
    name = nullptr;
    holder = nullptr;
    return false;
  }

  Symbol* name = nullptr;    // null once it is out of date
  Object* holder = nullptr;  // null if the search failed
  uint32_t index = 0;
  LookupShortcut* next = nullptr;
};

namespace {

// Visits the objects above a shape in lookup order, each once.
class Ancestors {
public:
  Ancestors(State& state, const Shape& shape) : state_(state), visit_(++state.lookups) {
    pushProtosOf(shape);
  }

  void skip(Object& object) const {
    if (object.shape->has(Shape::kOwned)) object.shape->visit = visit_;
  }

  Object* next() {
    while (Object* object = pop()) {
      if (!object->shape->has(Shape::kWatched)) object = prepare(object);
      if (object == nullptr || object->shape->visit == visit_) continue;
      object->shape->visit = visit_;
      pushProtosOf(*object->shape);
      return object;
    }
    return nullptr;
  }

  bool metPendingForwarder = false;

private:
  static constexpr size_t kInlineDepth = 16;

  Object* prepare(Object* proto) {
    const Value actual = peek(proto);
    if (actual.isNumber()) return state_.protos.number;
    if (isForwarder(actual)) {
      metPendingForwarder = true;
      return nullptr;
    }
    watchObject(state_, *actual.object());
    return actual.object();
  }

  void pushProtosOf(const Shape& shape) {
    for (size_t index = shape.protos.size(); index-- > 0;) {
      if (depth_ < kInlineDepth) {
        pending_[depth_++] = shape.protos[index];
      } else {
        overflow_.push_back(shape.protos[index]);
      }
    }
  }

  Object* pop() {
    if (overflow_.empty()) return depth_ == 0 ? nullptr : pending_[--depth_];
    Object* object = overflow_.back();
    overflow_.pop_back();
    return object;
  }

  State& state_;
  uint64_t visit_;
  size_t depth_ = 0;
  Object* pending_[kInlineDepth];
  GcVector<Object*> overflow_;
};

// Fills found, and answers whether the object has the slot.
bool findOwn(State& state, Object& object, Symbol* name, Found& found) {
  if (const Layout* layout = object.shape->layout) {
    const uint32_t index = layout->indexOf(name);
    if (index != Shape::kAbsent) {
      auto& locals = static_cast<Locals&>(object);
      found.cacheable = false;  // variables come and go unannounced
      found.value = index == Layout::kCall ? callOf(state, locals) : locals.variables[index];
      found.holder = found ? &object : nullptr;
      return found.value.isSet();
    }
  }
  const uint32_t index = object.shape->indexOf(name);
  if (index == Shape::kAbsent || !object.slots[index].isSet()) return false;
  found.value = object.slots[index];
  found.holder = &object;
  found.index = index;
  return true;
}

Object& withRealShape(State& state, Object& object) {
  if (state.inlineProtoChanged && object.shape->has(Shape::kProtoInObject)) {
    spellOutProto(state, object);
  }
  return object;
}

// Slots put on a symbol are on the interned one.
Object& holderFor(State& state, Object& object) {
  auto* sequence = Value(&object).as<Sequence>();
  if (sequence == nullptr || !sequence->isImmutable || object.shape != state.shapes.sequence ||
      sequence->encoding == Encoding::Number) {
    return object;
  }
  return *intern(state, *sequence);
}

[[gnu::noinline]] Found searchProtos(State& state, const Shape& shape, Symbol* name) {
  Ancestors ancestors(state, shape);
  Found found;
  // Up to the first object with several protos, what lies ahead does not depend on the way here.
  bool isStraight = shape.protos.size() == 1;
  Object* first = nullptr;
  size_t straightSteps = 0;
  while (Object* object = ancestors.next()) {
    if (isStraight) {
      if (straightSteps++ == 0) first = object;
      if (LookupShortcut::follow(*object->shape, name, found)) break;
      isStraight = object->shape->protos.size() == 1;
    }
    if (findOwn(state, *object, name, found)) break;
  }
  if (ancestors.metPendingForwarder) found.cacheable = false;
  if (straightSteps > LookupShortcut::kSpacing && found.cacheable)
    LookupShortcut::add(state, *first->shape, name, found);
  return found;
}

Found searchThroughCache(State& state, const Shape& shape, Symbol* name) {
  LookupCache* cache = state.lookupCache;
  if (cache == nullptr) return searchProtos(state, shape, name);
  LookupCache::Entry& entry = cache->placeFor(shape, name);
  if (entry.shape == &shape && entry.key == name && entry.stamp == cache->stampFor(*name)) {
    return {entry.holder != nullptr ? entry.holder->slots[entry.index] : Value(), entry.holder,
            entry.index};
  }
  const Found found = searchProtos(state, shape, name);
  if (found.cacheable) entry = {&shape, name, found.holder, found.index, cache->stampFor(*name)};
  return found;
}

}  // namespace

Value peekForwarder(Value forwarder) {
  while (isForwarder(forwarder) && forwarder.object()->slots[0].isSet()) {
    forwarder = forwarder.object()->slots[0];
  }
  return forwarder;
}

Found lookupInherited(State& state, const Shape& shape, Symbol* name) {
  Found found = searchThroughCache(state, shape, name);
  if ((name->isSlotOfSymbol && &shape == state.shapes.sequence) ||
      (state.inlineProtoChanged && shape.has(Shape::kProtoInObject))) {
    found.cacheable = false;
  }
  return found;
}

Found lookupInProtos(State& state, Object& receiver, Symbol* name) {
  // Unless the way leads back to the receiver, skipping it changes nothing.
  const Shape& shape = *withRealShape(state, receiver).shape;
  if (!hasAncestor(state, shape, receiver)) return searchThroughCache(state, shape, name);

  Ancestors ancestors(state, shape);
  ancestors.skip(receiver);
  Found found;
  while (Object* object = ancestors.next()) {
    if (findOwn(state, *object, name, found)) break;
  }
  if (ancestors.metPendingForwarder) found.cacheable = false;
  return found;
}

Found lookup(State& state, Value receiver, Symbol* name) {
  receiver = peek(receiver);
  if (receiver.isNumber()) return lookupInherited(state, *state.shapes.number, name);
  Object& object = name->isSlotOfSymbol ? holderFor(state, *receiver.object()) : *receiver.object();
  Found found;
  if (!findOwn(state, object, name, found)) {
    found = lookupInherited(state, *withRealShape(state, object).shape, name);
  }
  if (&object != receiver.object()) found.cacheable = false;
  return found;
}

Value ownSlot(State& state, Value receiver, Symbol* name) {
  receiver = peek(receiver);
  if (receiver.isNumber()) return {};
  Object& object = name->isSlotOfSymbol ? holderFor(state, *receiver.object()) : *receiver.object();
  Found found;
  findOwn(state, object, name, found);
  return found.value;
}

GcVector<Symbol*> ownSlotNames(State& state, Value receiver) {
  GcVector<Symbol*> names;
  receiver = peek(receiver);
  if (receiver.isNumber()) return names;
  const Object& object = holderFor(state, *receiver.object());
  if (const Layout* layout = object.shape->layout) {
    const Value* variables = static_cast<const Locals&>(object).variables;
    for (uint32_t index = 0; index < layout->names.size(); ++index) {
      Symbol* name = layout->names[index];
      if (name != nullptr && layout->indexOf(name) == index &&
          (index == Layout::kCall || variables[index].isSet())) {
        names.push_back(name);
      }
    }
  }
  for (uint32_t index = 0; index < object.shape->count; ++index) {
    if (object.slots[index].isSet()) names.push_back(object.shape->names[index]);
  }
  return names;
}

Value slotValue(State& state, Value receiver, std::string_view name) {
  const Found found = lookup(state, receiver, intern(state, name));
  return found ? found.value : state.nil;
}

GcVector<Value> protosOf(State& state, Value receiver) {
  receiver = peek(receiver);
  const Shape& shape = *state.shapeOf(receiver);
  if (shape.has(Shape::kProtoInObject)) {
    return {Value(reinterpret_cast<Object*>(receiver.object()->slots))};
  }
  GcVector<Value> protos;
  for (Object* proto : shape.protos) protos.push_back(peek(proto));
  return protos;
}

bool inheritsFrom(State& state, Value receiver, Value proto) {
  receiver = peek(receiver);
  proto = peek(proto);
  while (receiver != proto && state.shapeOf(receiver)->has(Shape::kProtoInObject)) {
    receiver = reinterpret_cast<Object*>(receiver.object()->slots);
  }
  if (receiver == proto) return true;
  return !proto.isNumber() && hasAncestor(state, *state.shapeOf(receiver), *proto.object());
}

bool hasAncestor(State& state, const Shape& shape, Object& ancestor) {
  // A symbol may be both a name and an ancestor, so only one of the two is cached.
  LookupCache* cache =
      ancestor.shape->type == &Sequence::type && static_cast<Sequence&>(ancestor).isInterned
          ? nullptr
          : state.lookupCache;
  LookupCache::Entry* entry = cache != nullptr ? &cache->placeFor(shape, &ancestor) : nullptr;
  if (entry != nullptr && entry->shape == &shape && entry->key == &ancestor &&
      entry->stamp == cache->epoch()) {
    return entry->holder != nullptr;
  }
  Ancestors ancestors(state, shape);
  Object* found = ancestors.next();
  while (found != nullptr && found != &ancestor) found = ancestors.next();
  if (entry != nullptr && !ancestors.metPendingForwarder)
    *entry = {&shape, &ancestor, found, 0, cache->epoch()};
  return found != nullptr;
}

}  // namespace io
