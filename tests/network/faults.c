/* Preloaded into `io`: a resolver that never answers, and an epoll that refuses one socket. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <netdb.h>
#include <sys/epoll.h>
#include <unistd.h>

int getaddrinfo(const char* name, const char* service, const struct addrinfo* hints,
                struct addrinfo** answers) {
  for (;;) pause();
}

int epoll_ctl(int epoll, int operation, int descriptor, struct epoll_event* event) {
  static int additions = 0;
  if (operation == EPOLL_CTL_ADD && additions++ == 0) {
    errno = ENOMEM;
    return -1;
  }
  int (*control)(int, int, int, struct epoll_event*) = dlsym(RTLD_NEXT, "epoll_ctl");
  return control(epoll, operation, descriptor, event);
}
