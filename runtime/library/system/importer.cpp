// Importer: loads Name.io when a name with a capital is first used.
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>

#include "runtime/core/compare.h"
#include "runtime/core/list.h"
#include "runtime/eval/proto.h"
#include "runtime/library/code/files.h"
#include "runtime/library/object/object.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/paths.h"

namespace io {
namespace {

struct FileId {
  friend bool operator==(FileId, FileId) = default;

  dev_t device;
  ino_t inode;
};

struct Load {
  friend bool operator==(const Load&, const Load&) = default;

  FileId file;
  Object* coroutine;
};

struct Imports {
  Value importer;
  Value callMaker;              // a method that answers its `call`
  List* directories = nullptr;  // made on first use, when the environment is read
  Value launchPath;             // the one last added to directories
  GcVector<Load> loading;
};

std::optional<FileId> regularFileAt(const Text& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return {};
  return FileId{status.st_dev, status.st_ino};
}

bool isImportable(const Symbol& name) { return name.text >= "A" && name.text < "["; }

List& directories(State& state) {
  auto& imports = state.extension<Imports>();
  if (imports.directories == nullptr) {
    imports.directories = makeList(state);
    imports.directories->append(state, state.names.empty);
    const char* variable = std::getenv("IOIMPORT");
    for (std::string_view rest = variable != nullptr ? variable : ""; !rest.empty();) {
      const std::string_view entry = rest.substr(0, rest.find_first_of(":;"));
      if (!entry.empty()) imports.directories->append(state, makeText(state, entry));
      rest.remove_prefix(std::min(entry.size() + 1, rest.size()));
    }
  }
  List& list = *imports.directories;
  const Value launchPath =
      slotValue(state, slotValue(state, state.protos.core, "System"), "launchPath");
  if (launchPath.as<Sequence>() != nullptr && launchPath != imports.launchPath) {
    imports.launchPath = launchPath;
    const auto isLaunchPath = [&](Value entry) {
      return entry.as<Sequence>() != nullptr && equal(state, entry, launchPath);
    };
    if (std::ranges::none_of(list.values(), isLaunchPath)) {
      list.insert(state, std::min<size_t>(1, list.size), launchPath);
    }
  }
  return list;
}

Value importFile(Invocation& call, std::string_view name, const Call* original) {
  State& state = call.state;
  auto& loading = state.extension<Imports>().loading;
  std::optional<FileId> asker;
  if (original != nullptr && original->locals != nullptr) {
    if (const Symbol* label = original->locals->origin.message->label) {
      asker = regularFileAt(Text(label->text));
    }
  }
  auto& folders = convert<List&>(call, 0, checked(send(state, call.self, "directories")));
  for (size_t i = 0; i < folders.size; ++i) {
    Text path(convert<std::string_view>(call, 0, folders.items[i]));
    appendPath(path, name);
    path += ".io";
    const auto file = regularFileAt(path);
    if (!file || file == asker) continue;
    // Two files that each need the other first would load for ever.
    const Load load{*file, state.coroutine};
    if (std::ranges::find(loading, load) != loading.end()) continue;

    loading.push_back(load);
    Value result;
    try {
      result = runFile(state, path, state.lobby);
    } catch (...) {
      result = raiseThrown(state, call.message);
    }
    std::erase(loading, load);
    if (result.isStop() && state.isUnwinding()) return result;
    state.takeStop();  // a `return` ends only the file
    return state.trueValue;
  }
  return state.falseValue;
}

Value importFor(Invocation& call, Call& original) {
  State& state = call.state;
  if (original.locals == nullptr) fail("import needs the call of a running method");
  Message* message = original.locals->origin.message;
  Symbol* name = message->name;
  auto& importers = convert<List&>(call, 0, checked(send(state, call.self, "importers")));
  for (size_t i = 0; i < importers.size && isImportable(*name); ++i) {
    const Value importer = importers.items[i];
    const Value answer = send(state, importer, "import", {name, &original});
    if (answer.isStop()) return answer;
    if (!isYes(state, answer)) continue;
    if (const Found found = lookup(state, state.lobby, name)) return found.value;
    const auto* source = slotValue(state, importer, "importsFrom").as<Sequence>();
    fail({"Importer slot '", name->text, "' missing after ",
          source != nullptr ? source->utf8() : "file", " load"});
  }
  return raiseDoesNotRespond(state, targetOf(state, *original.locals), message);
}

Value forward(Invocation& call) {
  State& state = call.state;
  if (!isImportable(*call.message->name)) {
    return raiseDoesNotRespond(state, call.self, call.message);
  }
  const auto& imports = state.extension<Imports>();
  const Value original =
      activate(state, imports.callMaker, call.self, {call.message, state.lobby, call.sender()});
  return original.isStop() ? original : send(state, imports.importer, "import", {original});
}

Object& makeFileImporter(State& state) {
  Proto files(state, "Importer FileImporter", *makeObject(state));
  files.describe("The strategy that loads Name.io.");
  setSlot(state, &files.object(), state.names.type, intern(state, "FileImporter"));
  files.defineValue("importsFrom", "What an error calls this kind of import.",
                    makeText(state, "file"));
  files.define("directories",
               "The List searched: the working directory (as empty text), System launchPath, "
               "those in the variable IOIMPORT, and those added.",
               [](State& state, Value) -> List& { return directories(state); });
  files.define("import(name, call)",
               "Runs the first name.io in the Lobby, and returns whether there was one. Skips the "
               "file that made call, and any that is still loading.",
               [](Invocation& call, Value, std::string_view name, Call* original) {
                 return importFile(call, name, original);
               });
  return files.object();
}

}  // namespace

void installImporter(State& state) {
  Proto importer(state, "Importer");
  importer.describe("Loads Name.io when a name that starts with a capital is not found.");
  const Value fileImporter = &makeFileImporter(state);
  importer.defineValue("FileImporter", "The strategy that loads Name.io.", fileImporter);
  importer.defineValue("importers",
                       "The strategies, tried in order. Each answers import(name, call) with "
                       "whether it loaded something.",
                       makeList(state, {&fileImporter, 1}));
  importer.define(
      "import(call)", "Loads the name that call failed to find and returns its value, or raises.",
      [](Invocation& call, Value, Call& original) { return importFor(call, original); });
  importer.defineMethod("paths", "The List of directories searched.", "FileImporter directories");
  importer.defineMethod("addSearchPath(directory)", "Adds it to paths, and returns that List.",
                        "paths appendIfAbsent(directory asSymbol)");
  importer.defineMethod("removeSearchPath(directory)", "Removes it from paths; returns that List.",
                        "paths remove(directory asSymbol)");

  Primitive& hook = Proto(state, "Lobby", *state.lobby.object())
                        .define("forward",
                                "Receives the messages that nothing answers: asks the Importer for "
                                "a name with a capital, and otherwise raises.",
                                [](Invocation& call, Value) { return forward(call); })
                        .primitive();
  importer.defineValue("autoImportingForward", nullptr, &hook);
  importer.defineMethod("turnOn", "Restores the Lobby's forward, and returns self.",
                        R"io(Lobby forward := self getSlot("autoImportingForward"); self)io");
  importer.defineMethod("turnOff", "Removes the Lobby's forward, and returns self.",
                        R"io(Lobby removeSlot("forward"); self)io");

  auto& imports = state.extension<Imports>();
  imports.importer = &importer.object();
  imports.callMaker = &importer.defineMethod("ownCall", nullptr, "call");
}

}  // namespace io
