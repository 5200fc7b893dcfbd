// URL Transfer: one HTTP request, whose body the program takes piece by piece.
#include <algorithm>
#include <cmath>

#include "runtime/addons/socket/errors.h"
#include "runtime/addons/url/multi.h"
#include "runtime/addons/url/slots.h"
#include "runtime/core/descriptors.h"
#include "runtime/core/map.h"
#include "runtime/library/system/file.h"
#include "runtime/library/system/native.h"

namespace io {
namespace {

// Beyond this much that the program has not taken, the transfer pauses.
constexpr size_t kMostPending = size_t{256} << 10;
constexpr size_t kLargestHeader = size_t{1} << 20;

struct Download : Exchange {
  using Exchange::Exchange;

  size_t takeHeaderLine(std::string_view line) {
    if (line.starts_with("HTTP/")) header.clear();  // the one before was a redirect, or a 100
    if (header.size() > kLargestHeader) return 0;
    header += line;
    lastActivity = schedulerTime();
    // A 303 asks for a GET, but libcurl would send our own method there, without the body.
    const bool isLast = line == "\r\n" || line == "\n";
    hasStoppedAt303 = isLast && stopsAt303 && status() == 303;
    return hasStoppedAt303 ? 0 : line.size();
  }

  [[nodiscard]] long status() const {
    long code = 0;
    curl_easy_getinfo(easy, CURLINFO_RESPONSE_CODE, &code);
    return code;
  }

  size_t takeBody(std::string_view bytes) {
    isPaused = pending.size() >= kMostPending;
    if (isPaused) return CURL_WRITEFUNC_PAUSE;
    pending += bytes;
    waiters.wake();
    return bytes.size();
  }

  Text header;
  Text pending;
  bool isPaused = false;
  bool stopsAt303 = false;
  bool hasStoppedAt303 = false;
  double timeout = 0;
  double lastActivity = 0;
  curl_off_t uploaded = 0;
  char reason[CURL_ERROR_SIZE] = "";
};

struct Transfer : Object {
  static const Type type;  // a copy is new

  Download* download = nullptr;
};

const Type Transfer::type{"Transfer", [](State& state, const Object& /*source*/) -> Object* {
                            return allocate<Transfer>(state, nullptr);
                          }};

template <size_t (Download::*take)(std::string_view)>
size_t receive(char* bytes, size_t /*one*/, size_t count, void* download) {
  try {
    return (static_cast<Download*>(download)->*take)({bytes, count});
  } catch (const std::bad_alloc&) {
    return 0;
  }
}

int noteProgress(void* data, curl_off_t, curl_off_t, curl_off_t, curl_off_t uploaded) {
  auto& download = *static_cast<Download*>(data);
  if (std::exchange(download.uploaded, uploaded) != uploaded) {
    download.lastActivity = schedulerTime();
  }
  return 0;
}

// libcurl's own sockets would stay open in every command that the program starts.
curl_socket_t openSocket(void* /*data*/, curlsocktype /*purpose*/, curl_sockaddr* peer) {
  return withSpareDescriptors(
      [peer] { return socket(peer->family, peer->socktype | SOCK_CLOEXEC, peer->protocol); });
}

// If libcurl refuses a text, it goes on with its default.
void setText(CURL* easy, CURLoption option, const char* text) {
  if (const CURLcode error = curl_easy_setopt(easy, option, text)) {
    fail({"unable to set up the request: ", curl_easy_strerror(error)});
  }
}

// Reads the settings in the slots of a URL.
struct Settings {
  [[nodiscard]] Value at(const char* name) const { return peek(slotValue(state, url, name)); }

  [[nodiscard]] double number(const char* name) const {
    const Value value = at(name);
    if (!value.isNumber() || std::isnan(value.number())) {
      fail({"a URL's ", name, " must be a Number"});
    }
    return value.number();
  }

  // Null for nil.
  [[nodiscard]] const char* text(const char* name) const {
    const Value value = at(name);
    if (value == state.nil) return nullptr;
    if (value.as<Sequence>() == nullptr) fail({"a URL's ", name, " must be a Sequence"});
    return cString(value.as<Sequence>()->utf8());
  }

