// The groups of slots that make up URL.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

void defineParts(State& state, Proto& url);
void defineRequests(State& state, Proto& url);
void defineTransfer(State& state, Proto& url);

}  // namespace io
