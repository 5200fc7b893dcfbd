// One state's libcurl multi handle, driven by its event loop. It keeps connections for reuse.
#pragma once

#include <curl/curl.h>

#include "runtime/concurrency/waiters.h"

namespace io {

// A request under way. libcurl's callbacks only fill this in, and wake whoever waits for it.
struct Exchange {
  explicit Exchange(EventLoop& loop) : waiters(loop) {}

  CURL* easy = nullptr;  // null once released
  curl_slist* headerLines = nullptr;
  Waiters waiters;
  bool isDone = false;
  CURLcode result = CURLE_OK;
};

class Multi final : private DescriptorListener, private Timer {
public:
  // May fail().
  static Multi& of(State& state);

  // Gives the exchange an easy handle, and keeps it alive until release().
  void prepare(Exchange& exchange);
  void start(Exchange& exchange);
  // Ends the request if it is not done. Releasing twice is harmless.
  void release(Exchange& exchange);

private:
  static int watchSocket(CURL* easy, curl_socket_t socket, int what, void* multi, void* unused);
  static int setTimer(CURLM* handle, long milliseconds, void* multi);
  void onReady(int socket, uint32_t events) override;
  void onTime() override { act(CURL_SOCKET_TIMEOUT, 0); }
  void act(curl_socket_t socket, int events);
  void finish();

  CURLM* handle_ = nullptr;
  EventLoop* loop_ = nullptr;
  GcVector<Exchange*> exchanges_;
};

}  // namespace io
