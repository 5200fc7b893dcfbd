// The parts of installSystem(). None touches the file system or the time zone while it installs.
#pragma once

#include "runtime/core/state.h"

namespace io {

void installDuration(State& state);
void installDate(State& state);
void installDateText(State& state);
void installSystemObject(State& state);
void installPath(State& state);
void installFile(State& state);
void installFileAccess(State& state);
void installFileOnDisk(State& state);
void installDirectory(State& state);
void installImporter(State& state);
void installCollector(State& state);
void installWeakLink(State& state);
void installDebugger(State& state);
void installProfiler(State& state);

}  // namespace io
