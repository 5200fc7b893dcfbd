// What the files of this folder share.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

void installNumber(State& state);
void installNumberFormats(State& state);

}  // namespace io
