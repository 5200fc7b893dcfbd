#include "runtime/api/handles.h"

#include <cassert>

#include "runtime/library/coroutines/exceptions.h"

using namespace io;

IoState& IoState::of(State& state) {
  auto& host = state.extension<IoState>();
  if (host.state == nullptr) {
    adoptThread();
    host.state = &state;
    host.nil = {&host, state.nil};
    host.trueValue = {&host, state.trueValue};
    host.falseValue = {&host, state.falseValue};
  }
  return host;
}

IoObject* IoState::handleFor(Value value) {
  value = peek(value);
  for (IoObject* shared : {&nil, &trueValue, &falseValue}) {
    if (value == shared->value) return shared;
  }
  return new (state->heap.allocate(sizeof(IoObject))) IoObject{this, value};
}

Value IoState::valueOf(IoObject* handle) const {
  if (handle == nullptr) return state->nil;
  if (handle->owner != this) fail("the value belongs to another IoState");
  return peek(handle->value);
}

void IoState::saveStop() {
  assert(state->stop != Stop::None);
  const Stop stop = state->stop;
  const Value value = stop == Stop::Exception ? takeException(*state) : state->takeStop();
  // The first failure in a callback is the one that its caller sees.
  if (isInCallback() && saved.stop != Stop::None) return;
  saved = {stop, handleFor(value)};
}

void IoState::saveThrown() {
  try {
    raiseThrown(*state, nullptr);
    saveStop();
  } catch (const std::bad_alloc&) {
    state->takeStop();
    saved = {Stop::Exception, &nil, "out of memory", "out of memory\n"};
  }
}

void IoState::rethrowSaved() {
  const SavedStop taken = std::exchange(saved, {});
  if (taken.stop == Stop::None) return;
  if (taken.value == &nil) throw std::bad_alloc();
  if (taken.stop == Stop::Exception) {
    raiseAgain(*state, taken.value->value);
  } else {
    state->stopWith(taken.stop, taken.value->value);
  }
  throwPendingStop();
}

char* io::terminatedCopy(std::string_view text) {
  char* copy = gcArray<char>(text.size() + 1);
  copy[text.copy(copy, text.size())] = '\0';
  return copy;
}

std::string_view io::requiredText(const char* text) {
  if (text == nullptr) fail("the C API was given NULL for a string");
  return text;
}

IoObject* IoState_retain_(IoState* /*state*/, IoObject* value) {
  adoptThread();
  if (value == nullptr || value->retains++ != 0) return value;
  value->next = std::exchange(value->owner->retained, value);
  if (value->next != nullptr) value->next->previous = value;
  return value;
}

void IoState_release_(IoState* /*state*/, IoObject* value) {
  adoptThread();
  if (value == nullptr || value->retains == 0) return;
  if (--value->retains != 0) return;
  assert((value->previous != nullptr ? value->previous->next : value->owner->retained) == value);
  (value->previous != nullptr ? value->previous->next : value->owner->retained) = value->next;
  if (value->next != nullptr) value->next->previous = value->previous;
  value->previous = value->next = nullptr;
}
