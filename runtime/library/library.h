// The built-in protos.
#pragma once

#include "runtime/core/state.h"

namespace io {

// A new Io world with every built-in proto. It installs the groups below in their order.
State* createState();

void installObject(State& state);       // slots, control flow, Locals, Call, nil, true and false
void installNumbers(State& state);      // Number
void installCollections(State& state);  // List, Map, Range
void installRandom(State& state);
void installFormats(State& state);      // JSON, encoded Lists, serialization
void installText(State& state);         // Sequence
void installVector(State& state);       // arithmetic on Sequence, and Vector
void installSyntax(State& state);       // Message, OperatorTable, Compiler
void installReflection(State& state);   // the rest of Object, Block, CFunction
void installConcurrency(State& state);  // Exception, Error, Coroutine, actors, continuations
void installSystem(State& state);       // File, Directory, Date, System, Importer, Sandbox
void installTesting(State& state);      // UnitTest and its runners
void installAddons(State& state);       // Addon, AddonLoader, DynLib

}  // namespace io
