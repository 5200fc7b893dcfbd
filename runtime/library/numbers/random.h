// Random numbers from the 32-bit Mersenne Twister.
#pragma once

#include "runtime/core/state.h"

namespace io {

struct Twister;

struct Random : Object {
  static const Type type;  // a copy starts a stream of its own

  // The object that programs know as Random.
  static Random& of(State& state);

  void setSeed(uint32_t seed);
  uint32_t next();
  // In [0, 1), from one output.
  double unit() { return next() * 0x1p-32; }
  // With mean 0 and standard deviation 1.
  double gaussian();

  Twister* twister = nullptr;  // null until it is seeded, which the first use does unpredictably
};

}  // namespace io
