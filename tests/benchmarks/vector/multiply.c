// The guide's benchmark in C. Prints billions of multiplications per second for the size given.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

// Not inlined, or the compiler could swap this loop with the one that repeats it.
__attribute__((noinline)) static void multiply(float* restrict a, const float* restrict b,
                                               size_t size) {
  for (size_t i = 0; i < size; ++i) a[i] *= b[i];
}

int main(int argc, char** argv) {
  const size_t size = argc > 1 ? strtoul(argv[1], NULL, 10) : 1024;
  const size_t bytes = (size * sizeof(float) + 63) / 64 * 64;
  float* a = aligned_alloc(64, bytes);
  float* b = aligned_alloc(64, bytes);
  if (size == 0 || a == NULL || b == NULL) return 1;
  for (size_t i = 0; i < size; ++i) a[i] = b[i] = (float)i;

  const size_t repeats = 100000000 / size + 1;
  double best = 1e9;
  for (int round = 0; round < 7; ++round) {
    const double start = now();
    for (size_t i = 0; i < repeats; ++i) multiply(a, b, size);
    const double seconds = now() - start;
    if (seconds < best) best = seconds;
  }
  printf("%f\n", (double)(size * repeats) / best * 1e-9);
  // Reading the result keeps the work from being dropped.
  return a[0] != 0;
}
