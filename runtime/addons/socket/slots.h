// The groups of slots that make up the addon.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

void installAddress(State& state);
void installResolver(State& state);
void installServer(State& state);

// On Socket.
void defineConnections(Proto& socket);
void defineStreams(Proto& socket);
void defineDatagrams(Proto& socket);

}  // namespace io
