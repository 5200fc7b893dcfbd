#include "jit/builder/walk.h"

#include "interp/send.h"
#include "interp/slow_paths.h"
#include "jit/builder/assignments.h"
#include "jit/builder/branches.h"
#include "jit/builder/calls.h"
#include "jit/builder/checks.h"
#include "jit/builder/conditions.h"
#include "jit/builder/dispatch.h"
#include "jit/builder/frames.h"
#include "jit/builder/generic_sends.h"
#include "jit/builder/guards.h"
#include "jit/builder/items.h"
#include "jit/builder/liveness.h"
#include "jit/builder/loops.h"
#include "jit/builder/memory.h"
#include "jit/builder/operators.h"
#include "jit/builder/stops.h"
#include "runtime/core/stack.h"

namespace io::builder {
namespace {

void visit(Assembler& a, Site& site) {
  if (isOperator(site.op)) return visitOperator(a, site);
  switch (site.op) {
    case Op::Move: return answer(a, read(a, site.a));
    case Op::LoadConstant: return answer(a, a.constant(site.constant));
    case Op::LoadVariable: return visitLoadVariable(a, site);
    case Op::LoadContext: return answer(a, a.frame->context);
    case Op::LoadCall: return answer(a, a.frame->call);
    case Op::Call: return visitCall(a, site, site.b);
    case Op::Perform: return performGenerically(a);
    case Op::Walk: {
      const auto optional = [&](Register place) {
        return place != kNoRegister ? read(a, place) : a.unset();
      };
      return answer(a,
                    callOut(a, a.function(walkSite),
                            {a.stateNode(), a.address(&site), read(a, site.a),
                             optional(site.region->target), optional(site.b), contextIf(a, true)}));
    }
    case Op::Negate:
      if (!site.profile.tookSlowPath)
        return answer(a, arithmetic(a, ir::Op::Negate, {number(a, read(a, site.a))}, false));
      return answer(
          a, callOut(a, a.function(applyBuiltin),
                     {a.stateNode(), a.address(&site), a.constant(a.state.nil), read(a, site.a)}));
    case Op::IsTrue: return visitIsTrue(a, site);
    case Op::FindOwner: return visitFindOwner(a, site);
    case Op::Store: return visitStore(a, site);
    case Op::Jump: return goTo(a, *a.frame, site.jump);
    case Op::JumpIfFalse:
    case Op::JumpIfNo: return visitConditionalJump(a, site);
    case Op::Loop: return closeLoop(a, site);
    case Op::ForPrepare:
    case Op::RepeatPrepare: return visitPrepare(a, site);
    case Op::ForLoop: return visitForLoop(a, site);
    case Op::NextItem: return visitNextItem(a, site);
    case Op::Collect: return visitCollect(a, site);
    case Op::StartCollecting: return visitStartCollecting(a, site);
    case Op::Append: append(a, read(a, site.a + kCollected), read(a, site.b)); return goOn(a);
    case Op::LookupNamed: return visitLookupNamed(a, site);
    case Op::JumpIfAbsent: return visitJumpIfAbsent(a, site);
    case Op::JumpUnlessIs: return visitJumpUnlessIs(a, site);
    case Op::Catch: return answer(a, callOut(a, a.function(catchException), {a.stateNode()}));
    case Op::ClearStack: invoke(a, ir::Op::Helper, a.function(clearDeadStack), {}); return goOn(a);
    case Op::Stop: return stop(a, static_cast<Stop>(site.b), read(a, site.a));
    case Op::Return: return returnFrom(a, *a.frame, read(a, site.a));
    default: return visitSend(a, site);
  }
}

}  // namespace

void runInstructions(Assembler& a, Site* first, const Site* last) {
  Activation& frame = *a.frame;
  std::multimap<const Site*, Site*> backEdges;  // by header, outermost first
  for (Site* each = first + (last - first); each >= first; --each) {
    if (each->op == Op::Loop || each->op == Op::ForLoop) backEdges.emplace(each->jump, each);
  }
  goTo(a, frame, first);
  for (frame.at = first; frame.at <= last && a.graph.nodeCount() <= kMostNodes; ++frame.at) {
    arrive(a);
    if (!a.isReached()) continue;
    const auto [from, to] = backEdges.equal_range(frame.at);
    for (auto loop = from; loop != to; ++loop) beginLoop(a, *loop->second);
    refreshCheckpoint(a);
    visit(a, *frame.at);
  }
  if (a.graph.nodeCount() > kMostNodes) frame.arriving.clear();
}

void inlineFrame(Assembler& a, Activation& frame, const Nodes& registers) {
  if (!a.isReached()) return;
  Activation& caller = *a.frame;
  for (uint32_t place = caller.chunk->variables; place < caller.chunk->registerCount; ++place) {
    if (!isLiveDuring(*caller.chunk, *caller.at, place))
      a.path.registers[caller.base + place] = nullptr;
  }
  ++a.code.compilation->inlinedCount;
  push(a, frame, registers);
  const auto run = [](void* data) {
    auto& inner = *static_cast<Assembler*>(data);
    const std::span<Site> sites = inner.frame->chunk->sites;
    runInstructions(inner, sites.data(), &sites.back());
    return inner.state.nil;
  };
  if (!runUninterrupted(a.state, run, &a)) {
    a.decisions.areComplete = false;
    a.path = {};
  }
  a.frame = &caller;
}

}  // namespace io::builder
