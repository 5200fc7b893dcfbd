#include "runtime/addons/url/multi.h"

#include "runtime/core/failure.h"

namespace io {
namespace {

struct SocketWatch {
  uv_poll_t poll;
  Multi* multi;
  curl_socket_t socket;
  int wanted = 0;
};

void endRequest(CURL* easy, CURLcode result) {
  void* owner = nullptr;
  curl_easy_getinfo(easy, CURLINFO_PRIVATE, &owner);
  if (owner == nullptr) return;  // one of libcurl's own
  auto& exchange = *static_cast<Exchange*>(owner);
  if (!std::exchange(exchange.isDone, true)) exchange.result = result;
  exchange.waiters.wake();
}

}  // namespace

Multi& Multi::of(State& state) {
  auto& multi = state.extension<Multi>();
  if (multi.handle_ != nullptr) return multi;
  EventLoop& loop = EventLoop::of(state);
  static const CURLcode kStarted = curl_global_init(CURL_GLOBAL_DEFAULT);
  if (kStarted == CURLE_OK) multi.handle_ = curl_multi_init();
  if (multi.handle_ == nullptr) fail("unable to start libcurl");
  uv_timer_init(loop.handle(), &multi.timer_);
  multi.timer_.data = &multi;
  curl_multi_setopt(multi.handle_, CURLMOPT_SOCKETFUNCTION, watchSocket);
  curl_multi_setopt(multi.handle_, CURLMOPT_SOCKETDATA, &multi);
  curl_multi_setopt(multi.handle_, CURLMOPT_TIMERFUNCTION, setTimer);
  curl_multi_setopt(multi.handle_, CURLMOPT_TIMERDATA, &multi);
  state.onDestroy.push_back([](State& ending) { of(ending).finish(); });
  return multi;
}

void Multi::prepare(Exchange& exchange) {
  exchanges_.push_back(&exchange);
  exchange.easy = curl_easy_init();
  if (exchange.easy == nullptr) throw std::bad_alloc();
  curl_easy_setopt(exchange.easy, CURLOPT_PRIVATE, &exchange);
}

void Multi::start(Exchange& exchange) {
  if (const CURLMcode error = curl_multi_add_handle(handle_, exchange.easy)) {
    fail({"unable to start a request: ", curl_multi_strerror(error)});
  }
}

void Multi::release(Exchange& exchange) {
  if (CURL* easy = std::exchange(exchange.easy, nullptr)) {
    curl_multi_remove_handle(handle_, easy);
    curl_easy_cleanup(easy);
  }
  curl_slist_free_all(std::exchange(exchange.headerLines, nullptr));
  exchange.waiters.close();
  std::erase(exchanges_, &exchange);
}

int Multi::watchSocket(CURL* easy, curl_socket_t socket, int what, void* multi, void* poll) {
  auto& self = *static_cast<Multi*>(multi);
  auto* watch = static_cast<SocketWatch*>(poll);
  if (what == CURL_POLL_REMOVE) {
    if (watch != nullptr) closeHandle(watch->poll);
    return 0;
  }
  if (watch == nullptr) {
    try {
      watch = gcNew<SocketWatch>(uv_poll_t{}, &self, socket);
      if (uv_poll_init_socket(self.timer_.loop, &watch->poll, socket) != 0) throw std::bad_alloc();
    } catch (const std::bad_alloc&) {
      // Answering -1 would end every request, and leave libcurl 7.88 with a dangling pointer.
      endRequest(easy, CURLE_OUT_OF_MEMORY);
      return 0;
    }
    watch->poll.data = watch;
    curl_multi_assign(self.handle_, socket, watch);
  }
  watch->wanted = ((what & CURL_POLL_IN) != 0 ? UV_READABLE : 0) |
                  ((what & CURL_POLL_OUT) != 0 ? UV_WRITABLE : 0);
  return uv_poll_start(&watch->poll, watch->wanted, serveSocket);
}

void Multi::serveSocket(uv_poll_t* poll, int status, int events) {
  const auto& watch = *static_cast<SocketWatch*>(poll->data);
  if (status < 0) {
    // libuv has stopped watching, but libcurl must read on to get the last bytes and the reason.
    events = watch.wanted;
    uv_poll_start(poll, events, serveSocket);
  }
  watch.multi->act(watch.socket, ((events & UV_READABLE) != 0 ? CURL_CSELECT_IN : 0) |
                                     ((events & UV_WRITABLE) != 0 ? CURL_CSELECT_OUT : 0));
}

int Multi::setTimer(CURLM* /*handle*/, long milliseconds, void* multi) {
  uv_timer_t& timer = static_cast<Multi*>(multi)->timer_;
  if (milliseconds < 0) return uv_timer_stop(&timer);
  uv_update_time(timer.loop);
  const auto ring = [](uv_timer_t* handle) {
    static_cast<Multi*>(handle->data)->act(CURL_SOCKET_TIMEOUT, 0);
  };
  // libuv counts whole milliseconds, and libcurl would not ask again for a timer that rang early.
  return uv_timer_start(&timer, ring, milliseconds == 0 ? 0 : milliseconds + 1, 0);
}

void Multi::act(curl_socket_t socket, int events) {
  int count = 0;
  const CURLMcode failure = curl_multi_socket_action(handle_, socket, events, &count);
  while (const CURLMsg* message = curl_multi_info_read(handle_, &count)) {
    if (message->msg == CURLMSG_DONE) endRequest(message->easy_handle, message->data.result);
  }
  if (failure == CURLM_OK) return;
  // The multi handle is of no use until it has lost all its requests.
  for (const Exchange* exchange : exchanges_) {
    curl_multi_remove_handle(handle_, exchange->easy);
    endRequest(exchange->easy, CURLE_OUT_OF_MEMORY);
  }
}

void Multi::finish() {
  while (!exchanges_.empty()) release(*exchanges_.back());
  curl_multi_cleanup(handle_);
}

}  // namespace io
