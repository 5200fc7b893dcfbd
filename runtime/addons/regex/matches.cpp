// RegexMatches: a cursor over the matches in one text, and what is done with them all.
#include "runtime/addons/regex/regex.h"
#include "runtime/concurrency/interrupts.h"
#include "runtime/eval/loops.h"

namespace io::regex {

const Type Matches::type{"RegexMatches", copyMembers<Matches>};

Match* Cursor::next(State& state, Pattern::Anchoring anchoring) {
  pollInterrupts(state);
  using Empty = Pattern::Empty;
  const Empty empty = !allowsEmptyMatches ? Empty::Never
                      : isAfterEmptyMatch ? Empty::NotAtStart
                                          : Empty::Allowed;
  const std::span<Span> spans =
      regex->pattern->search(state, subject->utf8().substr(0, end), position, anchoring, empty);
  if (spans.empty()) return nullptr;
  position = spans[0].end;
  isAfterEmptyMatch = spans[0].start == position;
  auto* match = allocate<Match>(state, shapeForClonesOf(state, *state.extension<Protos>().match));
  match->regex = regex;
  match->subject = subject;
  match->spans = spans;
  return match;
}

List& Cursor::all(State& state) {
  List& matches = *makeList(state);
  while (Match* match = next(state)) matches.append(state, match);
  return matches;
}

List& Cursor::split(State& state) {
  List& pieces = *makeList(state);
  const size_t size = subject->utf8().size();
  size_t start = 0;
  while (const Match* match = next(state)) {
    const Span separator = match->spans[0];
    // An empty separator cuts only where it leaves no empty piece.
    if (separator.end == start || separator.start == size) continue;
    pieces.append(state, makeText(state, subject->between(start, separator.start)));
    start = separator.end;
  }
  pieces.append(state, makeText(state, subject->between(start, size)));
  return pieces;
}

namespace {

// The text with what appendFor(text, match) gives in place of each match, until it answers false.
template <class Append>
Value replaced(State& state, Cursor cursor, Append appendFor) {
  Subject& subject = *cursor.subject;
  Text text;
  size_t copied = 0;
  while (Match* match = cursor.next(state)) {
    text += subject.between(std::exchange(copied, match->spans[0].start), match->spans[0].start);
    if (!appendFor(text, *match)) break;
    copied = match->spans[0].end;
  }
  if (state.stop != Stop::None) return Value::stop();
  return makeMutableText(state, text.append(subject.between(copied, subject.utf8().size())));
}

Enumeration enumerationOf(Invocation& call) {
  call.requireArguments(1, "RegexMatches");
  return Enumeration::of(*call.message);
}

// `continue` keeps a match as it is, and `break` keeps all the rest.
Value replace(Invocation& call, Cursor cursor) {
  State& state = call.state;
  const Enumeration form = enumerationOf(call);
  size_t index = 0;
  return replaced(state, cursor, [&](Text& text, Match& match) {
    Value result = form.run(state, call.sender(), Value(index++), &match);
    if (!result.isStop()) {
      text += asString(state, result).utf8();
      return true;
    }
    if (!continuesAfter(state, result, result)) return false;
    appendExpansion(text, match, "$0");
    return true;
  });
}

Value foreachMatch(Invocation& call, Cursor cursor) {
  State& state = call.state;
  const Enumeration form = enumerationOf(call);
  Value last = state.nil;
  for (size_t index = 0; Match* match = cursor.next(state); ++index) {
    if (!continuesAfter(state, form.run(state, call.sender(), Value(index), match), last)) break;
  }
  return last;
}

Value foreachInterval(Invocation& call, Cursor cursor) {
  call.requireArguments(2, "RegexMatches");
  State& state = call.state;
  const Enumeration onMatch{nullptr, call.nameAt(0), call.message->argument(1)};
  const Enumeration onGap{nullptr, call.nameAt(0), call.message->argument(2)};
  Value last = state.nil;
  const auto visit = [&](const Enumeration& form, Value item) {
    return form.body == nullptr ||
           continuesAfter(state, form.run(state, call.sender(), state.nil, item), last);
  };
  for (size_t start = 0;;) {
    Match* match = cursor.next(state);
    const size_t end = match != nullptr ? match->spans[0].start : cursor.subject->utf8().size();
    if (start < end && !visit(onGap, makeText(state, cursor.subject->between(start, end)))) break;
    if (match == nullptr || !visit(onMatch, match)) break;
    start = match->spans[0].end;
  }
  return last;
}

void defineSettings(Proto& proto) {
  proto.define("regex", "The Regex.", [](Matches& self) { return self.cursor.regex; });
  proto.define("setRegex(regex)", "Sets the Regex, goes back to the start, and returns self.",
               [](Invocation& call, Matches& self, Value regex) {
                 self.cursor.regex = &regexArgument(call, 0, regex);
                 self.cursor.moveTo(0);
               });
  proto.define("string", "The text that is searched.",
               [](Matches& self) -> Sequence& { return self.cursor.subject->sequence(); });
  proto.define("setString(text)", "Starts on the whole of another text, and returns self.",
               [](State& state, Matches& self, Sequence& text) {
                 self.cursor.subject = &Subject::of(state, text);
                 self.cursor.end = self.cursor.subject->utf8().size();
                 self.cursor.moveTo(0);
               });
  proto.define("position", "Where the next search starts.",
               [](Matches& self) { return self.cursor.subject->indexAt(self.cursor.position); });
  proto.define(
      "setPosition(index)", "Sets position, up to endPosition, and returns self.",
      [](Matches& self, Index index) { self.cursor.moveTo(self.cursor.subject->offsetAt(index)); });
  proto.define("endPosition", "Where the text counts as ending.",
               [](Matches& self) { return self.cursor.subject->indexAt(self.cursor.end); });
  proto.define("setEndPosition(index)", "Sets endPosition, with nil for the end, and returns self.",
               [](Matches& self, std::optional<Index> index) {
                 Cursor& cursor = self.cursor;
                 cursor.end =
                     index ? cursor.subject->offsetAt(*index) : cursor.subject->utf8().size();
                 cursor.moveTo(cursor.position);
               });
  proto.define("reset", "Goes back to the start, and returns self.",
               [](Matches& self) { self.cursor.moveTo(0); });
  proto.define("allowsEmptyMatches", "Whether a match of no characters counts. It does at first.",
               [](Matches& self) { return self.cursor.allowsEmptyMatches; });
  proto.define("allowEmptyMatches", "Makes empty matches count, and returns self.",
               [](Matches& self) { self.cursor.allowsEmptyMatches = true; });
  proto.define("disallowEmptyMatches", "Skips empty matches from now on, and returns self.",
               [](Matches& self) { self.cursor.allowsEmptyMatches = false; });
}

void defineMatching(Proto& proto) {
  proto.define("next", "The next RegexMatch, or nil. Moves position to its end.",
               [](State& state, Matches& self) { return self.cursor.next(state); });
  proto.define(
      "anchored", "Like next, but the match must start at position.",
      [](State& state, Matches& self) { return self.cursor.next(state, Pattern::kAtStart); });
  proto.define("all", "A List of every RegexMatch.", [](State& state, Matches& self) -> List& {
    return self.cursor.fromStart().all(state);
  });
  proto.defineMethod("at(index)", "The RegexMatch with that index, or nil.", R"io(
    if(index < 0, return all at(index))
    self foreach(i, match, if(i >= index floor, return match))
    nil
  )io");
  proto.defineMethod("last", "The last RegexMatch, or nil.", "self foreach(match, match)");
  proto.defineMethod("count", "The number of matches.",
                     "self foreach(i, match, i + 1) ifNilEval(0)");
  proto.defineMethod("asStrings", "A List of the text of every match.", "all map(string)");
  proto.defineMethod("asStringAt(index)", "The text of the match with that index, or nil.",
                     "match := at(index); if(match, match string, nil)");
}

void defineEnumeration(Proto& proto) {
  proto.define(
      "foreach([index], match, body)", "Evaluates body for every RegexMatch.",
      [](Invocation& call, Matches& self) { return foreachMatch(call, self.cursor.fromStart()); });
  proto.define("map([index], [match], body)", "A List of body's value for every RegexMatch.",
               [](Invocation& call, Matches& self) {
                 return collect(call, Intrinsic::Map, self.cursor.fromStart().all(call.state));
               });
  proto.define("foreachInterval(value, onMatch, onGap)",
               "Goes through the text, evaluating onMatch with each RegexMatch as value, and onGap "
               "with each text outside the matches.",
               [](Invocation& call, Matches& self) {
                 return foreachInterval(call, self.cursor.fromStart());
               });
  proto.define(
      "splitString", "A List of the texts before, between and after the matches.",
      [](State& state, Matches& self) -> List& { return self.cursor.fromStart().split(state); });
  proto.define(
      "replace([index], [match], body)", "A new text with body's value in place of each match.",
      [](Invocation& call, Matches& self) { return replace(call, self.cursor.fromStart()); });
  proto.define("replaceAllWith(template)",
               "A new text with the template, as expandTo fills it in, in place of each match.",
               [](State& state, Matches& self, Sequence& replacement) {
                 const std::string_view utf8 = immutableCopy(state, replacement)->utf8();
                 return replaced(state, self.cursor.fromStart(), [&](Text& text, Match& match) {
                   appendExpansion(text, match, utf8);
                   return true;
                 });
               });
}

}  // namespace

Matches& makeMatches(State& state, Regex& regex, Sequence& text) {
  Shape* shape = shapeForClonesOf(state, *state.extension<Protos>().matches);
  Matches& matches = *allocate<Matches>(state, shape);
  matches.cursor = Cursor::over(regex, Subject::of(state, text));
  return matches;
}

void installMatches(State& state) {
  Proto proto = Proto::ofType<Matches>(state, "RegexMatches");
  auto& protos = state.extension<Protos>();
  protos.matches = static_cast<Matches*>(&proto.object());
  protos.matches->cursor = Cursor::over(*protos.regex, *protos.match->subject);

  proto.describe(
      "The matches of a Regex in one text. `next` and `anchored` move its position; the slots that "
      "take every match start from the beginning and leave the position alone.");
  defineSettings(proto);
  defineMatching(proto);
  defineEnumeration(proto);
}

}  // namespace io::regex
