// Sending and receiving datagrams.
#include <algorithm>

#include "runtime/addons/socket/slots.h"
#include "runtime/addons/socket/socket.h"

namespace io {
namespace {

Outcome trySend(State& state, Socket& socket, const Endpoint& peer, std::string_view bytes) {
  if (const Outcome outcome = socket.open(state, peer.family(), SOCK_DGRAM)) return outcome;
  socket.channel->isUnused = false;
  return outcomeOf(sendto(socket.channel->descriptor(), bytes.data(), bytes.size(), MSG_NOSIGNAL,
                          &peer.any, peer.size()));
}

Outcome sendTo(State& state, Socket& socket, const Endpoint peer, std::string_view bytes) {
  const Outcome outcome = trySend(state, socket, peer, bytes);
  if (outcome != kNotYet) return outcome;
  const Text copy(bytes);
  return persist(state, socket, Channel::kWritable, Sockets::of(state).writeTimeout,
                 [&] { return trySend(state, socket, peer, copy); });
}

Outcome tryReceive(State& state, Socket& socket, Address* sender, Sequence*& buffer,
                   std::optional<Index> count) {
  if (!socket.isOpen()) return kClosed;
  char* landing = Sockets::of(state).landing;
  const size_t most = std::min(count ? byteCount(*count) : SIZE_MAX, Sockets::kLargestRead);
  Endpoint peer;
  socklen_t size = sizeof peer;
  const Outcome outcome =
      outcomeOf(recvfrom(socket.channel->descriptor(), landing, most, 0, &peer.any, &size));
  if (outcome < 0) return outcome;
  appendBytes(Socket::asBuffer(state, buffer), {landing, static_cast<size_t>(outcome)});
  if (sender != nullptr) sender->endpoint = peer;
  return outcome;
}

Value receive(Invocation& call, Socket& socket, Address* sender, std::optional<Index> count) {
  State& state = call.state;
  return answer(call, socket,
                persist(state, socket, Channel::kReadable, Sockets::of(state).readTimeout,
                        [&] { return tryReceive(state, socket, sender, socket.input, count); }));
}

}  // namespace

void defineDatagrams(Proto& socket) {
  socket.define("udpWrite(address, data, start, count)",
                "Sends data, or that part of it, as one datagram. Opens the socket if need be.",
                [](Invocation& call, Socket& self, Address& peer, Sequence& data,
                   std::optional<Index> start, std::optional<Index> count) {
                  const std::string_view bytes = partToWrite(data, start, count);
                  return answer(call, self, sendTo(call.state, self, peer.endpoint, bytes));
                });
  socket.define("udpRead(address, count)",
                "Waits for a datagram, appends up to count bytes of it to readBuffer, and sets "
                "address to its sender.",
                [](Invocation& call, Socket& self, Address* sender, std::optional<Index> count) {
                  return receive(call, self, sender, count);
                });
  socket.define("udpReadNextChunk(address)", "Like udpRead, for the whole datagram.",
                [](Invocation& call, Socket& self, Address* sender) {
                  return receive(call, self, sender, {});
                });
  socket.define("asyncUdpWrite(address, data, start, count)",
                "Like udpWrite, but nil if there is no room yet.",
                [](Invocation& call, Socket& self, Address& peer, Sequence& data,
                   std::optional<Index> start, std::optional<Index> count) {
                  const std::string_view bytes = partToWrite(data, start, count);
                  return answer(call, self, trySend(call.state, self, peer.endpoint, bytes));
                });
  socket.define("asyncUdpRead(address, buffer, count)",
                "Like udpRead, but appends to buffer, and is nil if no datagram is there yet.",
                [](Invocation& call, Socket& self, Address* sender, Sequence& given,
                   std::optional<Index> count) {
                  Sequence* buffer = mutableBuffer(given);
                  return answer(call, self, tryReceive(call.state, self, sender, buffer, count));
                });
}

}  // namespace io
