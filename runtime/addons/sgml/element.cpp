// SGMLElement: searching a tree, and writing it as markup.
#include "runtime/addons/sgml/element.h"

#include <algorithm>

#include "runtime/addons/sgml/source.h"
#include "runtime/concurrency/interrupts.h"
#include "runtime/core/map.h"

namespace io::sgml {

const Names& Names::of(State& state) {
  auto& names = state.extension<Names>();
  if (names.name == nullptr) {
    const auto symbol = [&](const char* text) { return intern(state, text); };
    names = {symbol("name"),     symbol("text"),  symbol("parent"),       symbol("attributes"),
             symbol("subitems"), symbol("clone"), symbol("elementProto"), symbol("stack")};
  }
  return names;
}

Value property(State& state, Value object, Symbol* name) {
  const Found found = lookup(state, object, name);
  const bool isPlain = found && !isActivatable(found.value);
  return checked(resolve(state, isPlain ? found.value : checked(send(state, object, name))));
}

namespace {

// Goes through a tree of any depth in document order, meeting each node as it enters and leaves.
class Walk {
public:
  Walk(State& state, Value root) : state_(state), names_(Names::of(state)), root_(root) {}

  bool advance() {
    if (path_.empty()) return root_.isSet() && enter(std::exchange(root_, Value()));
    if (isLeaving_) {
      path_.pop_back();
      if (path_.empty()) return false;
    }
    Level& level = path_.back();
    if (level.children != nullptr && level.next < level.children->size) {
      return enter(checked(resolve(state_, level.children->items[level.next++])));
    }
    isLeaving_ = true;
    return true;
  }
  bool advanceToNextNode() {
    while (advance()) {
      if (!isLeaving_) return true;
    }
    return false;
  }

  [[nodiscard]] bool isLeaving() const { return isLeaving_; }
  [[nodiscard]] Value node() const { return path_.back().node; }
  // Unset for the root.
  [[nodiscard]] Value parent() const { return path_.size() > 1 ? path_.end()[-2].node : Value(); }
  [[nodiscard]] Sequence* name() const { return propertyAs<Sequence>(state_, node(), names_.name); }
  [[nodiscard]] Sequence* text() const { return propertyAs<Sequence>(state_, node(), names_.text); }

private:
  struct Level {
    Value node;
    List* children;
    size_t next;
  };

  bool enter(Value node) {
    pollInterrupts(state_);
    // Going round a cycle, a node soon equals the one halfway up.
    if (!path_.empty() && path_[path_.size() / 2].node == node) {
      fail("an SGMLElement contains itself");
    }
    path_.push_back({node, propertyAs<List>(state_, node, names_.subitems), 0});
    isLeaving_ = false;
    return true;
  }

