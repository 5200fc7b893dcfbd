#include "jit/build/vector_plan.h"

#include <algorithm>

#include "runtime/core/slots.h"

namespace io {
namespace {

using Form = VectorOperation::Form;

// A spare is still in the cache, and costs the collector nothing.
Sequence* resultLike(State& state, Sequence& model, ir::Spares* spares) {
  if (spares == nullptr) return makeVectorLike(state, model, model.size);
  void** vacancy = nullptr;
  for (void*& result : spares->results) {
    if (result != nullptr && std::ranges::find(spares->held, result) != std::end(spares->held))
      continue;
    auto* spare = static_cast<Sequence*>(result);
    if (spare != nullptr && spare->size == model.size) return spare;
    if (vacancy == nullptr) vacancy = &result;
  }
  if (vacancy != nullptr) *vacancy = nullptr;
  Sequence* result = makeVectorLike(state, model, model.size);
  if (vacancy != nullptr) *vacancy = result;
  return result;
}

}  // namespace

Value runPlan(State& state, const VectorPlan& plan, const Value* operands, Value proto,
              simd::ChainKernel chain, ir::Spares* spares) {
  const void* vectors[simd::FusedExpression::maxSteps];
  double numbers[simd::FusedExpression::maxSteps];
  for (size_t index = 0; index < plan.vectorCount; ++index) {
    vectors[index] = static_cast<Sequence*>(operands[index].object())->data;
  }
  for (size_t index = 0; index < plan.numberCount; ++index)
    numbers[index] = operands[plan.vectorCount + index].number();
  auto* result = static_cast<Sequence*>(operands[0].object());
  try {
    if (plan.form == Form::Copying) result = resultLike(state, *result, spares);
    if (proto.isSet()) inheritFrom(state, *result, *proto.object());
  } catch (const std::bad_alloc&) {
    return {};
  }
  const double total = plan.expression.run(result->data, vectors, numbers, result->size, chain);
  return plan.form == Form::Reduction ? Value(finished(plan.finish, total, result->size)) : result;
}

}  // namespace io
