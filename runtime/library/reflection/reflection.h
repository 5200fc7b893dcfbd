// The slots that let a program examine and reshape objects.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

void defineAncestry(Proto& object);
void defineSlotAccess(Proto& object);
void defineSending(Proto& object);
void defineDescriptions(Proto& object);
void defineMemory(Proto& object);

GcVector<Symbol*> sortedSlotNames(State& state, Value receiver);
// Of the receiver and all its ancestors, in lookup order. A name may come more than once.
GcVector<Symbol*> visibleSlotNames(State& state, Value receiver);

}  // namespace io
