#include "runtime/core/failure.h"

#include <stdexcept>

#include "runtime/core/locals.h"
#include "runtime/core/sequence.h"

namespace io {

void fail(std::string_view error) {
  countEffect(&EffectCounts::failures);
  throw Failure{std::string(error)};
}

void fail(std::initializer_list<std::string_view> parts) {
  std::string error;
  for (const std::string_view part : parts) error += part;
  fail(error);
}

void failAssertion(std::string_view text) { fail({"Io Assertion '", text, "'"}); }

void throwPendingStop() { throw PendingStop{}; }

Value awaitValue(State& state, Value forwarder) {
  countEffect(&EffectCounts::callbacks);
  for (Value value = peek(forwarder);; value = peek(value)) {
    if (!isForwarder(value)) return value;
    if (state.awaitForwarder(state, *value.as<Forwarder>()).isStop()) return Value::stop();
  }
}

Value raiseException(State& state, Value exception) {
  state.trace = gcNew<GcVector<TraceEntry>>();
  return state.stopWith(Stop::Exception, exception);
}

Value raiseError(State& state, std::string_view error, Object* caughtMessage) {
  const Value exception = cloneOf(state, state.protos.exception);
  setSlot(state, exception, "error", makeText(state, error));
  if (caughtMessage != nullptr) setSlot(state, exception, "caughtMessage", caughtMessage);
  return raiseException(state, exception);
}

Value raiseThrown(State& state, Object* caughtMessage) {
  try {
    throw;
  } catch (const PendingStop&) {
    return Value::stop();
  } catch (const Failure& failure) {
    return raiseError(state, failure.error, caughtMessage);
  } catch (const std::bad_alloc&) {
    state.isOutOfMemory = false;  // this exception reports it
    return raiseError(state, "out of memory", caughtMessage);
  } catch (const std::length_error&) {
    return raiseError(state, "out of memory", caughtMessage);
  } catch (const std::exception& other) {
    return raiseError(state, other.what(), caughtMessage);
  }
}

void noteUnwinding(State& state, Value target, Message* message) {
  if (state.stop == Stop::Exception && state.trace != nullptr) {
    // A block's target is its caller's Locals, which may not exist yet and would hold all frames.
    if (!target.isSet() || target.as<Locals>() != nullptr) target = state.protos.locals;
    state.trace->push_back({target, message});
  }
}

std::string_view typeNameOf(State& state, Value value) {
  const Found found = lookup(state, value, state.names.type);
  const auto* name = found ? peek(found.value).as<Sequence>() : nullptr;
  return name != nullptr ? name->utf8() : state.shapeOf(peek(value))->type->name;
}

}  // namespace io
