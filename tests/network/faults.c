/* Preloaded into `io`: a resolver that never answers, and a libuv that refuses its first socket. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <netdb.h>
#include <unistd.h>

int getaddrinfo(const char* name, const char* service, const struct addrinfo* hints,
                struct addrinfo** answers) {
  for (;;) pause();
}

int uv_poll_init_socket(void* loop, void* poll, int socket) {
  static int calls = 0;
  int (*start)(void*, void*, int) = dlsym(dlopen("libuv.so.1", RTLD_LAZY), "uv_poll_init_socket");
  return calls++ == 0 ? -ENOMEM : start(loop, poll, socket);
}
