#include "runtime/library/library.h"
#include "runtime/library/system/groups.h"

namespace io {

void installSystem(State& state) {
  installDuration(state);
  installDate(state);
  installDateText(state);
  installSystemObject(state);
}

}  // namespace io
