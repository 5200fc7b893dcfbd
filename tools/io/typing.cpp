#include "tools/io/typing.h"

#include <algorithm>

#include "runtime/core/words.h"
#include "runtime/library/loading/shipped.h"
#include "runtime/library/reflection/reflection.h"
#include "runtime/syntax/lexer.h"

namespace io {
namespace {

using Kind = Token::Kind;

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

LastWord lastWordOf(State& state, std::string_view source, Value context) {
  GcVector<Value> receivers{context};  // one for each open bracket
  Lexer lexer(state, source, nullptr);
  for (Token token = lexer.next(); token.kind != Kind::End; token = lexer.next()) {
    const Value literal = literalValue(state, token);
    if (token.kind == Kind::Identifier && isPlainName(token.text)) {
      if (token.offset + token.text.size() == source.size()) return {receivers.back(), token.text};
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
  return {receivers.back(), ""};
}

}  // namespace

bool needsMoreLines(State& state, std::string_view source) {
  int depth = 0;
  std::string_view unread = source;
  try {
    Lexer lexer(state, source, nullptr);
    for (Token token = lexer.next(); token.kind != Token::Kind::End; token = lexer.next()) {
      if (token.kind == Token::Kind::Open) ++depth;
      if (token.kind == Token::Kind::Close && --depth < 0) return false;
      unread = source.substr(token.offset + token.text.size());
    }
    // A backslash after the last token and outside a comment.
    const size_t mark = unread.find_first_not_of(" \t");
    return depth > 0 || (mark != std::string_view::npos && unread[mark] == '\\');
  } catch (const PendingStop&) {
    const std::string_view error =
        slotValue(state, state.takeStop(), "error").as<Sequence>()->utf8();
    if (error.find("unterminated comment") != std::string_view::npos) return true;
    if (error.find("unterminated quote") == std::string_view::npos) return false;
    return depth > 0 || unread.find('"') == unread.find(R"(""")");
  }
}

List& completionsOf(State& state, std::string_view source, Value context) {
  List& completions = *makeList(state);
  LastWord word;
  try {
    word = lastWordOf(state, source, context);
  } catch (const PendingStop&) {  // inside a quote
    state.takeStop();
    return completions;
  } catch (const Failure&) {  // an addon that is not installed
    return completions;
  }
  GcVector<Symbol*> names = visibleSlotNames(state, word.receiver);
  for (const ShippedAddon& addon : shippedAddons()) {
    for (const auto name : wordsOf(addon.protos)) names.push_back(intern(state, name));
  }
  // Every object also sees the globals, which are not what is wanted after a receiver.
  const bool wantsGlobals = word.receiver == context || !word.start.empty();
  std::erase_if(names, [&](const Symbol* name) {
    return !name->text.starts_with(word.start) || !isPlainName(name->text) ||
           (!wantsGlobals && name->text[0] >= 'A' && name->text[0] <= 'Z');
  });
  std::ranges::sort(names, {}, &Symbol::text);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  for (Symbol* name : names) completions.append(state, name);
  return completions;
}

}  // namespace io
