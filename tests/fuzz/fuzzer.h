// What every fuzz target has in common.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

namespace fuzz {

inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "It does not hold that %s.\n", property);
  std::abort();
}

// For a parser that takes two things: what comes before the first separator, and what after.
inline std::pair<std::string_view, std::string_view> splitAt(std::string_view input,
                                                             char separator) {
  const size_t place = input.find(separator);
  if (place == std::string_view::npos) return {input, {}};
  return {input.substr(0, place), input.substr(place + 1)};
}

}  // namespace fuzz

// Each target defines this. It may refuse an input, but only in the way that its parser promises.
extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size);
