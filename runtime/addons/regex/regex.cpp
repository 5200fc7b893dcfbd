// Regex, and the slots that it adds to Sequence.
#include "runtime/addons/regex/regex.h"

#include "runtime/core/map.h"
#include "runtime/library/loading/shipped.h"

namespace io::regex {

const Type Regex::type{"Regex", copyMembers<Regex>};

namespace {

Regex& makeRegex(State& state, Shape* shape, Sequence& text, uint8_t flags) {
  Regex& regex = *allocate<Regex>(state, shape);
  regex.pattern = &Pattern::of(state, text, flags);
  return regex;
}

Regex& withFlags(State& state, Regex& regex, uint8_t flags) {
  return makeRegex(state, shapeForCopyOf(state, regex), *regex.pattern->text, flags);
}

template <Pattern::Flag kFlag>
void defineFlag(Proto& proto, const char* on, const char* doc, const char* off, const char* test) {
  proto.define(on, doc, [](State& state, Regex& self) -> Regex& {
    return withFlags(state, self, self.pattern->flags | kFlag);
  });
  proto.define(off, "A copy with that flag off.", [](State& state, Regex& self) -> Regex& {
    return withFlags(state, self, self.pattern->flags & ~kFlag);
  });
  proto.define(test, "Whether that flag is on.",
               [](Regex& self) { return (self.pattern->flags & kFlag) != 0; });
}

void defineGroups(Proto& proto) {
  proto.define("captureCount", "The number of capturing groups.",
               [](Regex& self) { return self.pattern->groupCount; });
  proto.define("namedCaptures", "A Map from each group's name to its number.",
               [](State& state, Regex& self) {
                 Map* groups = makeMap(state);
                 for (const auto& [name, group] : self.pattern->names) {
                   if (!groups->at(*name).isSet()) groups->put(state, *name, Value(group));
                 }
                 return groups;
               });
  proto.defineMethod("names", "A List of the groups' names, in order.", "namedCaptures keys");
  proto.define("nameTable", "A List with each group's name at its number, and nil elsewhere.",
               [](State& state, Regex& self) {
                 List* table = makeList(state);
                 table->resize(state, self.pattern->groupCount + 1);
                 for (const auto& [name, group] : self.pattern->names) table->items[group] = name;
                 return table;
               });
}

Text escaped(std::string_view text) {
  // With white space and #, so that the result also serves in an extended pattern.
  constexpr std::string_view kSpecial = "\\^$.|?*+()[]{}-# \t\n\r\f\v";
  Text result;
  for (const char byte : text) {
    if (kSpecial.find(byte) != std::string_view::npos) result += '\\';
    result += byte;
  }
  return result;
}

Cursor cursorFor(Invocation& call, Sequence& text, Value regex) {
  Regex& compiled = regexArgument(call, 0, regex);
  return Cursor::over(compiled, Subject::of(call.state, text));
}

void defineSequenceSlots(State& state) {
  Proto sequence(state, "Sequence");
  sequence.define(
      "asRegex", "The Regex with this pattern. Raises if it is not valid.",
      [](Invocation& call, Sequence& self) -> Regex& { return regexArgument(call, 0, &self); });
  sequence.define("escapeRegexChars", "A pattern that matches exactly this text.",
                  [](Sequence& self) { return escaped(self.utf8()); });
  sequence.define("matchesRegex(regex)", "Whether the whole text matches.",
                  [](Invocation& call, Sequence& self, Value regex) {
                    return cursorFor(call, self, regex).next(call.state, Pattern::kWhole) !=
                           nullptr;
                  });
  sequence.define("hasMatchOfRegex(regex)", "Whether some part of the text matches.",
                  [](Invocation& call, Sequence& self, Value regex) {
                    return cursorFor(call, self, regex).next(call.state) != nullptr;
                  });
  sequence.define("findRegex(regex, [from])", "The first RegexMatch at or after from, or nil.",
                  [](Invocation& call, Sequence& self, Value regex, std::optional<Index> from) {
                    Cursor cursor = cursorFor(call, self, regex);
                    if (from) cursor.moveTo(cursor.subject->offsetAt(*from));
                    return cursor.next(call.state);
                  });
  sequence.define("allMatchesOfRegex(regex)", "A List of every RegexMatch.",
                  [](Invocation& call, Sequence& self, Value regex) -> List& {
                    return cursorFor(call, self, regex).all(call.state);
                  });
  sequence.define("matchesOfRegex(regex)", "A RegexMatches that goes through this text.",
                  [](Invocation& call, Sequence& self, Value regex) -> Matches& {
                    return makeMatches(call.state, regexArgument(call, 0, regex), self);
                  });
  sequence.define("splitAtRegex(regex)",
                  "A List of the texts before, between and after the matches.",
                  [](Invocation& call, Sequence& self, Value regex) -> List& {
                    return cursorFor(call, self, regex).split(call.state);
                  });
}

}  // namespace

Regex& regexArgument(Invocation& call, size_t index, Value value) {
  State& state = call.state;
  value = checked(resolve(state, value));
  if (auto* regex = value.as<Regex>()) return *regex;
  auto* text = value.as<Sequence>();
  if (text == nullptr) call.failArgument(index, "Regex or Sequence", value);
  return makeRegex(state, shapeForClonesOf(state, *state.extension<Protos>().regex), *text, 0);
}

void installRegex(State& state) {
  Proto proto = Proto::ofType<Regex>(state, "Regex");
  auto& empty = static_cast<Regex&>(proto.object());
  empty.pattern = &Pattern::of(state, *state.names.empty, 0);
  state.extension<Protos>().regex = &empty;

  proto.describe("A Perl-compatible regular expression. It never changes.");
  proto.define("with(pattern)", "A new Regex. Raises if the pattern is not valid.",
               [](State& state, Regex& self, Sequence& text) -> Regex& {
                 return makeRegex(state, shapeForClonesOf(state, self), text, self.pattern->flags);
               });
  proto.define("pattern", "The text that it was compiled from.",
               [](Regex& self) { return self.pattern->text; });
  proto.define("asRegex", "Returns self.", [](Regex& /*self*/) {});
  proto.define("matchesIn(text)", "A RegexMatches that goes through the text.",
               [](State& state, Regex& self, Sequence& text) -> Matches& {
                 return makeMatches(state, self, text);
               });
  proto.define("version", "The version of PCRE2.", [](Value /*self*/) { return libraryVersion(); });
  defineGroups(proto);
  defineFlag<Pattern::kCaseless>(proto, "caseless", "A copy that ignores the case of letters.",
                                 "notCaseless", "isCaseless");
  defineFlag<Pattern::kDotAll>(proto, "dotAll", "A copy in which a dot matches a newline too.",
                               "notDotAll", "isDotAll");
  defineFlag<Pattern::kExtended>(proto, "extended",
                                 "A copy that ignores white space and # comments in the pattern.",
                                 "notExtended", "isExtended");
  defineFlag<Pattern::kMultiline>(proto, "multiline", "A copy in which ^ and $ match at each line.",
                                  "notMultiline", "isMultiline");
  defineSequenceSlots(state);
}

}  // namespace io::regex

void ioInstallAddon(io::State& state) {
  io::regex::installRegex(state);
  io::regex::installMatch(state);
  io::regex::installMatches(state);
}
