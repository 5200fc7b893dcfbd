#include "jit/builder/operators.h"

#include "interp/send.h"
#include "jit/builder/branches.h"
#include "jit/builder/calls.h"
#include "jit/builder/checks.h"
#include "jit/builder/dispatch.h"
#include "jit/builder/frames.h"
#include "jit/builder/memory.h"
#include "jit/builder/stops.h"

namespace io::builder {
namespace {

std::optional<ir::Op> arithmeticFor(Intrinsic intrinsic) {
#define IO_CASE(name) \
  case Intrinsic::name: return ir::Op::name;
  switch (intrinsic) {
    IO_ARITHMETIC(IO_CASE)
    default: return {};
  }
#undef IO_CASE
}

}  // namespace

bool hasOnlySeenIntegers(const Site& site) {
  return (site.profile.kinds() & kFraction) == 0 && !hasFailed(site, kIntegersFailed);
}

void operate(Assembler& a, Intrinsic intrinsic, Node* left, Node* right) {
  Site& site = a.site();
  if (site.has(Site::kPending) && site.profile.tookSlowPath && right->type != ir::kNumber) {
    return answer(
        a, callOut(a, a.function(applyBuiltin), {a.stateNode(), a.address(&site), left, right}));
  }
  left = number(a, left);
  right = number(a, right);
  if (const std::optional<ir::Op> op = arithmeticFor(intrinsic)) {
    const bool hasSeenNegatives = ((site.profile.kinds()) & kNegative) != 0;
    const bool isIntegral = hasOnlySeenIntegers(site) && intrinsic != Intrinsic::Divide &&
                            (intrinsic != Intrinsic::Modulo || !hasSeenNegatives);
    return answer(a, arithmetic(a, *op, {left, right}, isIntegral));
  }
  if (intrinsic == Intrinsic::Greater || intrinsic == Intrinsic::GreaterOrEqual)
    std::swap(left, right);
  const bool isStrict = intrinsic == Intrinsic::Less || intrinsic == Intrinsic::Greater;
  Node* holds =
      a.test(intrinsic == Intrinsic::Equal || intrinsic == Intrinsic::NotEqual ? ir::Op::Equal
             : isStrict                                                        ? ir::Op::Less
                        : ir::Op::LessOrEqual,
             {left, right});
  if (intrinsic == Intrinsic::NotEqual) holds = a.test(ir::Op::Not, {holds});
  if (!isComparison(site.op) || site.alternative == site.jump) return answer(a, holds);
  const auto side = [&](bool truth) {
    write(a, site.dst, a.graph.boolean(truth));
    goTo(a, *a.frame, truth ? site.alternative : site.jump);
  };
  branchByProfile(a, holds, [&] { side(true); }, [&] { side(false); });
}

void visitOperator(Assembler& a, Site& site) {
  if (site.has(Site::kPending)) return visitCall(a, site, 1);
  Node* left = read(a, site.a);
  Node* right = site.b != kNoRegister ? read(a, site.b) : a.constant(site.constant);
  const bool hasSent =
      !site.cache.isEmpty() || site.profile.tookSlowPath || hasFailed(site, kGivenUp);
  const auto onNumbers = [&] { operate(a, intrinsicOf(site.op), left, right); };
  const auto onObjects = [&] { sendTo(a, left, 0, {right}); };
  if (!hasSent) return onNumbers();
  const bool hasSeenNumbers =
      (site.profile.kindsOfA & ~kNotNumber) != 0 && (site.profile.kindsOfB & ~kNotNumber) != 0;
  Node* areNumbers =
      a.test(ir::Op::And, {a.test(ir::Op::IsNumber, {left}), a.test(ir::Op::IsNumber, {right})});
  if (!hasSeenNumbers && !areNumbers->isConstant() && !hasFailed(site, kFailedOnce))
    return onObjects();
  branch(a, areNumbers, onNumbers, onObjects);
}

}  // namespace io::builder
