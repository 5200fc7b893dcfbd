#include "runtime/library/loading/install.h"
#include "runtime/library/loading/addons.h"
#include "runtime/library/loading/shipped.h"

namespace io {

void installAddons(State& state) {
  installDynLib(state);
  installAddonObject(state);
  installAddonLoader(state);
  installAddonSlots(state);
}

}  // namespace io
