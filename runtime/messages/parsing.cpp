#include "runtime/messages/parsing.h"

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "runtime/core/utf8.h"
#include "runtime/messages/compile_error.h"
#include "runtime/syntax/grammar.h"
#include "runtime/syntax/literals.h"
#include "runtime/syntax/source.h"

namespace io {
namespace {

using syntax::Token;
using Kind = Token::Kind;

// See runtime/syntax/grammar.h for what each member does.
class MessageBuilder {
public:
  using Node = Message;
  template <class T>
  using Vector = GcVector<T>;

  MessageBuilder(State& state, std::string_view source, Symbol* label)
      : state_(state), source_(source), label_(label) {}

  static void see(const Token& /*token*/) {}

  Message* makeSymbol(const Token& token) {
    Message* message = messageAt(token, intern(state_, token.text));
    message->cachedResult = token.kind != Kind::Identifier ? literalValue(state_, token)
                            : token.text == "nil"          ? state_.nil
                            : token.text == "true"         ? state_.trueValue
                            : token.text == "false"        ? state_.falseValue
                                                           : Value();
    return message;
  }
  Message* makeTerminator(const Token& token) { return messageAt(token, state_.names.terminator); }
  Message* makeBrackets(const Token& open) {
    return messageAt(open, intern(state_, messageNameOf(bracketOf(open))));
  }
  // Only recovery asks for one, and report() never lets it come to that.
  [[noreturn]] static Message* makeMissing(const Token& /*following*/) { std::abort(); }

  static void open(Message& /*message*/, const Token& /*token*/) {}
  static void close(Message& message, std::span<Message* const> arguments, const Token* /*token*/) {
    assert(message.arguments.empty());
    if (arguments.empty()) return;
    message.arguments = {gcArray<Message*>(arguments.size()), arguments.size()};
    std::ranges::copy(arguments, message.arguments.begin());
  }

  [[noreturn]] void report(const syntax::Diagnostic& diagnostic) const {
    failCompile(state_, diagnostic, placeIn(source_, diagnostic.span.begin, label_));
  }

private:
  Message* messageAt(const Token& token, Symbol* name) {
    Message* message = makeMessage(state_, name);
    message->label = label_;
    message->line = token.line;
    message->character = static_cast<int32_t>(token.offset);
    return message;
  }

  State& state_;
  std::string_view source_;
  Symbol* label_;
};

Value stringValue(State& state, std::string_view bytes) {
  return isValidUtf8(bytes) ? intern(state, bytes) : makeText(state, bytes);
}

}  // namespace

Value literalValue(State& state, const Token& token) {
  if (token.isNumber()) return Value(numberOf(token));
  if (!token.isQuote()) return {};
  if (hasEscapes(token)) return stringValue(state, syntax::textOf<Text>(token));
  return stringValue(state, betweenQuotes(token));
}

Message* parse(State& state, std::string_view source, Symbol* label) {
  source = syntax::withoutByteOrderMark(source);
  MessageBuilder builder(state, source, label);
  Message* first = syntax::Grammar(syntax::Lexer(source), builder).parse();
  if (first != nullptr) return first;
  return builder.makeSymbol({.kind = Kind::Identifier, .line = 1, .text = "nil"});
}

GcVector<Token> tokenize(State& state, std::string_view source, Symbol* label) {
  parse(state, source, label);  // for its errors
  GcVector<Token> tokens;
  syntax::Lexer lexer(syntax::withoutByteOrderMark(source));
  for (;;) {
    Token token = lexer.next();
    if (token.isTrivia()) continue;
    const Kind previous = tokens.empty() ? Kind::Open : tokens.back().kind;
    if (token.kind == Kind::Terminator) {
      if (previous == Kind::Terminator || previous == Kind::Open || previous == Kind::Comma)
        continue;
      token.text = ";";
    } else if (token.kind == Kind::Open && token.text != "(") {
      tokens.push_back({.kind = Kind::Identifier,
                        .line = token.line,
                        .offset = token.offset,
                        .text = messageNameOf(bracketOf(token))});
    } else if (token.kind == Kind::Close || token.kind == Kind::Comma || token.kind == Kind::End) {
      if (previous == Kind::Terminator) tokens.pop_back();
      if (token.kind == Kind::End) return tokens;
    }
    tokens.push_back(token);
  }
}

}  // namespace io
