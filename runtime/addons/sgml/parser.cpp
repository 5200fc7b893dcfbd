// SGMLParser sends a document's events to itself, and by default builds a tree from them.
#include "runtime/addons/sgml/element.h"
#include "runtime/addons/sgml/events.h"
#include "runtime/core/map.h"
#include "runtime/library/loading/shipped.h"

namespace io::sgml {
namespace {

struct DefaultParser {
  Value proto;
};

Value cloneWithInit(State& state, Value proto) {
  return checked(resolve(state, checked(send(state, proto, Names::of(state).clone))));
}

Value makeNode(State& state, Value parser) {
  return cloneWithInit(state, property(state, parser, Names::of(state).elementProto));
}

List& startTree(State& state, Value parser) {
  const Value root = makeNode(state, parser);
  List& open = *makeList(state, {&root, 1});
  setSlot(state, parser, Names::of(state).stack, &open);
  return open;
}

// The root, then the elements that are open in it.
List& openElements(State& state, Value parser) {
  auto* open = ownSlot(state, parser, Names::of(state).stack).as<List>();
  return open != nullptr && open->size != 0 ? *open : startTree(state, parser);
}

Value topOf(State& state, Value parser) { return openElements(state, parser).values().back(); }

Value addNode(State& state, Value parser, Symbol* slot, Value value) {
  const Value node = makeNode(state, parser);
  setSlot(state, node, slot, value);
  auto* siblings = propertyAs<List>(state, topOf(state, parser), Names::of(state).subitems);
  if (siblings == nullptr) fail("the open element has no subitems");
  siblings->append(state, node);
  return node;
}

void parse(State& state, Value parser, const Sequence& document, Dialect dialect) {
  // By Event::Kind.
  Symbol* const slots[] = {intern(state, "startElement"), intern(state, "newAttribute"),
                           intern(state, "newText"), intern(state, "endElement")};
  for (const auto& [kind, name, value] : parseEvents(state, document, dialect)) {
    Value arguments[2];
    size_t count = 0;
    if (name != nullptr) arguments[count++] = name;
    if (kind == Event::Kind::Attribute || name == nullptr)
      arguments[count++] = makeText(state, value);
    checked(send(state, parser, slots[static_cast<size_t>(kind)], {arguments, count}));
  }
}

Value treeOf(State& state, Value parser, const Sequence& document, Dialect dialect) {
  const Value root = startTree(state, parser).items[0];
  parse(state, parser, document, dialect);
  return root;
}

Value defaultTreeOf(State& state, const Sequence& document, Dialect dialect) {
  const Value parser = cloneWithInit(state, state.extension<DefaultParser>().proto);
  return treeOf(state, parser, document, dialect);
}

void defineEvents(Proto& parser) {
  parser.define("startElement(name)", "The event of a start tag. Opens a new element in top.",
                [](State& state, Value self, Value name) {
                  const Value element = addNode(state, self, Names::of(state).name, name);
                  setSlot(state, element, Names::of(state).parent, topOf(state, self));
                  openElements(state, self).append(state, element);
                });
  parser.define("newAttribute(name, value)",
                "The event of an attribute, after that of its tag. Gives it to top.",
                [](State& state, Value self, Sequence& name, Value value) {
                  auto* map =
                      propertyAs<Map>(state, topOf(state, self), Names::of(state).attributes);
                  if (map == nullptr) fail("the open element has no attributes");
                  map->put(state, name, value);
                });
  parser.define("newText(text)", "The event of the text between two tags. Adds it to top.",
                [](State& state, Value self, Value text) {
                  addNode(state, self, Names::of(state).text, text);
                });
  parser.define("endElement(name)", "The event of an element's end, written or not. Closes top.",
                [](State& state, Value self) {
                  List& open = openElements(state, self);
                  if (open.size > 1) open.removeAt(open.size - 1);
                });
}

Object& installParser(State& state, Object& element) {
  Proto parser(state, "SGMLParser");
  parser.describe(
      "Reads XML or HTML as `asXML` does. Override its four events in a clone to do without a "
      "tree.");
  parser.defineProperty("elementProto", "The proto of new nodes.", &element);
  parser.define("top", "The innermost open element, or the root.",
                [](State& state, Value self) { return topOf(state, self); });
  parser.define(
      "parse(text)", "Sends the text's events to self, and returns self.",
      [](State& state, Value self, Sequence& text) { parse(state, self, text, Dialect::Xml); });
  parser.define("elementForString(text)", "Parses the text into a new tree, and returns its root.",
                [](State& state, Value self, Sequence& text) {
                  return treeOf(state, self, text, Dialect::Xml);
                });
  defineEvents(parser);
  state.extension<DefaultParser>().proto = &parser.object();
  return parser.object();
}

void install(State& state) {
  Object& element = installElement(state);
  Object& parser = installParser(state, element);
  Proto sgml(state, "SGML");
  sgml.describe("The XML and HTML addon.");
  sgml.defineValue("SGMLElement", "The proto of a document's nodes.", &element);
  sgml.defineValue("SGMLParser", "The parser.", &parser);

  Proto sequence(state, "Sequence");
  sequence.define(
      "asXML", "The root SGMLElement of the text, read as XML if it is well-formed, else as HTML.",
      [](State& state, Sequence& self) { return defaultTreeOf(state, self, Dialect::Xml); });
  sequence.define(
      "asHTML", "The root SGMLElement of the text, read as HTML. Any text will do.",
      [](State& state, Sequence& self) { return defaultTreeOf(state, self, Dialect::Html); });
  sequence.alias("asSGML", "asXML");
}

}  // namespace
}  // namespace io::sgml

void ioInstallAddon(io::State& state) { io::sgml::install(state); }
