// Requests and their responses, written in Io over URL Transfer.
#include "runtime/addons/url/slots.h"
#include "runtime/core/map.h"

namespace io {
namespace {

void defineOptions(State& state, Proto& url) {
  url.defineProperty("timeout", "The seconds without progress after which a request fails: 60.",
                     Value(60));
  url.defineProperty("followRedirects", "Whether redirects are followed: true.", state.trueValue);
  url.defineProperty("maxRedirects", "The most redirects that one request follows: 1.", Value(1));
  url.defineProperty("certificateFile",
                     "A PEM file of the authorities to trust, or nil for the system's.", state.nil);
  url.defineProperty("userAgent", "The User-Agent header: Io.", makeText(state, "Io"));
  url.defineProperty("referer", "The Referer header, or nil.", state.nil);
  url.defineProperty("cookie", "The Cookie header, or nil.", state.nil);
  url.defineProperty("username", "The user for basic authentication, or nil.", state.nil);
  url.defineProperty("password", "That user's password.", state.nil);
  url.defineMethod("useBasicAuthentication(user, secret)",
                   "Sets username and password, and returns self.",
                   "self addressHasUser := false; setUsername(user) setPassword(secret)");
  url.defineValue("ownHeaders", nullptr, makeMap(state));
  url.defineMethod("requestHeaders",
                   "The Map of further headers to send. A clone starts with its proto's.", R"io(
    if(self hasLocalSlot("ownHeaders"), ownHeaders, self ownHeaders := ownHeaders clone)
  )io");
  url.defineMethod("setRequestHeaders(headers)", "Replaces requestHeaders and returns self.",
                   "self ownHeaders := headers; self");
  url.defineProperty("cacheOn",
                     "If true, fetch keeps each 200 response in memory and reuses it. At first "
                     "false.",
                     state.falseValue);
  url.defineProperty("cacheTimeout", "The seconds for which a kept response is reused: one day.",
                     Value(86400));
  url.defineValue("cache", nullptr, makeMap(state));
  url.defineMethod("clearCache", "Forgets the kept responses and returns self.",
                   "cache empty; self");
  url.defineProperty("streamDestination", "Where startStreaming writes.", state.nil);
}

void defineResponse(State& state, Proto& url) {
  url.defineValue("response", nullptr, state.nil);
  url.defineMethod("statusCode", "The status of the last response, or nil.", "response ?status");
  url.defineMethod("lastRedirectUrl", "The address that redirects last led to, or nil.",
                   "response ?redirectedTo");
  url.defineMethod("responseFields", nullptr, R"io(
    lines := response ?header ifNilEval("") split("\n") rest select(containsSeq(":"))
    lines map(line,
      words := line beforeSeq(":") split("-") map(asCapitalized)
      list(words join("-"), line afterSeq(":") asMutable strip asSymbol)
    )
  )io");
  url.defineMethod("responseHeaders",
                   "The last response's headers as a Map. Each word of a name starts with a "
                   "capital, and the values of a repeated name are joined by commas.",
                   R"io(
    fields := Map clone
    responseFields foreach(field,
      earlier := fields at(field first)
      fields atPut(field first, if(earlier, earlier .. ", " .. field last, field last))
    )
    fields
  )io");
  url.defineMethod("responseCookie",
                   "The cookies that the last response set, as setCookie takes them, or nil.", R"io(
    cookies := responseFields select(first == "Set-Cookie") map(last beforeSeq(";"))
    if(cookies isEmpty, nil, cookies join("; "))
  )io");
  url.defineMethod("requireSuccess(result)", nullptr, R"io(
    result returnIfError
    if(statusCode between(200, 299), result, Error with("HTTP status " .. statusCode))
  )io");
}

void defineExchange(Proto& url) {
  url.defineMethod("refusal", nullptr, R"io(
    if(protocol != "http" and protocol != "https",
      return Error with("Protocol '" .. protocol .. "' unsupported")
    )
    if(host, nil, Error with("'" .. url .. "' is not a URL with a host"))
  )io");
  // Of two names that differ only in case, the later one counts.
  url.defineMethod("headersWith(extra)", nullptr, R"io(
    usual := Map with("User-Agent", userAgent, "Referer", referer, "Cookie", cookie)
    chosen := Map clone
    list(usual, ownHeaders, extra) remove(nil) foreach(headers,
      headers foreach(name, value, chosen atPut(name asLowercase, list(name, value)))
    )
    merged := Map clone
    chosen values foreach(pair, if(pair last != nil, merged atPut(pair first, pair last asString)))
    merged
  )io");
  // Calls sink with each piece of the body. Answers self, or an Error, which may be the sink's.
  url.defineMethod("exchange(verb, data, extra, decodes, sink)", nullptr, R"io(
    self response := nil
    refusal returnIfError
    if(data isKindOf(Map), data = data asFormEncodedBody)
    transfer := self response := Transfer clone
    outcome := nil
    failure := try(
      outcome = transfer start(self, verb, origin .. request, headersWith(extra), data, decodes)
      while(outcome isError not,
        outcome = transfer next
        if(outcome isNil or outcome isError, break)
        outcome = sink call(outcome)
      )
    )
    transfer close
    failure pass
    if(outcome isError, outcome, self)
  )io");
  url.defineMethod("bodyOf(verb, data, extra, decodes, progress)", nullptr, R"io(
    body := Sequence clone
    exchange(verb, data, extra, decodes, block(piece,
      body appendSeq(piece)
      if(progress, progress call(body, responseHeaders at("Content-Length") ?asNumber))
      nil
    )) returnIfError
    body
  )io");
}

void defineFetching(Proto& url) {
  url.defineMethod("fetch(address)",
                   "Gets the URL, or first sets it to address. Returns the body's bytes.", R"io(
    if(address, setURL(address))
    if(cacheOn not, return bodyOf("GET", nil, nil, true))
    key := list(origin, request, username, password, certificateFile, followRedirects,
                headersWith asList) asJson
    kept := cache at(key)
    if(kept and Date now asNumber - kept at(0) < cacheTimeout,
      self response := kept at(1)
      return kept at(2) asMutable
    )
    body := bodyOf("GET", nil, nil, true) returnIfError
    if(statusCode == 200, cache atPut(key, list(Date now asNumber, response, body asMutable)))
    body
  )io");
  url.defineMethod("fetchRaw", "Like fetch, with the response's header before the body.", R"io(
    body := bodyOf("GET", nil, nil, false) returnIfError
    response header asMutable appendSeq(body)
  )io");
  url.defineMethod("fetchWithProgress(progress)",
                   "Like fetch. As the body arrives, calls the block with all of it so far and the "
                   "Content-Length, or nil.",
                   R"io(bodyOf("GET", nil, nil, false, getSlot("progress")))io");
  url.defineMethod("fetchWithDelegate(delegate)",
                   "Like fetch. Sends delegate urlFetchProgress(url, bodySoFar) as the body "
                   "arrives and didFetch(url, result) at the end, if it has those slots.",
                   R"io(
    result := fetchWithProgress(block(body, delegate ?urlFetchProgress(self, body)))
    delegate ?didFetch(self, result)
    result
  )io");
  url.defineMethod("stopFetch", "Makes the request under way return an Error. Returns self.",
                   "if(response, response close); self");
  url.defineMethod("post(data, headers)",
                   "Posts text, or a Map as a form, with any further headers. Returns the body.",
                   R"io(bodyOf("POST", data ifNilEval(""), headers, true))io");
  url.defineMethod("put(data, headers)", "Like post, with the method PUT.",
                   R"io(bodyOf("PUT", data ifNilEval(""), headers, true))io");
  url.defineMethod("delete(data, headers)", "Like post, with the method DELETE.",
                   R"io(bodyOf("DELETE", data, headers, true))io");
}

void defineStreaming(Proto& url) {
  url.defineMethod("streamTo(destination)",
                   "Gets the URL and sends the body to destination's write in pieces, without "
                   "keeping it. A closed File is replaced, and left closed. Returns self.",
                   R"io(
    if(destination isKindOf(File) not or destination isOpen,
      return exchange("GET", nil, nil, true, block(piece, destination write(piece)))
    )
    // The file is not touched until there is a response.
    open := block(if(destination isOpen, destination, destination setContents("") openForAppending))
    result := nil
    failure := try(
      result = exchange("GET", nil, nil, true, block(piece, open call write(piece)))
      if(result isError not, open call)
    )
    destination close
    failure pass
    result
  )io");
  url.alias("fetchToFile", "streamTo");
  url.defineMethod("startStreaming", "Streams to streamDestination.",
                   "streamTo(streamDestination)");
  url.defineMethod("fetchOrFailToFilePath(filePath)",
                   "Replaces that file with the body only if all of it arrives, with a 2xx status. "
                   "Returns self.",
                   R"io(
    partial := File with(filePath .. "." .. System thisProcessPid .. "-" .. self uniqueId .. ".part")
    result := nil
    failure := try(
      result = requireSuccess(streamTo(partial))
      if(result isError not, partial moveTo(filePath))
    )
    partial remove
    failure pass
    result
  )io");
}

}  // namespace

void defineRequests(State& state, Proto& url) {
  defineOptions(state, url);
  defineResponse(state, url);
  defineExchange(url);
  defineFetching(url);
  defineStreaming(url);
}

}  // namespace io
