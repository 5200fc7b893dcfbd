#include "jit/vector_plan.h"

#include <algorithm>

#include "runtime/core/slots.h"

namespace io {
namespace {

using Form = simd::VectorOperation::Form;

// A spare is still in the cache, and costs the collector nothing.
Sequence* resultOf(State& state, ItemType type, size_t size, ir::Spares* spares) {
  if (spares == nullptr) return makeSequence(state, type, Encoding::Number, size);
  void** vacancy = nullptr;
  for (void*& result : spares->results) {
    if (result != nullptr && std::ranges::find(spares->held, result) != std::end(spares->held))
      continue;
    auto* spare = static_cast<Sequence*>(result);
    if (spare != nullptr && spare->size == size) return spare;
    if (vacancy == nullptr) vacancy = &result;
  }
  if (vacancy != nullptr) *vacancy = nullptr;
  Sequence* result = makeSequence(state, type, Encoding::Number, size);
  if (vacancy != nullptr) *vacancy = result;
  return result;
}

}  // namespace

Value runVectorPlan(State& state, const ir::VectorPlan& plan, const Value* operands, Value proto,
                    simd::ChainKernel chain, ir::Spares* spares) {
  const void* vectors[simd::FusedExpression::maxSteps];
  double numbers[simd::FusedExpression::maxSteps];
  for (size_t index = 0; index < plan.vectorCount; ++index) {
    vectors[index] = static_cast<Sequence*>(operands[index].object())->data;
  }
  for (size_t index = 0; index < plan.numberCount; ++index)
    numbers[index] = operands[plan.vectorCount + index].number();
  auto* result = static_cast<Sequence*>(operands[0].object());
  const ItemType type = result->itemType;
  try {
    if (plan.makesVector || plan.form == Form::Conversion)
      result = resultOf(state, plan.resultType, result->size, spares);
    if (proto.isSet()) inheritFrom(state, *result, *proto.object());
  } catch (const std::bad_alloc&) {
    return {};
  }
  if (plan.form == Form::Conversion) {
    simd::kernels().convert[plan.resultType][type](result->data, vectors[0], result->size);
    if (plan.makesVector) return result;
    auto& receiver = static_cast<Sequence&>(*operands[0].object());
    receiver.data = result->data;
    receiver.capacity = result->capacity;
    receiver.itemType = result->itemType;
    return &receiver;
  }
  const double total = plan.expression.run(result->data, vectors, numbers, result->size, chain);
  return plan.form == Form::Reduction ? Value(finished(plan.finish, total, result->size)) : result;
}

}  // namespace io
