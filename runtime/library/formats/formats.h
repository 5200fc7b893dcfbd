// What the files of this folder share.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

void installListEncoding(State& state);
void installJsonReader(State& state);
void installJsonWriter(State& state);
void installSerialization(State& state);

}  // namespace io
