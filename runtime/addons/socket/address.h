// IPAddress: where a socket binds or connects. An IPv4 or IPv6 address with a port, or a path.
#pragma once

#include <netinet/in.h>
#include <sys/un.h>

#include "runtime/core/slots.h"

namespace io {

struct Endpoint {
  [[nodiscard]] int family() const { return any.sa_family; }
  [[nodiscard]] socklen_t size() const;

  // Keeps the port. False, changing nothing, unless text is a literal address.
  bool setIp(std::string_view text);
  [[nodiscard]] Text ip() const;  // empty for a path
  void setPort(uint16_t port);
  [[nodiscard]] uint16_t port() const;
  // False if the path is empty or does not fit.
  bool setPath(std::string_view path);
  [[nodiscard]] std::string_view path() const;
  [[nodiscard]] Text text() const;

  union {
    sockaddr_un local{AF_INET, {}};  // the largest, so this makes 0.0.0.0:0
    sockaddr any;
    sockaddr_in v4;
    sockaddr_in6 v6;
  };
};

struct Address : Object {
  static const Type type;

  Endpoint endpoint;
};

Address& makeAddress(State& state, const Endpoint& endpoint);

}  // namespace io
