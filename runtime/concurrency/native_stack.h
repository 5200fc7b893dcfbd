// Native stacks, switching between them, and what the collector knows of them.
//
// The collector scans a thread's running stack as a root. Any other stack is scanned only through
// its Stack object, so an unreachable coroutine is garbage, and its memory is taken back.
#pragma once

#include "runtime/concurrency/stack_memory.h"
#include "runtime/core/heap.h"

namespace io {

// The collector follows none of these fields. Instead, a stack's two highest words point to its
// own Stack and to its caller.
struct Stack {
  char* top = nullptr;
  void* context = nullptr;         // the lowest address in use; null unless the stack is suspended
  const char* limit = nullptr;     // for State::stackLimit
  char* memory = nullptr;          // null for a thread's own stack
  Stack* caller = nullptr;         // the stack that this one continues, if any
  size_t depth = 0;                // the bytes of this stack and its callers
  const bool* isOrphan = nullptr;  // whether its state has ended
  StackSize size = StackSize::Small;
  bool isCaptured = false;  // a continuation may return to it, so nothing else may use it
};

// One state's unused stacks. Taking one from here makes no system call.
class StackCache {
public:
  // Null if there is no address space left. caller may be null.
  Stack* take(StackSize size, Stack* caller);
  // The stack may still be running, provided that it is left before the next take().
  void put(Stack& stack);
  // When the state ends. Its suspended stacks are no longer scanned: while they waited for their
  // finalizers, they would keep the whole state alive through one more collection.
  void close();

private:
  GcVector<Stack*> unused_[2];
  size_t made_ = 0;
  bool* isClosed_ = nullptr;  // apart from the state, since its stacks outlive it
};

// Lets the thread, which the collector must know, switch stacks while this lives. Scopes may nest.
class SwitchingScope {
public:
  SwitchingScope();
  ~SwitchingScope();
  SwitchingScope(const SwitchingScope&) = delete;
  SwitchingScope& operator=(const SwitchingScope&) = delete;

private:
  Stack* threadStack_ = nullptr;  // null in a nested scope
};

Stack& runningStack();

// These suspend the running stack, and return when something switches back to it.
void switchStack(Stack& suspended);
// entry neither returns nor throws: it ends with abandonStack().
void startStack(Stack& unused, void (*entry)(void* data), void* data);

// Goes on with another stack. The running one is no longer scanned.
[[noreturn]] void abandonStack(Stack& suspended);

}  // namespace io
