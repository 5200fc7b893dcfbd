#include "simd/target.h"

#include "simd/kernels.h"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace simd {

// Each is highway/kernels.cpp, compiled for one target.
namespace portable {
Kernels makeKernels();
}
namespace sse4 {
Kernels makeKernels();
}
namespace avx2 {
Kernels makeKernels();
}
namespace avx3 {
Kernels makeKernels();
}

#if defined(__x86_64__)

namespace {

bool hasAll(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

// The register files that the operating system saves when it switches threads.
unsigned savedRegisters() {
  unsigned low = 0;
  unsigned high = 0;
  asm volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

}  // namespace

// __builtin_cpu_supports would add a constructor that runs CPUID, which is slow in a virtual
// machine, at every start.
Target bestTarget() {
  constexpr unsigned ymmRegisters = 0x06;
  constexpr unsigned zmmRegisters = 0xe0;
  unsigned unused = 0;
  unsigned basic = 0;
  unsigned extended = 0;
  __get_cpuid(1, &unused, &unused, &basic, &unused);
  if (!hasAll(basic, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_PCLMUL | bit_AES | bit_POPCNT))
    return Target::Portable;
  if (!hasAll(basic, bit_OSXSAVE | bit_AVX | bit_FMA | bit_F16C)) return Target::Sse4;

  __get_cpuid_count(7, 0, &unused, &extended, &unused, &unused);
  const unsigned saved = savedRegisters();
  if (!hasAll(saved, ymmRegisters) || !hasAll(extended, bit_AVX2 | bit_BMI | bit_BMI2))
    return Target::Sse4;
  if (!hasAll(saved, zmmRegisters) ||
      !hasAll(extended, bit_AVX512F | bit_AVX512VL | bit_AVX512DQ | bit_AVX512BW))
    return Target::Avx2;
  return Target::Avx3;
}

Kernels kernelsOf(Target target) {
  switch (target) {
    case Target::Avx3: {
      Kernels table = avx3::makeKernels();
      // VQSort's AVX-512 form leans on a compressing store that is very slow on AMD processors.
      table.sort = avx2::makeKernels().sort;
      return table;
    }
    case Target::Avx2: return avx2::makeKernels();
    case Target::Sse4: return sse4::makeKernels();
    case Target::Portable: break;
  }
  return portable::makeKernels();
}

#else

Target bestTarget() { return Target::Portable; }
Kernels kernelsOf(Target) { return portable::makeKernels(); }

#endif

const char* nameOf(Target target) {
  switch (target) {
    case Target::Avx3: return "AVX-512";
    case Target::Avx2: return "AVX2";
    case Target::Sse4: return "SSE4";
    case Target::Portable: break;
  }
  return "portable";
}

const char* targetName() { return nameOf(bestTarget()); }

Kernels kernelsOfBestTarget() { return kernelsOf(bestTarget()); }

}  // namespace simd