  State& state;
  Value url;
};

bool isToken(std::string_view name) {
  return !name.empty() && std::ranges::none_of(name, [](unsigned char byte) {
    return byte <= ' ' || byte >= 127 || byte == ':';
  });
}

// Answers why not, if a header could smuggle in another.
Text addHeaders(Download& download, Map& headers) {
  for (const Map::Entry& entry : headers.entriesWithGaps()) {
    if (entry.key == nullptr) continue;
    const Text name(entry.key->utf8());
    const auto* text = entry.value.as<Sequence>();
    if (text == nullptr || !isToken(name)) return "'" + name + "' cannot name a header";
    const std::string_view value = text->utf8();
    if (value.find_first_of(std::string_view("\r\n\0", 3)) != std::string_view::npos) {
      return "the header '" + name + "' contains a line break or a zero byte";
    }
    // That is how libcurl is told to send a header without a value.
    const Text line = value.empty() ? name + ";" : (name + ": ").append(value);
    curl_slist* longer = curl_slist_append(download.headerLines, line.c_str());
    if (longer == nullptr) throw std::bad_alloc();
    download.headerLines = longer;
  }
  return {};
}

// Escapes only what no request line may hold, so that escapes already there stay as they are.
Text escapedAddress(std::string_view address) {
  const size_t pathStart = address.find('/', address.find("//") + 2);
  Text escaped(address.substr(0, pathStart));
  for (const unsigned char byte : address.substr(escaped.size())) {
    constexpr const char* kDigits = "0123456789ABCDEF";
    if (byte > ' ' && byte < 127) {
      escaped += static_cast<char>(byte);
    } else {
      escaped += {'%', kDigits[byte / 16], kDigits[byte % 16]};
    }
  }
  return escaped;
}

bool hasOwnMethod(std::string_view verb) { return verb != "GET" && verb != "POST"; }

void configure(Download& download, const Settings& settings, std::string_view verb) {
  CURL* easy = download.easy;
  download.timeout = settings.number("timeout");
  curl_easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
  // Otherwise ending a request would block every coroutine until its host's name was resolved.
  curl_easy_setopt(easy, CURLOPT_QUICK_EXIT, 1L);
  curl_easy_setopt(easy, CURLOPT_OPENSOCKETFUNCTION, openSocket);
  curl_easy_setopt(easy, CURLOPT_ERRORBUFFER, download.reason);
  curl_easy_setopt(easy, CURLOPT_HEADERFUNCTION, receive<&Download::takeHeaderLine>);
  curl_easy_setopt(easy, CURLOPT_HEADERDATA, &download);
  curl_easy_setopt(easy, CURLOPT_WRITEFUNCTION, receive<&Download::takeBody>);
  curl_easy_setopt(easy, CURLOPT_WRITEDATA, &download);
  curl_easy_setopt(easy, CURLOPT_XFERINFOFUNCTION, noteProgress);
  curl_easy_setopt(easy, CURLOPT_XFERINFODATA, &download);
  curl_easy_setopt(easy, CURLOPT_NOPROGRESS, 0L);
  curl_easy_setopt(easy, CURLOPT_HTTPHEADER, download.headerLines);

  setText(easy, CURLOPT_PROTOCOLS_STR, "http,https");
  setText(easy, CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
  const bool follows = isYes(settings.state, settings.at("followRedirects"));
  curl_easy_setopt(easy, CURLOPT_FOLLOWLOCATION, follows ? 1L : 0L);
  download.stopsAt303 = follows && hasOwnMethod(verb);
  curl_easy_setopt(easy, CURLOPT_MAXREDIRS,
                   static_cast<long>(std::clamp(settings.number("maxRedirects"), 0.0, 30000.0)));
  if (const char* path = settings.text("certificateFile")) {
    setText(easy, CURLOPT_CAINFO, path);
    curl_easy_setopt(easy, CURLOPT_CAPATH, nullptr);
  }
  if (const char* user = settings.text("username")) {
    setText(easy, CURLOPT_USERNAME, user);
    setText(easy, CURLOPT_PASSWORD, settings.text("password"));
  }
}

void setRequest(CURL* easy, std::string_view verb, const Sequence* body) {
  if (body != nullptr) {
    const std::string_view bytes = bytesToWrite(*body);
    curl_easy_setopt(easy, CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(bytes.size()));
    if (curl_easy_setopt(easy, CURLOPT_COPYPOSTFIELDS, bytes.empty() ? "" : bytes.data()) != 0) {
      throw std::bad_alloc();
    }
  }
  if (!hasOwnMethod(verb)) return;
  if (!isToken(verb)) fail({"'", verb, "' is no HTTP method"});
  setText(easy, CURLOPT_CUSTOMREQUEST, cString(verb));
  // libcurl would repeat this method after a 301 or 302, but without the body.
  curl_easy_setopt(easy, CURLOPT_POSTREDIR, long{CURL_REDIR_POST_301 | CURL_REDIR_POST_302});
}

// Copies what is known of the response to the transfer's slots.
void publish(State& state, Transfer& transfer) {
  const Download& download = *transfer.download;
  const long status = download.status();
  long redirects = 0;
  const char* address = nullptr;
  curl_easy_getinfo(download.easy, CURLINFO_REDIRECT_COUNT, &redirects);
  curl_easy_getinfo(download.easy, CURLINFO_EFFECTIVE_URL, &address);
  setSlot(state, &transfer, "status", status != 0 ? Value(status) : state.nil);
  setSlot(state, &transfer, "header", makeBytes(state, download.header));
  setSlot(state, &transfer, "redirectedTo",
          redirects != 0 && address != nullptr ? makeText(state, address) : state.nil);
}

Value nextPiece(Invocation& call, Transfer& transfer) {
  Download* download = transfer.download;
  if (download == nullptr) fail("the transfer has not started");
  download->lastActivity = schedulerTime();
  if (download->easy != nullptr && std::exchange(download->isPaused, false) && !download->isDone) {
    if (const CURLcode error = curl_easy_pause(download->easy, CURLPAUSE_CONT)) {
      download->isDone = true;
      download->result = error;
    }
  }
  while (download->easy != nullptr && download->pending.empty() && !download->isDone) {
    if (!download->waiters.wait(download->lastActivity + download->timeout)) {
      return errorWith(call, "Timeout");
    }
  }
  if (download->easy == nullptr) return errorWith(call, "Fetch stopped");
  publish(call.state, transfer);
  if (!download->pending.empty()) {
    Sequence* piece = makeBytes(call.state, download->pending);
    download->pending.clear();
    return piece;
  }
  if (download->result == CURLE_OK || download->hasStoppedAt303) return call.state.nil;
  if (download->result == CURLE_TOO_MANY_REDIRECTS) return errorWith(call, "max redirects");
  const bool hasReason = download->reason[0] != '\0';
  return errorWith(call, hasReason ? download->reason : curl_easy_strerror(download->result));
}

}  // namespace

void defineTransfer(State& state, Proto& url) {
  Object& object =
      *allocate<Transfer>(state, rootShape(state, Transfer::type, *state.protos.object));
  url.defineValue("Transfer", nullptr, &object);
  Proto transfer(state, "URL Transfer", object);
  for (const char* name : {"status", "header", "redirectedTo"}) {
    transfer.defineValue(name, nullptr, state.nil);
  }
  // Whatever this answers or raises, `close` must follow.
  transfer.define(
      "start(url, verb, address, headers, body, decodes)", nullptr,
      [](Invocation& call, Transfer& self, Resolved url, std::string_view verb,
         std::string_view address, Map& headers, Sequence* body, Resolved decodes) -> Value {
        State& state = call.state;
        if (self.download != nullptr) fail("the transfer has already started");
        Multi& multi = Multi::of(state);
        Download& download = *(self.download = gcNew<Download>(EventLoop::of(state)));
        multi.prepare(download);
        const Text refusal = addHeaders(download, headers);
        if (!refusal.empty()) return errorWith(call, refusal);
        configure(download, {state, url}, verb);
        setRequest(download.easy, verb, body);
        setText(download.easy, CURLOPT_URL, cString(escapedAddress(address)));
        if (decodes == state.trueValue) {
          curl_easy_setopt(download.easy, CURLOPT_ACCEPT_ENCODING, "");
        }
        multi.start(download);
        return &self;
      });
  // Some of the body, nil at its end, or an Error.
  transfer.define("next", nullptr,
                  [](Invocation& call, Transfer& self) { return nextPiece(call, self); });
  transfer.define("close", nullptr, [](State& state, Transfer& self) {
    if (self.download != nullptr) Multi::of(state).release(*self.download);
  });
}

}  // namespace io
