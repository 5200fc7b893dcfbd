#include "jit/builder/conditions.h"

#include "interp/slow_paths.h"
#include "jit/builder/branches.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/memory.h"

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
  Node* truth = invoke(a, ir::Op::Call, a.function(testSlowly),
                       {a.stateNode(), a.address(&jump), value, contextIf(a, false)});
  branch(a, a.same(truth, a.graph.boolean(true)), onTrue, onFalse);
}

void visitIsTrue(Assembler& a, Site& site) {
  Node* value = read(a, site.a);
  if (value->isOnly(ir::kBoolean | ir::kNil)) return answer(a, isYes(a, value));
  if (site.profile.tookSlowPath || a.state.names.isTrue->isRedefined || hasFailed(site, kGivenUp)) {
    return answer(a, invoke(a, ir::Op::Call, a.function(askIsTrue), {a.stateNode(), value}));
  }
  a.code.assumeNotRedefined(a.state.names.isTrue);
  answer(a, isYes(a, value));
}

}  // namespace io::builder
