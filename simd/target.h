// Which instruction sets the kernels were built for, and which of them this CPU can run.
#pragma once

#include <cstdint>

namespace simd {

struct Kernels;

// Each target needs everything that the ones before it need. Portable is whatever the compiler may
// always use: plain scalar code on x86-64, NEON on 64-bit Arm.
enum class Target : uint8_t { Portable, Sse4, Avx2, Avx3 };

Target bestTarget();
const char* nameOf(Target target);
// The name of the target in use, such as "AVX2".
const char* targetName();
// `target` must not come after bestTarget().
Kernels kernelsOf(Target target);

}  // namespace simd
