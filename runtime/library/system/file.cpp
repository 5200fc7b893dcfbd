// File: naming, opening and closing.
#include "runtime/library/system/file.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>

#include "runtime/eval/proto.h"
#include "runtime/library/system/directory.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/native.h"

namespace io {

const Type File::type{"File", [](State& state, const Object& source) -> Object* {
                        auto* copy = static_cast<File*>(copyMembers<File>(state, source));
                        copy->stream = nullptr;
                        return copy;
                      }};

namespace {

using Mode = File::Mode;

struct FileProto {
  Object* object = nullptr;
};

int flagsOf(Mode mode) {
  switch (mode) {
    case Mode::Read: return O_RDONLY;
    case Mode::Append: return O_RDWR | O_CREAT | O_APPEND;
    case Mode::Output: return O_WRONLY | O_CREAT | O_TRUNC;
    default: return O_RDWR | O_CREAT;
  }
}

// Of a mode as C's fopen takes it.
int flagsOf(std::string_view mode) {
  const bool isBoth = mode.find('+') != std::string_view::npos;
  const int writing = (isBoth ? O_RDWR : O_WRONLY) | O_CREAT;
  if (mode.starts_with('r')) return isBoth ? O_RDWR : O_RDONLY;
  if (mode.starts_with('w')) return writing | O_TRUNC;
  if (mode.starts_with('a')) return writing | O_APPEND;
  fail({"'", mode, "' is not a file mode: it must start with r, w or a"});
}

void setPath(State& state, File& file, Sequence* path) {
  if (path != nullptr) file.path = immutableCopy(state, *path);
}

void openIn(State& state, File& file, Mode mode, Sequence* path) {
  if (path != nullptr && !equalSequences(*path, *file.path)) file.close(state);
  setPath(state, file, path);
  file.open(state, mode);
}

File* fileOn(State& state, Stream& stream, Mode mode) {
  File* file = makeFile(state, stream.name());
  file->stream = &stream;
  file->mode = mode;
  return file;
}

void noteChildStatus(State& state, File& file, std::optional<int> status) {
  const bool exited = status && WIFEXITED(*status);
  const bool killed = status && WIFSIGNALED(*status);
  setSlot(state, &file, "exitStatus", exited ? Value(WEXITSTATUS(*status)) : state.nil);
  setSlot(state, &file, "termSignal", killed ? Value(WTERMSIG(*status)) : state.nil);
}

void reopen(State& state, File& self, File& other, std::optional<std::string_view> mode) {
  Stream& stream = other.openStream();
  const int flags = mode ? flagsOf(*mode) : flagsOf(other.mode);
  stream.flush(state);
  stream.redirectTo(state, openOrFail(state, self.pathText(), flags));
  if (self.stream != &stream) self.close(state);
  self.stream = &stream;
  self.mode = flags == O_RDONLY         ? Mode::Read
              : (flags & O_APPEND) != 0 ? Mode::Append
                                        : Mode::Update;
}

void defineNames(Proto& file) {
  file.defineMethod("with(path)", "A new File for the path. Nothing on disk is touched.",
                    "self clone setPath(path)");
  file.define("path", "The path, at first empty.", [](File& self) { return self.path; });
  file.define("setPath(path)", "Sets the path and returns self.",
              [](State& state, File& self, Sequence& path) { setPath(state, self, &path); });
  file.defineMethod("name", "The last component of the path.", "path lastPathComponent");
  file.define("baseName", "The name without its last extension.", [](File& self) {
    const std::string_view name = lastComponent(self.pathText());
    return name.substr(0, name.rfind('.'));
  });
  file.define(
      "parentDirectory", "A Directory for what precedes the name in the path.",
      [](State& state, File& self) { return makeDirectory(state, parentPath(self.pathText())); });
  file.alias("containingDirectory", "parentDirectory");
  file.define("thisSourceFile", "A File for the source file that asks.",
              [](Invocation& call, Value) {
                const Symbol* label = call.message->label;
                return makeFile(call.state, label != nullptr ? label->text : "");
              });
}

void defineOpening(Proto& file) {
  file.define(
      "open(path)",
      "Opens the file, or the one at path, in the mode last used, and returns self. No "
      "effect on an open file.",
      [](State& state, File& self, Sequence* path) { openIn(state, self, self.mode, path); });
  file.define(
      "openForReading(path)", "Opens the file for reading only, and returns self.",
      [](State& state, File& self, Sequence* path) { openIn(state, self, Mode::Read, path); });
  file.define(
      "openForUpdating(path)",
      "Opens the file for reading and writing from its start, and returns self. Creates "
      "it if need be, but does not empty it.",
      [](State& state, File& self, Sequence* path) { openIn(state, self, Mode::Update, path); });
  file.define(
      "openForAppending(path)",
      "Opens or creates the file so that writes go to its end, and returns self.",
      [](State& state, File& self, Sequence* path) { openIn(state, self, Mode::Append, path); });
  file.define(
      "mode", "\"read\", \"update\" or \"append\"; nil for standard output and error.",
      [](File& self) -> std::optional<std::string_view> {
        if (self.mode == Mode::Output) return {};
        return self.mode == Mode::Read ? "read" : self.mode == Mode::Append ? "append" : "update";
      });
  file.define("isOpen", "Whether the file is open.", [](File& self) { return self.isOpen(); });
  file.define("close", "Writes what is buffered, closes the file if it is open, and returns self.",
              [](State& state, File& self) { self.close(state); });
  file.define("descriptor", "The system's file descriptor; nil if the file is closed.",
              [](File& self) -> std::optional<int> {
                if (!self.isOpen()) return {};
                return self.stream->descriptor();
              });
  file.alias("descriptorId", "descriptor");
  file.define("reopen(file, mode)",
              "Points the open stream of file at the receiver's path, shares it, and returns self. "
              "mode is as for C's fopen, by default that of file.",
              [](State& state, File& self, File& other, std::optional<std::string_view> mode) {
                reopen(state, self, other, mode);
              });
}

void defineSpecialFiles(State& state, Proto& file) {
  file.define("standardInput", "An open File for standard input.", [](State& state, Value) {
    return fileOn(state, Stream::standard(state, STDIN_FILENO), Mode::Read);
  });
  file.define("standardOutput", "An open File that writes where print does.",
              [](State& state, Value) {
                return fileOn(state, Stream::standard(state, STDOUT_FILENO), Mode::Output);
              });
  file.define("standardError", "An open File for standard error.", [](State& state, Value) {
    return fileOn(state, Stream::standard(state, STDERR_FILENO), Mode::Output);
  });
  file.define(
      "temporaryFile", "A new open File without a path, which vanishes when it is closed.",
      [](State& state, Value) { return fileOn(state, Stream::temporary(state), Mode::Update); });
  file.define("popen(command)",
              "Runs the path, or command, in the shell, opens its output for reading, and returns "
              "self. Other coroutines run while a read or `close` waits for it.",
              [](State& state, File& self, Sequence* command) {
                self.close(state);
                setPath(state, self, command);
                noteChildStatus(state, self, {});
                self.stream = &Stream::fromCommand(state, self.pathText());
                self.mode = Mode::Read;
              });
  file.defineValue("exitStatus", "The status of the popen command once it is closed, else nil.",
                   state.nil);
  file.defineValue("termSignal", "The signal that killed that command, else nil.", state.nil);
}

}  // namespace

Stream& File::openStream() const {
  if (!isOpen()) fail({"file '", pathText(), "' not yet open"});
  return *stream;
}

void File::open(State& state, Mode wanted) {
  if (isOpen() && (wanted == mode || pathlessStream() != nullptr)) return;
  if (wanted == Mode::Output) wanted = Mode::Update;
  close(state);
  stream = &openOrFail(state, pathText(), flagsOf(wanted));
  mode = wanted;
}

void File::close(State& state) {
  if (stream == nullptr) return;
  if (const auto status = std::exchange(stream, nullptr)->close(state)) {
    noteChildStatus(state, *this, status);
  }
}

File* makeFile(State& state, std::string_view path) {
  auto* file = allocate<File>(state, shapeForClonesOf(state, *state.extension<FileProto>().object));
  file->path = makeText(state, path);
  return file;
}

Stream& openOrFail(State& state, std::string_view path, int flags, mode_t permissions) {
  if (Stream* stream = Stream::open(state, path, flags, permissions)) return *stream;
  const int error = errno;
  const bool wasCreating = (flags & O_CREAT) != 0 && access(cString(path), F_OK) != 0;
  errno = error;
  failWithReason(
      state, {wasCreating ? "unable to create file '" : "unable to open file path '", path, "'"});
}

void installFile(State& state) {
  Proto file = Proto::ofType<File>(state, "File");
  state.extension<FileProto>().object = &file.object();
  static_cast<File&>(file.object()).path = makeText(state, "");
  file.describe(
      "A path, a mode and perhaps an open stream. Reads give mutable Sequences of raw bytes, and "
      "text is written as UTF-8. A File that becomes unreachable is closed.");
  defineNames(file);
  defineOpening(file);
  defineSpecialFiles(state, file);
  Proto(state, "Sequence").defineMethod("asFile", "A File with this path.", "File with(self)");
}

}  // namespace io
