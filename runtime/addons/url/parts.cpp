// The text of a URL and its parts.
#include <curl/curl.h>

#include <charconv>
#include <memory>

#include "runtime/addons/url/slots.h"
#include "runtime/library/loading/shipped.h"

namespace io {
namespace {

class Parser {
public:
  // Relative to what it read before, if anything.
  bool read(std::string_view text) {
    const size_t start = text.find_first_not_of(" \t\r\n");
    if (start == std::string_view::npos) return isSet_;
    Text address(text.substr(start, text.find_last_not_of(" \t\r\n") + 1 - start));
    if (address.find('\0') != Text::npos) return false;
    if (!isSet_ && !hasScheme(address))
      address.insert(0, address.starts_with("//") ? "http:" : "http://");
    // libcurl would take a bare fragment for a path, and look for a host in mailto:name@host.
    if (address[0] == '#') return set(CURLUPART_FRAGMENT, address.c_str() + 1);
    if (hasScheme(address) && address.compare(address.find(':'), 3, "://") != 0) return false;
    isSet_ = set(CURLUPART_URL, address.c_str());
    return isSet_;
  }

  // Nil if it is absent.
  Value part(State& state, CURLUPart which, unsigned flags = 0) const {
    char* raw = nullptr;
    if (curl_url_get(handle_.get(), which, &raw, flags) != CURLUE_OK) return state.nil;
    const std::unique_ptr<char, void (*)(void*)> text(raw, curl_free);
    return makeText(state, text.get());
  }

  // What is before a colon is a scheme, unless a port follows.
  static bool hasScheme(std::string_view text) {
    const size_t end = text.find_first_of(":/?#[@");
    if (end == std::string_view::npos || end == 0 || text[end] != ':') return false;
    const std::string_view rest = text.substr(end + 1, text.find_first_of("/?#", end) - end - 1);
    return rest.empty() || rest.find_first_not_of("0123456789") != std::string_view::npos;
  }

private:
  bool set(CURLUPart which, const char* text) {
    constexpr unsigned kLenient = CURLU_NON_SUPPORT_SCHEME | CURLU_ALLOW_SPACE;
    return curl_url_set(handle_.get(), which, text, kLenient) == CURLUE_OK;
  }

