// Item-wise arithmetic on float vectors that machine code keeps in registers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace io::ir {

// Becomes a simd::ChainKernel. Its steps are in postfix order, and leave one value.
struct Chain {
  enum class Kind : uint8_t {
    Vector,  // these two push the operand that index names
    Number,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Square,
    Sqrt,
  };
  struct Step {
    Kind kind;
    size_t index = 0;
  };

  bool isDouble = false;
  std::vector<Step> steps;
};

}  // namespace io::ir
