#include "jit/builder/roots.h"

#include "interp/interpreter.h"
#include "jit/builder/branches.h"
#include "jit/builder/frames.h"
#include "jit/builder/liveness.h"
#include "jit/deoptimization.h"

namespace io::builder {
namespace {

Node* parameter(Assembler& a, int index) {
  Node* node = a.add(ir::Op::Parameter, Rep::Word, ir::kAnything);
  node->imm = index;
  return node;
}

// The block's scope, else the target, else the sender.
Node* rootSelf(Assembler& a, Activation& root) {
  Node* scope = a.load(root.block, IO_FIELD(ir::kOtherClass, Block, scope));
  std::vector<Path> paths;
  const auto choose = [&](Node* self) {
    a.path.registers = {self};
    paths.push_back(std::move(a.path));
  };
  branch(
      a, a.same(scope, a.unset()),
      [&] {
        branch(
            a, a.same(root.target, a.unset()),
            [&] {
              Node* sender = a.add(ir::Op::RootSender, Rep::Word, ir::kAnyValue);
              sender->imm = a.rootSender->imm;
              choose(sender);
            },
            [&] { choose(root.target); });
      },
      [&] { choose(scope); });
  merge(a, paths);
  return std::exchange(a.path.registers, {})[0];
}

}  // namespace

void enterRoot(Assembler& a, Activation& root) {
  Chunk& chunk = *root.chunk;
  const bool isMethod = chunk.kind == Chunk::Kind::Method;
  root.block = isMethod ? parameter(a, 1) : a.unset();
  root.origin = chunk.layout != nullptr ? parameter(a, 2) : a.unset();
  root.target = parameter(a, 3);
  Node* arguments = parameter(a, 4);
  const auto argument = [&](size_t index) {
    return a.load(arguments, wordAt(index * sizeof(Value)), nullptr, ir::kAnyValue);
  };
  if (chunk.layout != nullptr) {
    a.rootSender = a.add(ir::Op::RootSender, Rep::Word, ir::kPlainObject | ir::kSpecial);
    a.rootSender->imm = a.function(senderOfRoot)->imm;
  }
  Nodes registers(chunk.registerCount);
  if (isMethod) {
    for (size_t index = 0; index < chunk.parameters; ++index)
      registers[Layout::kFirstParameter + index] = argument(index);
    registers[Layout::kSelf] = rootSelf(a, root);
  } else if (chunk.kind == Chunk::Kind::Collection) {
    root.target->type = ir::kAnyValue;
    registers[Layout::kSelf] = root.target;
    registers[collectionBase(chunk) + kItems] = argument(0);
    registers[collectionBase(chunk) + kCollected] = argument(1);
  } else {
    root.target->type = ir::kAnyValue;
    registers[Chunk::kContext] = root.context = argument(0);
    registers[Chunk::kChainTarget] = root.target;
    root.target = a.unset();
  }
  push(a, root, registers);
}

void enterLoop(Assembler& a, Activation& root) {
  Chunk& chunk = *root.chunk;
  const Site& header = *a.code.unit->backEdge->jump;
  root.block = parameter(a, 1);
  root.origin = root.target = a.unset();
  root.message = a.code.unit->message;
  Node* frame = a.load(root.block, wordAt(offsetof(LoopEntry, frame)));
  a.code.needsLocals = chunk.layout != nullptr && a.decisions.needLocals.contains({});
  if (a.code.needsLocals || chunk.layout == nullptr) {
    root.context = a.load(frame, wordAt(offsetof(Frame, context)), nullptr, ir::kAnyValue);
  }
  Nodes registers(chunk.registerCount);
  for (uint32_t place = 0; place < chunk.registerCount; ++place) {
    const bool isInLocals = a.code.needsLocals && place < chunk.variables && place != Layout::kSelf;
    if (isInLocals || (chunk.layout != nullptr && place == Layout::kCall) ||
        !isLiveBefore(chunk, header, place))
      continue;
    const bool mayBeUnset = place >= Layout::kFirstParameter + chunk.parameters;
    registers[place] = a.load(frame, wordAt(sizeof(Frame) + place * sizeof(Value)), nullptr,
                              mayBeUnset ? ir::kAnything : ir::kAnyValue);
  }
  if (chunk.layout == nullptr) registers[Chunk::kContext] = root.context;
  const Site& backEdge = *a.code.unit->backEdge;
  if (backEdge.op == Op::ForLoop && backEdge.message->arguments.size() <= 4) {
    registers[backEdge.a + kStep] = a.graph.number(1);
  }
  push(a, root, registers);
}

}  // namespace io::builder
