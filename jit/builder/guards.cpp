#include "jit/builder/guards.h"

#include "jit/builder/liveness.h"
#include "jit/builder/memory.h"
#include "jit/helpers.h"

namespace io::builder {

Node* makeCheckpoint(Assembler& a, bool isDuringSend) {
  std::vector<Activation*> frames;
  for (Activation* frame = a.frame; frame != nullptr; frame = frame->parent)
    frames.insert(frames.begin(), frame);
  auto& states = a.code.compilation->states.states;
  FrameState& state = states.emplace_back();
  Nodes values;
  for (Activation* frame : frames) {
    Chunk& chunk = *frame->chunk;
    state.frames.push_back(
        {&chunk, frame->at, chunk.registerCount, frame->id, frame->continuation});
    const bool contextExists = frame->hasLocals || chunk.layout == nullptr;
    values.insert(values.end(), {frame->block, frame->origin, frame->target,
                                 frame->sender != nullptr ? frame->sender : a.unset(),
                                 contextExists ? frame->context : a.unset()});
    for (uint32_t place = 0; place < chunk.registerCount; ++place) {
      Node* value = a.path.registers[frame->base + place];
      const bool isLive =
          value != nullptr && !(frame->hasLocals && place < chunk.variables) &&
          (isDuringSend || frame != a.frame ? isLiveDuring(chunk, *frame->at, place)
                                            : isLiveBefore(chunk, *frame->at, place));
      values.push_back(isLive ? value : a.unset());
    }
  }
  Node* checkpoint = a.add(ir::Op::Checkpoint, Rep::None, 0, std::move(values));
  checkpoint->imm = std::ssize(states) - 1;
  return checkpoint;
}

void refreshCheckpoint(Assembler& a) {
  if (!a.path.needsCheckpoint) return;
  a.path.needsCheckpoint = false;
  a.path.hasCheckedStopStatus = false;
  checkExpectations(a);
  a.path.checkpoint = makeCheckpoint(a, false);
}

void blame(Assembler& a, Node* node, Reason reason, Site* site) {
  // Folding may have answered a node from before the checkpoint.
  if (!a.isReached() || node->isConstant() || node->state != nullptr ||
      node->id < a.path.checkpoint->id)
    return;
  assert(a.path.checkpoint->op == ir::Op::Checkpoint);
  node->state = a.path.checkpoint;
  node->reason = reason;
  node->site = site != nullptr ? site : a.frame->at;
}

Node* guard(Assembler& a, Node* condition, Reason reason, Site* site, bool mayFailAtRandom) {
  if (condition == a.graph.boolean(true)) return a.add(ir::Op::Anchor, Rep::None, 0);
  if (mayFailAtRandom && a.options.stress != nullptr && nextRandom(*a.options.stress) % 12 == 0) {
    Node* passes = invoke(a, ir::Op::Query, a.function(helpers::passesStress),
                          {a.stateNode(), a.address(a.options.stress)});
    passes->flags = ir::kBorrows;
    blame(a, a.add(ir::Op::Guard, Rep::None, 0, {a.same(passes, a.graph.boolean(true))}),
          Reason::Stress);
  }
  Node* node = a.add(ir::Op::Guard, Rep::None, 0, {condition});
  blame(a, node, reason, site);
  return node;
}

void leave(Assembler& a, Reason reason) {
  if (!a.isReached()) return;
  blame(a, a.add(ir::Op::Exit, Rep::None, 0), reason);
  a.path = {};
}

void checkExpectations(Assembler& a) {
  for (const auto& [value, site] : std::exchange(a.path.unchecked, {})) {
    const uint8_t flags = a.options.assumesNothingTurnsActivatable ? 0 : ir::kVolatile;
    Node* isPlain = a.pure(ir::Op::IsPlain, Rep::Boolean, ir::kBoolean, {value}, flags);
    if (isPlain != a.graph.boolean(true)) guard(a, isPlain, Reason::Type, site);
  }
}

void beforeEffect(Assembler& a) {
  checkExpectations(a);
  a.path.needsCheckpoint = true;
}

}  // namespace io::builder
