// Reading, writing and moving within an open stream.
#include <utf8proc.h>

#include <algorithm>
#include <cerrno>

#include "runtime/library/system/console.h"
#include "runtime/library/system/native.h"
#include "runtime/library/system/process.h"
#include "runtime/library/system/stream.h"

namespace io {
namespace {

int32_t unitAt(std::string_view bytes, size_t index, bool isBigEndian) {
  const auto first = static_cast<uint8_t>(bytes[index]);
  const auto second = static_cast<uint8_t>(bytes[index + 1]);
  return isBigEndian ? first << 8 | second : second << 8 | first;
}

// Half a surrogate pair becomes U+FFFD.
std::string_view utf8OfUtf16(std::string_view bytes, bool isBigEndian) {
  auto* utf8 = gcArray<utf8proc_uint8_t>(bytes.size() * 2 + 1);
  size_t size = 0;
  for (size_t i = 0; i + 1 < bytes.size(); i += 2) {
    int32_t code = unitAt(bytes, i, isBigEndian);
    const int32_t next = i + 3 < bytes.size() ? unitAt(bytes, i + 2, isBigEndian) : 0;
    if ((code & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
      code = 0x10000 + ((code & 0x3FF) << 10) + (next & 0x3FF);
      i += 2;
    }
    size += utf8proc_encode_char(utf8proc_codepoint_valid(code) ? code : 0xFFFD, utf8 + size);
  }
  return {reinterpret_cast<const char*>(utf8), size};
}

}  // namespace

void Stream::startReading(State& state) {
  // Whoever feeds us may be waiting for the prompt.
  if (file_ == stdin && !hasBufferedInput(file_)) {
    flushOutput(state);
    awaitInput(state, stdin);
  }
  if (direction_ == Direction::Writing) flush(state);
  direction_ = Direction::Reading;
  isAtStart_ = false;
}

bool Stream::awaitMore(State& state) {
  if (std::feof(file_) != 0 && std::ferror(file_) == 0) return false;
  std::clearerr(file_);
  if (errno != EAGAIN) failWithReason(state, {"unable to read file '", name_, "'"});
  awaitOutput(state, descriptor());
  if (!isOpen()) fail({"file '", name_, "' was closed while it was being read"});
  return true;
}

size_t Stream::read(State& state, char* bytes, size_t count) {
  startReading(state);
  size_t done = 0;
  do {
    done += std::fread(bytes + done, 1, count - done, file_);
  } while (done < count && awaitMore(state));
  return done;
}

std::string_view Stream::readThroughNewline(State& state) {
  Text* pieces = nullptr;  // of a line that does not come at once
  for (;;) {
    const ssize_t size = getline(&line_, &lineCapacity_, file_);
    const std::string_view piece(line_, std::max<ssize_t>(size, 0));
    const bool isLast = piece.ends_with('\n');
    if (isLast && pieces == nullptr) return piece;
    const int error = errno;
    if (pieces == nullptr) pieces = gcNew<Text>();
    pieces->append(piece);
    errno = error;
    if (isLast || !awaitMore(state)) return *pieces;
  }
}

// A newline byte may be either half of any character, so the line goes on to a newline unit.
std::string_view Stream::finishUtf16Line(State& state, std::string_view start) {
  const bool isBigEndian = lineEncoding_ == LineEncoding::Utf16Big;
  Text bytes;
  for (std::string_view part = start; !part.empty(); part = readThroughNewline(state)) {
    bytes += part;
    if (bytes.size() % 2 != 0) {
      char half = 0;
      if (read(state, &half, 1) == 0) fail({"file '", name_, "' ends inside a UTF-16 character"});
      bytes += half;
    }
    if (unitAt(bytes, bytes.size() - 2, isBigEndian) == '\n') break;
  }
  return utf8OfUtf16(bytes, isBigEndian);
}

std::optional<std::string_view> Stream::readLine(State& state) {
  const bool isFirst = isAtStart_;
  startReading(state);
  std::string_view line = readThroughNewline(state);
  if (isFirst) {
    lineEncoding_ = line.starts_with("\xFF\xFE")   ? LineEncoding::Utf16Little
                    : line.starts_with("\xFE\xFF") ? LineEncoding::Utf16Big
                                                   : LineEncoding::Bytes;
  }
  if (lineEncoding_ != LineEncoding::Bytes) line = finishUtf16Line(state, line);
  if (isFirst && line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
  if (line.empty()) return {};
  if (line.ends_with('\n')) line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
  return line;
}

void Stream::write(State& state, std::string_view bytes) {
  if (!isWritable_) fail({"file '", name_, "' not open for write"});
  if (file_ == stdout) {
    state.write(bytes);
    return;
  }
  // The two often share a terminal or a log, where they should appear in order.
  if (file_ == stderr) flushOutput(state);
  if (direction_ == Direction::Reading) fseeko(file_, 0, SEEK_CUR);  // C asks for this
  direction_ = Direction::Writing;
  isAtStart_ = false;
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) < bytes.size()) {
    std::clearerr(file_);
    failWithReason(state, {"error writing to file '", name_, "'"});
  }
}

void Stream::flush(State& state) {
  if (file_ == stdout) {
    flushOutput(state);
  } else if (direction_ == Direction::Writing && std::fflush(file_) != 0) {
    std::clearerr(file_);
    failWithReason(state, {"error writing to file '", name_, "'"});
  }
}

int64_t Stream::position(State& state) {
  const off_t offset = ftello(file_);
  if (offset < 0) failWithReason(state, {"unable to get position for file path '", name_, "'"});
  return offset;
}

void Stream::seek(State& state, int64_t offset, int whence) {
  flush(state);
  if (fseeko(file_, offset, whence) != 0) {
    failWithReason(state, {"unable to set position for file path '", name_, "'"});
  }
  direction_ = Direction::None;
  isAtStart_ = whence == SEEK_SET && offset == 0;
}

}  // namespace io
