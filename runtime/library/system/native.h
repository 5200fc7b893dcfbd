// What every call into the operating system needs: C strings, error reports and clocks.
#pragma once

#include <ctime>

#include "runtime/core/failure.h"

namespace io {

// A copy that ends in a zero. Fails if text holds one, since the system would cut it there.
const char* cString(std::string_view text);

// Keeps errno for `System errorNumber`.
void noteSystemError(State& state);
// The text of the error last noted; empty if there was none.
std::string_view lastSystemError(State& state);
// Notes errno and fails with the parts joined. The second adds a colon and errno's text.
[[noreturn]] void failSystem(State& state, std::initializer_list<std::string_view> parts);
[[noreturn]] void failWithReason(State& state, std::initializer_list<std::string_view> parts);

// Sends what the program has printed on its way, before something else writes or we wait.
void flushOutput(State& state);

double secondsOn(clockid_t clock);

std::string_view workingDirectory(State& state);

}  // namespace io
