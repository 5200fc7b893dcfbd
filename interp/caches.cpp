#include "interp/caches.h"

#include <algorithm>

#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/core/shapes.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

constexpr size_t kMostTargets = 16;

using Kind = Target::Kind;

// Resolves one message for one shape.
class Resolver {
public:
  Resolver(State& state, Shape& shape, Object* object)
      : state_(state), shape_(shape), object_(object) {}

  Resolution resolve(const Instruction& instruction) {
    instruction_ = &instruction;
    Target* target = makeTarget(instruction.message);
    if (instruction.op == Op::Bind) {
      resolveStore(*target, assignedName(instruction), false);
    } else {
      resolveMessage(*target, assignedName(instruction));
    }
    if (!isCacheable_) target->kind = Kind::Uncached;
    return {target, std::move(names_)};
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

  Target* makeTarget(Message* message) {
    auto* target = new (state_.heap.allocate(sizeof(Target))) Target();
    target->message = message;
    target->shape = target->seenShape = &shape_;
    return target;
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
    const auto* primitive = forward.value.as<Primitive>();
    return forward.isConstant && primitive != nullptr && primitive->name == state_.names.forward &&
           primitive->receiverType == &Locals::type;
  }

  void resolveMessage(Target& target, Symbol* assigned) {
    Symbol* name = target.message->name;
    Slot slot = find(name);
    if (const uint32_t index = variableIndex(name); index != Shape::kAbsent) {
      // While it is unset, the message goes to self only if nothing else of the Locals answers.
      target.kind = Kind::Variable;
      target.index = index;
      target.updates = !slot && index != Layout::kCall && passesToSelf();
      return;
    }
    if (!slot && passesToSelf()) {
      target.kind = Kind::ToSelf;
      return;
    }
    if (!slot) {
      isCacheable_ &= variableIndex(state_.names.forward) == Shape::kAbsent;
      slot = find(state_.names.forward);
      assigned = nullptr;
    }
    isCacheable_ &= static_cast<bool>(slot);
    target.slotContext = slot.holder;
    target.index = slot.index;
    target.kind = slot.isOwn ? Kind::OwnSlot : Kind::HeldSlot;
    if (!slot.isConstant) return;
    target.kind = Kind::Constant;
    target.value = slot.value;
    if (assigned != nullptr && resolveAssignment(target, assigned)) return;
    if (!isActivatable(slot.value)) return;
    if (auto* block = slot.value.as<Block>()) resolveMethod(target, *block);
    if (const auto* primitive = slot.value.as<Primitive>()) resolvePrimitive(target, *primitive);
  }

  void resolveMethod(Target& target, Block& block) {
    if (block.isEdited) return;
    block.isCached = true;
    target.kind = Kind::Method;
    target.takesArguments = coversArguments(*instruction_, block.code->parameters.size());
    if (block.code->setterOf == nullptr || block.scope.isSet() || shape_.layout != nullptr ||
        target.message->arguments.empty() ||
        !isBuiltin(state_.names.updateSlot, Intrinsic::UpdateSlot)) {
      return;
    }
    Target* store = makeTarget(target.message);
    resolveStore(*store, block.code->setterOf, true);
    target.name = block.code->setterOf;
    if (store->kind == Kind::StoreSlowly) return;
    target.kind = Kind::Setter;
    target.store = store;
  }

  bool isBuiltin(Symbol* name, Intrinsic intrinsic) {
    const Slot slot = find(name);
    return slot.isConstant && intrinsicOf(slot.value) == intrinsic;
  }

  void resolvePrimitive(Target& target, const Primitive& primitive) {
    target.kind = Kind::Primitive;
    target.takesArguments = coversArguments(*instruction_, primitive.eagerCount);
    const Type* wanted = primitive.receiverType;
    if (wanted == &NumberObject::type ? &shape_ != state_.shapes.number
                                      : wanted != nullptr && wanted != shape_.type) {
      return;
    }
    target.intrinsic = static_cast<Intrinsic>(primitive.intrinsic);
    if (target.intrinsic == Intrinsic::CallBlock) {
      target.kind = Kind::CallBlock;
      target.slotContext = Value();
      target.takesArguments = false;  // that depends on the block
    }
    if (target.intrinsic == Intrinsic::Clone) resolveClone(target);
  }

  void resolveClone(Target& target) {
    const Type* type = shape_.type;
    if (!shape_.has(Shape::kOwned) || shape_.has(Shape::kActivatable) ||
        (type != &Object::type && type != &List::type && type != &Map::type)) {
      return;
    }
    Shape* newShape = shapeForClonesOf(state_, *object_);
    target.name = state_.names.init;
    names_.push_back(target.name);
    const Slot init = inherited(*newShape, target.name);
    if (!init.isConstant || !isActivatable(init.value)) return;
    if (auto* block = init.value.as<Block>()) {
      if (block->isEdited || !block->code->parameters.empty()) return;
      block->isCached = true;
      Message* message = makeMessage(state_, target.name);
      message->label = target.message->label;
      message->line = target.message->line;
      target.init = makeTarget(message);
      target.init->kind = Kind::Method;
      target.init->slotContext = init.holder;
      target.init->value = block;
    } else if (!isDefaultInit(init.value)) {
      return;
    }
    target.kind = Kind::Clone;
    target.takesArguments = false;
    target.newShape = newShape;
  }

  bool resolveAssignment(Target& target, Symbol* name) {
    const Intrinsic intrinsic = intrinsicOf(target.value);
    if (intrinsic == Intrinsic::SetSlot || intrinsic == Intrinsic::UpdateSlot) {
      resolveStore(target, name, intrinsic == Intrinsic::UpdateSlot);
      // Object's `=` raises for an unset variable, where the Locals' own goes to self.
      if (target.updates && target.kind == Kind::StoreVariable) target.kind = Kind::StoreSlowly;
      return true;
    }
    if (intrinsic != Intrinsic::UpdateVariable || shape_.layout == nullptr) return false;
    target.name = name;
    const bool isFound = static_cast<bool>(find(name));
    const bool isVariable = variableIndex(name) != Shape::kAbsent;
    if (isFound && !isVariable) {
      resolveStore(target, name, false);
    } else if (isVariable) {
      resolveStore(target, name, !isFound);
    } else {
      target.kind = Kind::ToSelf;
      isCacheable_ &= !shape_.layout->isScratch;
    }
    return true;
  }

  void resolveStore(Target& target, Symbol* name, bool updates) {
    target.kind = Kind::StoreSlowly;
    target.name = name;
    target.updates = updates;
    if (const uint32_t index = variableIndex(name); index != Shape::kAbsent) {
      if (index != Layout::kSelf) target.kind = Kind::StoreVariable;
      target.index = index;
      return;
    }
    const Slot slot = find(name);
    if (slot.isOwn) {
      if (!slot.isConstant) target.kind = Kind::StoreSlot;
      target.index = slot.index;
      return;
    }
    // The other cases have watches to fire, or an error to raise.
    if ((updates && !slot) || !name->isRedefined || shape_.layout != nullptr ||
        &shape_ == state_.shapes.number || shape_.type == &Sequence::type ||
        shape_.has(Shape::kOwned | Shape::kProtoInObject | Shape::kLentAsProto)) {
      return;
    }
    target.newShape = shapeWith(shape_, name);
    target.index = shape_.count;
    if (target.newShape != nullptr) target.kind = Kind::AddSlot;
  }

  State& state_;
  Shape& shape_;
  Object* object_;
  const Instruction* instruction_ = nullptr;
  GcVector<Symbol*> names_;
  bool isCacheable_ = true;
};

bool hasTargets(const Instruction& instruction) {
  return instruction.op != Op::Collect && instruction.targets != nullptr;
}

// Unlinks the stale target for shape, if any, and answers it. Counts the others.
Target* takeStale(Instruction& instruction, const Shape* shape, size_t& count) {
  Target* stale = nullptr;
  for (Target** link = &instruction.targets; (*link)->next != nullptr;) {
    Target* target = *link;
    if (target->shape == nullptr && (target->seenShape == shape || count + 1 >= kMostTargets)) {
      if (target->seenShape == shape) stale = target;
      *link = target->next;
    } else {
      ++count;
      link = &target->next;
    }
  }
  return stale;
}

}  // namespace

