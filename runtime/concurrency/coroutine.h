// A Coroutine is a chain of native stacks that the Scheduler can suspend and resume.
#pragma once

#include "runtime/concurrency/native_stack.h"
#include "runtime/core/state.h"

namespace io {

struct Future;
struct Handler;
class Scheduler;

struct Coroutine : Object {
  static const Type type;  // a copy is new

  enum class Status : uint8_t { New, Started, Finished };
  // Why a coroutine in the queue lets its turns pass.
  enum class Sleep : uint8_t { None, UntilTime, UntilOthersFinish };

  Scheduler* scheduler = nullptr;  // set before it first runs
  Stack* stack = nullptr;          // the innermost, while it is suspended
  FrameLink* frame = nullptr;      // likewise
  Value context;                   // of the code that suspended it, if that was at hand
  Status status = Status::New;
  Sleep sleep = Sleep::None;
  bool isQueued = false;
  bool handedOver = false;       // it is suspended in a resume, and can go on at any time
  bool servesInterrupt = false;  // instead of running a body
  double wakeTime = 0;

  Stack* base = nullptr;  // where its body, or its innermost enterState, began
  Coroutine* resumer = nullptr;
  Coroutine* runner = nullptr;  // gets control when this one ends
  Future* awaited = nullptr;
  Handler* handlers = nullptr;  // innermost first
  std::span<TraceEntry> trace;  // of the exception that ended it
};

}  // namespace io
