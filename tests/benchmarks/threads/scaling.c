/* Runs the same work in one state, then in two states on two threads at once. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "IoState.h"

typedef struct {
  const char* name;
  const char* code;
  double result;
} Work;

static const Work kWorks[] = {
    {"calls", "fib := method(n, if(n < 2, n, fib(n - 1) + fib(n - 2))); fib(34)", 5702887},
    {"allocation",
     "tree := method(d, if(d == 0, list(), list(tree(d - 1), tree(d - 1))))\n"
     "n := 0; 200 repeat(n = n + tree(13) size); n",
     400},
    {"coroutines",
     "n := 0; 10 repeat(coroDoLater(loop(n = n + 1; yield))); 300000 repeat(yield); n", 3000000},
};

static int usesJit;

static void* run(void* data) {
  const Work* work = data;
  IoState* state = IoState_new();
  if (usesJit) IoState_enableJIT(state);
  if (IoNumber_asDouble(IoState_doCString_(state, work->code)) != work->result) {
    fprintf(stderr, "%s: wrong result\n", work->name);
    exit(1);
  }
  IoState_free(state);
  return NULL;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec * 1e-9;
}

static double bestSeconds(const Work* work, int threadCount) {
  double best = 1e9;
  for (int round = 0; round < 3; ++round) {
    pthread_t threads[2];
    const double start = now();
    for (int i = 0; i < threadCount; ++i) {
      if (pthread_create(&threads[i], NULL, run, (void*)work) != 0) exit(1);
    }
    for (int i = 0; i < threadCount; ++i) pthread_join(threads[i], NULL);
    const double seconds = now() - start;
    if (seconds < best) best = seconds;
  }
  return best;
}

int main(void) {
  printf("%-11s %-12s %9s %9s %11s\n", "work", "tier", "1 state", "2 states", "throughput");
  for (size_t i = 0; i < sizeof kWorks / sizeof *kWorks; ++i) {
    for (usesJit = 0; usesJit <= 1; ++usesJit) {
      const double one = bestSeconds(&kWorks[i], 1);
      const double two = bestSeconds(&kWorks[i], 2);
      printf("%-11s %-12s %7.3f s %7.3f s %10.2fx\n", kWorks[i].name,
             usesJit ? "JIT" : "interpreter", one, two, 2 * one / two);
    }
  }
  return 0;
}
