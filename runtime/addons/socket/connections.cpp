// Opening, connecting, listening and closing.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <climits>

#include "runtime/addons/socket/slots.h"
#include "runtime/addons/socket/socket.h"

namespace io {
namespace {

// A socket that udpOpen has opened stays one for datagrams.
Outcome openFor(State& state, Socket& socket, const Endpoint& endpoint) {
  const bool isStream = !socket.isOpen() || socket.channel->isStream;
  return socket.open(state, endpoint.family(), isStream ? SOCK_STREAM : SOCK_DGRAM);
}

Value openAs(Invocation& call, Socket& socket, int kind) {
  if (socket.isOpen() && socket.channel->isStream != (kind == SOCK_STREAM)) socket.close();
  const int family = socket.address(call.state).endpoint.family();
  return answer(call, socket, socket.open(call.state, family, kind));
}

// Calling it again tells how the first call turned out.
Outcome tryConnect(Channel& channel, const Endpoint& peer) {
  channel.isUnused = false;
  const Outcome outcome = outcomeOf(connect(channel.descriptor(), &peer.any, peer.size()));
  if (outcome == -EINPROGRESS || outcome == -EALREADY) return kNotYet;
  return outcome == -EISCONN ? 0 : outcome;
}

// No event tells when a Unix listener's full queue has room again.
Outcome connectLocally(State& state, Channel& channel, const Endpoint& peer, double seconds) {
  constexpr double kNap = 0.002;
  for (const double deadline = schedulerTime() + seconds; channel.isOpen();) {
    const Outcome outcome = tryConnect(channel, peer);
    if (outcome != kNotYet) return outcome;
    if (schedulerTime() >= deadline) return kTimedOut;
    checked(Scheduler::of(state).sleepUntil(schedulerTime() + kNap));
  }
  return kClosed;
}

Outcome connectTo(State& state, Socket& socket, const Endpoint peer) {
  Outcome outcome = openFor(state, socket, peer);
  if (outcome < 0) return outcome;
  Channel& channel = *socket.channel;
  Symbol* timeout = Sockets::of(state).connectTimeout;
  outcome = peer.family() == AF_UNIX
                ? connectLocally(state, channel, peer, socket.setting(state, timeout))
                : persist(state, socket, Channel::kWritable, timeout,
                          [&] { return tryConnect(channel, peer); });
  if (outcome < 0) channel.close();
  return outcome;
}

// Whether the path is a socket's file that nothing is bound to any more. Asking with a datagram
// socket gives a live listener no client.
bool isLeftOver(const Endpoint& endpoint) {
  struct stat status{};
  if (lstat(endpoint.local.sun_path, &status) != 0 || !S_ISSOCK(status.st_mode)) return false;
  const int probe = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  if (probe < 0) return false;
  const Outcome outcome = outcomeOf(connect(probe, &endpoint.any, endpoint.size()));
  close(probe);
  return outcome == -ECONNREFUSED;
}

Outcome bindTo(State& state, Socket& socket, Endpoint& endpoint) {
  if (const Outcome outcome = openFor(state, socket, endpoint)) return outcome;
  Channel& channel = *socket.channel;
  const int descriptor = channel.descriptor();
  if (endpoint.family() == AF_UNIX) {
    if (isLeftOver(endpoint)) unlink(endpoint.local.sun_path);
  } else if (channel.isStream) {
    // Otherwise a server could not start again for a minute.
    const int on = 1;
    setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  }
  if (bind(descriptor, &endpoint.any, endpoint.size()) != 0) return -errno;
  channel.isUnused = false;
  socklen_t size = endpoint.size();
  return outcomeOf(getsockname(descriptor, &endpoint.any, &size));
}

Outcome startListening(Socket& socket) {
  if (!socket.isOpen()) return kClosed;
  // The system cuts the queue's length to its own limit.
  return outcomeOf(listen(socket.channel->descriptor(), INT_MAX));
}

Outcome serve(State& state, Socket& socket) {
  if (socket.isOpen() && !socket.channel->isUnused) return -EISCONN;
  Outcome outcome = bindTo(state, socket, socket.address(state).endpoint);
  if (outcome == 0 && socket.channel->isStream) outcome = startListening(socket);
  if (outcome < 0) socket.close();
  return outcome;
}

Outcome tryAccept(State& state, Socket& listener, Endpoint& peer) {
  if (!listener.isOpen()) return kClosed;
  socklen_t size = sizeof peer;
  const Outcome outcome = openDescriptor(state, [&] {
    return accept4(listener.channel->descriptor(), &peer.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
  });
  return outcome == -ECONNABORTED ? kNotYet : outcome;
}

// A client is a clone of its listener, and so has the same timeouts.
Value answerClient(Invocation& call, Socket& listener, Outcome descriptor, const Endpoint& peer) {
  if (descriptor < 0) return answer(call, listener, descriptor);
  State& state = call.state;
  auto& client = *cloneOf(state, &listener).as<Socket>();
  client.adopt(state, static_cast<int>(descriptor), peer.family(), SOCK_STREAM);
  client.address(state).endpoint = peer;
  return send(state, &client, state.names.init).isStop() ? Value::stop() : &client;
}

Outcome adoptCopy(State& state, Socket& socket, int64_t original) {
  if (original < 0 || original > INT_MAX) return -ENOTSOCK;
  const int descriptor = static_cast<int>(original);
  int kind = 0;
  socklen_t size = sizeof kind;
  if (getsockopt(descriptor, SOL_SOCKET, SO_TYPE, &kind, &size) != 0) return -ENOTSOCK;
  sockaddr_storage own{};
  size = sizeof own;
  getsockname(descriptor, reinterpret_cast<sockaddr*>(&own), &size);
  const Outcome copy = openDescriptor(state, [&] { return fcntl(descriptor, F_DUPFD_CLOEXEC, 3); });
  if (copy < 0) return copy;
  fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK);
  socket.close();
  socket.adopt(state, static_cast<int>(copy), own.ss_family, kind);
  return 0;
}

void defineWithoutWaiting(Proto& socket) {
  socket.alias("asyncStreamOpen", "streamOpen");
  socket.alias("asyncUdpOpen", "udpOpen");
  socket.define("asyncBind(address)", "Binds to the address, by default the socket's own.",
                [](Invocation& call, Socket& self, Address* address) {
                  Address& place = address != nullptr ? *address : self.address(call.state);
                  return answer(call, self, bindTo(call.state, self, place.endpoint));
                });
  socket.define("asyncListen", "Makes a bound socket listen.", [](Invocation& call, Socket& self) {
    return answer(call, self, startListening(self));
  });
  socket.define("asyncAccept(address)",
                "The next client's Socket, or nil if none is there yet. Fills in address.",
                [](Invocation& call, Socket& self, Address* address) {
                  Endpoint peer;
                  const Outcome outcome = tryAccept(call.state, self, peer);
                  if (outcome >= 0 && address != nullptr) address->endpoint = peer;
                  return answerClient(call, self, outcome, peer);
                });
  socket.define("asyncConnect(address)",
                "Starts to connect, by default to the socket's own address. Nil until it has.",
                [](Invocation& call, Socket& self, Address* address) {
                  const Address& peer = address != nullptr ? *address : self.address(call.state);
                  Outcome outcome = openFor(call.state, self, peer.endpoint);
                  if (outcome == 0) outcome = tryConnect(*self.channel, peer.endpoint);
                  return answer(call, self, outcome);
                });
}

}  // namespace

void defineConnections(Proto& socket) {
  socket.define("streamOpen", "Opens the socket for a stream. Connecting and serving do so too.",
                [](Invocation& call, Socket& self) { return openAs(call, self, SOCK_STREAM); });
  socket.define("udpOpen", "Opens the socket for datagrams.",
                [](Invocation& call, Socket& self) { return openAs(call, self, SOCK_DGRAM); });
  socket.define("fromFd(descriptor)", "Opens the socket on a duplicate of a socket's descriptor.",
                [](Invocation& call, Socket& self, Index descriptor) {
                  return answer(call, self, adoptCopy(call.state, self, descriptor));
                });
  socket.define("connect", "Connects to the address, waiting up to connectTimeout.",
                [](Invocation& call, Socket& self) {
                  const Endpoint& peer = self.address(call.state).endpoint;
                  return answer(call, self, connectTo(call.state, self, peer));
                });
  socket.define(
      "serverOpen", "Binds to the address and, unless it is for datagrams, listens.",
      [](Invocation& call, Socket& self) { return answer(call, self, serve(call.state, self)); });
  socket.define("serverWaitForConnection",
                "The next client's Socket, a clone of this one. Waits up to acceptTimeout.",
                [](Invocation& call, Socket& self) {
                  State& state = call.state;
                  Endpoint peer;
                  const Outcome outcome =
                      persist(state, self, Channel::kReadable, Sockets::of(state).acceptTimeout,
                              [&] { return tryAccept(state, self, peer); });
                  return answerClient(call, self, outcome, peer);
                });
  socket.define("close", "Closes the socket, which ends every wait on it.",
                [](Socket& self) { self.close(); });
  socket.define("isOpen", "False once it is closed, or a read has found that the peer has.",
                [](Socket& self) { return self.isOpen(); });
  socket.alias("isValid", "isOpen");
  socket.define("isStream", "Whether it is open, and not for datagrams.",
                [](Socket& self) { return self.isOpen() && self.channel->isStream; });
  socket.define("descriptorId", "The descriptor, or -1 if it is closed.",
                [](Socket& self) { return self.isOpen() ? self.channel->descriptor() : -1; });
  defineWithoutWaiting(socket);
}

}  // namespace io
