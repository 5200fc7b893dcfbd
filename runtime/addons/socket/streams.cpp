// Reading and writing a connected socket.
#include <algorithm>
#include <cstring>

#include "runtime/addons/socket/slots.h"
#include "runtime/addons/socket/socket.h"

namespace io {
namespace {

constexpr size_t kLengthBytes = 4;  // before each message

// A stream is of no more use after a failure. A datagram's failure is its own.
Outcome closeIfBroken(Channel& channel, Outcome outcome) {
  if (outcome < 0 && outcome != kNotYet && channel.isStream) channel.close();
  return outcome;
}

Outcome tryRead(State& state, Channel& channel, Sequence*& buffer, size_t most) {
  char* landing = Sockets::of(state).landing;
  most = std::clamp<size_t>(most, 1, Sockets::kLargestRead);
  const Outcome count = outcomeOf(recv(channel.descriptor(), landing, most, 0));
  if (count < 0 || (count == 0 && channel.isStream)) {
    return closeIfBroken(channel, count == 0 ? kClosed : count);
  }
  if (static_cast<size_t>(count) < most) channel.noteShortRead();
  appendBytes(Socket::asBuffer(state, buffer), {landing, static_cast<size_t>(count)});
  return count;
}

Outcome readSome(State& state, Socket& socket, size_t most) {
  if (!socket.isOpen()) return kClosed;
  Channel& channel = *socket.channel;
  Symbol* timeout = Sockets::of(state).readTimeout;
  return persist(state, socket, Channel::kReadable, timeout, [&] {
    // A short timeout could pass before the wait began, with the bytes there and never asked for.
    const bool waitsFirst = channel.takeIsDrained() && socket.setting(state, timeout) >= 1;
    return waitsFirst ? kNotYet : tryRead(state, channel, socket.input, most);
  });
}

Outcome fillTo(State& state, Socket& socket, size_t size) {
  while (socket.readBuffer(state).size < size) {
    const Outcome outcome = readSome(state, socket, Sockets::kLargestRead);
    if (outcome < 0) return outcome;
  }
  return 0;
}

void remove(Sequence& buffer, size_t start, size_t count) {
  buffer.size -= count;
  std::memmove(buffer.data + start, buffer.data + start + count, buffer.size - start);
}

// Answers a part of the read buffer, and removes all up to `consumed`.
Value take(State& state, Socket& socket, size_t start, size_t count, size_t consumed) {
  Sequence& buffer = socket.readBuffer(state);
  Sequence* part = makeBytes(state, buffer.bytes().substr(start, count));
  remove(buffer, 0, consumed);
  return part;
}

Value readUntil(Invocation& call, Socket& socket, const Text& mark) {
  State& state = call.state;
  const size_t most = socket.sizeSetting(state, Sockets::of(state).bytesPerRead);
  for (size_t unsearched = SIZE_MAX;;) {
    const std::string_view bytes = socket.readBuffer(state).bytes();
    const size_t found = bytes.find(mark, bytes.size() - std::min(bytes.size(), unsearched));
    if (found != std::string_view::npos) return take(state, socket, 0, found, found + mark.size());
    const Outcome count = readSome(state, socket, most);
    if (count == kClosed) return makeBytes(state, {});
    if (count < 0) return answer(call, socket, count);
    unsearched = count + mark.size();
  }
}

// Consumes nothing until all of it is there, so that it can be tried again after a timeout.
Value readMessage(Invocation& call, Socket& socket) {
  State& state = call.state;
  for (size_t needed = kLengthBytes;;) {
    if (const Outcome outcome = fillTo(state, socket, needed)) return answer(call, socket, outcome);
    const Sequence& buffer = socket.readBuffer(state);
    size_t size = 0;
    for (size_t i = 0; i < kLengthBytes; ++i) size |= size_t{buffer.items<uint8_t>()[i]} << 8 * i;
    needed = kLengthBytes + size;
    if (buffer.size >= needed) return take(state, socket, kLengthBytes, size, needed);
  }
}

Outcome tryWrite(Channel& channel, std::string_view bytes) {
  return closeIfBroken(
      channel, outcomeOf(::send(channel.descriptor(), bytes.data(), bytes.size(), MSG_NOSIGNAL)));
}

// Removes from the front of rest what it has sent.
Outcome writeInTurn(Invocation& call, Socket& socket, std::string_view& rest, Block* progress) {
  State& state = call.state;
  Channel& channel = *socket.channel;
  const Sockets& names = Sockets::of(state);
  const size_t most =
      progress != nullptr ? socket.sizeSetting(state, names.bytesPerWrite) : SIZE_MAX;
  while (!rest.empty()) {
    if (!channel.isOpen()) return kClosed;
    const Outcome count = persist(state, socket, Channel::kWritable, names.writeTimeout,
                                  [&] { return tryWrite(channel, rest.substr(0, most)); });
    if (count < 0) return count;
    rest.remove_prefix(count);
    const Value sent[] = {Value(count)};
    if (progress != nullptr) checked(callBlock(state, *progress, sent, call.sender()));
  }
  return 0;
}

// One coroutine's write is never cut in two by another's. rest must not change meanwhile.
Outcome writeWhole(Invocation& call, Socket& socket, std::string_view& rest, Block* progress) {
  if (!socket.isOpen()) return kClosed;
  State& state = call.state;
  Channel& channel = *socket.channel;
  Coroutine* self = &Scheduler::of(state).current();
  if (channel.writer == self) return writeInTurn(call, socket, rest, progress);
  for (double deadline = 0; channel.writer != nullptr;) {
    Symbol* timeout = Sockets::of(state).writeTimeout;
    if (!socket.wait(state, Channel::kWriterDone, timeout, deadline)) return kTimedOut;
    if (!channel.isOpen()) return kClosed;
  }
  channel.writer = self;
  try {
    const Outcome outcome = writeInTurn(call, socket, rest, progress);
    channel.endWrite();
    return outcome;
  } catch (...) {
    channel.endWrite();
    throw;
  }
}

// Most writes are taken whole at once, and need neither a copy nor a turn.
Value write(Invocation& call, Socket& socket, std::string_view bytes, Block* progress = nullptr) {
  State& state = call.state;
  if (progress == nullptr && socket.isOpen() && socket.channel->writer == nullptr) {
    const Outcome count = tryWrite(*socket.channel, bytes);
    if (count < 0 && count != kNotYet) return answer(call, socket, count);
    bytes.remove_prefix(std::max<Outcome>(count, 0));
    if (bytes.empty()) {
      if (socket.channel->hasHadItsShare()) socket.letOthersRun(state);
      return &socket;
    }
  }
  bytes = makeBytes(state, bytes)->bytes();
  return answer(call, socket, writeWhole(call, socket, bytes, progress));
}

Value streamWrite(Invocation& call, Socket& socket, Rest items) {
  if (items.empty()) call.failArgument(0, "Sequence", call.state.nil);
  size_t count = items.size();
  Block* progress = nullptr;
  if (count > 1) {
    const Value last = convert<Resolved>(call, count - 1, items.back());
    progress = last.as<Block>();
    if (progress != nullptr || last == call.state.nil) --count;
  }
  const auto bytesAt = [&](size_t i) {
    return bytesToWrite(convert<Sequence&>(call, i, items[i]));
  };
  if (count == 1) return write(call, socket, bytesAt(0), progress);
  Text joined;
  for (size_t i = 0; i < count; ++i) joined += bytesAt(i);
  return write(call, socket, joined, progress);
}

// What could not be sent stays in the buffer, before anything that was added meanwhile.
Value writeFromBuffer(Invocation& call, Socket& socket, Block* progress) {
  State& state = call.state;
  std::string_view rest = makeBytes(state, socket.writeBuffer(state).bytes())->bytes();
  socket.writeBuffer(state).size = 0;
  const Outcome outcome = writeWhole(call, socket, rest, progress);
  if (!rest.empty()) {
    Sequence& buffer = socket.writeBuffer(state);
    const Text unsent = Text(rest).append(buffer.bytes());
    buffer.size = 0;
    appendBytes(buffer, unsent);
  }
  return answer(call, socket, outcome);
}

Value writeMessage(Invocation& call, Socket& socket, std::string_view bytes) {
  if (bytes.size() > UINT32_MAX) return answer(call, socket, -EMSGSIZE);
  Text frame;
  for (size_t i = 0; i < kLengthBytes; ++i) frame += static_cast<char>(bytes.size() >> 8 * i);
  return write(call, socket, frame.append(bytes));
}

void defineReading(Proto& socket) {
  socket.define("streamReadNextChunk",
                "Waits for some bytes and appends them to readBuffer. Returns nil, and closes the "
                "socket, once the peer has closed.",
                [](Invocation& call, Socket& self) {
                  State& state = call.state;
                  const size_t most = self.sizeSetting(state, Sockets::of(state).bytesPerRead);
                  const Outcome outcome = readSome(state, self, most);
                  return outcome == kClosed ? state.nil : answer(call, self, outcome);
                });
  socket.alias("read", "streamReadNextChunk");
  socket.define("streamRead(count)", "Appends that many more bytes to readBuffer.",
                [](Invocation& call, Socket& self, Index count) {
                  Outcome outcome = 0;
                  for (size_t left = byteCount(count); left > 0 && outcome >= 0; left -= outcome) {
                    outcome = readSome(call.state, self, left);
                  }
                  return answer(call, self, outcome);
                });
  socket.define("streamReadWhileOpen", "Appends to readBuffer until the peer closes.",
                [](Invocation& call, Socket& self) {
                  const Outcome outcome = fillTo(call.state, self, SIZE_MAX);
                  return answer(call, self, outcome == kClosed ? 0 : outcome);
                });
  socket.define("readUntilSeq(mark)",
                "Returns the bytes before mark, and consumes both. Empty if the peer closes first.",
                [](Invocation& call, Socket& self, Sequence& mark) {
                  return readUntil(call, self, Text(bytesToWrite(mark)));
                });
  socket.define("readBytes(count)", "Returns and consumes that many bytes.",
                [](Invocation& call, Socket& self, Index count) {
                  const Outcome outcome = fillTo(call.state, self, byteCount(count));
                  return outcome < 0 ? answer(call, self, outcome)
                                     : take(call.state, self, 0, count, count);
                });
  socket.define("readMessage", "Returns the bytes that one writeMessage sent.",
                [](Invocation& call, Socket& self) { return readMessage(call, self); });
  socket.defineMethod("readListMessage", "Returns the List that one writeListMessage sent.", R"io(
    List fromEncodedList(readMessage returnIfError) ifNilEval(Error with("the message is no List"))
  )io");
  socket.define("asyncStreamRead(buffer, count)",
                "Appends up to count bytes to buffer. Nil if there are none yet.",
                [](Invocation& call, Socket& self, Sequence& given, std::optional<Index> count) {
                  Sequence* buffer = mutableBuffer(given);
                  const size_t most = count ? byteCount(*count) : Sockets::kLargestRead;
                  if (!self.isOpen()) return answer(call, self, kClosed);
                  if (most == 0) return call.self;
                  return answer(call, self, tryRead(call.state, *self.channel, buffer, most));
                });
}

void defineWriting(Proto& socket) {
  socket.define(
      "streamWrite(sequences..., [progress])",
      "Sends all of each Sequence. A last argument that is a block is called with the "
      "number of bytes each time that some are sent.",
      [](Invocation& call, Socket& self, Rest items) { return streamWrite(call, self, items); });
  socket.alias("write", "streamWrite");
  socket.define("writeFromBuffer([progress])", "Sends writeBuffer, removing what it has sent.",
                [](Invocation& call, Socket& self, Block* progress) {
                  return writeFromBuffer(call, self, progress);
                });
  socket.define("writeMessage(data)", "Sends data after its length, in 32 bits, little-endian.",
                [](Invocation& call, Socket& self, Sequence& data) {
                  return writeMessage(call, self, bytesToWrite(data));
                });
  socket.defineMethod("writeListMessage(items)", "Sends items asEncodedList as one message.",
                      "writeMessage(items asEncodedList)");
  socket.define("asyncStreamWrite(buffer, start, count)",
                "Sends what it can of that part of a mutable buffer, and removes it there. Nil if "
                "there is no room yet.",
                [](Invocation& call, Socket& self, Sequence& given, std::optional<Index> start,
                   std::optional<Index> count) {
                  Sequence* pointer = mutableBuffer(given);
                  Sequence& buffer = Socket::asBuffer(call.state, pointer);
                  const std::string_view part = partToWrite(buffer, start, count);
                  const Outcome sent = self.isOpen() ? tryWrite(*self.channel, part) : kClosed;
                  if (sent > 0) remove(buffer, part.data() - buffer.data, sent);
                  return answer(call, self, sent);
                });
}

}  // namespace

void defineStreams(Proto& socket) {
  defineReading(socket);
  defineWriting(socket);
}

}  // namespace io
