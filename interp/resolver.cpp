#include "interp/resolver.h"

#include <algorithm>

#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/core/shapes.h"

namespace io {
namespace {

using Kind = CacheEntry::Kind;

// Resolves one message for one shape.
class Resolver {
public:
  Resolver(State& state, Shape& shape, Object* object)
      : state_(state), shape_(shape), object_(object) {}

  Resolution resolve(const Instruction& send) {
    send_ = &send;
    CacheEntry* entry = makeEntry(send.message);
    if (send.op == Op::Bind) {
      resolveStore(*entry, send.assignedName(), false);
    } else {
      resolveMessage(*entry, send.assignedName());
    }
    if (!isCacheable_) entry->kind = Kind::Uncached;
    entry->readsSlot = entry->kind == Kind::OwnSlot || entry->kind == Kind::HeldSlot ||
                       entry->kind == Kind::Constant;
    return {entry, std::move(names_)};
  }

private:
  // A slot as receivers of this shape see it.
  struct Slot {
    explicit operator bool() const { return isOwn || value.isSet(); }

    Value value;  // unset if it differs between receivers
    Object* holder = nullptr;
    uint32_t index = 0;
    bool isOwn = false;
    bool isConstant = false;
  };

  CacheEntry* makeEntry(Message* message) {
    auto* entry = new (state_.heap.allocate(sizeof(CacheEntry))) CacheEntry();
    entry->message = message;
    entry->shape = entry->seenShape = &shape_;
    return entry;
  }

  Slot find(Symbol* name) {
    names_.push_back(name);
    const uint32_t index = shape_.indexOf(name);
    if (index != Shape::kAbsent && !shape_.has(Shape::kOwned)) return {{}, nullptr, index, true};
    if (index != Shape::kAbsent && object_->slots[index].isSet()) {
      return {object_->slots[index], nullptr, index, true, shape_.writes[index] < Shape::kVariable};
    }
    return inherited(shape_, name);
  }

  Slot inherited(const Shape& shape, Symbol* name) {
    const Found found = lookupInherited(state_, shape, name);
    isCacheable_ &= found.cacheable;
    if (!found || !found.cacheable) return {};
    return {found.value, found.holder, found.index, false,
            found.holder->shape->writes[found.index] < Shape::kVariable};
  }

  [[nodiscard]] uint32_t variableIndex(const Symbol* name) const {
    return shape_.layout != nullptr ? shape_.layout->indexOf(name) : Shape::kAbsent;
  }

  bool passesToSelf() {
    if (shape_.layout == nullptr || variableIndex(state_.names.forward) != Shape::kAbsent) {
      return false;
    }
    const Slot forward = find(state_.names.forward);
    return forward.isConstant && intrinsicOf(forward.value) == Intrinsic::ForwardToSelf;
  }

  void resolveMessage(CacheEntry& entry, Symbol* assigned) {
    Symbol* name = entry.message->name;
    Slot slot = find(name);
    if (const uint32_t index = variableIndex(name); index != Shape::kAbsent) {
      // While it is unset, the message goes to self only if nothing else of the Locals answers.
      entry.kind = Kind::Variable;
      entry.index = index;
      entry.updates = !slot && index != Layout::kCall && passesToSelf();
      return;
    }
    if (!slot && passesToSelf()) {
      entry.kind = Kind::ToSelf;
      return;
    }
    if (!slot) {
      isCacheable_ &= variableIndex(state_.names.forward) == Shape::kAbsent;
      slot = find(state_.names.forward);
      assigned = nullptr;
      entry.isForwarded = true;
    }
    isCacheable_ &= static_cast<bool>(slot);
    entry.slotContext = slot.holder;
    entry.index = slot.index;
    entry.kind = slot.isOwn ? Kind::OwnSlot : Kind::HeldSlot;
    if (!slot.isConstant) return;
    entry.kind = Kind::Constant;
    entry.value = slot.value;
    if (assigned != nullptr && resolveAssignment(entry, assigned)) return;
    if (!isActivatable(slot.value)) return;
    if (auto* block = slot.value.as<Block>()) resolveMethod(entry, *block);
    if (const auto* primitive = slot.value.as<Primitive>()) resolvePrimitive(entry, *primitive);
  }

  void resolveMethod(CacheEntry& entry, Block& block) {
    if (block.isEdited) return;
    block.isCached = true;
    entry.kind = Kind::Method;
    entry.takesArguments = coversArguments(*send_, block.code->parameters.size());
    if (block.code->setterOf == nullptr || block.scope.isSet() || shape_.layout != nullptr ||
        entry.message->arguments.empty() ||
        !isBuiltin(state_.names.updateSlot, Intrinsic::UpdateSlot)) {
      return;
    }
    CacheEntry* store = makeEntry(entry.message);
    resolveStore(*store, block.code->setterOf, true);
    entry.name = block.code->setterOf;
    if (store->kind == Kind::StoreSlowly) return;
    entry.kind = Kind::Setter;
    entry.store = store;
  }

  bool isBuiltin(Symbol* name, Intrinsic intrinsic) {
    const Slot slot = find(name);
    return slot.isConstant && intrinsicOf(slot.value) == intrinsic;
  }

