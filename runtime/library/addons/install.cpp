#include "runtime/library/addons/addons.h"
#include "runtime/library/addons/shipped.h"
#include "runtime/library/library.h"

namespace io {

void installAddons(State& state) {
  installDynLib(state);
  installAddonObject(state);
  installAddonLoader(state);
  installAddonSlots(state);
}

}  // namespace io
