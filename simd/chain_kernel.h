// What a fused expression asks of the JIT.
#pragma once

#include <cstddef>

namespace simd {

// Machine code for the item-wise steps of one expression, which needs no buffers. It reads `bytes`
// from `offset` on, a positive multiple of chainGroupBytes, and answers how many it wrote to `out`.
// It stops short before a group with a NaN, whose bits depend on the order of operands.
using ChainKernel = size_t (*)(void* out, const void* const* vectors, const double* numbers,
                               size_t offset, size_t bytes);
inline constexpr size_t chainGroupBytes = 128;

}  // namespace simd
