// Opening and closing streams.
#include "runtime/library/system/stream.h"

#include <fcntl.h>
#include <stdio_ext.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>

#include "runtime/core/descriptors.h"
#include "runtime/library/system/native.h"
#include "runtime/library/system/process.h"

namespace io {
namespace {

// Of the whole process, because a finalizer has no state.
std::atomic<bool> hasLostWrites = false;

}  // namespace

struct Stream::Registry {
  // An open stream weighs little in the collected heap, so forgotten ones would use up the
  // descriptors before the collector saw a reason to run.
  static constexpr size_t kOpenBetweenCollections = 256;

  void add(State& state, Stream* stream) {
    if (!closesOnDestroy) {
      closesOnDestroy = true;
      state.onDestroy.push_back([](State& ending) { ending.extension<Registry>().closeAll(); });
    }
    if (streams.size() >= stillOpen + 2 * kOpenBetweenCollections) {
      forgetClosed();
      if (streams.size() >= stillOpen + kOpenBetweenCollections) {
        collectNow();
        forgetClosed();
        stillOpen = streams.size();
      }
      stillOpen = std::min(stillOpen, streams.size());
    }
    streams.push_back(WeakCell::to(stream));
  }

  void forgetClosed() {
    std::erase_if(streams, [](const WeakCell* cell) {
      const auto* stream = static_cast<Stream*>(cell->get());
      return stream == nullptr || !stream->isOpen();
    });
  }

  void closeAll() {
    for (const WeakCell* cell : streams) {
      if (auto* stream = static_cast<Stream*>(cell->get())) stream->abandon();
    }
  }

  GcVector<WeakCell*> streams;
  size_t stillOpen = 0;  // after the last collection
  Stream* standard[3] = {};
  bool closesOnDestroy = false;
};

Stream* Stream::adopt(State& state, int descriptor, int flags, Kind kind, const char* name) {
  const int access = flags & O_ACCMODE;
  auto* stream = gcNew<Stream>();
  stream->file_ = fdopen(descriptor, access == O_RDONLY ? "r" : access == O_RDWR ? "r+" : "w");
  if (stream->file_ == nullptr) {
    ::close(descriptor);
    throw std::bad_alloc();
  }
  stream->name_ = name;
  stream->kind_ = kind;
  stream->isWritable_ = access != O_RDONLY;
  onCollected(stream, [](void* object, void*) { static_cast<Stream*>(object)->abandon(); });
  state.extension<Registry>().add(state, stream);
  return stream;
}

Stream* Stream::open(State& state, std::string_view path, int flags, mode_t permissions) {
  const char* name = cString(path);
  const int descriptor =
      withSpareDescriptors([&] { return ::open(name, flags | O_CLOEXEC, permissions); });
  return descriptor < 0 ? nullptr : adopt(state, descriptor, flags, Kind::Named, name);
}

Stream& Stream::temporary(State& state) {
  const char* folder = std::getenv("TMPDIR");
  if (folder == nullptr || *folder == '\0') folder = "/tmp";
  Text path;
  const int descriptor = withSpareDescriptors([&] {
    path = Text(folder) + "/io-XXXXXX";
    return mkostemp(path.data(), O_CLOEXEC);
  });
  if (descriptor < 0) failWithReason(state, {"unable to create a file in '", folder, "'"});
  unlink(path.c_str());
  return *adopt(state, descriptor, O_RDWR, Kind::Temporary, "");
}

Stream& Stream::fromCommand(State& state, std::string_view command) {
  Pipe output(state);
  const pid_t child = startCommand(state, command, &output);
  Stream* stream = adopt(state, takeReadEnd(output), O_RDONLY, Kind::Pipe, cString(command));
  stream->child_ = child;
  return *stream;
}

Stream& Stream::standard(State& state, int descriptor) {
  Registry& registry = state.extension<Registry>();
  Stream*& stream = registry.standard[descriptor];
  if (stream == nullptr) {
    static constexpr const char* kNames[] = {"<standard input>", "<standard output>",
                                             "<standard error>"};
    FILE* const files[] = {stdin, stdout, stderr};
    stream = gcNew<Stream>();
    stream->file_ = files[descriptor];
    stream->name_ = kNames[descriptor];
    stream->kind_ = Kind::Standard;
    stream->isWritable_ = descriptor != STDIN_FILENO;
    registry.add(state, stream);
  }
  return *stream;
}

void Stream::redirectTo(State& state, Stream& other) {
  if (kind_ == Kind::Standard) {
    // The FILE belongs to the whole process, so only the descriptor under it changes.
    flush(state);
    if (dup2(other.descriptor(), descriptor()) < 0) {
      failWithReason(state, {"unable to reopen '", name_, "'"});
    }
    __fpurge(file_);
    std::clearerr(file_);
    other.close(state);
  } else {
    close(state);
    file_ = std::exchange(other.file_, nullptr);
    name_ = other.name_;
    kind_ = other.kind_;
    isWritable_ = other.isWritable_;
  }
  direction_ = Direction::None;
  lineEncoding_ = LineEncoding::Bytes;
  isAtStart_ = true;
}

// Answers 0 or an error code.
int Stream::closeFile() {
  std::free(std::exchange(line_, nullptr));
  lineCapacity_ = 0;
  if (kind_ == Kind::Standard) return 0;
  return std::fclose(std::exchange(file_, nullptr)) == 0 ? 0 : errno;
}

std::optional<int> Stream::close(State& state) {
  if (!isOpen()) return {};
  if (kind_ == Kind::Standard) flush(state);
  if (const int error = closeFile()) {
    errno = error;
    failWithReason(state, {"error writing to file '", name_, "'"});
  }
  if (child_ == 0) return {};
  return awaitChild(state, std::exchange(child_, 0));
}

void Stream::abandon() {
  if (!isOpen()) return;
  if (const int error = closeFile()) {
    errno = error;
    std::fprintf(stderr, "io: error writing to file '%s': %m\n", name_);
    hasLostWrites = true;
  }
  if (child_ != 0) abandonChild(std::exchange(child_, 0));
}

bool Stream::closeAll(State& state) {
  state.extension<Registry>().closeAll();
  return !hasLostWrites;
}

}  // namespace io
