// File: reading, writing and positions, on an open file.
#include <algorithm>
#include <cstring>

#include "runtime/eval/loops.h"
#include "runtime/eval/proto.h"
#include "runtime/library/system/file.h"
#include "runtime/library/system/groups.h"

namespace io {
namespace {

size_t lengthOf(Index count) {
  if (count < 0) fail("the length to read cannot be negative");
  return count;
}

// Null at the end.
Sequence* readBytes(State& state, File& file, size_t count) {
  Sequence* buffer = makeBytes(state, {});
  return readInto(state, file.openStream(), *buffer, count) > 0 ? buffer : nullptr;
}

// Wide text gains a character for each byte. Other items take the bytes as they lie in memory.
void appendBytes(Sequence& buffer, const Sequence& bytes) {
  const size_t start = buffer.size;
  const size_t width = sizeOf(buffer.itemType);
  if (width > 1 && buffer.encoding != Encoding::Number) {
    buffer.resize(start + bytes.size);
    for (size_t i = 0; i < bytes.size; ++i) buffer.put(start + i, bytes.at(i));
  } else {
    buffer.resize(start + (bytes.size + width - 1) / width);
    std::memcpy(buffer.data + start * width, bytes.data, bytes.size);
  }
}

// These two answer nil at the end.
Value nextByte(State& state, File& file) {
  char byte = 0;
  if (file.openStream().read(state, &byte, 1) == 0) return state.nil;
  return Value(static_cast<uint8_t>(byte));
}

Value nextLine(State& state, File& file) {
  const auto line = file.openStream().readLine(state);
  return line ? makeBytes(state, *line) : state.nil;
}

Value enumerate(Invocation& call, File& file, Value (*next)(State&, File&)) {
  State& state = call.state;
  call.requireArguments(1, "File");
  const Enumeration form = Enumeration::of(*call.message);
  const Value context = call.sender();
  Value last = state.nil;
  for (size_t index = 0;; ++index) {
    const Value item = next(state, file);
    if (item == state.nil) return last;
    if (!continuesAfter(state, form.run(state, context, Value(index), item), last)) return last;
  }
}

void defineReading(Proto& file) {
  file.define("readLine",
              "The next line without its LF or CRLF, or nil at the end. A byte-order mark is "
              "dropped, and a file marked as UTF-16 gives UTF-8.",
              [](State& state, File& self) { return nextLine(state, self); });
  file.define("readLines", "A List of the remaining lines. Opens a closed file for reading.",
              [](State& state, File& self) {
                if (!self.isOpen()) self.open(state, File::Mode::Read);
                List* lines = makeList(state);
                while (const auto line = self.openStream().readLine(state)) {
                  lines->append(state, makeBytes(state, *line));
                }
                return lines;
              });
  file.define("foreachLine([index,] line, body)",
              "Evaluates body for each remaining line and returns its last value.",
              [](Invocation& call, File& self) { return enumerate(call, self, nextLine); });
  file.define("foreach([index,] byte, body)",
              "Evaluates body for each remaining byte and returns its last value.",
              [](Invocation& call, File& self) { return enumerate(call, self, nextByte); });
  file.define("readBufferOfLength(count)", "Up to count bytes, or nil at the end.",
              [](State& state, File& self, Index count) {
                return readBytes(state, self, lengthOf(count));
              });
  file.define("readStringOfLength(count)", "Up to count bytes as a symbol, or nil at the end.",
              [](State& state, File& self, Index count) {
                Sequence* bytes = readBytes(state, self, lengthOf(count));
                return bytes != nullptr ? immutableCopy(state, *bytes) : nullptr;
              });
  file.define("readToBufferLength(buffer, count)",
              "Appends up to count bytes to the mutable Sequence, and returns how many.",
              [](Invocation& call, File& self, Sequence& buffer, Index count) -> size_t {
                if (buffer.isImmutable) detail::failImmutable(call);
                const Sequence* bytes = readBytes(call.state, self, lengthOf(count));
                if (bytes == nullptr) return 0;
                appendBytes(buffer, *bytes);
                return bytes->size;
              });
  file.define("readToEnd", "The remaining bytes.", [](State& state, File& self) {
    Sequence* rest = readBytes(state, self, SIZE_MAX);
    return rest != nullptr ? rest : makeBytes(state, {});
  });
  file.define("at(position)", "The byte there, or nil past the end. Moves to the next one.",
              [](State& state, File& self, Index position) {
                self.openStream().seek(state, position);
                return nextByte(state, self);
              });
  file.define("isAtEnd", "Whether a read has run into the end.",
              [](File& self) { return self.openStream().isAtEnd(); });
}

void defineWriting(Proto& file) {
  file.define("write(sequences...)", "Writes each Sequence and returns self.",
              [](Invocation& call, File& self, Rest items) {
                if (items.empty()) self.openStream().write(call.state, {});
                for (size_t i = 0; i < items.size(); ++i) {
                  const auto& data = convert<Sequence&>(call, i, items[i]);
                  self.openStream().write(call.state, bytesToWrite(data));
                }
              });
  file.define("atPut(position, byte)", "Writes one byte there and returns self.",
              [](State& state, File& self, Index position, Index value) {
                const auto byte = static_cast<char>(value);
                self.openStream().seek(state, position);
                self.stream->write(state, {&byte, 1});
              });
  file.define("flush", "Hands what is buffered to the system, and returns self.",
              [](State& state, File& self) {
                if (self.isOpen()) self.stream->flush(state);
              });
}

void definePositions(Proto& file) {
  file.define("position", "The offset of the next read or write, in bytes.",
              [](State& state, File& self) { return self.openStream().position(state); });
  file.define(
      "setPosition(position)", "Moves there and returns self.",
      [](State& state, File& self, Index position) { self.openStream().seek(state, position); });
  file.define("rewind", "Moves to the start and returns self.",
              [](State& state, File& self) { self.openStream().seek(state, 0); });
  file.define("positionAtEnd", "Moves to the end and returns self.",
              [](State& state, File& self) { self.openStream().seek(state, 0, SEEK_END); });
}

void defineStreaming(State& state, Proto& file) {
  file.defineValue("streamReadSize", "How many bytes streamTo sends at a time.", Value(65536));
  file.defineProperty("streamDestination", "Where startStreaming sends the file.", state.nil);
  file.defineMethod("streamTo(destination)",
                    "Sends the rest of the file to destination's write in chunks, yielding after "
                    "each, and returns self. Opens a closed file for reading.",
                    R"io(
    if(isOpen not, openForReading)
    while(chunk := readBufferOfLength(streamReadSize), destination write(chunk); yield)
    self
  )io");
  file.defineMethod("streamToWithoutYielding(destination)", "Like streamTo, but does not yield.",
                    R"io(
    if(isOpen not, openForReading)
    while(chunk := readBufferOfLength(streamReadSize), destination write(chunk))
    self
  )io");
  file.defineMethod("startStreaming", "Streams to streamDestination and returns self.",
                    "streamTo(streamDestination)");
}

}  // namespace

size_t readInto(State& state, Stream& stream, Sequence& buffer, size_t count) {
  constexpr size_t kFirstChunk = 4096;
  size_t total = 0;
  // The count may be far beyond the file's size, so the buffer grows with what arrives.
  while (total < count) {
    const size_t room = std::max({kFirstChunk, total, buffer.capacity - buffer.size});
    const size_t wanted = std::min(count - total, room);
    buffer.reserveBytes(buffer.size + wanted);
    const size_t done = stream.read(state, buffer.data + buffer.size, wanted);
    buffer.size += done;
    total += done;
    if (done < wanted) break;
  }
  return total;
}

void installFileAccess(State& state) {
  Proto file(state, "File");
  defineReading(file);
  defineWriting(file);
  definePositions(file);
  defineStreaming(state, file);
}

}  // namespace io
