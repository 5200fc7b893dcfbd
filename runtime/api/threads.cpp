#include "runtime/api/threads.h"

#include <gc/gc.h>
#include <pthread.h>

#include "runtime/core/heap.h"

namespace io {
namespace {

[[gnu::tls_model("initial-exec")]] constinit thread_local bool isAdopted = false;

// The collector could not stop a thread that ended while registered, and would abort.
void releaseThread(void* /*marker*/) {
  isAdopted = false;
  GC_unregister_my_thread();
}

pthread_key_t prepareCollector() {
  pthread_key_t key{};
  pthread_key_create(&key, releaseThread);
  if (GC_is_init_called() == 0) {
    GC_set_handle_fork(1);  // or a forked child would wait for threads that it does not have
    pthread_setspecific(key, &isAdopted);  // starting it registers the thread that does so
  }
  Heap::startCollector();
  GC_allow_register_threads();
  return key;
}

}  // namespace

void adoptThread() {
  if (isAdopted) return;
  static const pthread_key_t key = prepareCollector();
  GC_stack_base base{};
  if (GC_thread_is_registered() == 0 && GC_get_stack_base(&base) == GC_SUCCESS &&
      GC_register_my_thread(&base) == GC_SUCCESS) {
    pthread_setspecific(key, &isAdopted);
  }
  isAdopted = true;
}

}  // namespace io
