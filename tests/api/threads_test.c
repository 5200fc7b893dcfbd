/* Many states, on threads that the host made without telling anybody. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <unistd.h>

#include "check.h"

static const char* const kWork =
    "fib := method(n, if(n < 2, n, fib(n - 1) + fib(n - 2)))\n"
    "Worker := Object clone do(run := method(\n"
    "  kept := list()\n"
    "  for(i, 1, 2000, kept append(list(i) asString); if(i % 20 == 0, yield))\n"
    "  Collector collect\n"
    "  kept map(size) sum))\n"
    "futures := list(1, 2, 3, 4) map(Worker clone @run)\n"
    "futures map(+ 0) sum + fib(24) + own";
static const double kResultOfWork = 4 * (2000 * 6 + 6893) + 46368;

static void* inThread(void* (*work)(void*), void* data) {
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, work, data) == 0 && pthread_join(thread, &data) == 0);
  return data;
}

static void* makeState(void* unused) {
  IoState* state = IoState_new();
  (void)unused;
  IoState_doCString_(state, "count := 0; coroDoLater(loop(count = count + 1; yield)); yield");
  return state;
}

static void* advance(void* state) {
  IoState_doCString_(state, "Collector collect; yield");
  return NULL;
}

/* The thread that started the collector ends, and a suspended coroutine changes threads. */
static void movingBetweenThreads(void) {
  IoState* state = inThread(makeState, NULL);
  for (int i = 0; i < 5; ++i) inThread(advance, state);
  CHECK(numberOf(state, "count") == 6);
  IoState_free(state);
}

static void* work(void* data) {
  const int own = *(int*)data;
  for (int round = 0; round < 4; ++round) {
    IoState* state = IoState_new();
    IoObject* local = IoSeq_newWithCString_(state, "only on this stack");
    if (round % 2 != 0) IoState_enableJIT(state);
    CHECK(IoObject_getSlot_(IoState_lobby(state), "own") == NULL);
    IoObject_setSlot_to_(IoState_lobby(state), "own", IoNumber_newWithDouble_(state, own));
    CHECK(numberOf(state, kWork) == kResultOfWork + own);
    CHECK(same(IoSeq_asCString(local), "only on this stack"));
    IoState_doCString_(state, "Number + := method(0); List removeSlot(\"sum\")");
    IoState_free(state);
  }
  return NULL;
}

static void runningAtOnce(void) {
  enum { kThreads = 4 };
  pthread_t threads[kThreads];
  int own[kThreads] = {1, 2, 3, 4};
  for (int i = 0; i < kThreads; ++i) CHECK(pthread_create(&threads[i], NULL, work, &own[i]) == 0);
  for (int i = 0; i < kThreads; ++i) pthread_join(threads[i], NULL);
}

static void* interrupt(void* state) {
  IoState_interrupt(state);
  return NULL;
}

static void interrupting(void) {
  IoState* state = IoState_new();
  pthread_t thread;
  IoState_exceptionCallback_(state, NULL);
  CHECK(pthread_create(&thread, NULL, interrupt, state) == 0);
  IoState_doCString_(state, "loop(1)");
  pthread_join(thread, NULL);
  CHECK(same(IoState_errorText(state), "interrupted"));
  IoState_free(state);
}

static long residentKilobytes(void) {
  long pages = 0;
  FILE* file = fopen("/proc/self/statm", "r");
  CHECK(file != NULL && fscanf(file, "%*d %ld", &pages) == 1 && fclose(file) == 0);
  return pages * (sysconf(_SC_PAGESIZE) / 1024);
}

static void makeAndFree(int count) {
  for (int i = 0; i < count; ++i) {
    IoState* state = makeState(NULL);
    IoState_retain_(state, IoSeq_newFloatArrayOfSize_(state, 1000));
    IoState_free(state);
  }
}

/* A state takes several hundred kilobytes, so keeping one in twenty would show. */
static void notGrowing(void) {
  long before;
  makeAndFree(300);
  before = residentKilobytes();
  makeAndFree(1000);
  printf("resident: %ld KB, and %ld KB after 1,000 more states\n", before, residentKilobytes());
  CHECK(residentKilobytes() < before + 16 * 1024);
}

int main(void) {
  movingBetweenThreads();
  notGrowing();
  runningAtOnce();
  interrupting();
  return failures != 0;
}
