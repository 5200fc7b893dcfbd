// DNSResolver and Host. The system's resolver blocks, so it runs on one of libuv's threads.
#include <arpa/nameser.h>
#include <netdb.h>
#include <resolv.h>

#include <algorithm>
#include <cmath>

#include "runtime/addons/socket/address.h"
#include "runtime/addons/socket/errors.h"
#include "runtime/addons/socket/slots.h"
#include "runtime/addons/socket/worker_threads.h"
#include "runtime/concurrency/waiters.h"
#include "runtime/core/map.h"

namespace io {
namespace {

constexpr double kSecondsInCache = 300;

// The worker thread is unknown to the collector, so it allocates nothing there.
struct Lookup {
  explicit Lookup(EventLoop& loop) : waiters(loop) {}

  void askServers();
  void askSystem();

  char name[NS_MAXDNAME] = "";
  sockaddr_in servers[MAXNS] = {};
  int serverCount = 0;
  int secondsPerServer = 1;

  Endpoint found;
  int error = EAI_NONAME;
  bool isDone = false;  // only now may the state's thread read those two

  Waiters waiters;
  uv_work_t work{};
};

void Lookup::askServers() {
  struct __res_state resolver{};
  if (serverCount == 0 || res_ninit(&resolver) != 0) return;
  std::copy_n(servers, serverCount, resolver.nsaddr_list);
  const int ownCount = std::exchange(resolver.nscount, serverCount);
  resolver.retrans = secondsPerServer;
  resolver.retry = 1;
  unsigned char reply[4096];
  const int size = res_nquery(&resolver, name, ns_c_in, ns_t_a, reply, sizeof reply);
  resolver.nscount = std::max(ownCount, serverCount);  // it frees that many
  res_nclose(&resolver);
  ns_msg message;
  if (size < 0 || size > int{sizeof reply} || ns_initparse(reply, size, &message) != 0) return;
  ns_rr record;
  for (int i = 0; error != 0 && ns_parserr(&message, ns_s_an, i, &record) == 0; ++i) {
    if (ns_rr_type(record) != ns_t_a || ns_rr_rdlen(record) != sizeof(in_addr)) continue;
    std::copy_n(ns_rr_rdata(record), sizeof(in_addr),
                reinterpret_cast<unsigned char*>(&found.v4.sin_addr));
    error = 0;
  }
}

// Takes the first IPv4 address, or else the first IPv6 one.
void Lookup::askSystem() {
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* answers = nullptr;
  error = getaddrinfo(name, nullptr, &hints, &answers);
  if (error != 0) return;
  const addrinfo* best = answers;
  while (best != nullptr && best->ai_family != AF_INET) best = best->ai_next;
  if (best != nullptr) {
    found.v4 = *reinterpret_cast<const sockaddr_in*>(best->ai_addr);
  } else {
    found.v6 = *reinterpret_cast<const sockaddr_in6*>(answers->ai_addr);
  }
  freeaddrinfo(answers);
}

struct Resolver {
  static Resolver& of(State& state) { return state.extension<Resolver>(); }

  Lookup& start(State& state, std::string_view name, double seconds);
  Map& cache(State& state) {
    if (answers == nullptr || schedulerTime() > expiry) {
      answers = makeMap(state);
      expiry = schedulerTime() + kSecondsInCache;
    }
    return *answers;
  }

