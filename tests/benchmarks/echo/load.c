// Usage: load PORT CONNECTIONS ROUNDS
// Opens all connections to an echo server on 127.0.0.1. Each then sends ROUNDS requests, one at a
// time, and checks every reply. Prints the requests per second, or fails if a reply is lost or
// wrong.
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

enum { kRequestBytes = 64, kBatch = 1024, kPatienceMilliseconds = 20000 };

typedef struct {
  int descriptor;
  int round;
  size_t received;
  char request[kRequestBytes];
} Connection;

static void require(int condition, const char* failure) {
  if (condition) return;
  fprintf(stderr, "load: %s\n", failure);
  exit(1);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

// No two requests are alike, so a reply on the wrong connection is noticed.
static void sendRequest(Connection* connection) {
  const int stamp[] = {connection->descriptor, ++connection->round};
  memcpy(connection->request, stamp, sizeof stamp);
  connection->received = 0;
  require(send(connection->descriptor, connection->request, kRequestBytes, MSG_NOSIGNAL) ==
              kRequestBytes,
          "cannot send a request");
}

static int completesReply(Connection* connection) {
  char reply[2 * kRequestBytes];
  const ssize_t count = read(connection->descriptor, reply, sizeof reply);
  require(count > 0, "the server closed a connection");
  require(connection->received + count <= kRequestBytes &&
              memcmp(reply, connection->request + connection->received, count) == 0,
          "a reply is wrong");
  connection->received += count;
  return connection->received == kRequestBytes;
}

static void runUntilRound(int epoll, Connection* connections, int count, int lastRound) {
  for (int i = 0; i < count; ++i) sendRequest(&connections[i]);
  for (int unfinished = count; unfinished > 0;) {
    struct epoll_event events[kBatch];
    const int ready = epoll_wait(epoll, events, kBatch, kPatienceMilliseconds);
    require(ready > 0, "a reply was lost");
    for (int i = 0; i < ready; ++i) {
      Connection* connection = events[i].data.ptr;
      if (!completesReply(connection)) continue;
      if (connection->round < lastRound) {
        sendRequest(connection);
      } else {
        --unfinished;
      }
    }
  }
}

int main(int argc, char** argv) {
  require(argc == 4, "usage: load PORT CONNECTIONS ROUNDS");
  const int count = atoi(argv[2]);
  const int rounds = atoi(argv[3]);
  require(count > 0 && rounds > 0, "CONNECTIONS and ROUNDS must be positive");
  const struct sockaddr_in server = {.sin_family = AF_INET,
                                     .sin_port = htons(atoi(argv[1])),
                                     .sin_addr = {htonl(INADDR_LOOPBACK)}};
  Connection* connections = calloc(count, sizeof *connections);
  const int epoll = epoll_create1(0);
  require(connections != NULL && epoll >= 0, "cannot start");
  for (int i = 0; i < count; ++i) {
    const int descriptor = connections[i].descriptor = socket(AF_INET, SOCK_STREAM, 0);
    struct epoll_event event = {EPOLLIN, {.ptr = &connections[i]}};
    require(connect(descriptor, (const struct sockaddr*)&server, sizeof server) == 0 &&
                epoll_ctl(epoll, EPOLL_CTL_ADD, descriptor, &event) == 0,
            "cannot connect");
  }

  // The first round is not timed. It shows that the server has taken on every connection.
  runUntilRound(epoll, connections, count, 1);
  const double start = now();
  runUntilRound(epoll, connections, count, 1 + rounds);
  printf("%.0f\n", (double)count * rounds / (now() - start));
  return 0;
}
