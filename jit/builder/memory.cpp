#include "jit/builder/memory.h"

#include "jit/builder/checks.h"
#include "jit/builder/guards.h"

namespace io::builder {

void store(Assembler& a, Node* base, ir::Field field, Node* value) {
  // Nobody will see an object that the interpreter makes again.
  const bool isUnseen = base->op == ir::Op::Allocate &&
                        (a.path.checkpoint == nullptr || base->id > a.path.checkpoint->id);
  if (!isUnseen) beforeEffect(a);
  a.add(ir::Op::Store, Rep::None, 0, {base, value})->field = field;
}

Node* allocate(Assembler& a, size_t bytes, Shape* shape, ir::Field selfPointer) {
  const uint8_t type = shape->has(Shape::kActivatable) ? ir::kSpecial : ir::kPlainObject;
  Node* object = a.add(ir::Op::Allocate, Rep::Word, type);
  object->imm = static_cast<int64_t>(bytes);
  object->field = selfPointer;
  store(a, object, kShapeField, a.address(shape));
  noteShape(a, object, shape, a.add(ir::Op::Anchor, Rep::None, 0));
  return object;
}

Node* invoke(Assembler& a, ir::Op op, Node* function, Nodes arguments, const Nodes* array,
             size_t arrayIndex) {
  arguments.insert(arguments.begin(), function);
  const size_t firstInArray = array != nullptr ? arguments.size() : UINT8_MAX;
  if (array != nullptr) arguments.insert(arguments.end(), array->begin(), array->end());
  for (Node*& argument : arguments) argument = a.real(argument);
  Node* during = nullptr;
  if (op == ir::Op::Call) {
    beforeEffect(a);
    during = makeCheckpoint(a, true);
    a.forgetShapes();
  }
  Node* node = a.add(op, Rep::Word, ir::kAnyValue, std::move(arguments));
  node->firstInArray = firstInArray;
  node->imm = static_cast<int64_t>(arrayIndex);
  node->state = during;
  return node;
}

}  // namespace io::builder
