// An open C stream. It is closed when it becomes unreachable, or when its state is destroyed.
//
// Everything here that can go wrong fail()s with the stream's name in the text. Reading or
// closing a command's pipe lets other coroutines run.
#pragma once

#include <sys/types.h>

#include <cstdio>
#include <optional>
#include <string_view>

#include "runtime/core/state.h"

namespace io {

class Stream {
public:
  enum class Kind : uint8_t { Named, Temporary, Pipe, Standard };

  // flags are those of open(2). Null, with errno set, on failure.
  static Stream* open(State& state, std::string_view path, int flags, mode_t permissions = 0666);
  static Stream& temporary(State& state);
  static Stream& fromCommand(State& state, std::string_view command);
  // This state's one Stream for descriptor 0, 1 or 2.
  static Stream& standard(State& state, int descriptor);
  // For the end of the program. Answers whether every stream that it left open or dropped was
  // written in full. Those that were not have been named on standard error.
  static bool closeAll(State& state);

  [[nodiscard]] bool isOpen() const { return file_ != nullptr; }
  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] const char* name() const { return name_; }
  [[nodiscard]] int descriptor() const { return fileno(file_); }
  [[nodiscard]] bool isAtEnd() const { return std::feof(file_) != 0; }

  // Answers how many bytes it read, which is fewer than count only at the end.
  size_t read(State& state, char* bytes, size_t count);
  // Without its line end or a byte-order mark; UTF-16 comes as UTF-8. Valid until the next call.
  std::optional<std::string_view> readLine(State& state);
  void write(State& state, std::string_view bytes);
  void flush(State& state);

  int64_t position(State& state);
  void seek(State& state, int64_t offset, int whence = SEEK_SET);

  // From now on reads and writes what other has open. Closes other.
  void redirectTo(State& state, Stream& other);
  // A standard stream is only flushed. For a pipe, answers the child's status as waitpid gives it.
  std::optional<int> close(State& state);

private:
  enum class Direction : uint8_t { None, Reading, Writing };
  enum class LineEncoding : uint8_t { Bytes, Utf16Little, Utf16Big };
  struct Registry;

  static Stream* adopt(State& state, int descriptor, int flags, Kind kind, const char* name);
  // Closes without a state, and so reports a failed write on standard error.
  void abandon();
  int closeFile();

  void startReading(State& state);
  // After a short read: whether there may be more, which it has then waited for. False at the end.
  bool awaitMore(State& state);
  std::string_view readThroughNewline(State& state);
  std::string_view finishUtf16Line(State& state, std::string_view start);

  // No member leads back to an Io object, or the finalizer would wait for a cycle.
  FILE* file_ = nullptr;
  const char* name_ = "";
  char* line_ = nullptr;  // getdelim's buffer, from malloc
  size_t lineCapacity_ = 0;
  pid_t child_ = 0;
  Kind kind_ = Kind::Named;
  Direction direction_ = Direction::None;
  LineEncoding lineEncoding_ = LineEncoding::Bytes;
  bool isWritable_ = false;
  bool isAtStart_ = true;
};

}  // namespace io
