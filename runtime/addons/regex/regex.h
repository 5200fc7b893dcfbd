// The three kinds of object of the Regex addon.
#pragma once

#include "runtime/addons/regex/pattern.h"
#include "runtime/addons/regex/subject.h"
#include "runtime/core/list.h"
#include "runtime/eval/proto.h"

namespace io::regex {

struct Regex : Object {
  static const Type type;

  Pattern* pattern = nullptr;
};

struct Match : Object {
  static const Type type;

  Regex* regex = nullptr;
  Subject* subject = nullptr;
  std::span<Span> spans;  // the whole match, then each group
};

// Goes through the matches of a regex in a text.
struct Cursor {
  static Cursor over(Regex& regex, Subject& subject) {
    return {&regex, &subject, 0, subject.utf8().size()};
  }

  void moveTo(size_t offset) {
    position = offset < end ? offset : end;
    isAfterEmptyMatch = false;
  }
  [[nodiscard]] Cursor fromStart() const { return {regex, subject, 0, end, allowsEmptyMatches}; }
  // Null if there is none.
  Match* next(State& state, Pattern::Anchoring anchoring = Pattern::kAnywhere);
  // These two take all the remaining matches.
  List& all(State& state);
  List& split(State& state);

  Regex* regex = nullptr;
  Subject* subject = nullptr;
  size_t position = 0;  // offsets
  size_t end = 0;
  bool allowsEmptyMatches = true;
  bool isAfterEmptyMatch = false;
};

struct Matches : Object {
  static const Type type;

  Cursor cursor;
};

// One state's protos, in State::extension.
struct Protos {
  Regex* regex;
  Match* match;
  Matches* matches;
};

// A Regex as it is, or pattern text compiled.
Regex& regexArgument(Invocation& call, size_t index, Value value);
Matches& makeMatches(State& state, Regex& regex, Sequence& text);
// Appends the template with the match's groups in place of $1 and ${name}.
void appendExpansion(Text& text, Match& match, std::string_view replacement);

// In this order: each proto is an empty example of its kind, made from the one before.
void installRegex(State& state);
void installMatch(State& state);
void installMatches(State& state);

}  // namespace io::regex
