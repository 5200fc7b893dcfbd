#include "runtime/addons/sgml/events.h"

#include <libxml/HTMLparser.h>
#include <libxml/parser.h>

#include <algorithm>
#include <climits>

#include "runtime/addons/sgml/source.h"
#include "runtime/core/failure.h"

namespace io::sgml {
namespace {

using Kind = Event::Kind;

const char* textOf(const xmlChar* text) {
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

struct Recorder {
  void start(const xmlChar* name, const xmlChar** attributes) {
    // Our own root, or an element that the HTML parser implies and so did not read from the text.
    if (dialect == Dialect::Xml ? open.empty() : xmlDictOwns(parser->dict, name) != 1) {
      open.push_back(nullptr);
      return;
    }
    Symbol* symbol = intern(state, lowerCase(textOf(name)));
    events.push_back({Kind::Start, symbol, {}});
    for (; attributes != nullptr && attributes[0] != nullptr; attributes += 2) {
      Symbol* key = intern(state, lowerCase(textOf(attributes[0])));
      events.push_back({Kind::Attribute, key, textOf(attributes[1])});
    }
    open.push_back(symbol);
  }

  void end() {
    if (open.empty()) return;
    if (open.back() != nullptr) events.push_back({Kind::End, open.back(), {}});
    open.pop_back();
  }

  void characters(std::string_view text) {
    if (text.empty()) return;
    if (events.empty() || events.back().kind != Kind::Characters) {
      events.push_back({Kind::Characters, nullptr, {}});
    }
    events.back().value += text;
  }

  State& state;
  Dialect dialect;
  xmlParserCtxt* parser = nullptr;
  GcVector<Event> events = {};
  GcVector<Symbol*> open = {};  // as libxml2 sees them; null for one whose end is no event
  bool isOutOfMemory = false;
};

// Nothing may be thrown through libxml2.
template <class Work>
void record(void* context, Work work) {
  auto& recorder = *static_cast<Recorder*>(static_cast<xmlParserCtxt*>(context)->_private);
  try {
    if (!recorder.isOutOfMemory) work(recorder);
  } catch (...) {
    recorder.isOutOfMemory = true;
  }
}

// With no handler for entities or DTDs, nothing but the text itself can be read.
xmlSAXHandler handlers() {
  xmlSAXHandler sax{};
  sax.initialized = 1;
  sax.startElement = [](void* context, const xmlChar* name, const xmlChar** attributes) {
    record(context, [&](Recorder& recorder) { recorder.start(name, attributes); });
  };
  sax.endElement = [](void* context, const xmlChar* /*name*/) {
    record(context, [](Recorder& recorder) { recorder.end(); });
  };
  sax.characters = [](void* context, const xmlChar* text, int size) {
    record(context, [&](Recorder& recorder) {
      recorder.characters({textOf(text), static_cast<size_t>(size)});
    });
  };
  sax.ignorableWhitespace = sax.cdataBlock = sax.characters;
  return sax;
}

// Answers whether the text was well-formed.
bool run(Recorder& recorder, std::string_view text) {
  if (text.size() > INT_MAX) fail("a document must be smaller than 2 GB");
  const bool isXml = recorder.dialect == Dialect::Xml;
  xmlParserCtxt* parser = recorder.parser = isXml ? xmlNewParserCtxt() : htmlNewParserCtxt();
  if (parser == nullptr) throw std::bad_alloc();
  *parser->sax = handlers();
  parser->_private = &recorder;
  // HUGE lifts the limits on depth and on the size of a text. NOENT can expand only the five
  // predefined entities, since there is no DTD.
  constexpr int kCommon = XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOERROR |
                          XML_PARSE_NOWARNING | XML_PARSE_IGNORE_ENC;
  constexpr int kForHtml = HTML_PARSE_RECOVER | HTML_PARSE_NOIMPLIED;
  const auto read = isXml ? xmlCtxtReadMemory : htmlCtxtReadMemory;
  xmlFreeDoc(read(parser, text.data(), static_cast<int>(text.size()), nullptr, "UTF-8",
                  kCommon | (isXml ? XML_PARSE_NOENT : kForHtml)));
  const bool isWellFormed = parser->wellFormed != 0;
  recorder.isOutOfMemory |= parser->errNo == XML_ERR_NO_MEMORY && !isXml;
  xmlFreeParserCtxt(parser);
  if (recorder.isOutOfMemory) throw std::bad_alloc();
  while (!recorder.open.empty()) recorder.end();
  return isWellFormed;
}

}  // namespace

GcVector<Event> parseEvents(State& state, const Sequence& document, Dialect dialect) {
  [[maybe_unused]] static const bool isInitialised = (xmlInitParser(), true);
  const Text decoded = decodeDocument(document);
  const std::string_view body = afterProlog(decoded);
  if (dialect == Dialect::Xml) {
    Recorder recorder{state, Dialect::Xml};
    if (run(recorder, Text("<root>").append(body).append("</root>"))) {
      return std::move(recorder.events);
    }
  }
  const Text markup = inHtml4Syntax(body);
  const size_t blanks = std::min(markup.find_first_not_of(" \t\n"), markup.size());
  Recorder recorder{state, Dialect::Html};
  // The HTML parser would drop these.
  recorder.characters({markup.data(), blanks});
  if (blanks < markup.size()) run(recorder, std::string_view(markup).substr(blanks));
  return std::move(recorder.events);
}

}  // namespace io::sgml
