// Splitting a list of names or folders.
#pragma once

#include <string_view>

#include "runtime/core/heap.h"

namespace io {

// The parts of text between separators, less the empty ones.
inline GcVector<std::string_view> wordsOf(std::string_view text,
                                          std::string_view separators = " \t\r\n") {
  GcVector<std::string_view> words;
  for (size_t start = 0; (start = text.find_first_not_of(separators, start)) != text.npos;) {
    words.push_back(text.substr(start, text.find_first_of(separators, start) - start));
    start += words.back().size();
  }
  return words;
}

}  // namespace io
