// Running out of memory.
//
// The interpreter and machine code allocate in places that have no way to fail. So when the heap is
// full, a modest allocation is served from a reserve, and the running state is interrupted with an
// exception at its next safe point. Only a large allocation fails at once, or one that finds the
// reserve spent before any safe point came; primitives make both kinds, and can fail.
#pragma once

#include <cstddef>
#include <cstdint>

namespace io {

struct State;
class Value;

// The heap is the process's, and so is its limit.
void setHeapLimit(size_t bytes);
size_t heapLimit();
// Most of what the machine, the control group and `ulimit -v` allow.
size_t defaultHeapLimit();

// While it lasts, this state is the one to be told when this thread finds the heap full.
class AllocatingScope {
public:
  explicit AllocatingScope(State& state);
  AllocatingScope(const AllocatingScope&) = delete;
  ~AllocatingScope();

private:
  State* outer_;
};

// After allocate(request) has answered null: answers memory, or throws std::bad_alloc.
void* allocateWhenFull(size_t bytes, void* (*allocate)(const void* request), const void* request);

// Before any allocation: sets a spent reserve aside again, if a collection has made room for it.
void refillReserveIfDue();

// For a state whose isOutOfMemory is set. Answers a stop.
Value raiseOutOfMemory(State& state);

}  // namespace io
