// Directory: listing, walking, making and removing.
#include "runtime/library/system/directory.h"

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <sys/stat.h>
#include <unistd.h>

#include <memory>

#include "runtime/core/descriptors.h"
#include "runtime/eval/loops.h"
#include "runtime/eval/proto.h"
#include "runtime/library/system/file.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/native.h"

namespace io {

const Type Directory::type{"Directory", copyMembers<Directory>};

namespace {

using Status = struct stat;

struct DirectoryProto {
  Object* object = nullptr;
};

// Which entries a listing holds.
enum Entries : unsigned { kFiles = 1, kDirectories = 2, kDots = 4 };

Text pathOf(const Directory& directory, std::string_view name) {
  Text path(directory.pathText());
  appendPath(path, name);
  return path;
}

bool isDirectory(const char* path) {
  Status status{};
  return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool canList(std::string_view path) {
  const Text text(path);
  return text.find('\0') == Text::npos && isDirectory(text.c_str()) &&
         access(text.c_str(), R_OK) == 0;
}

List* listing(State& state, const Directory& directory, unsigned wanted) {
  const char* path = cString(directory.pathText());
  const int descriptor =
      withSpareDescriptors([&] { return open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC); });
  if (descriptor < 0) failSystem(state, {"Unable to open directory ", path});
  const std::unique_ptr<DIR, int (*)(DIR*)> reader(fdopendir(descriptor), closedir);
  if (reader == nullptr) {
    close(descriptor);
    throw std::bad_alloc();
  }

  List* items = makeList(state);
  for (;;) {
    errno = 0;
    const dirent* entry = readdir(reader.get());
    if (entry == nullptr && errno != 0) failWithReason(state, {"Unable to read directory ", path});
    if (entry == nullptr) return items;

    const std::string_view name = entry->d_name;
    const Text itemPath = pathOf(directory, name);
    const bool mustAsk = entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN;
    if (!(mustAsk ? isDirectory(itemPath.c_str()) : entry->d_type == DT_DIR)) {
      if ((wanted & kFiles) != 0) items->append(state, makeFile(state, itemPath));
    } else if ((wanted & (name == "." || name == ".." ? kDots : kDirectories)) != 0) {
      items->append(state, makeDirectory(state, itemPath));
    }
  }
}

// Calls visit(directory) for the whole tree, parents first, until it answers false. Follows
// symbolic links, except one that leads back to a directory above it.
template <class Visit>
void visitTree(State& state, Directory& top, Visit visit) {
  struct Place {
    Directory* directory;
    const Place* parent;
    dev_t device = 0;
    ino_t inode = 0;
  };
  GcVector<Place*> pending{gcNew<Place>(&top, nullptr)};
  while (!pending.empty()) {
    Place* place = pending.back();
    pending.pop_back();
    Status status{};
    const bool exists = stat(cString(place->directory->pathText()), &status) == 0;
    if (!exists && place->parent != nullptr) continue;
    place->device = status.st_dev;
    place->inode = status.st_ino;
    const Place* above = place->parent;
    while (above != nullptr && (above->device != place->device || above->inode != place->inode)) {
      above = above->parent;
    }
    if (above != nullptr) continue;

    if (!visit(*place->directory)) return;
    const List* below = listing(state, *place->directory, kDirectories);
    for (size_t i = below->size; i-- > 0;) {
      pending.push_back(gcNew<Place>(below->items[i].as<Directory>(), place));
    }
  }
}

Value walk(Invocation& call, Directory& top) {
  Value outcome = call.state.nil;
  visitTree(call.state, top, [&](Directory& directory) {
    List* items = listing(call.state, directory, kFiles | kDirectories);
    outcome = collect(call, Intrinsic::Map, *items);
    return !outcome.isStop();
  });
  return outcome.isStop() ? outcome : call.state.nil;
}

// True if it exists afterwards. Otherwise errno says why not.
bool makeLevel(const char* path) {
  if (mkdir(path, 0777) == 0) return true;
  const int error = errno;
  if (isDirectory(path)) return true;
  errno = error;
  return false;
}

void makeLevels(State& state, std::string_view path) {
  for (size_t end = 0; end != std::string_view::npos;) {
    end = path.find('/', end + 1);
    if (!makeLevel(cString(path.substr(0, end)))) {
      failWithReason(state, {"unable to create directory '", path, "'"});
    }
  }
}

Directory* makeSubdirectory(State& state, const Directory& parent, std::string_view name) {
  const Text path = pathOf(parent, name);
  if (makeLevel(cString(path))) return makeDirectory(state, path);
  if (errno != EEXIST) failWithReason(state, {"unable to create directory '", path, "'"});
  failSystem(state, {"Attempt to create directory ", name, " on top of existing file"});
}

void removeTree(State& state, const Directory& directory) {
  // With a slash at its end, a symbolic link would be followed.
  const char* path = cString(withoutTrailingSeparators(directory.pathText()));
  const std::string_view name = lastComponent(path);
  if (name.empty() || name == "." || name == "..") {
    fail({"refusing to remove directory '", path, "': give its own name"});
  }
  Status status{};
  if (lstat(path, &status) != 0 && errno == ENOENT) return;
  constexpr int kOpenLevels = 16;
  const auto removeOne = [](const char* item, const Status*, int, FTW*) { return remove(item); };
  const auto removeAll = [&] { return nftw(path, removeOne, kOpenLevels, FTW_DEPTH | FTW_PHYS); };
  errno = ENOTDIR;
  if ((!S_ISDIR(status.st_mode) && !S_ISLNK(status.st_mode)) ||
      withSpareDescriptors(removeAll) != 0) {
    failWithReason(state, {"error removing directory '", path, "'"});
  }
}

void defineNames(Proto& directory) {
  directory.defineMethod("with(path)", "A new Directory for the path. Nothing on disk is touched.",
                         "self clone setPath(path)");
  directory.define("path", "The path, at first \".\".", [](Directory& self) { return self.path; });
  directory.define("setPath(path)", "Sets the path and returns self.",
                   [](State& state, Directory& self, Sequence& path) {
                     self.path = immutableCopy(state, path);
                   });
  directory.defineMethod("name", "The last component of the path.", "path lastPathComponent");
  directory.defineMethod("fileNamed(name)", "A File in this directory, whether it exists or not.",
                         "File with(Path with(path, name))");
  directory.defineMethod("directoryNamed(name)",
                         "A Directory in this one, whether it exists or not.",
                         "Directory with(Path with(path, name))");
  directory.alias("folderNamed", "directoryNamed");
  directory.define("parentDirectory",
                   "The Directory above, judging by the text of the path; nil for \".\" and \"/\".",
                   [](State& state, Directory& self) -> Directory* {
                     const std::string_view path = withoutTrailingSeparators(self.pathText());
                     if (path == "." || path == "/") return nullptr;
                     const std::string_view parent = parentPath(path);
                     return makeDirectory(state, parent.empty() ? "." : parent);
                   });
  directory.defineMethod("ancestorDirectories", "A List of the directories above, outermost first.",
                         R"io(
    above := list()
    directory := self
    while(directory = directory parentDirectory, above prepend(directory))
    above
  )io");
  directory.alias("parents", "ancestorDirectories");
  directory.defineMethod("accessibleAncestors", "Those ancestorDirectories that can be listed.",
                         "ancestorDirectories select(isAccessible)");
  directory.alias("accessibleParents", "accessibleAncestors");
  directory.define("currentWorkingDirectory",
                   "The absolute path of the working directory, as text.",
                   [](State& state, Value) { return workingDirectory(state); });
  directory.define("setCurrentWorkingDirectory(path)",
                   "Changes the process's working directory, and returns whether that worked.",
                   [](State& state, Value, std::string_view path) {
                     if (chdir(cString(path)) == 0) return true;
                     noteSystemError(state);
                     return false;
                   });
}

void defineListings(Proto& directory) {
  directory.define("exists(path)",
                   "Whether the receiver, or the path given, is a directory that can be listed.",
                   [](Directory& self, std::optional<std::string_view> path) {
                     return canList(path.value_or(self.pathText()));
                   });
  directory.alias("isAccessible", "exists");
  directory.define("items", "A List of its Files and Directories, with `.` and `..`, in no order.",
                   [](State& state, Directory& self) {
                     return listing(state, self, kFiles | kDirectories | kDots);
                   });
  directory.defineMethod("size", "The number of items.", "items size");
  directory.define(
      "localItems", "The items without `.` and `..`.",
      [](State& state, Directory& self) { return listing(state, self, kFiles | kDirectories); });
  directory.define("files", "The items that are Files.",
                   [](State& state, Directory& self) { return listing(state, self, kFiles); });
  directory.defineMethod("fileNames", "The names of the files.", "files map(name)");
  directory.define(
      "directories", "The localItems that are Directories.",
      [](State& state, Directory& self) { return listing(state, self, kDirectories); });
  directory.alias("folders", "directories");
  directory.defineMethod("filesWithExtension(extension)",
                         "The files whose names end in the extension, whose dot is optional.", R"io(
    if(extension beginsWithSeq(".") not, extension = "." .. extension)
    files select(file, file name endsWithSeq(extension))
  )io");
  directory.define("at(name)", "The File or Directory of that name, or nil.",
                   [](State& state, Directory& self, std::string_view name) -> Object* {
                     const char* path = cString(pathOf(self, name));
                     if (isDirectory(path)) return makeDirectory(state, path);
                     return access(path, F_OK) == 0 ? makeFile(state, path) : nullptr;
                   });
  directory.define("walk(index, item, body)",
                   "Evaluates body for the localItems as List map does, and then in each directory "
                   "below. Returns nil.",
                   [](Invocation& call, Directory& self) { return walk(call, self); });
  directory.defineMethod("recursiveFilesOfTypes(suffixes)",
                         "The Files in the whole tree whose names end in one of a List of texts.",
                         R"io(
    found := list()
    walk(item,
      if(item isKindOf(File) and suffixes detect(suffix, item name endsWithSeq(suffix)),
        found append(item)))
    found
  )io");
}

void defineChanges(Proto& directory) {
  directory.define("create",
                   "Makes the directory, but not those above it. Returns self, or nil on failure.",
                   [](State& state, Directory& self) -> Directory* {
                     if (makeLevel(cString(self.pathText()))) return &self;
                     noteSystemError(state);
                     return nullptr;
                   });
  directory.define("createIfAbsent", "Makes every missing level of the path, and returns self.",
                   [](State& state, Directory& self) { makeLevels(state, self.pathText()); });
  directory.define("createSubdirectory(name)", "The Directory of that name, made if need be.",
                   [](State& state, Directory& self, std::string_view name) {
                     return makeSubdirectory(state, self, name);
                   });
  directory.alias("folderNamedCreateIfAbsent", "createSubdirectory");
  directory.defineMethod("createFileNamed(name)", "The File of that name, made if need be.",
                         "fileNamed(name) create");
  directory.define("remove",
                   "Deletes the whole tree and returns self. Removes a symbolic link, not what it "
                   "leads to. Refuses \"/\" and a path that ends in `.` or `..`.",
                   [](State& state, Directory& self) { removeTree(state, self); });
  directory.define("moveTo(path)", "Renames the directory and returns self, with the new path.",
                   [](State& state, Directory& self, Sequence& path) {
                     const char* from = cString(self.pathText());
                     const char* to = cString(path.utf8());
                     if (std::rename(from, to) != 0) {
                       failWithReason(state, {"error moving directory '", from, "' to '", to, "'"});
                     }
                     self.path = immutableCopy(state, path);
                   });
}

}  // namespace

Directory* makeDirectory(State& state, std::string_view path) {
  Object& proto = *state.extension<DirectoryProto>().object;
  auto* directory = allocate<Directory>(state, shapeForClonesOf(state, proto));
  directory->path = makeText(state, path);
  return directory;
}

void installDirectory(State& state) {
  Proto directory = Proto::ofType<Directory>(state, "Directory");
  state.extension<DirectoryProto>().object = &directory.object();
  static_cast<Directory&>(directory.object()).path = makeText(state, ".");
  directory.describe("The path of a directory. An item's path is that path joined with its name.");
  defineNames(directory);
  defineListings(directory);
  defineChanges(directory);
}

}  // namespace io
