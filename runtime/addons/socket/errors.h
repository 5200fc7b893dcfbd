// The network's failures are answered as Error objects, not raised.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

inline Value errorWith(Invocation& call, std::string_view text) {
  State& state = call.state;
  const Value message[] = {makeText(state, text)};
  const Value proto = slotValue(state, state.protos.core, "Error");
  // Sent from the caller's place in the source, which becomes the Error's location.
  Message* with = makeMessage(state, intern(state, "with"), message);
  with->label = call.message->label;
  with->line = call.message->line;
  return perform(state, with, proto, proto);
}

}  // namespace io
