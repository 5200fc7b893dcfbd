#include "runtime/addons/socket/address.h"

#include <arpa/inet.h>
#include <uv.h>

#include <cmath>
#include <cstring>

#include "runtime/addons/socket/errors.h"
#include "runtime/addons/socket/slots.h"
#include "runtime/core/number_text.h"

namespace io {

const Type Address::type{"IPAddress", copyMembers<Address>};

socklen_t Endpoint::size() const {
  return family() == AF_INET ? sizeof v4 : family() == AF_INET6 ? sizeof v6 : sizeof local;
}

bool Endpoint::setIp(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  if (text.find('\0') != std::string_view::npos) return false;
  const Text literal(text);
  Endpoint parsed;
  if (uv_ip4_addr(literal.c_str(), port(), &parsed.v4) != 0 &&
      uv_ip6_addr(literal.c_str(), port(), &parsed.v6) != 0) {
    return false;
  }
  *this = parsed;
  return true;
}

Text Endpoint::ip() const {
  char text[INET6_ADDRSTRLEN] = "";
  if (family() == AF_INET) uv_ip4_name(&v4, text, sizeof text);
  if (family() == AF_INET6) uv_ip6_name(&v6, text, sizeof text);
  return text;
}

void Endpoint::setPort(uint16_t port) {
  if (family() == AF_INET) v4.sin_port = htons(port);
  if (family() == AF_INET6) v6.sin6_port = htons(port);
}

uint16_t Endpoint::port() const {
  return family() == AF_INET ? ntohs(v4.sin_port) : family() == AF_INET6 ? ntohs(v6.sin6_port) : 0;
}

bool Endpoint::setPath(std::string_view path) {
  if (path.empty() || path.size() >= sizeof local.sun_path) return false;
  if (path.find('\0') != std::string_view::npos) return false;
  local = {AF_UNIX, {}};
  path.copy(local.sun_path, path.size());
  return true;
}

std::string_view Endpoint::path() const {
  if (family() != AF_UNIX) return {};
  return {local.sun_path, strnlen(local.sun_path, sizeof local.sun_path)};
}

Text Endpoint::text() const {
  if (family() == AF_UNIX) return Text(path());
  Text host = family() == AF_INET6 ? "[" + ip() + "]" : ip();
  return host.append(":").append(NumberText(port()).view());
}

namespace {

struct AddressProto {
  Object* object = nullptr;
};

}  // namespace

Address& makeAddress(State& state, const Endpoint& endpoint) {
  Object& proto = *state.extension<AddressProto>().object;
  auto* address = allocate<Address>(state, shapeForClonesOf(state, proto));
  address->endpoint = endpoint;
  return *address;
}

void installAddress(State& state) {
  Proto proto = Proto::ofType<Address>(state, "IPAddress");
  state.extension<AddressProto>().object = &proto.object();
  proto.describe(
      "An IPv4 or IPv6 address with a port, at first 0.0.0.0:0, or the path of a Unix socket.");
  proto.define("setIp(text)", "Sets a literal address and returns self, or an Error.",
               [](Invocation& call, Address& self, std::string_view text) -> Value {
                 if (self.endpoint.setIp(text)) return &self;
                 return errorWith(call, "'" + Text(text) + "' is not an IP address");
               });
  proto.define("ip", "The address as text; nil for a path.", [](State& state, Address& self) {
    return self.endpoint.family() == AF_UNIX ? nullptr : makeText(state, self.endpoint.ip());
  });
  proto.define("setPort(number)", "Sets the port, from 0 to 65535, and returns self.",
               [](Address& self, double port) {
                 if (!(port >= 0 && port <= UINT16_MAX) || port != std::floor(port)) {
                   fail("a port must be a whole number from 0 to 65535");
                 }
                 self.endpoint.setPort(static_cast<uint16_t>(port));
               });
  proto.define("port", "The port.", [](Address& self) { return self.endpoint.port(); });
  proto.define("setPath(path)", "Makes this the address of a Unix socket. Self, or an Error.",
               [](Invocation& call, Address& self, std::string_view path) -> Value {
                 if (self.endpoint.setPath(path)) return &self;
                 return errorWith(call, "a socket's path must have 1 to 107 bytes, none of them 0");
               });
  proto.define("path", "The path of a Unix socket, else nil.", [](State& state, Address& self) {
    return self.endpoint.family() == AF_UNIX ? makeText(state, self.endpoint.path()) : nullptr;
  });
  proto.define("asString", "ip:port, [ip]:port for IPv6, or the path.",
               [](Address& self) { return self.endpoint.text(); });
}

}  // namespace io
