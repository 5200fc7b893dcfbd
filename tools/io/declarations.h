// Finding the signature and doc line with which a slot was declared, for `help` and the manual.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

struct Declaration {
  Text signature;
  Text doc;  // empty if it is missing
};

// Of an own slot. Empty if that was declared internal.
std::optional<Declaration> declarationOf(State& state, Object& proto, Symbol* name);
// The latest entry for a slot, or for the proto itself if slot is null. Null if there is none.
const Documentation::Entry* entryFor(State& state, Value proto, const Symbol* slot);

}  // namespace io
