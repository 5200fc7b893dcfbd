// A Socket, and how its primitives turn a non-blocking system call into one that waits.
//
// System calls are answered here as an Outcome: a count, or minus an errno.
#pragma once

#include <cerrno>

#include "runtime/addons/socket/address.h"
#include "runtime/addons/socket/channel.h"
#include "runtime/core/descriptors.h"
#include "runtime/eval/proto.h"
#include "runtime/library/system/file.h"

namespace io {

using Outcome = ssize_t;
constexpr Outcome kNotYet = -EAGAIN;
constexpr Outcome kClosed = -EBADF;
constexpr Outcome kTimedOut = -ETIMEDOUT;

inline Outcome outcomeOf(ssize_t result) { return result >= 0 ? result : -errno; }

// What a state's sockets share. In State::extension.
struct Sockets {
  static constexpr size_t kLargestRead = 65536;  // which any datagram fits
  static Sockets& of(State& state) { return state.extension<Sockets>(); }

  Symbol *readTimeout, *writeTimeout, *connectTimeout, *acceptTimeout, *bytesPerRead,
      *bytesPerWrite, *isSynchronous;
  // Reads land here first, so that an idle connection holds no buffer of this size.
  char* landing;
};

struct Socket : Object {
  static const Type type;  // a copy has the same address and options, and is closed

  struct Option {
    int level;
    int name;
    int value;
  };

  [[nodiscard]] bool isOpen() const { return channel != nullptr && channel->isOpen(); }
  void close() const {
    if (channel != nullptr) channel->close();
  }
  // Opens, unless it is open. One that is not yet in use is replaced if its family is another.
  Outcome open(State& state, int family, int kind);
  void adopt(State& state, int descriptor, int family, int kind);

  Address& address(State& state);
  // These hold bytes, whatever the program has appended to them.
  Sequence& readBuffer(State& state) { return asBuffer(state, input); }
  Sequence& writeBuffer(State& state) { return asBuffer(state, output); }
  static Sequence& asBuffer(State& state, Sequence*& buffer);

  // The Number in one of the slots that Sockets names.
  double setting(State& state, Symbol* name);
  size_t sizeSetting(State& state, Symbol* name);
  // Sets deadline, if it is still 0, from the slot timeout. False once it has passed.
  bool wait(State& state, Channel::Event event, Symbol* timeout, double& deadline);
  void letOthersRun(State& state);

  Channel* channel = nullptr;
  Address* place = nullptr;
  Sequence* input = nullptr;
  Sequence* output = nullptr;
  GcVector<Option> options;  // set on each descriptor that it opens
  int lastError = 0;
};

// Answers attempt(), once that is not kNotYet. Gives up if the socket closes or the time runs out.
template <class Attempt>
Outcome persist(State& state, Socket& socket, Channel::Event event, Symbol* timeout,
                Attempt attempt) {
  if (!socket.isOpen()) return kClosed;
  Channel& channel = *socket.channel;
  if (channel.hasHadItsShare()) socket.letOthersRun(state);
  for (double deadline = 0; channel.isOpen();) {
    const Outcome outcome = attempt();
    if (outcome != kNotYet) return outcome;
    if (!socket.wait(state, event, timeout, deadline)) return kTimedOut;
  }
  return kClosed;
}

// What a slot answers: the socket, nil for kNotYet, or an Error.
Value answer(Invocation& call, Socket& socket, Outcome outcome);

// At most count of its bytesToWrite(), from start on.
std::string_view partToWrite(const Sequence& data, std::optional<Index> start,
                             std::optional<Index> count);

// Out of descriptors, closes those of unreachable sockets and files, and tries once more.
template <class Open>
Outcome openDescriptor(State& state, Open open) {
  Channel::prepare(state);
  return outcomeOf(withSpareDescriptors(open));
}

// Fails if it is not.
Sequence* mutableBuffer(Sequence& buffer);
void appendBytes(Sequence& buffer, std::string_view bytes);
// Fails if the number is negative.
size_t byteCount(Index number);

}  // namespace io
