// Server: a listening Socket and the loop that accepts its clients.
#include "runtime/addons/socket/slots.h"

namespace io {

void installServer(State& state) {
  Proto server(state, "Server");
  server.describe(
      "Accepts clients and passes each to handleSocket. It listens on 127.0.0.1, port 80, unless "
      "told otherwise.");
  server.defineValue("listener", nullptr, state.nil);
  server.defineMethod("socket",
                      "The listening Socket. Clients are its clones, and so share its timeouts.",
                      R"io(
    if(self hasLocalSlot("listener") and listener, return listener)
    self listener := if(listener, listener clone, Socket clone setPort(80))
  )io");
  server.defineMethod("setSocket(socket)", "Replaces the listening Socket and returns self.",
                      "self listener := socket; self");
  server.defineMethod("setHost(name)",
                      "Where to listen: 0.0.0.0 or :: is every interface. Self, or an Error.",
                      "socket setHost(name) returnIfError; self");
  server.defineMethod("host", "The address that it listens on.", "socket host");
  server.defineMethod("setPort(number)", "Sets the port, where 0 is any free one. Returns self.",
                      "socket setPort(number); self");
  server.defineMethod("port", "The port. Once it has started, the one that it got.", "socket port");
  server.defineMethod("setPath(path)", "Makes it listen on a Unix socket. Self, or an Error.",
                      "socket setPath(path) returnIfError; self");
  server.defineMethod("path", "The path of its Unix socket, else nil.", "socket path");
  server.defineMethod("isRunning", "Whether it is listening.", "socket isOpen");
  server.defineMethod("start", "Accepts clients until stop. Returns self, or an Error.", R"io(
    listening := socket
    // A program may have given `port` a value instead of sending setPort.
    listening setPort(port) serverOpen returnIfError
    failure := try(
      while(listening isOpen,
        client := listening serverWaitForConnection
        if(client isError not, handleSocket(client); continue)
        // Out of descriptors, say: clients stay queued until some are free again.
        if(listening isOpen and client message != "Timeout", wait(0.1))
      )
    )
    if(failure, listening close; failure pass)
    self
  )io");
  server.defineMethod("stop", "Stops listening and returns self. Clients stay connected.",
                      "socket close; self");
  server.defineMethod("handleSocket(client)",
                      "Override this. No client is accepted until it returns, so hand the work to "
                      "another coroutine.",
                      R"io(Exception raise("a Server must override handleSocket"))io");
}

}  // namespace io
