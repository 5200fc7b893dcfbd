// AddonLoader finds addons, and Importer AddonImporter asks it for the names that are missing.
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "runtime/core/list.h"
#include "runtime/core/module_directory.h"
#include "runtime/core/words.h"
#include "runtime/eval/proto.h"
#include "runtime/library/loading/addons.h"
#include "runtime/library/loading/shipped.h"
#include "runtime/library/system/native.h"
#include "runtime/library/system/paths.h"

namespace io {
namespace {

struct Loader {
  Value object;
  List* searchPaths = nullptr;  // made on first use, when the environment is read
};

struct Folder {
  Text root;
  Text name;
  Text path;
};

List& searchPaths(State& state) {
  List*& paths = state.extension<Loader>().searchPaths;
  if (paths != nullptr) return *paths;
  paths = makeList(state);
  const char* variable = std::getenv("IOADDONS");
  for (const auto entry : wordsOf(variable != nullptr ? variable : "", ":")) {
    paths->append(state, makeText(state, entry));
  }
  paths->append(state, makeText(state, moduleDirectory() + "/addons"));
  return *paths;
}

// A search path may hold other things too.
bool isAddon(const Folder& folder) {
  const Text parts[] = {"protos", "io", "_build/dll", "libIo" + folder.name + ".so"};
  return std::ranges::any_of(parts, [&](const Text& part) {
    return access((folder.path + "/" + part).c_str(), F_OK) == 0;
  });
}

GcVector<Folder> addonFolders(Invocation& call) {
  const Value loader = call.state.extension<Loader>().object;
  auto& roots = convert<List&>(call, 0, checked(send(call.state, loader, "searchPaths")));
  GcVector<Folder> folders;
  for (size_t index = 0; index < roots.size; ++index) {
    const Text root = cString(convert<std::string_view>(call, 0, roots.items[index]));
    for (const Text& name : namesInFolder(root)) {
      Folder folder{root, name, root};
      appendPath(folder.path, name);
      if (isAddon(folder)) folders.push_back(folder);
    }
  }
  return folders;
}

Value addonFor(Invocation& call, std::string_view name) {
  if (const ShippedAddon* shipped = findShippedAddon(name)) {
    return makeAddon(call.state, moduleDirectory(), shipped->name);
  }
  const GcVector<Folder> folders = addonFolders(call);
  auto found = std::ranges::find(folders, name, &Folder::name);
  if (found == folders.end()) {
    found = std::ranges::find_if(folders, [&](const Folder& folder) {
      return std::ranges::count(wordsInFile(folder.path, "protos"), name) != 0;
    });
  }
  return found != folders.end() ? makeAddon(call.state, found->root, found->name) : call.state.nil;
}

List* allAddons(Invocation& call) {
  State& state = call.state;
  List* addons = makeList(state);
  for (const ShippedAddon& shipped : shippedAddons()) {
    addons->append(state, makeAddon(state, moduleDirectory(), shipped.name));
  }
  for (const Folder& folder : addonFolders(call)) {
    addons->append(state, makeAddon(state, folder.root, folder.name));
  }
  return addons;
}

// These are addons in the original Io, so programs ask for them as such.
bool isBuiltIn(std::string_view name) { return name == "Range" || name == "Random"; }

Value loadNamed(Invocation& call, std::string_view name) {
  State& state = call.state;
  if (isBuiltIn(name)) return slotValue(state, state.protos.core, name);
  const Value addon = addonFor(call, name);
  return addon == state.nil ? addon : checked(send(state, addon, "load"));
}

void installAddonImporter(State& state) {
  Proto strategy(state, "Importer AddonImporter", *makeObject(state));
  strategy.describe("The strategy that loads addons.");
  setSlot(state, &strategy.object(), state.names.type, intern(state, "AddonImporter"));
  strategy.defineValue("importsFrom", "What an error calls this kind of import.",
                       makeText(state, "addon"));
  strategy.define("import(name)",
                  "Loads the addon that provides name, and returns whether there was one.",
                  [](Invocation& call, Value, std::string_view name) {
                    return !isBuiltIn(name) && loadNamed(call, name) != call.state.nil;
                  });

  Proto importer(state, "Importer");
  importer.defineValue("AddonImporter", "The strategy that loads addons.", &strategy.object());
  slotValue(state, &importer.object(), "importers").as<List>()->append(state, &strategy.object());
}

}  // namespace

void installAddonLoader(State& state) {
  Proto loader(state, "AddonLoader");
  state.extension<Loader>().object = &loader.object();
  loader.describe("Finds addons: those that come with Io, then those in the search paths.");
  loader.define("searchPaths",
                "The List of folders that hold addons: those in the variable IOADDONS, "
                "lib/io/addons, and those appended.",
                [](State& state, Value) -> List& { return searchPaths(state); });
  loader.defineMethod("appendSearchPath(directory)", "Adds it to searchPaths, and returns self.",
                      "searchPaths appendIfAbsent(directory asSymbol); self");
  loader.define("addons", "A List with an Addon for each one found.",
                [](Invocation& call, Value) { return allAddons(call); });
  loader.define(
      "addonFor(name)", "The Addon that has this name or provides it, or nil.",
      [](Invocation& call, Value, std::string_view name) { return addonFor(call, name); });
  loader.define("hasAddonNamed(name)", "Whether loadAddonNamed would find something.",
                [](Invocation& call, Value, std::string_view name) {
                  return isBuiltIn(name) || addonFor(call, name) != call.state.nil;
                });
  loader.define(
      "loadAddonNamed(name)", "Loads that addon and returns what its `load` does, or nil if none.",
      [](Invocation& call, Value, std::string_view name) { return loadNamed(call, name); });
  installAddonImporter(state);
}

}  // namespace io
