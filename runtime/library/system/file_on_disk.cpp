// File: what works by path, whether the file is open or not.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "runtime/eval/proto.h"
#include "runtime/library/system/dates.h"
#include "runtime/library/system/file.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/native.h"

namespace io {
namespace {

using Status = struct stat;

// So that the disk shows what the program wrote through this File.
const char* flushedPath(State& state, File& file) {
  if (file.isOpen()) file.stream->flush(state);
  return cString(file.pathText());
}

Status statusOf(State& state, File& file, int (*byPath)(const char*, Status*) = stat) {
  const char* path = flushedPath(state, file);
  const Stream* stream = file.pathlessStream();
  Status status{};
  if ((stream != nullptr ? fstat(stream->descriptor(), &status) : byPath(path, &status)) != 0) {
    failWithReason(state, {"unable to stat '", path, "'"});
  }
  return status;
}

bool isOfKind(State& state, File& file, mode_t kind) {
  return (statusOf(state, file).st_mode & S_IFMT) == kind;
}

// The stream of a file that can be read, or null with errno set.
Stream* openToRead(State& state, std::string_view path, Status& status) {
  Stream* stream = Stream::open(state, path, O_RDONLY);
  if (stream == nullptr) return nullptr;
  if (fstat(stream->descriptor(), &status) == 0 && !S_ISDIR(status.st_mode)) return stream;
  stream->close(state);
  errno = EISDIR;
  return nullptr;
}

Sequence* contentsOf(State& state, File& file) {
  Sequence* contents = makeBytes(state, {});
  if (Stream* stream = file.pathlessStream()) {
    const bool isTemporary = stream->kind() == Stream::Kind::Temporary;
    const int64_t position = isTemporary ? stream->position(state) : 0;
    if (isTemporary) stream->seek(state, 0);
    readInto(state, *stream, *contents);
    if (isTemporary) stream->seek(state, position);
    return contents;
  }
  Status status{};
  Stream* stream = openToRead(state, flushedPath(state, file), status);
  if (stream == nullptr) failSystem(state, {"unable to read file '", file.pathText(), "'"});
  contents->reserveBytes(status.st_size + 1);  // one more, to see the end in the first read
  readInto(state, *stream, *contents);
  stream->close(state);
  return contents;
}

void truncateTo(State& state, File& file, int64_t size) {
  const char* path = flushedPath(state, file);
  const Stream* stream = file.pathlessStream();
  if ((stream != nullptr ? ftruncate(stream->descriptor(), size) : truncate(path, size)) != 0) {
    // Programs empty a file this way before they first open it.
    if (errno == ENOENT && size == 0) return;
    failWithReason(state, {"unable to truncate file '", path, "'"});
  }
}

// placement is O_TRUNC or O_APPEND.
void writeContents(Invocation& call, File& file, std::span<const Value> items, int placement) {
  State& state = call.state;
  // A bad argument must not cost the old contents.
  GcVector<Sequence*> parts;
  for (size_t i = 0; i < items.size(); ++i) parts.push_back(&convert<Sequence&>(call, i, items[i]));

  Stream* pathless = file.pathlessStream();
  if (pathless == nullptr) {
    file.close(state);
  } else if (pathless->kind() == Stream::Kind::Temporary) {
    if (placement == O_TRUNC) truncateTo(state, file, 0);
    pathless->seek(state, 0, SEEK_END);
  }
  Stream& stream = pathless != nullptr
                       ? *pathless
                       : openOrFail(state, file.pathText(), O_WRONLY | O_CREAT | placement);
  for (const Sequence* part : parts) stream.write(state, bytesToWrite(*part));
  if (pathless == nullptr) stream.close(state);
}

void copyTo(State& state, File& file, std::string_view path) {
  file.close(state);
  Status from{};
  Stream* source = openToRead(state, file.pathText(), from);
  if (source == nullptr) {
    failWithReason(state, {"unable to open file path '", file.pathText(), "'"});
  }
  Status to{};
  const bool isSameFile =
      stat(cString(path), &to) == 0 && to.st_dev == from.st_dev && to.st_ino == from.st_ino;
  if (!isSameFile) {
    constexpr size_t kChunk = size_t{64} * 1024;
    Stream& target = openOrFail(state, path, O_WRONLY | O_CREAT | O_TRUNC, from.st_mode & 0777);
    char* chunk = gcArray<char>(kChunk);
    while (const size_t size = source->read(state, chunk, kChunk))
      target.write(state, {chunk, size});
    target.close(state);
  }
  source->close(state);
}

void defineContents(Proto& file) {
  file.define("contents", "Every byte of the file. For standard input or a pipe, the rest of it.",
              [](State& state, File& self) { return contentsOf(state, self); });
  file.alias("asBuffer", "contents");
  file.define("setContents(sequence)",
              "Replaces or creates the file, leaves it closed, and returns self.",
              [](Invocation& call, File& self, Value data) {
                writeContents(call, self, {&data, 1}, O_TRUNC);
              });
  file.define(
      "appendToContents(sequences...)",
      "Adds to the end of the file, creating it if need be, leaves it closed, and returns "
      "self.",
      [](Invocation& call, File& self, Rest items) { writeContents(call, self, items, O_APPEND); });
  file.define("truncateToSize(size)", "Cuts the file, or pads it with zeros, and returns self.",
              [](State& state, File& self, Index size) { truncateTo(state, self, size); });
}

void defineManagement(Proto& file) {
  file.define("exists(path)", "Whether anything is at the file's path, or at the one given.",
              [](File& self, std::optional<std::string_view> other) {
                const Text path(other.value_or(self.pathText()));
                return path.find('\0') == Text::npos && access(path.c_str(), F_OK) == 0;
              });
  file.define("create", "Makes the file if it is absent, leaves it closed, and returns self.",
              [](State& state, File& self) {
                self.close(state);
                if (access(cString(self.pathText()), F_OK) == 0) return;
                openOrFail(state, self.pathText(), O_WRONLY | O_CREAT).close(state);
              });
  file.define("remove", "Deletes the file, or an empty directory, if it exists. Returns self.",
              [](State& state, File& self) {
                const char* path = cString(self.pathText());
                if (std::remove(path) != 0 && errno != ENOENT && errno != ENOTDIR) {
                  failSystem(state, {"error removing file '", path, "'"});
                }
              });
  file.define("moveTo(path)",
              "Renames the file, replacing what is at path. Returns self, with its old path.",
              [](State& state, File& self, std::string_view path) {
                if (std::rename(flushedPath(state, self), cString(path)) != 0) {
                  failSystem(state, {"error moving file '", self.pathText(), "' to '", path, "'"});
                }
              });
  file.define("copyToPathWithoutYielding(path)",
              "Closes the file, copies it over what is at path, and returns self.",
              [](State& state, File& self, std::string_view path) { copyTo(state, self, path); });
  file.defineMethod("copyToPath(path)", "Like copyToPathWithoutYielding, but then yields.",
                    "copyToPathWithoutYielding(path); yield; self");
}

void defineStatus(Proto& file) {
  file.define("stat", "Raises if the file is missing, else returns self. Status is never cached.",
              [](State& state, File& self) { statusOf(state, self); });
  file.define("size", "The file's length in bytes.",
              [](State& state, File& self) { return statusOf(state, self).st_size; });
  file.define("isRegularFile", "Whether the path leads to an ordinary file.",
              [](State& state, File& self) { return isOfKind(state, self, S_IFREG); });
  file.define("isDirectory", "Whether the path leads to a directory.",
              [](State& state, File& self) { return isOfKind(state, self, S_IFDIR); });
  file.define("isPipe", "Whether the path leads to a pipe.",
              [](State& state, File& self) { return isOfKind(state, self, S_IFIFO); });
  file.define("isSocket", "Whether the path leads to a socket.",
              [](State& state, File& self) { return isOfKind(state, self, S_IFSOCK); });
  file.define("isLink", "Whether the path itself is a symbolic link.",
              [](State& state, File& self) -> bool {
                return S_ISLNK(statusOf(state, self, lstat).st_mode);
              });
  file.define(
      "isUserExecutable", "Whether its owner may execute the file.",
      [](State& state, File& self) { return (statusOf(state, self).st_mode & S_IXUSR) != 0; });
  file.define("protectionMode", "The whole st_mode: the kind of file and its permissions.",
              [](State& state, File& self) { return statusOf(state, self).st_mode; });
  file.define("userId", "The id of the user who owns the file.",
              [](State& state, File& self) { return statusOf(state, self).st_uid; });
  file.define("groupId", "The id of the group that owns the file.",
              [](State& state, File& self) { return statusOf(state, self).st_gid; });
  file.define(
      "lastAccessDate", "The Date when the file was last read.",
      [](State& state, File& self) { return makeDate(state, statusOf(state, self).st_atim); });
  file.define(
      "lastDataChangeDate", "The Date when its contents last changed.",
      [](State& state, File& self) { return makeDate(state, statusOf(state, self).st_mtim); });
  file.define(
      "lastInfoChangeDate", "The Date when its contents or status last changed.",
      [](State& state, File& self) { return makeDate(state, statusOf(state, self).st_ctim); });
}

}  // namespace

void installFileOnDisk(State& state) {
  Proto file(state, "File");
  defineContents(file);
  defineManagement(file);
  defineStatus(file);
}

}  // namespace io
