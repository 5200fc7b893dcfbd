// The Socket itself: its address, buffers, settings and errors.
#include "runtime/addons/socket/socket.h"

#include <netinet/tcp.h>

#include <algorithm>
#include <climits>
#include <cstring>

#include "runtime/addons/socket/errors.h"
#include "runtime/addons/socket/slots.h"
#include "runtime/library/loading/shipped.h"
#include "runtime/library/system/c_locale.h"

namespace io {

const Type Socket::type{"Socket", [](State& state, const Object& source) -> Object* {
                          const auto& original = static_cast<const Socket&>(source);
                          auto* copy = allocate<Socket>(state, nullptr);
                          copy->options = original.options;
                          if (original.place != nullptr) {
                            copy->place = &makeAddress(state, original.place->endpoint);
                          }
                          return copy;
                        }};

namespace {

Outcome apply(const Channel& channel, const Socket::Option& option) {
  return outcomeOf(setsockopt(channel.descriptor(), option.level, option.name, &option.value,
                              sizeof option.value));
}

Value setOption(Invocation& call, Socket& socket, int level, int name, int64_t value) {
  const Socket::Option option{level, name,
                              static_cast<int>(std::clamp<int64_t>(value, 0, INT_MAX))};
  std::erase_if(socket.options,
                [&](const auto& each) { return each.level == level && each.name == name; });
  socket.options.push_back(option);
  return answer(call, socket, socket.isOpen() ? apply(*socket.channel, option) : 0);
}

Value getOption(Invocation& call, Socket& socket, int name) {
  if (!socket.isOpen()) return answer(call, socket, kClosed);
  int value = 0;
  socklen_t size = sizeof value;
  const Outcome outcome =
      outcomeOf(getsockopt(socket.channel->descriptor(), SOL_SOCKET, name, &value, &size));
  return outcome < 0 ? answer(call, socket, outcome) : Value(value);
}

std::string_view describe(int error) {
  if (-error == kTimedOut) return "Timeout";
  if (-error == kClosed) return "Socket is closed";
  return strerror_l(error, cLocale());
}

bool isSynchronous(State& state, Socket& socket) {
  return lookup(state, &socket, Sockets::of(state).isSynchronous).value == state.trueValue;
}

void defineAddress(Proto& socket) {
  socket.define("address", "The IPAddress to connect or bind to, or that of an accepted client.",
                [](State& state, Socket& self) -> Address& { return self.address(state); });
  socket.define("setAddress(address)", "Sets the IPAddress and returns self.",
                [](Socket& self, Address& address) { self.place = &address; });
  socket.alias("ipAddress", "address");
  socket.alias("setIpAddress", "setAddress");
  socket.defineMethod("setHost(name)",
                      "Sets the address from a name or a literal. Returns self, or an Error.", R"io(
    address setIp(DNSResolver ipForHostName(name) returnIfError) returnIfError
    self
  )io");
  socket.alias("setHostName", "setHost");
  socket.defineMethod("host", "The address as text, at first 127.0.0.1.", "address ip");
  socket.defineMethod("setPort(number)", "Sets the port and returns self.",
                      "address setPort(number); self");
  socket.defineMethod("port", "The port. Binding to port 0 sets it to the one that was chosen.",
                      "address port");
  socket.defineMethod("setPath(path)", "Makes this a Unix socket. Returns self, or an Error.",
                      "address setPath(path) returnIfError; self");
  socket.defineMethod("path", "The path of a Unix socket, else nil.", "address path");
}

void defineBuffers(Proto& socket) {
  socket.define("readBuffer", "The mutable Sequence that reads append to. The program empties it.",
                [](State& state, Socket& self) -> Sequence& { return self.readBuffer(state); });
  socket.define("setReadBuffer(buffer)", "Replaces readBuffer and returns self.",
                [](Socket& self, Sequence& buffer) { self.input = mutableBuffer(buffer); });
  socket.define("writeBuffer", "The mutable Sequence that writeFromBuffer sends.",
                [](State& state, Socket& self) -> Sequence& { return self.writeBuffer(state); });
  socket.define("setWriteBuffer(buffer)", "Replaces writeBuffer and returns self.",
                [](Socket& self, Sequence& buffer) { self.output = mutableBuffer(buffer); });
  socket.define("appendToWriteBuffer(data)", "Adds data to writeBuffer and returns self.",
                [](State& state, Socket& self, Sequence& data) {
                  appendBytes(self.writeBuffer(state), bytesToWrite(data));
                });
}

void defineSettings(State& state, Proto& socket) {
  const auto property = [&](const char* name, const char* doc, Value value) {
    socket.defineProperty(name, doc, value);
    return intern(state, name);
  };
  Sockets::of(state) = {
      property("readTimeout", "The seconds that a read waits for more bytes: 60.", Value(60)),
      property("writeTimeout", "The seconds that a write waits for room: 60.", Value(60)),
      property("connectTimeout", "The seconds that connect waits: 60.", Value(60)),
      property("acceptTimeout", "The seconds that serverWaitForConnection waits: 3.", Value(3)),
      property("bytesPerRead", "The most that read takes at once: 4096.", Value(4096)),
      property("bytesPerWrite", "The most that a write sends between two callbacks: 1024.",
               Value(1024)),
      property("isSynchronous", "If true, a wait blocks every coroutine. At first false.",
               state.falseValue),
      gcArray<char>(Sockets::kLargestRead)};
}

void defineOptions(Proto& socket) {
  socket.define("setNoDelay(flag)", "Whether TCP sends small writes at once. Self, or an Error.",
                [](Invocation& call, Socket& self, Value flag) {
                  const bool isOn = isYes(call.state, flag) && flag != Value(0);
                  return setOption(call, self, IPPROTO_TCP, TCP_NODELAY, isOn ? 1 : 0);
                });
  socket.define("setSocketReadBufferSize(bytes)", "Sets SO_RCVBUF. Self, or an Error.",
                [](Invocation& call, Socket& self, Index bytes) {
                  return setOption(call, self, SOL_SOCKET, SO_RCVBUF, bytes);
                });
  socket.define("setSocketWriteBufferSize(bytes)", "Sets SO_SNDBUF. Self, or an Error.",
                [](Invocation& call, Socket& self, Index bytes) {
                  return setOption(call, self, SOL_SOCKET, SO_SNDBUF, bytes);
                });
  socket.define("setSocketReadLowWaterMark(bytes)", "Sets SO_RCVLOWAT. Self, or an Error.",
                [](Invocation& call, Socket& self, Index bytes) {
                  return setOption(call, self, SOL_SOCKET, SO_RCVLOWAT, bytes);
                });
  socket.define("setSocketWriteLowWaterMark(bytes)",
                "Sets SO_SNDLOWAT, which Linux refuses. Self, or an Error.",
                [](Invocation& call, Socket& self, Index bytes) {
                  return setOption(call, self, SOL_SOCKET, SO_SNDLOWAT, bytes);
                });
  socket.define("getSocketReadLowWaterMark", "SO_RCVLOWAT, or an Error.",
                [](Invocation& call, Socket& self) { return getOption(call, self, SO_RCVLOWAT); });
  socket.define("getSocketWriteLowWaterMark", "SO_SNDLOWAT, or an Error.",
                [](Invocation& call, Socket& self) { return getOption(call, self, SO_SNDLOWAT); });
  socket.define("errorNumber", "The errno of this socket's last failure, or 0.",
                [](Socket& self) { return self.lastError; });
  socket.define("errorDescription", "The text of this socket's last failure, or nil.",
                [](State& state, Socket& self) {
                  return self.lastError == 0 ? nullptr : makeText(state, describe(self.lastError));
                });
}

}  // namespace

Outcome Socket::open(State& state, int family, int kind) {
  if (isOpen() && (channel->family == family || !channel->isUnused)) return 0;
  close();
  const Outcome descriptor = openDescriptor(
      state, [&] { return ::socket(family, kind | SOCK_NONBLOCK | SOCK_CLOEXEC, 0); });
  if (descriptor < 0) return descriptor;
  adopt(state, static_cast<int>(descriptor), family, kind);
  channel->isUnused = true;
  for (const Option& option : options) apply(*channel, option);
  return 0;
}

void Socket::adopt(State& state, int descriptor, int family, int kind) {
  channel = &Channel::adopt(state, *this, descriptor);
  channel->family = family;
  channel->isStream = kind != SOCK_DGRAM;
}

Address& Socket::address(State& state) {
  if (place == nullptr) {
    place = &makeAddress(state, {});
    place->endpoint.setIp("127.0.0.1");
  }
  return *place;
}

Sequence& Socket::asBuffer(State& state, Sequence*& buffer) {
  if (buffer == nullptr) buffer = makeBytes(state, {});
  if (buffer->isImmutable) buffer = makeBytes(state, bytesToWrite(*buffer));
  if (sizeOf(buffer->itemType) != 1) {
    const Text bytes(bytesToWrite(*buffer));
    buffer->itemType = ItemType::UInt8;
    buffer->encoding = Encoding::Ascii;
    buffer->size = 0;
    appendBytes(*buffer, bytes);
  }
  return *buffer;
}

double Socket::setting(State& state, Symbol* name) {
  const Found found = lookup(state, this, name);
  const Value value = found ? peek(found.value) : state.nil;
  if (!value.isNumber() || value.number() != value.number()) {
    fail({"a Socket's ", name->text, " must be a Number"});
  }
  return value.number();
}

size_t Socket::sizeSetting(State& state, Symbol* name) {
  return std::max<int64_t>(Index::of(setting(state, name)), 1);
}

bool Socket::wait(State& state, Channel::Event event, Symbol* timeout, double& deadline) {
  if (deadline == 0) deadline = schedulerTime() + setting(state, timeout);
  const bool blocks = event != Channel::kWriterDone && isSynchronous(state, *this);
  return blocks ? channel->block(event, deadline) : channel->wait(event, deadline);
}

void Socket::letOthersRun(State& state) {
  if (!isSynchronous(state, *this)) checked(Scheduler::of(state).yield());
}

Value answer(Invocation& call, Socket& socket, Outcome outcome) {
  if (outcome >= 0) return &socket;
  if (outcome == kNotYet) return call.state.nil;
  socket.lastError = static_cast<int>(-outcome);
  return errorWith(call, describe(socket.lastError));
}

std::string_view partToWrite(const Sequence& data, std::optional<Index> start,
                             std::optional<Index> count) {
  const std::string_view bytes = bytesToWrite(data);
  return bytes.substr(start ? std::min(byteCount(*start), bytes.size()) : 0,
                      count ? byteCount(*count) : bytes.size());
}

Sequence* mutableBuffer(Sequence& buffer) {
  if (buffer.isImmutable) fail("a socket's buffer must be a mutable Sequence");
  return &buffer;
}

void appendBytes(Sequence& buffer, std::string_view bytes) {
  buffer.reserveBytes(buffer.size + bytes.size());
  buffer.size += bytes.copy(buffer.data + buffer.size, bytes.size());
}

size_t byteCount(Index number) {
  if (number < 0) fail("a number of bytes cannot be negative");
  return number;
}

}  // namespace io

void ioInstallAddon(io::State& state) {
  using namespace io;
  installAddress(state);
  installResolver(state);
  Proto socket = Proto::ofType<Socket>(state, "Socket");
  socket.describe(
      "A TCP, UDP or Unix socket. A slot that waits pauses only its own coroutine. It returns "
      "self unless it says otherwise, or an Error, whose message is Timeout if the time ran out.");
  defineAddress(socket);
  defineBuffers(socket);
  defineSettings(state, socket);
  defineOptions(socket);
  defineConnections(socket);
  defineStreams(socket);
  defineDatagrams(socket);
  installServer(state);
}