  std::unique_ptr<CURLU, void (*)(CURLU*)> handle_{curl_url(), curl_url_cleanup};
  bool isSet_ = false;
};

Value portOf(State& state, const Parser& parser) {
  const auto* digits = parser.part(state, CURLUPART_PORT, CURLU_DEFAULT_PORT).as<Sequence>();
  int port = 80;
  if (digits != nullptr) std::from_chars(digits->data, digits->data + digits->size, port);
  return Value(port);
}

// Text that is no URL gets the default parts, and so no host.
void parse(State& state, Value url) {
  const auto* address = peek(slotValue(state, url, "url")).as<Sequence>();
  if (address == nullptr) fail("a URL's url must be a Sequence");
  const std::string_view text = address->utf8();
  Parser parser;
  const bool isValid = !(text.starts_with('/') && !text.starts_with("//")) && parser.read(text);
  const auto copy = [&](const char* slot, CURLUPart which, Value fallback, unsigned flags = 0) {
    const Value part = isValid ? parser.part(state, which, flags) : state.nil;
    setSlot(state, url, slot, part != state.nil ? part : fallback);
  };
  copy("protocol", CURLUPART_SCHEME,
       makeText(state, Parser::hasScheme(text) ? text.substr(0, text.find(':')) : "http"));
  copy("host", CURLUPART_HOST, state.nil);
  copy("path", CURLUPART_PATH, makeText(state, "/"));
  copy("query", CURLUPART_QUERY, state.nil);
  copy("fragment", CURLUPART_FRAGMENT, state.nil);
  setSlot(state, url, "port", isValid ? portOf(state, parser) : Value(80));
  // Those of useBasicAuthentication outlast a change of address, but not those of an address.
  const bool hasUser = isValid && parser.part(state, CURLUPART_USER) != state.nil;
  if (hasUser || slotValue(state, url, "addressHasUser") == state.trueValue) {
    copy("username", CURLUPART_USER, state.nil, CURLU_URLDECODE);
    copy("password", CURLUPART_PASSWORD, state.nil, CURLU_URLDECODE);
    setSlot(state, url, "addressHasUser", state.boolean(hasUser));
  }
}

void defineAddedSlots(State& state) {
  Proto(state, "Sequence").defineMethod("asURL", "A URL with this address.", "URL with(self)");
  Proto map(state, "Map");
  map.defineMethod("asFormEncodedBody", "The escaped key=value pairs, sorted and joined by &.",
                   R"io(
    keys sort map(key, key urlEncoded .. "=" .. self at(key) asString urlEncoded) join("&")
  )io");
  map.defineMethod("asQueryString", "A question mark and asFormEncodedBody.",
                   R"io("?" .. asFormEncodedBody)io");
  Proto(state, "Object")
      .defineMethod("doURL(address)",
                    "Fetches Io source and evaluates it in the receiver. Raises if the fetch fails "
                    "or its status is not 2xx.",
                    R"io(
    source := URL with(address)
    self doString(source requireSuccess(source fetch) raiseIfError, source url)
  )io");
}

}  // namespace

void defineParts(State& state, Proto& url) {
  url.defineValue("url", "The address as text.", makeText(state, ""));
  url.defineProperty("protocol", "The scheme, by default http.", makeText(state, "http"));
  url.defineProperty("host", "The host, or nil. An IPv6 address keeps its brackets.", state.nil);
  url.defineProperty("port", "The port, by default that of the protocol.", Value(80));
  url.defineProperty("path", "The path, by default /.", makeText(state, "/"));
  url.defineProperty("query", "What follows the question mark, or nil.", state.nil);
  url.defineProperty("fragment", "What follows the #, or nil. It is never sent.", state.nil);
  url.defineValue("addressHasUser", nullptr, state.falseValue);
  url.defineMethod("with(address, base)",
                   "A new URL. A relative address is resolved against base, a URL or text.", R"io(
    if(address isKindOf(URL), address = address url)
    if(base, address = resolve(address, if(base isKindOf(URL), base url, base)))
    self clone setURL(address)
  )io");
  url.define("resolve(address, base)", nullptr,
             [](State& state, Value /*self*/, Sequence& address, std::string_view base) -> Value {
               Parser parser;
               if (!parser.read(base) || !parser.read(address.utf8())) return &address;
               return parser.part(state, CURLUPART_URL);
             });
  url.defineMethod("setURL(address)", "Sets url, parses it and returns self.",
                   "self url := address asSymbol; parse");
  url.define("parse", "Sets the parts from url and returns self. Text that is no URL has no host.",
             [](State& state, Value self) { parse(state, self); });
  url.defineMethod("unparse", "Sets url from the parts and returns self.", R"io(
    self url := (origin .. request .. if(fragment, "#" .. fragment, "")) asSymbol
    self
  )io");
  url.defineMethod("origin", "The protocol, the host, and the port unless it is the usual one.",
                   R"io(
    usualPort := if(protocol == "https", 443, 80)
    protocol .. "://" .. host ifNilEval("") .. if(port == usualPort, "", ":" .. port)
  )io");
  url.defineMethod("request", "The path, and the query after a question mark.",
                   R"io(if(query, path .. "?" .. query, path))io");
  url.defineMethod("domain", "The host's last label but one, or nil.", R"io(
    labels := host ifNilEval("") split(".")
    if(labels size > 1, labels at(labels size - 2), nil)
  )io");
  url.defineMethod("childUrl(address)", "A new URL for an address that is relative to this one.",
                   "URL with(address, self)");
  url.defineMethod("escapeString(text)", "The text with %XX for each byte that is not safe.",
                   "text percentEncoded");
  url.defineMethod("unescapeString(text)", "The reverse of escapeString.", "text percentDecoded");
  url.defineMethod("openOnDesktop", "Shows the URL with xdg-open. Returns self, or an Error.", R"io(
    refusal returnIfError
    quoted := "'" .. (origin .. request) asMutable replaceSeq("'", "%27") .. "'"
    if(System system("xdg-open " .. quoted) == 0, self, Error with("xdg-open failed"))
  )io");
}

}  // namespace io

void ioInstallAddon(io::State& state) {
  using namespace io;
  Proto url(state, "URL");
  url.describe(
      "An address, and HTTP or HTTPS requests to it. A request pauses only its own coroutine. It "
      "returns an Error if there is no complete response; a 404 is a response.");
  defineParts(state, url);
  defineRequests(state, url);
  defineTransfer(state, url);
  defineAddedSlots(state);
}
