// A compiled pattern. Only this file's implementation sees PCRE2.
//
// PCRE2's memory is invisible to the collector, so a state keeps code for a bounded number of
// patterns. One that has lost its code is compiled again when it is next used.
#pragma once

#include "runtime/core/sequence.h"

struct pcre2_real_code_8;

namespace io::regex {

// Offsets into a Subject.
struct Span {
  [[nodiscard]] bool isMatched() const { return start != SIZE_MAX; }

  size_t start;
  size_t end;
};

struct Pattern {
  enum Flag : uint8_t { kCaseless = 1, kDotAll = 2, kExtended = 4, kMultiline = 8 };
  enum Anchoring : uint8_t { kAnywhere, kAtStart, kWhole };
  enum class Empty : uint8_t { Allowed, NotAtStart, Never };

  struct Name {
    Symbol* symbol;
    uint32_t group;
  };

  // Fails if the text is no valid pattern.
  static Pattern& of(State& state, Sequence& text, uint8_t flags);

  // The span of the match and of each group, or none. Fails if the search runs away.
  std::span<Span> search(State& state, std::string_view utf8, size_t from, Anchoring anchoring,
                         Empty empty = Empty::Allowed);

  Sequence* text = nullptr;
  uint8_t flags = 0;
  uint32_t groupCount = 0;
  GcVector<Name> names = {};        // in the order of their groups
  pcre2_real_code_8* code[3] = {};  // by Anchoring, which PCRE2's JIT must know in advance
};

Text libraryVersion();

}  // namespace io::regex
