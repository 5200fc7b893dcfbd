// Text as a string literal.
#pragma once

#include "runtime/core/sequence.h"

namespace io {

static Text quoted(const Sequence& sequence) {
  constexpr std::string_view kMeanings = "\"\\\a\b\f\n\r\t\v";
  constexpr std::string_view kLetters = "\"\\abfnrtv";
  Text text = "\"";
  for (const char c : sequence.utf8()) {
    const size_t index = kMeanings.find(c);
    text += index == std::string_view::npos ? Text{c} : Text{'\\', kLetters[index]};
  }
  return text += '"';
}

}  // namespace io
