// The built-in protos. State::create() installs these groups in this order.
#pragma once

#include "runtime/core/state.h"

namespace io {

void installObject(State& state);       // slots, control flow, Locals, Call, nil, true and false
void installCollections(State& state);  // Number, List, Map, Range, Random
void installText(State& state);         // Sequence
void installVector(State& state);       // arithmetic on Sequence, and Vector
void installSyntax(State& state);       // Message, OperatorTable, Compiler
void installReflection(State& state);   // the rest of Object, Block, CFunction, serialization
void installConcurrency(State& state);  // Exception, Error, Coroutine, actors, continuations
void installSystem(State& state);       // File, Directory, Date, System, Importer, Sandbox
void installTesting(State& state);      // UnitTest and its runners
void installAddons(State& state);       // Addon, AddonLoader, DynLib

}  // namespace io
