// RegexMatch: one match and its groups.
#include <algorithm>
#include <charconv>

#include "runtime/addons/regex/regex.h"
#include "runtime/eval/loops.h"

namespace io::regex {

const Type Match::type{"RegexMatch", copyMembers<Match>};

namespace {

constexpr size_t kNoGroup = SIZE_MAX;

// Of several groups with one name, the one that matched.
size_t groupNamed(const Match& match, std::string_view name) {
  size_t first = kNoGroup;
  for (const auto& [symbol, group] : match.regex->pattern->names) {
    if (symbol->text != name) continue;
    if (match.spans[group].isMatched()) return group;
    first = std::min<size_t>(first, group);
  }
  return first;
}

// Null if there is no such group, or it took no part in the match.
const Span* spanOf(Invocation& call, const Match& match, Value key) {
  size_t group = kNoGroup;
  if (const auto* name = key.as<Sequence>()) {
    group = groupNamed(match, name->utf8());
  } else {
    const int64_t index = convert<Index>(call, 0, key);
    group = index < 0 ? match.spans.size() + index : index;
  }
  const bool exists = group < match.spans.size() && match.spans[group].isMatched();
  return exists ? &match.spans[group] : nullptr;
}

Value textOf(State& state, Match& match, const Span* span) {
  if (span == nullptr || !span->isMatched()) return state.nil;
  return makeText(state, match.subject->between(span->start, span->end));
}

List& capturesOf(State& state, Match& match) {
  List& captures = *makeList(state);
  for (const Span& span : match.spans) captures.append(state, textOf(state, match, &span));
  return captures;
}

// Takes `1`, `{1}` or `{name}` from the front of rest. Empty if it starts with none of them.
std::string_view takeReference(std::string_view& rest) {
  const bool isBraced = rest.starts_with('{');
  const size_t end =
      isBraced ? rest.find('}') : std::min(rest.find_first_not_of("0123456789"), rest.size());
  if (end == std::string_view::npos || (isBraced && end == 1)) return {};
  const std::string_view reference = isBraced ? rest.substr(1, end - 1) : rest.substr(0, end);
  rest.remove_prefix(isBraced ? end + 1 : end);
  return reference;
}

const Span& spanReferredTo(const Match& match, std::string_view reference) {
  size_t group = kNoGroup;
  if (std::from_chars(reference.begin(), reference.end(), group).ptr != reference.end()) {
    group = groupNamed(match, reference);
  }
  if (group >= match.spans.size()) {
    fail({"regex '", match.regex->pattern->text->utf8(), "' has no group '", reference, "'"});
  }
  return match.spans[group];
}

void defineWhole(Proto& proto) {
  proto.define("string", "The text that matched.",
               [](State& state, Match& self) { return textOf(state, self, self.spans.data()); });
  proto.define("subject", "The text that was searched.",
               [](Match& self) -> Sequence& { return self.subject->sequence(); });
  proto.define("regex", "The Regex that matched.", [](Match& self) { return self.regex; });
  proto.define("prefix", "The text before the match.",
               [](Match& self) { return self.subject->between(0, self.spans[0].start); });
  proto.define("postfix", "The text after the match.", [](Match& self) {
    return self.subject->between(self.spans[0].end, self.subject->utf8().size());
  });
  proto.define("start", "The position of the first character.",
               [](Match& self) { return self.subject->indexAt(self.spans[0].start); });
  proto.define("end", "The position after the last character.",
               [](Match& self) { return self.subject->indexAt(self.spans[0].end); });
  proto.defineMethod("range", "The Range from start to end.", "rangeOf(0)");
  proto.defineMethod("sizeInChars", "The number of characters that matched.", "end - start");
  proto.define("asString", "`RegexMatch: ` and the text that matched, in quotes.", [](Match& self) {
    const Span whole = self.spans[0];
    return Text("RegexMatch: \"").append(self.subject->between(whole.start, whole.end)) + '"';
  });
  proto.alias("asSimpleString", "asString");
  proto.define("expandTo(template)",
               "The template with the groups in place of `$1` and `${name}`, and `$` for `$$`.",
               [](State& state, Match& self, std::string_view replacement) {
                 Text text;
                 appendExpansion(text, self, replacement);
                 return makeMutableText(state, text);
               });
}

void defineGroups(Proto& proto) {
  proto.define("at(group)",
               "The text of the group with that number or name, or nil if it took no part. Group 0 "
               "is the whole match.",
               [](Invocation& call, Match& self, Resolved key) {
                 return textOf(call.state, self, spanOf(call, self, key));
               });
  proto.define("startOf(group)", "The position of the group's first character, or nil.",
               [](Invocation& call, Match& self, Resolved key) {
                 const Span* span = spanOf(call, self, key);
                 return span != nullptr ? Value(self.subject->indexAt(span->start))
                                        : call.state.nil;
               });
  proto.define("endOf(group)", "The position after the group's last character, or nil.",
               [](Invocation& call, Match& self, Resolved key) {
                 const Span* span = spanOf(call, self, key);
                 return span != nullptr ? Value(self.subject->indexAt(span->end)) : call.state.nil;
               });
  proto.defineMethod("rangeOf(group)", "The Range from startOf to endOf, or nil.",
                     "if(startOf(group), startOf(group) to(endOf(group)), nil)");
  proto.defineMethod("ranges", "A List of each group's rangeOf.",
                     "captures map(group, text, rangeOf(group))");
  proto.define("size", "The number of groups, with group 0.",
               [](Match& self) { return self.spans.size(); });
  proto.defineMethod("names", "A List of the groups' names, in order.", "regex names");
  proto.define("indexOf(name)", "The number of the group with that name, or nil.",
               [](State& state, Match& self, std::string_view name) {
                 const size_t group = groupNamed(self, name);
                 return group != kNoGroup ? Value(group) : state.nil;
               });
  proto.defineMethod("nameOf(index)", "The name of the group with that number, or nil.",
                     "regex nameTable at(index)");
}

void defineCaptures(Proto& proto) {
  proto.define("captures", "A new List of each group's text, or nil where it took no part.",
               [](State& state, Match& self) -> List& { return capturesOf(state, self); });
  proto.defineMethod("slice(start, [end])", "That slice of captures.",
                     "captures slice(start, end ifNilEval(size))");
  proto.define("foreach([index], capture, body)", "Evaluates body for each of captures.",
               [](Invocation& call, Match& self) {
                 call.requireArguments(1, "RegexMatch");
                 return runForeachLoop(call.state, capturesOf(call.state, self),
                                       Enumeration::of(*call.message), call.sender(), 0,
                                       call.state.nil);
               });
  proto.define("map([index], [capture], body)", "A List of body's value for each of captures.",
               [](Invocation& call, Match& self) {
                 return collect(call, Intrinsic::Map, capturesOf(call.state, self));
               });
  proto.define("select([index], [capture], body)", "A List of the captures for which body is true.",
               [](Invocation& call, Match& self) {
                 return collect(call, Intrinsic::Select, capturesOf(call.state, self));
               });
}

}  // namespace

void appendExpansion(Text& text, Match& match, std::string_view replacement) {
  for (size_t sign = 0; (sign = replacement.find('$')) != std::string_view::npos;) {
    text += replacement.substr(0, sign);
    replacement.remove_prefix(sign + 1);
    const std::string_view reference = takeReference(replacement);
    if (reference.empty()) {
      text += '$';
      if (replacement.starts_with('$')) replacement.remove_prefix(1);
    } else if (const Span& span = spanReferredTo(match, reference); span.isMatched()) {
      text += match.subject->between(span.start, span.end);
    }
  }
  text += replacement;
}

void installMatch(State& state) {
  Proto proto = Proto::ofType<Match>(state, "RegexMatch");
  auto& protos = state.extension<Protos>();
  protos.match = static_cast<Match*>(&proto.object());
  protos.match->regex = protos.regex;
  protos.match->subject = &Subject::of(state, *state.names.empty);
  protos.match->spans = {gcNew<Span>(), 1};

  proto.describe("One match of a Regex, with its groups. Positions count characters.");
  defineWhole(proto);
  defineGroups(proto);
  defineCaptures(proto);
}

}  // namespace io::regex
