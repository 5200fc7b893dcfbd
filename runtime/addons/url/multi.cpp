#include "runtime/addons/url/multi.h"

#include "runtime/core/failure.h"

namespace io {
namespace {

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
  multi.loop_ = &EventLoop::of(state);
  static const CURLcode kStarted = curl_global_init(CURL_GLOBAL_DEFAULT);
  if (kStarted == CURLE_OK) multi.handle_ = curl_multi_init();
  if (multi.handle_ == nullptr) fail("unable to start libcurl");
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

int Multi::watchSocket(CURL* easy, curl_socket_t socket, int what, void* multi, void* /*unused*/) {
  auto& self = *static_cast<Multi*>(multi);
  if (what == CURL_POLL_REMOVE || what == CURL_POLL_NONE) {
    self.loop_->unwatch(socket);
    return 0;
  }
  uint32_t events = 0;
  if ((what & CURL_POLL_IN) != 0) events |= EPOLLIN;
  if ((what & CURL_POLL_OUT) != 0) events |= EPOLLOUT;
  try {
    if (!self.loop_->watch(socket, events, self)) throw std::bad_alloc();
  } catch (const std::bad_alloc&) {
    // Answering -1 would end every request, and leave libcurl 7.88 with a dangling pointer.
    endRequest(easy, CURLE_OUT_OF_MEMORY);
  }
  return 0;
}

void Multi::onReady(int socket, uint32_t events) {
  // After an error, libcurl must go on to get the last bytes and the reason.
  if ((events & (EPOLLERR | EPOLLHUP)) != 0) events |= EPOLLIN | EPOLLOUT;
  act(socket, ((events & EPOLLIN) != 0 ? CURL_CSELECT_IN : 0) |
                  ((events & EPOLLOUT) != 0 ? CURL_CSELECT_OUT : 0));
}

int Multi::setTimer(CURLM* /*handle*/, long milliseconds, void* multi) {
  auto& self = *static_cast<Multi*>(multi);
  if (milliseconds < 0) {
    self.loop_->cancelTimer(self);
  } else {
    // libcurl rounds to milliseconds, and would not ask again for a timer that ran early.
    const long delay = milliseconds == 0 ? 0 : milliseconds + 1;
    self.loop_->setTimer(self, schedulerTime() + static_cast<double>(delay) / 1000);
  }
  return 0;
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
