// The IR builder runs bytecode abstractly: a register holds the node that computes its value, and a
// call that is inlined is run likewise, in an Activation of its own.
//
// The Assembler is its cursor: the path and the activation that it has got to, and the making of
// single nodes there. Each other file of this folder adds one concern, as functions over it.
#pragma once

#include <cassert>
#include <cstddef>
#include <functional>
#include <map>

#include "jit/builder/activation.h"
#include "jit/builder/builder.h"
#include "jit/history.h"
#include "runtime/core/list.h"

namespace io::builder {

// What holds for a node wherever it can be used.
struct KnownValues {
  struct NewBlock {
    Code* code;
    Node* scope;
  };
  // A vector that was made after checkpoint. Any effect may change it.
  struct NewVector {
    ItemType type;
    Node* size;
    Node* checkpoint;
    bool isPlainClone;
  };

  std::map<const Node*, const Type*> types;  // a value never changes its type
  std::map<const Node*, NewBlock> blocks;
  std::map<const Node*, NewVector> vectors;
};

class Assembler {
public:
  Assembler(State& state, CompiledCode& code, Decisions& decisions, const BuildOptions& options)
      : state(state),
        code(code),
        decisions(decisions),
        options(options),
        graph(*code.compilation->graph) {}

  [[nodiscard]] bool isReached() const { return path.block != nullptr; }
  [[nodiscard]] Site& site() const { return *frame->at; }

  // Where control does not reach, nodes are made but put nowhere.
  Node* add(ir::Op op, Rep rep, uint8_t type, Nodes inputs = {});
  // The same, folded if possible.
  Node* pure(ir::Op op, Rep rep, uint8_t type, Nodes inputs, uint16_t flags = 0);
  Node* test(ir::Op op, Nodes inputs) {
    return pure(op, Rep::Boolean, ir::kBoolean, std::move(inputs));
  }
  Node* same(Node* left, Node* right);
  Node* load(Node* base, ir::Field field, Node* anchor = nullptr, uint8_t type = ir::kAnything);
  void end(ir::Op op, Nodes inputs = {});

  // The compiled code keeps alive what these two name.
  Node* constant(Value value);
  Node* address(const void* pointer);
  Node* unset() { return graph.word(0); }
  Node* stateNode() { return graph.word(reinterpret_cast<uintptr_t>(&state)); }
  template <class Function>
  Node* function(Function* pointer) {
    return graph.word(reinterpret_cast<uintptr_t>(pointer));
  }

  ir::Field slotField(const Symbol* name, uint32_t index);
  ir::Field variableField(const Layout& layout, uint32_t index);

  // The running activation whose Locals or Call this is, or null.
  Activation* frameOf(const Node* contextOrCall);
  // The value as an object that exists. If it does not yet, this attempt is void.
  Node* real(Node* value);

  uint32_t newEpoch() { return ++epochCount_; }
  // After something that may have given any object another shape.
  void forgetShapes();

  State& state;
  CompiledCode& code;
  Decisions& decisions;
  const BuildOptions& options;
  ir::Graph& graph;

  Path path;
  Activation* frame = nullptr;
  KnownValues known;
  Node* rootSender = nullptr;
  uint32_t activationCount = 0;
  uint32_t firstWithInlineSlots = 0;  // objects allocated by earlier nodes may have moved theirs

private:
  uint32_t epochCount_ = 0;
  std::map<const Symbol*, uint32_t> nameClasses_;
};

// Unset unless the node is a constant.
inline Value valueOf(const Node* node) {
  return node->isConstant() ? Value::fromBits(node->imm) : Value();
}

inline ir::Field wordAt(size_t offset) { return {ir::kImmutable, static_cast<uint32_t>(offset)}; }

// Offsets that machine code uses. The types are not standard-layout, but have no virtual bases.
#define IO_FIELD(aliasClass, Class, member) \
  (ir::Field{aliasClass, offsetof(Class, member), 0, sizeof(Class::member)})
inline constexpr ir::Field kShapeField = IO_FIELD(ir::kShapeClass, Object, shape);

}  // namespace io::builder
