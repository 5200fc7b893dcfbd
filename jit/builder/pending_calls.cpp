#include "jit/builder/pending_calls.h"

#include "jit/builder/branches.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"

namespace io::builder {

void startPendingCall(Assembler& a, Callee callee) {
  if (!a.isReached()) return;
  const Site& lookup = a.site();
  if (a.frame->pendingLookups[lookup.b] != &lookup) a.frame->pendingCalls[lookup.b].clear();
  a.frame->pendingLookups[lookup.b] = &lookup;
  if (callee.entryNode == nullptr)
    callee.entryNode = callee.entry != nullptr ? a.address(callee.entry) : a.unset();
  auto& cases = a.frame->pendingCalls[lookup.b];
  const auto twin = std::find_if(cases.begin(), cases.end(), [&](const Callee& each) {
    // Lookups at run time are one case. The node of one does not dominate the call that follows
    // another, so it could not tell them apart there.
    return each.entryNode == callee.entryNode ||
           (!each.entryNode->isConstant() && !callee.entryNode->isConstant());
  });
  if (twin == cases.end()) {
    cases.push_back(callee);
  } else {
    twin->receiver = nullptr;
  }
  write(a, lookup.b + kReceiver, callee.receiver);
  write(a, lookup.b + kEntry, callee.entryNode);
  if (lookup.op != Op::FindOwner)
    write(a, lookup.b + kCallee, callee.value != nullptr ? callee.value : a.unset());
  goOn(a);
}

void finishPendingCall(Assembler& a, Site& site, const std::function<void(Callee)>& finish) {
  std::vector<Callee> cases = a.frame->pendingCalls[site.a];
  if (cases.empty()) return leave(a, Reason::Unreached);
  std::partition(cases.begin(), cases.end(),
                 [](const Callee& each) { return each.entryNode->isConstant(); });
  assert(cases.size() == 1 || cases[cases.size() - 2].entryNode->isConstant());
  const std::function<void(size_t)> tryFrom = [&](size_t index) {
    const auto matched = [&] {
      Callee callee = cases[index];
      if (callee.receiver == nullptr || !callee.receiver->is(ir::kFloating))
        callee.receiver = read(a, site.a + kReceiver);
      if (callee.value != nullptr && !callee.value->isConstant())
        callee.value = read(a, site.a + kCallee);
      if (!callee.entryNode->isConstant()) callee.entryNode = read(a, site.a + kEntry);
      if (cases.size() > 1 || cases[index].receiver == nullptr)
        callee.anchor = a.add(ir::Op::Anchor, Rep::None, 0);
      if (callee.entry != nullptr && callee.hasShapeOfEntry && callee.epoch == a.path.epoch &&
          provenShape(a, callee.receiver) == nullptr &&
          !callee.entry->seenShape->has(Shape::kOwned) &&
          callee.entry->seenShape != a.state.shapes.number) {
        noteShape(a, callee.receiver, callee.entry->seenShape, callee.anchor);
      }
      finish(callee);
    };
    if (index + 1 == cases.size()) return matched();
    branch(a, a.same(read(a, site.a + kEntry), cases[index].entryNode), matched,
           [&] { tryFrom(index + 1); });
  };
  tryFrom(0);
}

}  // namespace io::builder
