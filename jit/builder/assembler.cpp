#include "jit/builder/assembler.h"

#include "jit/passes/passes.h"

namespace io::builder {
namespace {

uint32_t positionOf(CompiledCode& code, const Activation* frame) {
  if (frame == nullptr) return 0;
  Positions& positions = *code.compilation->positions;
  const bool isInside = frame->at != nullptr && frame->at <= &frame->chunk->sites.back();
  const auto [entry, isNew] = positions.numbers.try_emplace(
      {frame->chunk, isInside ? frame->at : nullptr, positionOf(code, frame->parent)},
      positions.byNumber.size());
  if (isNew) {
    positions.byNumber.push_back(entry->first);
    code.keep(frame->chunk);
  }
  return entry->second;
}

}  // namespace

Node* Assembler::add(ir::Op op, Rep rep, uint8_t type, Nodes inputs) {
  if (op != ir::Op::Checkpoint) {
    for (Node*& input : inputs) input = real(input);
  }
  Node* node = graph.make(op, rep, type, std::move(inputs));
  node->block = path.block;
  if (isReached()) path.block->nodes.push_back(node);
  if (const auto& positions = code.compilation->positions) {
    positions->byNode.resize(node->id);
    positions->byNode.push_back(positionOf(code, frame));
  }
  return node;
}

Node* Assembler::pure(ir::Op op, Rep rep, uint8_t type, Nodes inputs, uint16_t flags) {
  Node trial;
  trial.op = op;
  trial.rep = rep;
  trial.flags = flags;
  trial.inputs = std::move(inputs);
  if (Node* folded = ir::fold(graph, &trial); folded != &trial) return folded;
  Node* node = add(trial.op, rep, type, std::move(trial.inputs));
  node->flags = flags;
  return node;
}

Node* Assembler::same(Node* left, Node* right) {
  const auto isNew = [](const Node* node) {
    return node->op == ir::Op::Marker || node->isConstant();
  };
  if (isNew(left) && isNew(right)) return graph.boolean(left == right);
  return left->isConstant() ? test(ir::Op::Same, {right, left}) : test(ir::Op::Same, {left, right});
}

Node* Assembler::constant(Value value) {
  if (!value.isSet()) return unset();
  if (value.isNumber()) return graph.number(value.number());
  if (value == state.trueValue || value == state.falseValue)
    return graph.boolean(value == state.trueValue);
  const bool isPlain =
      !code.keep(value.object())->shape->has(Shape::kActivatable | Shape::kForwarder);
  const uint8_t type = value == state.nil ? ir::kNil
                       : isPlain          ? ir::kPlainObject
                                          : ir::kPlainObject | ir::kSpecial;
  Node* node = graph.constant(value.bits(), Rep::Word, type);
  if (value.object()->shape->type != &Object::type) known.types[node] = value.object()->shape->type;
  return node;
}

Node* Assembler::address(const void* pointer) {
  return graph.word(reinterpret_cast<uintptr_t>(code.keep(pointer)));
}

Node* Assembler::load(Node* base, ir::Field field, Node* anchor, uint8_t type) {
  Node* node = add(ir::Op::Load, Rep::Word, type, {base});
  node->field = field;
  node->anchor =
      base->isConstant() && anchor != nullptr && anchor->op == ir::Op::Anchor && field.via == 0
          ? nullptr
          : anchor;
  if (node->anchor != nullptr && node->anchor->is(ir::kFloating)) node->anchor = nullptr;
  return node;
}

ir::Field Assembler::slotField(const Symbol* name, uint32_t index) {
  const uint32_t aliasClass =
      nameClasses_.emplace(name, ir::kFirstNameClass + nameClasses_.size()).first->second;
  return {aliasClass, static_cast<uint32_t>(index * sizeof(Value)), offsetof(Object, slots)};
}

ir::Field Assembler::variableField(const Layout& layout, uint32_t index) {
  ir::Field field = slotField(layout.names[index], index);
  field.via = offsetof(Locals, variables);
  return field;
}

Activation* Assembler::frameOf(const Node* contextOrCall) {
  for (Activation* each = frame; each != nullptr; each = each->parent) {
    if (each->chunk->layout != nullptr &&
        (each->context == contextOrCall || each->call == contextOrCall))
      return each;
  }
  return nullptr;
}

Node* Assembler::real(Node* value) {
  if (value->op != ir::Op::Marker) return value;
  Activation* owner = frameOf(value);
  if (owner != nullptr && owner->hasLocals) {
    Node* call = add(ir::Op::Helper, Rep::Word, ir::kAnyValue,
                     {function(callOf), stateNode(), owner->context});
    call->field = variableField(*owner->chunk->layout, Layout::kCall);
    return call;
  }

  for (; owner != nullptr && isReached(); owner = owner->parent) {
    decisions.needLocals.insert(owner->place);
    decisions.areComplete = false;
    if (owner->chunk->layout != nullptr && !mustKeepSender(state, *owner->chunk->layout)) break;
  }
  return graph.make(ir::Op::Parameter, Rep::Word, ir::kPlainObject);
}

void Assembler::end(ir::Op op, Nodes inputs) { add(op, Rep::None, 0, std::move(inputs)); }

void Assembler::forgetShapes() {
  firstWithInlineSlots = graph.nodeCount();
  for (Fact& fact : path.facts) fact.anchor = nullptr;
  path.epoch = newEpoch();
}

}  // namespace io::builder