  GcVector<sockaddr_in> servers;
  GcVector<Lookup*> running;  // keeps them alive, even after a timeout
  Map* answers = nullptr;
  double expiry = 0;
};

Lookup& Resolver::start(State& state, std::string_view name, double seconds) {
  std::erase_if(running, [](const Lookup* each) { return each->isDone; });
  for (Lookup* each : running) {
    if (each->name == name) return *each;
  }
  WorkerThreads& workers = WorkerThreads::of(state);
  Lookup& lookup = *running.emplace_back(gcNew<Lookup>(EventLoop::of(state)));
  name.copy(lookup.name, name.size());
  lookup.serverCount = static_cast<int>(servers.size());
  std::ranges::copy(servers, lookup.servers);
  lookup.secondsPerServer = static_cast<int>(std::clamp(seconds / (MAXNS + 1), 1.0, 5.0));
  lookup.work.data = &lookup;
  workers.submit(
      lookup.work,
      [](uv_work_t* work) {
        auto& self = *static_cast<Lookup*>(work->data);
        self.askServers();
        if (self.error != 0) self.askSystem();
      },
      [](uv_work_t* work, int /*status*/) {
        auto& self = *static_cast<Lookup*>(work->data);
        self.isDone = true;
        self.waiters.close();
      });
  return lookup;
}

Value ipFor(Invocation& call, Sequence& host) {
  State& state = call.state;
  const std::string_view name = host.utf8();
  const auto failure = [&](const char* reason) {
    return errorWith(call, "unable to resolve '" + Text(name) + "': " + reason);
  };
  if (Endpoint literal; literal.setIp(name)) return makeText(state, literal.ip());
  const auto isBlank = [](unsigned char byte) { return byte <= ' '; };
  if (name.empty() || name.size() >= NS_MAXDNAME || std::ranges::any_of(name, isBlank)) {
    return failure("not a host name");
  }
  Resolver& resolver = Resolver::of(state);
  if (const Value known = resolver.cache(state).at(host); known.isSet()) return known;

  const Value timeout = peek(slotValue(state, call.self, "readTimeout"));
  if (!timeout.isNumber() || std::isnan(timeout.number())) {
    fail("DNSResolver's readTimeout must be a Number");
  }
  if (!WorkerThreads::canStart()) return failure("no thread can be started");
  const double deadline = schedulerTime() + timeout.number();
  Lookup& lookup = resolver.start(state, name, timeout.number());
  while (!lookup.isDone) {
    if (!lookup.waiters.wait(deadline)) return errorWith(call, "Timeout");
  }
  if (lookup.error != 0) return failure(gai_strerror(lookup.error));
  Sequence* ip = makeText(state, lookup.found.ip());
  resolver.cache(state).put(state, host, ip);
  return ip;
}

Value addServer(Invocation& call, std::string_view ip, int64_t port) {
  Resolver& resolver = Resolver::of(call.state);
  Endpoint server;
  if (!server.setIp(ip) || server.family() != AF_INET || port < 1 || port > UINT16_MAX) {
    return errorWith(call, "a DNS server needs an IPv4 address and a port from 1 to 65535");
  }
  if (resolver.servers.size() == MAXNS) return errorWith(call, "too many DNS servers");
  server.setPort(port);
  resolver.servers.push_back(server.v4);
  return call.self;
}

void installHost(State& state) {
  Proto host(state, "Host");
  host.describe("A host's name, resolved when its address is first asked for.");
  host.defineValue("name", "The name, at first nil.", state.nil);
  host.defineValue("knownAddress", nullptr, state.nil);
  host.defineMethod("setName(text)", "Sets the name and returns self.",
                    "self name := text; self knownAddress := nil; self");
  host.defineMethod("address", "The IP address as text, or an Error.", R"io(
    knownAddress ifNilEval(self knownAddress := DNSResolver ipForHostName(name) returnIfError)
  )io");
}

}  // namespace

void installResolver(State& state) {
  Proto resolver(state, "DNSResolver");
  resolver.describe("Finds the addresses of host names, pausing only the coroutine that asks.");
  resolver.defineProperty("readTimeout", "The seconds to wait for an answer: 10.", Value(10));
  resolver.define("ipForHostName(name)",
                  "The address as text, IPv4 if there is one, or an Error. Answers are kept for "
                  "up to five minutes.",
                  [](Invocation& call, Value /*self*/, Sequence& name) {
                    return ipFor(call, *immutableCopy(call.state, name));
                  });
  resolver.define("emptyCache", "Forgets all answers and returns self.",
                  [](State& state, Value /*self*/) { Resolver::of(state).answers = nullptr; });
  resolver.define(
      "addDNSServerIp(ip, port)",
      "Adds one of up to three IPv4 servers, by default on port 53, to ask before the "
      "system's resolver. Self, or an Error.",
      [](Invocation& call, Value /*self*/, std::string_view ip, std::optional<Index> port) {
        return addServer(call, ip, port ? port->value : NS_DEFAULTPORT);
      });
  installHost(state);
}

}  // namespace io
