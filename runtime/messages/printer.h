// From a message tree back to text. These fail() on a cycle, and on text beyond kLongestCode.
#pragma once

#include "runtime/core/message.h"

namespace io {

// Messages that share their arguments can stand for exponentially much text.
constexpr size_t kLongestCode = size_t{1} << 27;
void checkCodeLength(const Text& text);

// The tree as it is: `setSlot("a", b +(1))`.
Text codeOf(State& state, const Message& chain);
// The start of that: all of it, or more than the given number of bytes. Cycles are no obstacle.
Text startOfCode(State& state, const Message& chain, size_t bytes);

// The tree as a person would write it: `a := b + 1`, with the line breaks of its source, indented
// by one level.
Text formatCode(State& state, const Message& chain);

}  // namespace io
