// The changing half of slots.h. Every change that a cached lookup could miss fires a watch.
#include "runtime/core/slots.h"

#include <algorithm>

#include "runtime/core/failure.h"
#include "runtime/core/locals.h"
#include "runtime/core/shapes.h"

namespace io {

const Type Object::type{"Object"};
const Type Forwarder::type{"FutureProxy"};
const Type NumberObject::type{"Number", copyMembers<NumberObject>,
                              [](State&, Object&, Object&) { return 0; }};

namespace {

// Keeps alive the symbols that have slots; the symbol table would let them go.
struct SymbolsWithSlots {
  GcVector<Symbol*> symbols;
};

void announce(State& state, Symbol* name) {
  name->isRedefined = true;
  ++name->version;
  if (name->watch != nullptr) name->watch->fire(state, {Change::Kind::Slot, name});
}

void announceLocals(State& state, const Object& object, Symbol* name) {
  if (Layout* layout = object.shape->layout)
    layout->watch.fire(state, {Change::Kind::Locals, name});
}

void announceActivation(State& state) {
  ++state.activationChanges;
  state.activation.fire(state, {Change::Kind::Activation});
}

// The object that takes changes meant for receiver.
Object& changeable(State& state, Value receiver) {
  receiver = checked(resolve(state, receiver));
  if (receiver.isNumber()) fail("a Number has no slots or protos of its own to change");
  auto* sequence = receiver.as<Sequence>();
  if (sequence == nullptr || !sequence->isImmutable || sequence->encoding == Encoding::Number ||
      sequence->shape != state.shapes.sequence) {
    return *receiver.object();
  }
  Symbol* symbol = intern(state, *sequence);
  if (symbol->shape == state.shapes.sequence) {
    state.extension<SymbolsWithSlots>().symbols.push_back(symbol);
  }
  return *symbol;
}

Value* variableNamed(Object& object, const Symbol* name) {
  const Layout* layout = object.shape->layout;
  const uint32_t index = layout != nullptr ? layout->indexOf(name) : Shape::kAbsent;
  return index == Shape::kAbsent ? nullptr : &static_cast<Locals&>(object).variables[index];
}

void overwriteOwned(State& state, Object& object, uint32_t index, Value value) {
  assert(object.shape->has(Shape::kOwned) && index < object.shape->count);
  const Value old = std::exchange(object.slots[index], value);
  uint8_t& writes = object.shape->writes[index];
  const bool cameOrWent = !old.isSet() || !value.isSet();
  if (writes == Shape::kVariable && !cameOrWent) return;
  // A method may be redefined a few times and still be a constant. Data that changes is a variable.
  const bool mayStayConstant = cameOrWent || (isActivatable(old) && isActivatable(value));
  writes = mayStayConstant ? std::min<uint8_t>(writes + 1, Shape::kVariable) : Shape::kVariable;
  announce(state, object.shape->names[index]);
}

void addSlot(State& state, Object& object, Symbol* name, Value value) {
  spellOutProto(state, object);
  const auto* sequence = Value(&object).as<Sequence>();
  const bool isOnSymbol = sequence != nullptr && sequence->isInterned;
  name->isSlotOfSymbol |= isOnSymbol;

  Shape* shared = object.shape->has(Shape::kOwned) ? nullptr : shapeWith(*object.shape, name);
  if (shared != nullptr) {
    if (shared->capacity > object.shape->capacity) growSlots(state, object, shared->capacity);
    object.slots[shared->count - 1] = value;
    object.shape = shared;
  } else {
    Shape& owned = ownShape(state, object);
    if (owned.count == owned.capacity) growSlots(state, object, std::max(4U, owned.capacity * 2));
    object.slots[appendName(owned, name)] = value;
  }
  if (shared == nullptr || isOnSymbol || !name->isRedefined) announce(state, name);
  announceLocals(state, object, name);
}

// The shared shape with the same slots under other protos or flags, or null.
Shape* sharedShapeFor(State& state, const Shape& old, std::span<Object*> protos, uint8_t flags) {
  if (old.has(Shape::kOwned) || old.layout != nullptr) return nullptr;
  Shape* shape = sharedRoot(state, *old.type, flags, protos);
  for (uint32_t index = 0; shape != nullptr && index < old.count; ++index) {
    shape = shapeWith(*shape, old.names[index]);
  }
  return shape;
}

void reshape(State& state, Object& object, std::span<Object*> protos, bool activatable) {
  // Now rather than in a lookup, which compiled code takes to change no shape.
  for (Object* proto : protos) {
    if (!isForwarder(proto)) watchObject(state, *proto);
  }
  const uint8_t flags = activatable ? Shape::kActivatable : 0;
  Shape* shape = sharedShapeFor(state, *object.shape, protos, flags);
  // Finding that shape made the first proto watched, and it may be the object itself.
  if (shape != nullptr && !object.shape->has(Shape::kOwned)) {
    if (shape->capacity > object.shape->capacity) growSlots(state, object, shape->capacity);
  } else {
    shape = ownedCopy(*object.shape);
    shape->protos = protos;
    shape->flags = (shape->flags & ~Shape::kActivatable) | flags;
    cachedCloneShape(*shape) = nullptr;
  }
  object.shape = shape;
  if (shape->has(Shape::kWatched)) state.changeEverything();
  announceLocals(state, object, nullptr);
}

bool hasNoShapeOfItsOwn(const Shape& shape) {
  return shape.count == 0 && !shape.has(Shape::kOwned);
}

}  // namespace

void setSlot(State& state, Value receiver, Symbol* name, Value value) {
  assert(value.isSet());
  Object& object = changeable(state, receiver);
  if (Value* variable = variableNamed(object, name)) {
    *variable = value;
    if (name == state.names.self) announceLocals(state, object, nullptr);  // compiled code keeps it
    return;
  }
  const uint32_t index = object.shape->indexOf(name);
  if (index == Shape::kAbsent) {
    addSlot(state, object, name, value);
  } else if (object.shape->has(Shape::kOwned)) {
    const bool isBack = !object.slots[index].isSet();
    overwriteOwned(state, object, index, value);
    if (isBack) announceLocals(state, object, name);
  } else {
    object.slots[index] = value;
  }
}

void setSlot(State& state, Value receiver, std::string_view name, Value value) {
  setSlot(state, receiver, intern(state, name), value);
}

void removeSlot(State& state, Value receiver, Symbol* name) {
  if (!ownSlot(state, checked(resolve(state, receiver)), name).isSet()) return;
  Object& object = changeable(state, receiver);
  if (Value* variable = variableNamed(object, name)) {
    *variable = Value();
    announceLocals(state, object, nullptr);
    return;
  }
  overwriteOwned(state, object, ownShape(state, object).indexOf(name), Value());
  if (noteRemoval(object)) state.changeEverything();
}

void setProtos(State& state, Value receiver, std::span<const Value> protos) {
  const std::span<Object*> objects(gcArray<Object*>(protos.size()), protos.size());
  for (size_t index = 0; index < protos.size(); ++index) {
    const Value proto = checked(resolve(state, protos[index]));
    objects[index] = proto.isNumber() ? state.protos.number : proto.object();
  }
  Object& object = changeable(state, receiver);
  spellOutProto(state, object);
  reshape(state, object, objects, object.isActivatable());
}

void setActivatable(State& state, Value receiver, bool activatable) {
  if (isActivatable(checked(resolve(state, receiver))) == activatable) return;
  Object& object = changeable(state, receiver);
  spellOutProto(state, object);
  reshape(state, object, object.shape->protos, activatable);
  const auto isCached = object.shape->type->isCached;
  const bool mayBeCachedCallee = isCached != nullptr ? isCached(object) : !activatable;
  if (mayBeCachedCallee) state.changeEverything();
  if (activatable) announceActivation(state);
}

void become(State& state, Object& object, Value value) {
  value = peek(value);
  if (value == &object) return;
  if (isForwarder(&object)) {
    object.slots[0] = value;
    object.slots[1] = Value();
    return;
  }
  const bool wasWatched = object.shape->has(Shape::kWatched);
  auto* slots = gcArray<Value>(2);
  slots[0] = value;
  std::fill_n(object.slots, object.shape->count, Value());
  object.slots = slots;
  object.shape = state.shapes.forwarder;
  if (wasWatched) state.changeEverything();
  announceActivation(state);
}

Forwarder* makePendingForwarder(State& state, Value data) {
  auto* forwarder = allocate<Forwarder>(state, state.shapes.forwarder, 2 * sizeof(Value));
  forwarder->slots = reinterpret_cast<Value*>(forwarder + 1);
  forwarder->slots[1] = data;
  return forwarder;
}

Shape* rootShape(State& state, const Type& type, Object& proto) {
  Object* protos[] = {&proto};
  return sharedRoot(state, type, proto.shape->flags & Shape::kActivatable, protos);
}

Shape* shapeForClonesOf(State& state, Object& proto) {
  Shape*& shape = cachedCloneShape(watchObject(state, proto));
  const Type& type = proto.shape->type->copy != nullptr ? *proto.shape->type : Object::type;
  if (shape == nullptr) shape = rootShape(state, type, proto);
  return shape;
}

Shape* shapeForCopyOf(State& state, Object& original) {
  Shape& shape = *original.shape;
  if (hasNoShapeOfItsOwn(shape) && !state.inlineProtoChanged) {
    return withFlags(shape, shape.flags & Shape::kActivatable);
  }
  if (shape.count != 0) return shapeForClonesOf(state, original);
  spellOutProto(state, original);
  Shape* sibling =
      sharedRoot(state, *shape.type, shape.flags & Shape::kActivatable, original.shape->protos);
  return sibling != nullptr ? sibling : shapeForClonesOf(state, original);
}

Shape* shortcutShapeForClonesOf(Shape& shape) {
  if (!hasNoShapeOfItsOwn(shape)) return nullptr;
  return withFlags(shape, (shape.flags & ~Shape::kIsInlineProto) | Shape::kProtoInObject);
}

Value cloneOf(State& state, Value original) {
  original = peek(original);
  if (original.isNumber() || isForwarder(original)) return original;
  Object& proto = *original.object();
  const Type& type = *proto.shape->type;
  if (type.copy == nullptr) return makeObject(state, shapeForClonesOf(state, proto));
  if (const auto* sequence = original.as<Sequence>();
      sequence != nullptr && sequence->isImmutable) {
    return original;
  }

  Object* clone = type.copy(state, proto);
  inheritFrom(state, *clone, proto);
  return clone;
}

void inheritFrom(State& state, Object& copy, Object& proto) {
  if (hasNoShapeOfItsOwn(*proto.shape) && !state.inlineProtoChanged) {
    copy.shape = shortcutShapeForClonesOf(*proto.shape);
    copy.slots = reinterpret_cast<Value*>(&proto);
    proto.shape = withFlags(*proto.shape, proto.shape->flags | Shape::kIsInlineProto);
  } else {
    copy.shape = shapeForClonesOf(state, proto);
    copy.slots = nullptr;
  }
}

}  // namespace io
