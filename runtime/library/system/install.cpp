#include "runtime/library/system/install.h"
#include "runtime/library/system/groups.h"

namespace io {

void installSystem(State& state) {
  for (const auto install :
       {installDuration, installDate, installDateText, installSystemObject, installPath,
        installFile, installFileAccess, installFileOnDisk, installDirectory, installImporter,
        installCollector, installWeakLink}) {
    install(state);
  }
}

void installDebugging(State& state) {
  installDebugger(state);
  installProfiler(state);
}

}  // namespace io
