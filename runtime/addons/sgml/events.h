// A document as a flat list of events. Only this file's implementation sees libxml2, and no Io code
// runs while that is on the stack.
#pragma once

#include "runtime/core/sequence.h"

namespace io::sgml {

struct Event {
  enum class Kind : uint8_t { Start, Attribute, Characters, End };

  Kind kind;
  Symbol* name;  // in lower case; null for Characters
  Text value;
};

enum class Dialect : uint8_t {
  Xml,  // or HTML, if it is not well-formed
  Html,
};

// Every Start has its End, and no two Characters are adjacent.
GcVector<Event> parseEvents(State& state, const Sequence& document, Dialect dialect);

}  // namespace io::sgml
