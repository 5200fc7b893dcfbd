#include "jit/builder/assignments.h"

#include "interp/send.h"
#include "jit/builder/branches.h"
#include "jit/builder/checks.h"
#include "jit/builder/dispatch.h"
#include "jit/builder/frames.h"
#include "jit/builder/generic_sends.h"
#include "jit/builder/guards.h"
#include "jit/builder/memory.h"
#include "jit/builder/pending_calls.h"
#include "jit/builder/stops.h"
#include "jit/helpers.h"

namespace io::builder {

using Kind = CacheEntry::Kind;

void assign(Assembler& a, const Callee& callee, Node* value, Node* result) {
  const CacheEntry& entry = *callee.entry;
  Node* const object = callee.receiver;
  if (entry.kind == Kind::StoreSlowly) {
    return answer(
        a, callOut(a, a.function(assignSlowly), {a.stateNode(), a.address(&entry), object, value}));
  }
  if (entry.kind == Kind::StoreVariable) {
    if (Activation* frame = a.frameOf(object)) {
      write(a, *frame, entry.index, value);
    } else {
      store(a, object, a.variableField(*entry.seenShape->layout, entry.index), value);
    }
    return answer(a, result);
  }
  value = a.real(value);
  if (entry.kind == Kind::AddSlot) {
    const uint32_t capacity = entry.newShape->capacity;
    const size_t bytes = sizeof(Object) + capacity * sizeof(Value);
    if (capacity != entry.seenShape->capacity && object->op == ir::Op::Allocate &&
        object->id >= a.firstWithInlineSlots && bytes <= Heap::kLargestSmall) {
      object->imm = std::max(object->imm,
                             static_cast<int64_t>(bytes));  // as well have the room from the start
    } else if (capacity != entry.seenShape->capacity) {
      beforeEffect(a);
      invoke(a, ir::Op::Helper, a.function(growSlots),
             {a.stateNode(), object, a.graph.word(capacity)});
      a.firstWithInlineSlots = a.graph.nodeCount();
    }
    store(a, object, kShapeField, a.address(entry.newShape));
    // Another name for the same object has the old shape no longer.
    for (Fact& fact : a.path.facts) {
      if (fact.shape == entry.seenShape &&
          (fact.value->op != ir::Op::Allocate || object->op != ir::Op::Allocate))
        fact.anchor = nullptr;
    }
    a.path.epoch = a.newEpoch();
    noteShape(a, object, entry.newShape, a.add(ir::Op::Anchor, Rep::None, 0));
  }
  store(a, object, a.slotField(entry.name, entry.index), value);
  answer(a, result);
}

void visitFindOwner(Assembler& a, Site& find) {
  if (find.c == kNoRegister) return sendTo(a, read(a, find.a), 0, {});
  const auto toVariable = [&] { startPendingCall(a, {.receiver = a.unset()}); };
  const auto toSelf = [&] { sendTo(a, read(a, find.a), 0, {}); };
  branch(
      a, a.same(read(a, find.c), a.unset()),
      [&] {
        if (!a.frame->chunk->layout->isScratch) return toSelf();
        Node* caller = read(a, Layout::kSelf);
        Symbol* name = find.assignedName();
        if (Activation* outer = a.frameOf(caller);
            outer != nullptr && !hasFailed(find, kFailedOnce)) {
          if (const uint32_t index = outer->chunk->layout->indexOf(name);
              index != Shape::kAbsent && index != Layout::kCall) {
            guard(a, a.test(ir::Op::Not, {a.same(read(a, *outer, index), a.unset())}),
                  Reason::Type);
            return toVariable();
          }
        }
        Node* keeps = invoke(a, ir::Op::Query, a.function(helpers::keepsInScratch),
                             {a.stateNode(), caller, a.constant(name)});
        branch(a, a.same(keeps, a.graph.boolean(true)), toVariable, toSelf);
      },
      toVariable);
}

void visitStore(Assembler& a, Site& site) {
  Node* value = read(a, site.b);
  finishPendingCall(a, site, [&](Callee callee) {
    if (!callee.entryNode->isConstant()) return assignGenerically(a, callee, value);
    if (callee.entry == nullptr) {
      write(a, site.c, value);
      return answer(a, value);
    }
    const bool dependsOnShape =
        callee.entry->kind == Kind::StoreSlot || callee.entry->kind == Kind::AddSlot;
    if (dependsOnShape && !site.profile.tookSlowPath && !hasFailed(site, kFailedOnce) &&
        provenShape(a, callee.receiver) == nullptr) {
      guardShape(a, callee.receiver, callee.entry->seenShape, nullptr);
    }
    if (const Fact* fact = provenShape(a, callee.receiver);
        fact != nullptr && fact->shape == callee.entry->seenShape) {
      callee.anchor = fact->anchor;
    } else if (dependsOnShape) {
      return answer(a, callOut(a, a.function(assignSlowly),
                               {a.stateNode(), a.address(callee.entry), callee.receiver, value}));
    }
    assign(a, callee, value, value);
  });
}

}  // namespace io::builder
