#include "runtime/core/list.h"
#include "runtime/eval/proto.h"
#include "runtime/library/addons/shipped.h"
#include "runtime/library/library.h"

namespace io {
namespace {

void installAddonImporter(State& state) {
  Proto strategy(state, "Importer AddonImporter", *makeObject(state));
  strategy.describe("The strategy that loads addons.");
  setSlot(state, &strategy.object(), state.names.type, intern(state, "AddonImporter"));
  strategy.defineValue("importsFrom", "What an error calls this kind of import.",
                       makeText(state, "addon"));
  strategy.define("import(name)",
                  "Loads the addon that provides name, and returns whether there was one.",
                  [](State& state, Value, std::string_view name) {
                    if (findShippedAddon(name) == nullptr) return false;
                    loadShippedAddon(state, name);
                    return true;
                  });

  Proto importer(state, "Importer");
  importer.defineValue("AddonImporter", "The strategy that loads addons.", &strategy.object());
  slotValue(state, &importer.object(), "importers").as<List>()->append(state, &strategy.object());
}

}  // namespace

void installAddons(State& state) {
  installAddonImporter(state);
  installAddonSlots(state);
}

}  // namespace io