  void resolvePrimitive(CacheEntry& entry, const Primitive& primitive) {
    entry.kind = Kind::Primitive;
    entry.takesArguments = coversArguments(*send_, primitive.eagerCount);
    const Type* wanted = primitive.receiverType;
    if (wanted == &NumberObject::type ? &shape_ != state_.shapes.number
                                      : wanted != nullptr && wanted != shape_.type) {
      return;
    }
    entry.acceptsReceiver = true;
    entry.intrinsic = primitive.intrinsic;
    const bool worksOnItems = primitive.operation != nullptr || primitive.kernel != nullptr ||
                              primitive.intrinsic == Intrinsic::Clone;
    entry.isProfiled =
        state_.extension<Interpreter>().listener != nullptr &&
        (primitive.has(kActsOnArgument) || (worksOnItems && shape_.type == &Sequence::type));
    if (entry.intrinsic == Intrinsic::CallBlock) {
      entry.kind = Kind::CallBlock;
      entry.slotContext = Value();
      entry.takesArguments = false;  // that depends on the block
    }
    if (entry.intrinsic == Intrinsic::Clone) resolveClone(entry);
  }

  void resolveClone(CacheEntry& entry) {
    const Type* type = shape_.type;
    if (!shape_.has(Shape::kOwned) || shape_.has(Shape::kActivatable) ||
        (type != &Object::type && type != &List::type && type != &Map::type)) {
      return;
    }
    Shape* newShape = shapeForClonesOf(state_, *object_);
    entry.name = state_.names.init;
    names_.push_back(entry.name);
    const Slot init = inherited(*newShape, entry.name);
    if (!init.isConstant || !isActivatable(init.value)) return;
    if (auto* block = init.value.as<Block>()) {
      if (block->isEdited || !block->code->parameters.empty()) return;
      block->isCached = true;
      Message* message = makeMessage(state_, entry.name);
      message->label = entry.message->label;
      message->line = entry.message->line;
      entry.init = makeEntry(message);
      entry.init->kind = Kind::Method;
      entry.init->slotContext = init.holder;
      entry.init->value = block;
    } else if (!isDefaultInit(init.value)) {
      return;
    }
    entry.kind = Kind::Clone;
    entry.takesArguments = false;
    entry.newShape = newShape;
  }

  bool resolveAssignment(CacheEntry& entry, Symbol* name) {
    const Intrinsic intrinsic = intrinsicOf(entry.value);
    if (intrinsic == Intrinsic::SetSlot || intrinsic == Intrinsic::UpdateSlot) {
      resolveStore(entry, name, intrinsic == Intrinsic::UpdateSlot);
      // Object's `=` raises for an unset variable, where the Locals' own goes to self.
      if (entry.updates && entry.kind == Kind::StoreVariable) entry.kind = Kind::StoreSlowly;
      return true;
    }
    if (intrinsic != Intrinsic::UpdateVariable || shape_.layout == nullptr) return false;
    entry.name = name;
    const bool isFound = static_cast<bool>(find(name));
    const bool isVariable = variableIndex(name) != Shape::kAbsent;
    if (isFound && !isVariable) {
      resolveStore(entry, name, false);
    } else if (isVariable) {
      resolveStore(entry, name, !isFound);
    } else {
      entry.kind = Kind::ToSelf;
      isCacheable_ &= !shape_.layout->isScratch;
    }
    return true;
  }

  void resolveStore(CacheEntry& entry, Symbol* name, bool updates) {
    entry.kind = Kind::StoreSlowly;
    entry.name = name;
    entry.updates = updates;
    if (const uint32_t index = variableIndex(name); index != Shape::kAbsent) {
      if (index != Layout::kSelf) entry.kind = Kind::StoreVariable;
      entry.index = index;
      return;
    }
    const Slot slot = find(name);
    if (slot.isOwn) {
      if (!slot.isConstant) entry.kind = Kind::StoreSlot;
      entry.index = slot.index;
      return;
    }
    // The other cases have watches to fire, or an error to raise.
    if ((updates && !slot) || !name->isRedefined || shape_.layout != nullptr ||
        &shape_ == state_.shapes.number || shape_.type == &Sequence::type ||
        shape_.has(Shape::kOwned | Shape::kProtoInObject | Shape::kIsInlineProto)) {
      return;
    }
    entry.newShape = shapeWith(shape_, name);
    entry.index = shape_.count;
    if (entry.newShape != nullptr) entry.kind = Kind::AddSlot;
  }

  State& state_;
  Shape& shape_;
  Object* object_;
  const Instruction* send_ = nullptr;
  GcVector<Symbol*> names_;
  bool isCacheable_ = true;
};

}  // namespace

bool coversArguments(const Instruction& send, size_t count) {
  auto inlined = send.message->arguments;
  if (send.op == Op::Lookup) inlined = inlined.first(std::min<size_t>(send.c, inlined.size()));
  const auto rest = inlined.subspan(std::min(count, inlined.size()));
  return std::all_of(rest.begin(), rest.end(), [](Message* each) { return each->isLiteral(); });
}

Resolution resolveSend(State& state, const Instruction& send, Shape& shape, Object* object) {
  return Resolver(state, shape, object).resolve(send);
}

CacheEntry* fillCache(State& state, Site& site, Value receiver) {
  assert(!isForwarder(receiver));
  Object* object = receiver.isNumber() ? nullptr : receiver.object();
  if (object != nullptr && state.inlineProtoChanged && object->shape->has(Shape::kProtoInObject)) {
    spellOutProto(state, *object);
    if (CacheEntry* known = site.cache.find(object->shape)) return known;
  }
  Shape& shape = *state.shapeOf(receiver);
  const auto [entry, names] = resolveSend(state, site, shape, object);
  // A variable operand that is activatable must keep missing, so that it gets activated.
  if (site.chunk().isInvalid || (site.has(Site::kVariableA) && shape.has(Shape::kActivatable))) {
    site.profile.tookSlowPath = true;
    return entry;
  }
  // An owned shape stands for its object, which the JIT will want.
  if (shape.has(Shape::kOwned)) entry->owner = object;
  if (!site.cache.add(*entry)) site.profile.tookSlowPath = true;
  for (Symbol* name : names) watchName(name, site.chunk());
  return entry;
}

}  // namespace io
