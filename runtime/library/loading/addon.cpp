// Addon: one folder with Io files, a native library, or both.
#include <dirent.h>
#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "runtime/api/foreign.h"
#include "runtime/core/descriptors.h"
#include "runtime/core/list.h"
#include "runtime/core/module_directory.h"
#include "runtime/core/words.h"
#include "runtime/eval/proto.h"
#include "runtime/library/code/files.h"
#include "runtime/library/loading/addons.h"
#include "runtime/library/loading/shipped.h"
#include "runtime/library/system/native.h"
#include "runtime/library/system/paths.h"
#include "runtime/syntax/source.h"

namespace io {
namespace {

// Kept here because a script may give these names other meanings.
struct Places {
  Value addon;
  Value protos;
  Value addons;
};

Text textOf(Invocation& call, std::string_view slot) {
  const Value value = checked(resolve(call.state, checked(send(call.state, call.self, slot))));
  if (value.as<Sequence>() == nullptr) fail({"the ", slot, " of an Addon must be a Sequence"});
  return cString(value.as<Sequence>()->utf8());
}

Text joined(Text path, std::string_view part) {
  appendPath(path, part);
  return path;
}

Text pathOf(Invocation& call) { return joined(textOf(call, "rootPath"), textOf(call, "name")); }

const ShippedAddon* asShipped(Invocation& call) {
  const Text name = textOf(call, "name");
  const ShippedAddon* addon = findShippedAddon(name);
  const bool isIt = addon != nullptr && addon->name == name;
  return isIt && textOf(call, "rootPath") == moduleDirectory() ? addon : nullptr;
}

bool exists(const Text& path) { return access(path.c_str(), F_OK) == 0; }

List* listOfWords(Invocation& call, std::string_view ShippedAddon::* field, std::string_view file) {
  const ShippedAddon* shipped = asShipped(call);
  List* list = makeList(call.state);
  for (auto word :
       shipped != nullptr ? wordsOf(shipped->*field) : wordsInFile(pathOf(call), file)) {
    list->append(call.state, makeText(call.state, word));
  }
  return list;
}

GcVector<Text> ioFilesOf(Invocation& call) {
  const Text folder = textOf(call, "ioFilesPath");
  GcVector<Text> paths;
  for (const Text& name : namesInFolder(folder)) {
    if (name.ends_with(".io")) paths.push_back(joined(folder, name));
  }
  return paths;
}

Text libraryOf(Invocation& call) {
  const Text file = "libIo" + textOf(call, "name") + ".so";
  if (asShipped(call) != nullptr) return joined(moduleDirectory(), file);
  const Text original = joined(pathOf(call), "_build/dll/" + file);
  return exists(original) ? original : joined(pathOf(call), file);
}

void loadDependencies(Invocation& call) {
  State& state = call.state;
  const Value loader = slotValue(state, state.protos.core, "AddonLoader");
  auto& names = convert<List&>(call, 0, checked(send(state, call.self, "dependencies")));
  for (size_t index = 0; index < names.size; ++index) {
    const Value name = names.items[index];
    if (checked(send(state, loader, "loadAddonNamed", {name})) == state.nil) {
      fail({"the addon ", textOf(call, "name"), " needs the addon ", asString(state, name).utf8(),
            ", which is not installed"});
    }
  }
}

void runLibrary(Invocation& call, const Text& name, Value context) {
  const Text path = textOf(call, "dllPath");
  if (!exists(path)) return;
  void* library = openModule(absolutePath(call.state, path).c_str(), Binding::Now);
  void* entry = library != nullptr ? dlsym(library, ("Io" + name + "Init").c_str()) : nullptr;
  if (entry == nullptr) fail({"unable to load the addon ", name, ": ", dlerror()});
  callC(call.state, [&](IoState& host) {
    reinterpret_cast<void (*)(IoObject*)>(entry)(host.handleFor(context));
    return context;
  });
}

// The context goes before Addons, whose slot for it would hide a proto of the addon's name.
void publish(State& state, Symbol* name, Value context) {
  const auto& places = state.extension<Places>();
  GcVector<Value> protos = protosOf(state, places.protos);
  protos.insert(std::ranges::find(protos, places.addons), context);
  setProtos(state, places.protos, protos);
  setSlot(state, places.addons, name, context);
}

void withdraw(State& state, Symbol* name, Value context) {
  const auto& places = state.extension<Places>();
  GcVector<Value> protos = protosOf(state, places.protos);
  std::erase(protos, context);
  setProtos(state, places.protos, protos);
  removeSlot(state, places.addons, name);
}

void loadFolder(Invocation& call, Symbol* name) {
  State& state = call.state;
  if (!exists(pathOf(call))) fail({"there is no addon at '", pathOf(call), "'"});
  const Value context = makeObject(state);
  publish(state, name, context);  // first, so that addons may depend on each other
  try {
    checked(send(state, call.self, "loadDependencies"));
    runLibrary(call, Text(name->text), context);
    for (const Text& path : ioFilesOf(call)) {
      if (runFile(state, path, context).isStop() && state.isUnwinding()) throwPendingStop();
      state.takeStop();  // a `return` ends only the file
    }
  } catch (...) {
    withdraw(state, name, context);
    throw;
  }
}

Value load(Invocation& call) {
  State& state = call.state;
  Symbol* name = intern(state, textOf(call, "name"));
  if (asShipped(call) != nullptr) {
    loadShippedAddon(state, name->text);
  } else if (!ownSlot(state, state.extension<Places>().addons, name).isSet()) {
    loadFolder(call, name);
  }
  const Found found = lookup(state, state.extension<Places>().protos, name);
  return found ? found.value : call.self;
}

}  // namespace

Value makeAddon(State& state, std::string_view root, std::string_view name) {
  const Value addon = cloneOf(state, state.extension<Places>().addon);
  setSlot(state, addon, "rootPath", makeText(state, root));
  setSlot(state, addon, "name", makeText(state, name));
  return addon;
}

GcVector<Text> namesInFolder(const Text& path) {
  GcVector<Text> names;
  DIR* folder = opendir(path.empty() ? "." : path.c_str());
  if (folder == nullptr) return names;
  while (const dirent* entry = readdir(folder)) {
    if (entry->d_name[0] != '.') names.emplace_back(entry->d_name);
  }
  closedir(folder);
  std::ranges::sort(names);
  return names;
}

GcVector<std::string_view> wordsInFile(const Text& folder, std::string_view name) {
  FILE* file = openToRead(joined(folder, name).c_str());
  if (file == nullptr) return {};
  Text bytes;
  char chunk[1024];
  while (std::feof(file) == 0 && std::ferror(file) == 0) {
    bytes.append(chunk, std::fread(chunk, 1, sizeof chunk, file));
  }
  std::fclose(file);
  return wordsOf(terminatedCopy(syntax::decodeSource<Text>(bytes)));
}

void installAddonObject(State& state) {
  Proto addon(state, "Addon");
  state.extension<Places>() = {&addon.object(), slotValue(state, state.lobby, "Protos"),
                               slotValue(state, state.lobby, "Addons")};
  addon.describe("One addon: a folder with Io files, a native library, or both.");
  addon.defineProperty("name", "The name of the addon and of its folder.", state.nil);
  addon.defineProperty("rootPath", "The folder that holds the addon's folder.", state.nil);
  addon.define("addonPath", "The path of the addon's folder.",
               [](Invocation& call, Value) { return pathOf(call); });
  addon.define("exists", "Whether the addon is there.", [](Invocation& call, Value) {
    return asShipped(call) != nullptr || exists(pathOf(call));
  });
  addon.define(
      "addonProtos", "The List of names that it provides: the words of its file `protos`.",
      [](Invocation& call, Value) { return listOfWords(call, &ShippedAddon::protos, "protos"); });
  addon.define("dependencies", "The List of addons that it needs: the words of its file `depends`.",
               [](Invocation& call, Value) {
                 return listOfWords(call, &ShippedAddon::dependencies, "depends");
               });
  addon.define("ioFilesPath", "The path of its folder `io`.",
               [](Invocation& call, Value) { return joined(pathOf(call), "io"); });
  addon.define("ioFiles", "A File for each of its Io files, in the order that they run.",
               [](Invocation& call, Value) {
                 State& state = call.state;
                 const Value file = slotValue(state, state.protos.core, "File");
                 List* files = makeList(state);
                 for (const Text& path : ioFilesOf(call)) {
                   files->append(state,
                                 checked(send(state, file, "with", {makeText(state, path)})));
                 }
                 return files;
               });
  addon.define("dllPath", "The path of its native library, if it has one.",
               [](Invocation& call, Value) { return libraryOf(call); });
  addon.define("loadDependencies", "Loads the addons that it needs, and returns self.",
               [](Invocation& call, Value) { loadDependencies(call); });
  addon.define("load",
               "Loads its dependencies, its library and its Io files, unless it is loaded. Returns "
               "the proto of its name, or else the object that holds its slots.",
               [](Invocation& call, Value) { return load(call); });
}

}  // namespace io
