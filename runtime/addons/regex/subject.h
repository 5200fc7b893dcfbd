// A text as PCRE2 searches it: valid UTF-8, addressed in bytes. Io programs count characters.
#pragma once

#include "runtime/core/sequence.h"

namespace io::regex {

class Subject {
public:
  // Later changes to the sequence do not reach the Subject.
  static Subject& of(State& state, Sequence& sequence);

  [[nodiscard]] Sequence& sequence() const { return *sequence_; }
  [[nodiscard]] std::string_view utf8() const { return utf8_; }

  // Both walk from the place last asked about, so going through the matches in order is linear.
  size_t indexAt(size_t offset);
  size_t offsetAt(int64_t index);  // clamped to the text
  // The sequence's own bytes between two offsets.
  std::string_view between(size_t start, size_t end);

private:
  void stepForward();
  void stepBack();

  Sequence* sequence_ = nullptr;
  std::string_view bytes_;
  std::string_view utf8_;  // if bytes_ is not UTF-8, each of its bytes is a character here
  bool isAscii_ = false;
  size_t index_ = 0;
  size_t offset_ = 0;
};

}  // namespace io::regex
