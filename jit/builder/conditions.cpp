#include "jit/builder/conditions.h"

#include "interp/slow_paths.h"
#include "jit/builder/branches.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/inlining.h"
#include "jit/builder/items.h"
#include "jit/builder/memory.h"
#include "jit/builder/stops.h"
#include "jit/helpers.h"

namespace io::builder {

Node* isYes(Assembler& a, Node* value) {
  if (value->type == ir::kBoolean) return value;
  expectPlain(a, value);
  return a.test(ir::Op::And, {a.test(ir::Op::Not, {a.same(value, a.constant(a.state.nil))}),
                              a.test(ir::Op::Not, {a.same(value, a.graph.boolean(false))})});
}

void visitConditionalJump(Assembler& a, Site& jump) {
  Node* value = read(a, jump.a);
  const bool isAsked = jump.op == Op::JumpIfFalse && !value->isOnly(ir::kBoolean | ir::kNil);
  const auto onTrue = [&] { goOn(a); };
  const auto onFalse = [&] { goTo(a, *a.frame, jump.jump); };
  if (value->isOnly(ir::kBoolean | ir::kNil) ||
      !(jump.profile.tookSlowPath || hasFailed(jump, kGivenUp))) {
    if (isAsked && a.state.names.asBoolean->isRedefined) {
      guard(a,
            a.test(ir::Op::Not,
                   {a.test(ir::Op::And,
                           {isYes(a, value),
                            a.test(ir::Op::Not, {a.same(value, a.graph.boolean(true))})})}),
            Reason::Type);
    } else if (isAsked) {
      a.code.assumeNotRedefined(a.state.names.asBoolean);
    }
    return branchByProfile(a, isYes(a, value), onTrue, onFalse);
  }
  Node* truth = callOut(a, a.function(testSlowly),
                        {a.stateNode(), a.address(&jump), value, contextIf(a, false)});
  branch(a, a.same(truth, a.graph.boolean(true)), onTrue, onFalse);
}

void visitJumpIfAbsent(Assembler& a, Site& jump) {
  Node* receiver = read(a, jump.a);
  Node* present = nullptr;
  if (const Fact* fact = provenShape(a, receiver);
      fact != nullptr && fact->shape->layout == nullptr) {
    Shape& shape = *fact->shape;
    const CacheEntry& entry =
        *a.code.assumeSend(a.state, sendOf(jump.message), shape,
                           shape.has(Shape::kOwned) ? valueOf(receiver).object() : nullptr);
    if (const std::optional<bool> settled = presenceIn(entry)) present = a.graph.boolean(*settled);
  }
  if (present == nullptr) {
    present = a.same(invoke(a, ir::Op::Query, a.function(helpers::isPresent),
                            {a.stateNode(), a.address(&jump), receiver}),
                     a.graph.boolean(true));
  }
  branchByProfile(a, present, [&] { goOn(a); }, [&] { goTo(a, *a.frame, jump.jump); });
}

void visitJumpUnlessIs(Assembler& a, Site& jump) {
  Node* value = read(a, jump.a);
  const auto decide = [&](Node* equal) {
    branchByProfile(a, equal, [&] { goOn(a); }, [&] { goTo(a, *a.frame, jump.jump); });
  };
  Node* literal = a.constant(jump.constant);
  if (value->type == ir::kNumber) {
    return decide(jump.constant.isNumber() ? a.test(ir::Op::Equal, {value, literal})
                                           : a.graph.boolean(false));
  }
  const auto ask = [&] {
    decide(a.same(invoke(a, ir::Op::Query, a.function(helpers::equalsLiteral),
                         {a.stateNode(), value, literal}),
                  a.graph.boolean(true)));
  };
  const Fact* fact = provenShape(a, value);
  if (fact == nullptr || fact->shape->type != &Sequence::type) return ask();
  if (jump.constant.isNumber()) return decide(a.graph.boolean(false));
  compareWithSymbol(a, value, fact->anchor, *jump.constant.as<Sequence>(), decide);
}

void visitIsTrue(Assembler& a, Site& site) {
  Node* value = read(a, site.a);
  if (value->isOnly(ir::kBoolean | ir::kNil)) return answer(a, isYes(a, value));
  if (site.profile.tookSlowPath || a.state.names.isTrue->isRedefined || hasFailed(site, kGivenUp)) {
    return answer(a, callOut(a, a.function(askIsTrue), {a.stateNode(), value}));
  }
  a.code.assumeNotRedefined(a.state.names.isTrue);
  answer(a, isYes(a, value));
}

}  // namespace io::builder