  State& state_;
  const Names& names_;
  Value root_;  // unset once it is entered
  GcVector<Level> path_;
  bool isLeaving_ = false;
};

void appendBeginTag(State& state, Text& markup, Value element) {
  const Sequence* name = propertyAs<Sequence>(state, element, Names::of(state).name);
  if (name == nullptr) return;
  markup.append("<").append(name->utf8());
  GcVector<Map::Entry> attributes;
  if (const Map* map = propertyAs<Map>(state, element, Names::of(state).attributes)) {
    for (const Map::Entry& entry : map->entriesWithGaps()) {
      if (entry.key != nullptr) attributes.push_back(entry);
    }
  }
  std::ranges::sort(attributes, [](const Map::Entry& left, const Map::Entry& right) {
    return compareSequences(*left.key, *right.key) < 0;
  });
  for (const auto& [key, value] : attributes) {
    markup.append(" ").append(key->utf8()).append("=\"");
    if (value != state.nil) appendEscaped(markup, asString(state, value).utf8(), true);
    markup += '"';
  }
  markup += '>';
}

void appendEndTag(State& state, Text& markup, Value element) {
  const Sequence* name = propertyAs<Sequence>(state, element, Names::of(state).name);
  if (name != nullptr) markup.append("</").append(name->utf8()).append(">");
}

// Escapes would change a script or a style sheet, so it has none unless it would end its element.
bool canStayRaw(State& state, std::string_view text, Value parent) {
  if (!parent.isSet()) return false;
  const Sequence* name = propertyAs<Sequence>(state, parent, Names::of(state).name);
  return name != nullptr && holdsRawText(name->utf8()) &&
         lowerCase(text).find(Text("</").append(name->utf8())) == Text::npos;
}

void appendMarkup(State& state, Text& markup, Value root) {
  for (Walk walk(state, root); walk.advance();) {
    if (walk.isLeaving()) {
      appendEndTag(state, markup, walk.node());
      continue;
    }
    appendBeginTag(state, markup, walk.node());
    const Sequence* text = walk.text();
    if (text == nullptr) continue;
    if (canStayRaw(state, text->utf8(), walk.parent())) {
      markup += text->utf8();
    } else {
      appendEscaped(markup, text->utf8(), false);
    }
  }
}

// Answers the markup, or the buffer with the markup appended.
Value written(State& state, Value node, void (*append)(State&, Text&, Value), Value buffer) {
  Text markup;
  append(state, markup, node);
  const Value text = makeText(state, markup);
  if (buffer == state.nil) return text;
  checked(send(state, buffer, buffer.as<Sequence>() != nullptr ? "appendSeq" : "write", {text}));
  return buffer;
}

Value nextNamed(Walk& walk, const Sequence& wanted) {
  while (walk.advanceToNextNode()) {
    const Sequence* name = walk.name();
    if (name != nullptr && equalSequences(*name, wanted)) return walk.node();
  }
  return {};
}

List& search(Invocation& call, Value root, Block& test) {
  State& state = call.state;
  List& found = *makeList(state);
  for (Walk walk(state, root); walk.advanceToNextNode();) {
    const Value node = walk.node();
    if (walk.parent().isSet()) setSlot(state, node, Names::of(state).parent, walk.parent());
    const Value answer = checked(callBlock(state, test, {&node, 1}, call.sender()));
    if (isYes(state, answer)) found.append(state, node);
  }
  return found;
}

void defineStructure(State& state, Proto& element) {
  element.defineProperty("name", "The tag's name; nil for text and for the root.", state.nil);
  element.defineProperty("text", "The text of a text node; nil for an element.", state.nil);
  element.defineProperty("parent", "The element around this one, or nil.", state.nil);
  element.defineProperty("attributes", "A Map of the attributes.", makeMap(state));
  element.defineProperty("subitems", "A List of the nodes inside.", makeList(state));
  element.defineMethod("init", nullptr,
                       "self attributes := Map clone; self subitems := List clone");
  element.defineMethod("withText(text)", "A new text node.", "self clone setText(text)");
  element.defineMethod("attribute(name)", "The attribute's value, or nil.", "attributes at(name)");
  element.defineMethod("firstText", "The text of the first node inside, or nil.",
                       "if(subitems isEmpty, nil, subitems first text)");
  element.define("allText", "All the text inside, in order.", [](State& state, Value self) {
    Text all;
    for (Walk walk(state, self); walk.advanceToNextNode();) {
      if (const Sequence* text = walk.text()) all += text->utf8();
    }
    return makeMutableText(state, all);
  });
}

void defineSearches(Proto& element) {
  element.define("elementsWithName(name)",
                 "A List of the elements with that name in document order, perhaps from self on.",
                 [](State& state, Value self, Sequence& name) {
                   List* found = makeList(state);
                   Walk walk(state, self);
                   for (Value node; (node = nextNamed(walk, name)).isSet();) {
                     found->append(state, node);
                   }
                   return found;
                 });
  element.define("elementWithName(name)", "The first of elementsWithName, or nil.",
                 [](State& state, Value self, Sequence& name) {
                   Walk walk(state, self);
                   const Value found = nextNamed(walk, name);
                   return found.isSet() ? found : state.nil;
                 });
  element.defineMethod("elementsWithNameAndId(name, id)", "Those whose id is exactly that.",
                       R"io(elementsWithName(name) select(e, e attribute("id") == id))io");
  element.defineMethod("elementsWithNameAndClass(name, class)",
                       "Those whose class is exactly that.",
                       R"io(elementsWithName(name) select(e, e attribute("class") == class))io");
  element.defineMethod("elementsWithNameAndClasses(name, classes...)",
                       "Those that have all these among their classes.", R"io(
    wanted := call message arguments rest map(argument, call sender doMessage(argument))
    elementsWithName(name) select(e, e attribute("class") ifNilEval("") split containsAll(wanted))
  )io");
  element.define(
      "search(block)",
      "A List of the nodes, text too, for which the block is true. Sets each one's parent.",
      [](Invocation& call, Value self, Block& test) -> List& { return search(call, self, test); });
}

void defineExtraction(Proto& element) {
  element.defineMethod("linkStrings", "A List of the href of each `a`, with nil where it has none.",
                       R"io(elementsWithName("a") map(attribute("href")))io");
  element.defineMethod("redirectStrings",
                       "A List of what follows `URL=`, in any case, in the content of a `meta`.",
                       R"io(
    targets := List clone
    elementsWithName("meta") foreach(meta,
      content := meta attribute("content") ifNilEval("")
      start := content asLowercase findSeq("url=")
      if(start, targets append(content exSlice(start + 4)))
    )
    targets
  )io");
  element.defineMethod("tableData", "For each `tr`, a List of the names of the nodes inside it.",
                       R"io(elementsWithName("tr") map(row, row subitems map(name)))io");
  element.defineMethod(
      "asObject([prefix])",
      "The text, if that is all it holds. Otherwise an object with a slot for the first child of "
      "each name, and a List in that name plus `s` if there are several. The object is a clone of "
      "the proto called prefix (by default XML) plus the capitalized name, if there is one.",
      R"io(
    children := subitems select(name)
    if(name and children isEmpty and subitems isNotEmpty, return allText asSymbol)
    groups := Map clone
    children foreach(child, groups atIfAbsentPut(child localName, List clone) append(child asObject(prefix)))
    kind := if(name, Lobby getSlot(prefix ifNilEval("XML") .. localName asCapitalized))
    result := if(kind, kind, Object) clone
    groups foreach(key, values, if(values size > 1, result setSlot(key .. "s", values)))
    groups foreach(key, values, result setSlot(key, values first))
    result
  )io");
  element.defineMethod("localName", "The name without its namespace prefix, or nil.",
                       R"io(if(name, name afterSeq(":") ifNilEval(name), nil))io");
}

void defineWriting(Proto& element) {
  element.define(
      "asString", "The markup, with the attributes sorted and in double quotes.",
      [](State& state, Value self) { return written(state, self, appendMarkup, state.nil); });
  element.define("writeToStream(buffer)", "Appends the markup to a Sequence or File; returns that.",
                 [](State& state, Value self, Resolved buffer) {
                   return written(state, self, appendMarkup, buffer);
                 });
  element.define("beginTag([buffer])", "The start tag, or the buffer with that appended.",
                 [](State& state, Value self, Resolved buffer) {
                   return written(state, self, appendBeginTag, buffer);
                 });
  element.define("endTag([buffer])", "The end tag, or the buffer with that appended.",
                 [](State& state, Value self, Resolved buffer) {
                   return written(state, self, appendEndTag, buffer);
                 });
}

}  // namespace

Object& installElement(State& state) {
  Proto element(state, "SGMLElement");
  element.describe("A node of an XML or HTML document: an element, a text, or the nameless root.");
  defineStructure(state, element);
  defineSearches(element);
  defineExtraction(element);
  defineWriting(element);
  return element.object();
}

}  // namespace io::sgml
