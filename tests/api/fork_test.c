/* A forked child goes on with its parent's state, without the collector's threads. */
#define _POSIX_C_SOURCE 200809L
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

int main(void) {
  IoState* state = IoState_new();
  int status = -1;
  pid_t child;
  IoState_doCString_(state, "kept := 1 to(50000) map(asString); Collector collect");
  child = fork();
  if (child == 0) {
    alarm(60);
    _exit(numberOf(state, "Collector collect; kept map(asNumber) sum") != 1250025000);
  }
  CHECK(waitpid(child, &status, 0) == child && status == 0);
  IoState_free(state);
  return failures != 0;
}
