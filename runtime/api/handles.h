// What the opaque types of IoState.h are, and how a call from C gets into the runtime.
//
// No C++ exception and no pending stop may reach C. Both are saved in the IoState instead, for the
// host to read, or for the caller of a C function to take up again.
#pragma once

#include "runtime/api/threads.h"
#include "runtime/core/failure.h"
#include "runtime/include/IoState.h"

// In collected memory. It names its state because IoObject_name and its like are given none.
struct IoObject {
  IoState* owner = nullptr;
  io::Value value = {};
  char* text = nullptr;  // the last answer of IoSeq_asCString
  // While it is retained, it is in its owner's list.
  size_t retains = 0;
  IoObject* previous = nullptr;
  IoObject* next = nullptr;
};

// An extension of the State.
struct IoState {
  static IoState& of(io::State& state);

  // May throw std::bad_alloc.
  IoObject* handleFor(io::Value value);
  // Null is nil. Fails for a value of another state.
  io::Value valueOf(IoObject* handle) const;

  // Whether Io code is waiting for the C code that runs now.
  [[nodiscard]] bool isInCallback() const { return state->coroutine != nullptr; }
  // Saves the pending stop.
  void saveStop();
  // In a catch (...) block: saves what was thrown.
  void saveThrown();
  // When a callback has returned: throws if it left a stop saved, and makes that pending again.
  void rethrowSaved();

  io::State* state = nullptr;
  IoObject nil, trueValue, falseValue;
  IoObject* retained = nullptr;

  struct SavedStop {
    io::Stop stop = io::Stop::None;
    IoObject* value = nullptr;
    const char* error = nullptr;
    const char* report = nullptr;
  } saved;

  void* context = nullptr;
  IoPrintCallback* onPrint = nullptr;
  IoExceptionCallback* onException = nullptr;
  bool printsExceptions = true;

  // Set by IoState_new, whose layer knows the tiers. Null once the state has run code.
  void (*beforeFirstRun)(IoState& host) = nullptr;
  bool wantsJit = false;
};

namespace io {

// For work that runs no Io code. If it fails, answers nil for a value, and otherwise zero.
template <class Work>
auto guarded(IoState& host, Work work) -> decltype(work()) {
  adoptThread();
  try {
    return work();
  } catch (...) {
    host.saveThrown();
  }
  if constexpr (std::is_same_v<decltype(work()), IoObject*>) return &host.nil;
  return decltype(work())();
}

// A copy in collected memory that ends in a zero.
char* terminatedCopy(std::string_view text);
// Fails for a null pointer.
std::string_view requiredText(const char* text);

}  // namespace io
