// A File is a path, a mode and perhaps an open stream. A clone takes the first two.
#pragma once

#include "runtime/library/system/paths.h"
#include "runtime/library/system/stream.h"

namespace io {

struct File : PathObject {
  static const Type type;
  enum class Mode : uint8_t { Update, Read, Append, Output };

  [[nodiscard]] bool isOpen() const { return stream != nullptr && stream->isOpen(); }
  // Fails if there is none.
  [[nodiscard]] Stream& openStream() const;
  // The open stream if path does not lead to it: a pipe, or a standard or temporary file.
  [[nodiscard]] Stream* pathlessStream() const {
    return isOpen() && stream->kind() != Stream::Kind::Named ? stream : nullptr;
  }

  // No effect if it is open in that mode already.
  void open(State& state, Mode wanted);
  void close(State& state);

  Stream* stream = nullptr;
  Mode mode = Mode::Update;
};

File* makeFile(State& state, std::string_view path);

// Opens with the flags of open(2), or fails with the text that Io has for it.
Stream& openOrFail(State& state, std::string_view path, int flags, mode_t permissions = 0666);

// What a File writes for a Sequence: text as UTF-8, and numbers as they lie in memory.
inline std::string_view bytesToWrite(const Sequence& data) {
  return data.encoding == Encoding::Number ? data.bytes() : data.utf8();
}

// Appends up to count bytes to an 8-bit buffer, and answers how many.
size_t readInto(State& state, Stream& stream, Sequence& buffer, size_t count = SIZE_MAX);

}  // namespace io
