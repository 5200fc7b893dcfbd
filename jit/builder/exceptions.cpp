#include "jit/builder/exceptions.h"

#include "jit/builder/branches.h"
#include "jit/builder/frames.h"
#include "jit/builder/memory.h"

namespace io::builder {
namespace {

// A compiled loop can only go on within itself.
bool canUnwind(const Assembler& a) {
  const Site* backEdge = a.code.unit->backEdge;
  for (const Activation* frame = a.frame; frame != nullptr; frame = frame->parent) {
    if (const Region* catcher = enclosingTry(frame->at->region)) {
      return frame->parent != nullptr || backEdge == nullptr || catcher->nextPass <= backEdge;
    }
  }
  return backEdge == nullptr;
}

void addToBacktrace(Assembler& a, const Activation& frame) {
  // A backtrace shows no more of a Locals than that it is one.
  const bool isLocals = frame.target->op == ir::Op::Marker && frame.target->imm % 2 == 0;
  Node* message = frame.parent != nullptr
                      ? a.constant(frame.message)
                      : a.load(frame.origin, wordAt(offsetof(CallOrigin, message)));
  invoke(a, ir::Op::Helper, a.function(noteUnwinding),
         {a.stateNode(), isLocals ? a.unset() : frame.target, message});
}

void unwind(Assembler& a) {
  for (Activation* frame = a.frame; frame != nullptr; frame = frame->parent) {
    if (const Region* catcher = enclosingTry(frame->at->region))
      return goTo(a, *frame, catcher->nextPass);
    if (frame->chunk->kind == Chunk::Kind::Method) addToBacktrace(a, *frame);
    dropRegisters(a, *frame);
  }
  a.end(ir::Op::Return, {a.unset()});
  a.path = {};
}

}  // namespace

Node* callOut(Assembler& a, Node* function, Nodes arguments, const Nodes* array,
              size_t arrayIndex) {
  Node* result = invoke(a, ir::Op::Call, function, std::move(arguments), array, arrayIndex);
  if (!a.isReached() || !a.site().profile.sawException || !canUnwind(a)) return result;
  result->flags |= ir::kMayRaise;
  result->type = ir::kAnything;
  Path quiet;
  branch(a, a.same(result, a.unset()), [&] { unwind(a); }, [&] { quiet = std::move(a.path); });
  a.path = std::move(quiet);
  return result;
}

}  // namespace io::builder
