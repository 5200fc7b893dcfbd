#include "tools/io/typing.h"

#include <algorithm>
#include <optional>

#include "runtime/core/words.h"
#include "runtime/library/loading/shipped.h"
#include "runtime/library/reflection/reflection.h"
#include "runtime/messages/parsing.h"
#include "runtime/syntax/lexer.h"
#include "runtime/syntax/source.h"

namespace io {
namespace {

using syntax::Lexer;
using syntax::Problem;
using syntax::Token;
using Kind = Token::Kind;

Token nextSignificant(Lexer& lexer) {
  Token token = lexer.next();
  while (token.isTrivia() && token.problem == Problem::None) token = lexer.next();
  return token;
}

// What sending the name would answer; Object stands for anything that cannot be known.
Value likelyAnswer(State& state, Value receiver, std::string_view name) {
  if (name == "clone") return receiver;
  if (name == "list") return state.protos.list;
  if (name == "method" || name == "block") return state.protos.block;
  Symbol* symbol = intern(state, name);
  if (!lookup(state, receiver, symbol) && findShippedAddon(name) != nullptr) {
    loadShippedAddon(state, name);
  }
  const Found found = lookup(state, receiver, symbol);
  const bool isKnown = found && !isActivatable(found.value) && !isForwarder(peek(found.value));
  return isKnown ? peek(found.value) : state.protos.object;
}

struct LastWord {
  Value receiver;
  std::string_view start;
};

// None inside a quote or a comment, or after a malformed token.
std::optional<LastWord> lastWordOf(State& state, std::string_view source, Value context) {
  GcVector<Value> receivers{context};  // one for each open bracket
  Lexer lexer(source, syntax::startOfText(source));
  for (Token token; (token = nextSignificant(lexer)).kind != Kind::End;) {
    if (token.problem != Problem::None) return std::nullopt;
    const Value literal = literalValue(state, token);
    if (token.kind == Kind::Identifier && syntax::isPlainName(token.text)) {
      if (token.span().end == source.size()) return LastWord{receivers.back(), token.text};
      receivers.back() = likelyAnswer(state, receivers.back(), token.text);
    } else if (token.kind == Kind::Open) {
      receivers.push_back(context);
    } else if (token.kind != Kind::Close) {
      receivers.back() = literal.isSet() ? literal : context;
    } else if (receivers.size() > 1) {
      // Brackets that start an expression only group.
      const Value inner = receivers.back();
      receivers.pop_back();
      if (receivers.back() == context) receivers.back() = inner;
    }
  }
  return LastWord{receivers.back(), ""};
}

}  // namespace

bool needsMoreLines(std::string_view source) {
  int depth = 0;
  std::string_view unread = source;
  Lexer lexer(source, syntax::startOfText(source));
  for (Token token; (token = nextSignificant(lexer)).kind != Kind::End;) {
    if (token.problem != Problem::None) {
      const Problem problem = lexer.diagnose(token).problem;
      if (problem != Problem::UnterminatedQuote) return problem == Problem::UnterminatedComment;
      return depth > 0 || token.kind == Kind::TriQuote;
    }
    if (token.kind == Kind::Open) ++depth;
    if (token.kind == Kind::Close && --depth < 0) return false;
    unread = source.substr(token.span().end);
  }
  // A backslash after the last token and outside a comment.
  const size_t mark = unread.find_first_not_of(" \t");
  return depth > 0 || (mark != std::string_view::npos && unread[mark] == '\\');
}

List& completionsOf(State& state, std::string_view source, Value context) {
  List& completions = *makeList(state);
  std::optional<LastWord> lastWord;
  try {
    lastWord = lastWordOf(state, source, context);
  } catch (const PendingStop&) {  // an addon that raised while it loaded
    state.takeStop();
    return completions;
  } catch (const Failure&) {  // an addon that is not installed
    return completions;
  }
  if (!lastWord) return completions;
  const LastWord& word = *lastWord;
  GcVector<Symbol*> names = visibleSlotNames(state, word.receiver);
  for (const ShippedAddon& addon : shippedAddons()) {
    for (const auto name : wordsOf(addon.protos)) names.push_back(intern(state, name));
  }
  // Every object also sees the globals, which are not what is wanted after a receiver.
  const bool wantsGlobals = word.receiver == context || !word.start.empty();
  std::erase_if(names, [&](const Symbol* name) {
    return !name->text.starts_with(word.start) || !syntax::isPlainName(name->text) ||
           (!wantsGlobals && name->text[0] >= 'A' && name->text[0] <= 'Z');
  });
  std::ranges::sort(names, {}, &Symbol::text);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  for (Symbol* name : names) completions.append(state, name);
  return completions;
}

}  // namespace io
