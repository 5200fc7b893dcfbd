#include "runtime/concurrency/native_stack.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <sched.h>

#include <atomic>
#include <boost/context/detail/fcontext.hpp>
#include <cassert>

namespace io {

namespace {

using boost::context::detail::transfer_t;

// The 64 KB that stack.h promises, and room for a signal handler and the collector below that.
constexpr size_t kReserveBytes = size_t{96} << 10;
constexpr size_t kMostUnused[] = {256, 4};  // by StackSize
constexpr size_t kStaggeredStacks = 1024;
constexpr size_t kCacheLineBytes = 64;

// The collector scans a thread from its stack pointer to the stack bottom that it was last told, so
// it must not stop the thread between a change of the one and of the other. Its allocation lock
// would ensure that, but all threads contend for it. Instead each thread has a spin lock of its
// own, which it holds during a switch, and the collector holds them all while it stops the world.
struct Thread {
  void lock() {
    while (isLocked.exchange(true, std::memory_order_acquire)) sched_yield();
  }
  void unlock() { isLocked.store(false, std::memory_order_release); }

  std::atomic<bool> isLocked = false;
  Stack* running = nullptr;
  void* handle = nullptr;  // the collector's
  Thread* next = nullptr;
};

[[gnu::tls_model("initial-exec")]] constinit thread_local Thread thisThread;

// Like the collector itself, these belong to the process. Its allocation lock guards them.
Thread* switchingThreads = nullptr;
GC_on_collection_event_proc earlierListener = nullptr;

void onCollectionEvent(GC_EventType event) {
  for (Thread* thread = switchingThreads; thread != nullptr; thread = thread->next) {
    if (event == GC_EVENT_PRE_STOP_WORLD) thread->lock();
    if (event == GC_EVENT_POST_STOP_WORLD) thread->unlock();
  }
  if (earlierListener != nullptr) earlierListener(event);
}

// Hands the collector the whole range as one entry, for which it always has room. Pushing each
// pointer by itself would overflow the mark stack. gc_mark.h does not spell out an entry's layout.
GC_ms_entry* markStack(GC_word* object, GC_ms_entry* last, GC_ms_entry* /*limit*/,
                       GC_word /*environment*/) {
  struct Range {
    void* start;
    GC_word descriptor;
  };
  const auto& stack = *reinterpret_cast<Stack*>(object);
  if (stack.context == nullptr || (stack.isOrphan != nullptr && *stack.isOrphan)) return last;
  const auto bytes = static_cast<GC_word>(stack.top - static_cast<char*>(stack.context));
  Range* entry = reinterpret_cast<Range*>(last) + 1;
  *entry = {stack.context, (bytes & ~GC_word{sizeof(void*) - 1}) | GC_DS_LENGTH};
  return reinterpret_cast<GC_ms_entry*>(entry);
}

int joinCollector() {
  earlierListener = GC_get_on_collection_event();
  GC_set_on_collection_event(onCollectionEvent);
  return static_cast<int>(
      GC_new_kind(GC_new_free_list(), GC_MAKE_PROC(GC_new_proc(markStack), 0), 0, 1));
}

Stack* allocateStack() {
  static const int kind = joinCollector();
  void* memory = GC_generic_malloc(sizeof(Stack), kind);
  if (memory == nullptr) throw std::bad_alloc();
  return new (memory) Stack;
}

void freeMemory(void* object, void* /*data*/) {
  auto& stack = *static_cast<Stack*>(object);
  stack.context = nullptr;
  if (stack.memory != nullptr) returnStackMemory(std::exchange(stack.memory, nullptr), stack.size);
}

Stack* makeStack(StackSize size, size_t serial, bool* isOrphan) {
  Stack* stack = allocateStack();
  stack->memory = takeStackMemory(size);
  if (stack->memory == nullptr) return nullptr;
  stack->isOrphan = isOrphan;
  // As the finalizer's data, the flag lives as long as the stack.
  GC_register_finalizer_no_order(stack, freeMemory, isOrphan, nullptr, nullptr);
  stack->size = size;
  stack->limit = stack->memory + kReserveBytes;
  stack->top = stack->memory + bytesOf(size);
  // Equally aligned stacks would compete for the same few cache sets. Among very many, the extra
  // page that staggering may touch matters more.
  if (serial < kStaggeredStacks) stack->top -= serial * 11 * kCacheLineBytes % kPageBytes;
  return stack;
}

Stack** headerOf(Stack& stack) { return reinterpret_cast<Stack**>(stack.top) - 2; }

void depart(Stack& destination) {
  assert(thisThread.running != nullptr);  // inside a SwitchingScope
  assert(&destination != thisThread.running);
  thisThread.lock();
  thisThread.running = &destination;
}

// Runs on the destination. from.data is the Stack to suspend, or null.
transfer_t arrive(transfer_t from) {
  if (from.data != nullptr) static_cast<Stack*>(from.data)->context = from.fctx;
  Stack& stack = *thisThread.running;
  stack.context = nullptr;
  const GC_stack_base bottom{stack.top};
  GC_set_stackbottom(thisThread.handle, &bottom);
  thisThread.unlock();
  return from;
}

// Unlike jump_fcontext, this ends in a return, so the processor goes on predicting returns.
void transfer(Stack& destination, Stack* suspend) {
  assert(destination.context != nullptr);  // it is suspended
  depart(destination);
  boost::context::detail::ontop_fcontext(destination.context, suspend, arrive);
}

struct Start {
  Stack* starter;
  void (*entry)(void* data);
  void* data;
};

void beginStack(transfer_t from) {
  const Start start = *static_cast<Start*>(from.data);
  arrive({from.fctx, start.starter});
  start.entry(start.data);
}

}  // namespace

Stack* StackCache::take(StackSize size, Stack* caller) {
  auto& unused = unused_[static_cast<size_t>(size)];
  const size_t depth = bytesOf(size) + (caller != nullptr ? caller->depth : 0);
  Stack* stack = nullptr;
  if (!unused.empty()) {
    stack = unused.back();
    assert(stack->size == size && !stack->isCaptured);
    unused.pop_back();
  } else {
    try {
      unused.reserve(kMostUnused[static_cast<size_t>(size)]);
      if (isClosed_ == nullptr) isClosed_ = gcNew<bool>();
      stack = makeStack(size, made_++, isClosed_);
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
    if (stack == nullptr) return nullptr;
    if (size == StackSize::Large && depth >= 2 * bytesOf(size)) useHugePages(stack->memory);
  }
  stack->caller = caller;
  stack->depth = depth;
  headerOf(*stack)[0] = stack;
  headerOf(*stack)[1] = caller;
  return stack;
}

void StackCache::put(Stack& stack) {
  assert(stack.memory != nullptr);  // not a thread's own
  if (stack.isCaptured) return;
  auto& unused = unused_[static_cast<size_t>(stack.size)];
  if (unused.size() == kMostUnused[static_cast<size_t>(stack.size)]) {
    freeMemory(unused.back(), nullptr);
    unused.pop_back();
  }
  unused.push_back(&stack);
}

void StackCache::close() {
  if (isClosed_ != nullptr) *isClosed_ = true;
  for (auto& unused : unused_) {
    for (Stack* stack : unused) freeMemory(stack, nullptr);
    unused.clear();
  }
}

SwitchingScope::SwitchingScope() {
  if (thisThread.running != nullptr) return;
  threadStack_ = allocateStack();
  GC_stack_base bottom{};
  thisThread.handle = GC_get_my_stackbottom(&bottom);
  threadStack_->top = static_cast<char*>(bottom.mem_base);
  thisThread.running = threadStack_;
  GC_alloc_lock();
  thisThread.next = std::exchange(switchingThreads, &thisThread);
  GC_alloc_unlock();
}

SwitchingScope::~SwitchingScope() {
  if (threadStack_ == nullptr) return;
  GC_alloc_lock();
  Thread** link = &switchingThreads;
  while (*link != &thisThread) link = &(*link)->next;
  *link = thisThread.next;
  GC_alloc_unlock();
  thisThread.running = nullptr;
}

Stack& runningStack() { return *thisThread.running; }

void switchStack(Stack& suspended) { transfer(suspended, thisThread.running); }

void startStack(Stack& unused, void (*entry)(void* data), void* data) {
  assert(unused.context == nullptr && !unused.isCaptured);
  assert(headerOf(unused)[0] == &unused);  // or the collector would free it while it runs
  Start start{thisThread.running, entry, data};
  char* base = reinterpret_cast<char*>(headerOf(unused));
  void* context = boost::context::detail::make_fcontext(base, base - unused.memory, beginStack);
  depart(unused);
  boost::context::detail::jump_fcontext(context, &start);
}

void abandonStack(Stack& suspended) {
  transfer(suspended, nullptr);
  __builtin_unreachable();
}

}  // namespace io
