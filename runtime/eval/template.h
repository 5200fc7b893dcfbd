// The parsed form of a text that holds #{code} pieces.
#pragma once

#include "runtime/core/message.h"

namespace io {

// Never changes once it is made.
struct Template {
  struct Piece {
    std::string_view before;  // literal UTF-8
    Message* code;            // null for `#{}`
  };

  // Whether parsing the source again would give the same pieces.
  [[nodiscard]] bool isCurrent(State& state) const;

  Sequence* source = nullptr;  // immutable
  GcVector<Piece> pieces;
  std::string_view tail;  // literal UTF-8 after the last piece

  bool isShareable = true;     // if not, each evaluation needs its own parse
  bool usesOperators = false;  // some code is more than a lone name
  uint64_t edits = 0;          // as TreeReuse counted them
  uint64_t syntaxVersion = 0;
};

// Parses the text, or finds it in a bounded cache. A syntax error fail()s.
const Template& templateOf(State& state, Sequence& text);

}  // namespace io