Symbol* assignedName(const Instruction& instruction) {
  const Op op = instruction.op;
  const bool assigns = op == Op::Assign || op == Op::FindOwner || op == Op::Bind;
  return assigns ? static_cast<Symbol*>(instruction.constant.object()) : nullptr;
}

bool coversArguments(const Instruction& send, size_t count) {
  auto inlined = send.message->arguments;
  if (send.op == Op::Lookup) inlined = inlined.first(std::min<size_t>(send.c, inlined.size()));
  const auto rest = inlined.subspan(std::min(count, inlined.size()));
  return std::all_of(rest.begin(), rest.end(), [](Message* each) { return each->isLiteral(); });
}

Resolution resolveSend(State& state, const Instruction& instruction, Shape& shape, Object* object) {
  return Resolver(state, shape, object).resolve(instruction);
}

Target* findTarget(State& state, Chunk& chunk, Instruction& instruction, Value receiver,
                   uint32_t hops) {
  Object* object = receiver.isNumber() ? nullptr : receiver.object();
  if (object != nullptr && state.lentProtoChanged && object->shape->has(Shape::kProtoInObject)) {
    spellOutProto(state, *object);
  }
  Shape& shape = *state.shapeOf(receiver);
  const auto [target, names] = resolveSend(state, instruction, shape, object);
  size_t count = 0;
  const Target* stale = takeStale(instruction, &shape, count);
  // A variable operand that is activatable must keep missing, so that it gets activated.
  if (count >= kMostTargets || chunk.isInvalid ||
      (instruction.has(Instruction::kVariableA) && shape.has(Shape::kActivatable))) {
    instruction.tookSlowPath = true;
    return target;
  }
  target->hops = 1U << std::min(hops, 31U);
  if (stale != nullptr) target->hops |= stale->hops;
  // An owned shape stands for its object, which the JIT will want.
  if (shape.has(Shape::kOwned)) target->owner = object;
  // At the end, so that the cache lists shapes in the order they came.
  Target** link = &instruction.targets;
  while ((*link)->next != nullptr) link = &(*link)->next;
  target->next = std::exchange(*link, target);
  for (Symbol* name : names) watchName(name, chunk);
  return target;
}

void dropTargets(State& state, Chunk& chunk, const Symbol* name) {
  const bool dropsAll =
      name == nullptr || name == state.names.forward || name == state.names.updateSlot;
  for (Instruction& instruction : chunk.instructions) {
    if (!hasTargets(instruction)) continue;
    for (Target* target = instruction.targets; target->next != nullptr; target = target->next) {
      if (!dropsAll && target->message->name != name && target->name != name) continue;
      target->shape = nullptr;
      if (target->kind == Kind::Constant) target->value = Value();  // or it would stay alive
    }
  }
}

Value storeSlowly(State& state, const Target& target, Value owner, Value value) {
  try {
    if (target.updates && target.kind != Kind::StoreVariable)
      requireSlot(state, owner, target.name);
    setSlot(state, owner, target.name, value);
    return value;
  } catch (...) {
    return raiseThrown(state, target.message);
  }
}

}  // namespace io
