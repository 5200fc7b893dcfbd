// Item-wise operations on float vectors of one type and size.
#pragma once

#include <optional>
#include <vector>

#include "simd/fusion.h"
#include "simd/vector_operation.h"

namespace io::ir {

// What a Vector or VectorUpdate node computes from its inputs, in postfix order.
struct VectorExpression {
  struct Step {
    static constexpr size_t kNoInput = SIZE_MAX;

    size_t input;  // the vector to push, or the number that the operation takes
    std::optional<simd::VectorOperation> operation;  // nothing for a push
  };

  [[nodiscard]] simd::VectorOperation last() const {
    return steps.back().operation.value_or(simd::VectorOperation());
  }

  std::vector<Step> steps;
  simd::ItemType type{};
  simd::ItemType resultType{};
  bool isClone = false;  // the result inherits from the first vector
};

// The same, ready to run.
struct VectorPlan {
  simd::FusedExpression expression;
  simd::ItemType resultType{};
  size_t vectorCount = 0;
  size_t numberCount = 0;
  bool makesVector = false;  // or else it reduces, or changes the first vector
  simd::VectorOperation::Form form{};
  simd::VectorOperation::Finish finish{};
};

}  // namespace io::ir
