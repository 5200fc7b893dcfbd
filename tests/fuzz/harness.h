// Runs the runtime's parsers for a fuzz target.
//
// All of it happens on the thread's own stack, since ASan cannot follow our switches of stack.
#pragma once

#include "runtime/eval/evaluator.h"
#include "tests/fuzz/fuzzer.h"

namespace fuzz {

// The state for one input. Making one is slow, so many inputs share each.
io::State& nextState();

// A Sequence whose bytes are a copy in an allocation of exactly their size.
io::Sequence* exactBytes(io::State& state, std::string_view bytes);

// Answers work(), or an unset Value if that raised an Io exception.
template <class Work>
io::Value attempt(io::State& state, Work work) {
  try {
    return io::checked(work());
  } catch (const io::Failure&) {
    return {};
  } catch (const std::bad_alloc&) {
    return {};
  } catch (const io::PendingStop&) {
    require(state.stop == io::Stop::Exception, "only an exception stops a parser");
    state.takeStop();
    return {};
  }
}

// The answer to a message, or an unset Value if it raised. It may not raise with the text of a
// failed check of the C++ library, which means that our own check is missing.
io::Value trySend(io::State& state, io::Value target, std::string_view name,
                  std::span<const io::Value> arguments = {});

// The Sequence that a message must answer.
io::Sequence& sequenceFrom(io::State& state, io::Value target, std::string_view name);

}  // namespace fuzz
