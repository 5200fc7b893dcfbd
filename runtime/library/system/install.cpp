#include "runtime/library/library.h"
#include "runtime/library/system/groups.h"

namespace io {

void installSystem(State& state) {
  for (const auto install :
       {installDuration, installDate, installDateText, installSystemObject, installPath,
        installFile, installFileAccess, installFileOnDisk, installDirectory, installImporter,
        installCollector, installWeakLink, installSandbox, installDebugger, installProfiler}) {
    install(state);
  }
}

}  // namespace io
