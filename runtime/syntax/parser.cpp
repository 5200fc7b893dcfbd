#include "runtime/syntax/parser.h"

#include <algorithm>
#include <optional>

namespace io {
namespace {

using Kind = Token::Kind;

struct Bracket {
  char close;
  std::string_view messageName;
  std::string_view unmatched;
};

Bracket bracketOf(const Token& open) {
  if (open.text == "(") return {')', "", "unmatched ()s"};
  if (open.text == "[") return {']', "squareBrackets", "unmatched []s"};
  return {'}', "curlyBrackets", "unmatched {}s"};
}

// Keeps its own stack of open brackets, so that nesting costs no machine stack.
class Parser {
public:
  Parser(State& state, std::string_view source, Symbol* label)
      : state_(state), lexer_(state, source, label), label_(label) {}

  Message* run() {
    for (;;) {
      const Token token = lexer_.next();
      Message* const symbol = std::exchange(lastSymbol_, nullptr);
      switch (token.kind) {
        case Kind::End: return finish();
        case Kind::Terminator: noteTerminator(token); break;
        case Kind::Open: open(token, symbol); break;
        case Kind::Comma: separate(token); break;
        case Kind::Close: close(token); break;
        default: appendSymbol(token);
      }
    }
  }

private:
  struct Chain {
    Message* first = nullptr;
    Message* last = nullptr;
  };
  struct OpenList {
    Token bracket;
    Chain outer;           // its last message gets the arguments
    size_t firstArgument;  // in arguments_
  };

  Message* messageAt(const Token& token, Symbol* name) {
    Message* message = makeMessage(state_, name);
    message->label = label_;
    message->line = token.line;
    message->character = static_cast<int32_t>(token.offset);
    return message;
  }

  void link(Message* message) {
    (chain_.last != nullptr ? chain_.last->next : chain_.first) = message;
    chain_.last = message;
  }

  // A terminator joins the chain only once a message follows it.
  void append(const Token& token, std::string_view name) {
    if (terminator_) link(messageAt(*terminator_, state_.names.terminator));
    terminator_.reset();
    link(messageAt(token, intern(state_, name)));
  }

  void appendSymbol(const Token& token) {
    append(token, token.text);
    lastSymbol_ = chain_.last;
    lastSymbol_->cachedResult = token.text == "nil"     ? state_.nil
                                : token.text == "true"  ? state_.trueValue
                                : token.text == "false" ? state_.falseValue
                                                        : literalValue(state_, token);
  }

  void noteTerminator(const Token& token) {
    if (chain_.first != nullptr) {
      if (!terminator_) terminator_ = token;
    } else if (!open_.empty() && token.text == ";") {
      failUnused(token);
    }
  }

  void open(const Token& token, const Message* symbol) {
    if (open_.size() == kMaxNesting) failNesting(state_, lexer_.placeOf(token.offset));
    if (symbol == nullptr || token.text != "(") append(token, bracketOf(token).messageName);
    open_.push_back({token, std::exchange(chain_, {}), arguments_.size()});
  }

  // Answers whether there was an argument to end.
  bool endArgument(const Token& token) {
    if (open_.empty()) lexer_.fail(token.offset, "Syntax error near this location");
    terminator_.reset();
    if (chain_.first != nullptr) {
      arguments_.push_back(std::exchange(chain_, {}).first);
      return true;
    }
    if (arguments_.size() > open_.back().firstArgument) {
      lexer_.fail(token.offset, "missing argument in argument list");
    }
    return false;
  }

  void separate(const Token& token) {
    if (!endArgument(token)) failUnused(token);
  }

  void close(const Token& token) {
    endArgument(token);
    const OpenList& list = open_.back();
    if (token.text[0] != bracketOf(list.bracket).close) failUnmatched();
    chain_ = list.outer;
    if (const size_t count = arguments_.size() - list.firstArgument; count > 0) {
      chain_.last->arguments = {gcArray<Message*>(count), count};
      std::copy_n(&arguments_[list.firstArgument], count, chain_.last->arguments.begin());
      arguments_.resize(list.firstArgument);
    }
    open_.pop_back();
  }

  Message* finish() {
    if (!open_.empty()) failUnmatched();
    if (chain_.first == nullptr) appendSymbol({Kind::Identifier, "nil", 0, 1});
    return chain_.first;
  }

  [[noreturn]] void failUnmatched() const {
    const Token& bracket = open_.back().bracket;
    lexer_.fail(bracket.offset, bracketOf(bracket).unmatched);
  }
  [[noreturn]] void failUnused(const Token& token) const {
    failCompile(state_, lexer_.placeOf(token.offset), {"unused tokens"});
  }

  State& state_;
  Lexer lexer_;
  Symbol* label_;
  Chain chain_;
  Message* lastSymbol_ = nullptr;  // if the last token made it
  std::optional<Token> terminator_;
  GcVector<OpenList> open_;
  GcVector<Message*> arguments_;  // the finished ones of all open lists
};

}  // namespace

GcVector<Token> tokenize(State& state, std::string_view source, Symbol* label) {
  parse(state, source, label);  // for its errors
  GcVector<Token> tokens;
  Lexer lexer(state, source, label);
  for (;;) {
    Token token = lexer.next();
    const Kind previous = tokens.empty() ? Kind::Open : tokens.back().kind;
    if (token.kind == Kind::Terminator) {
      if (previous == Kind::Terminator || previous == Kind::Open || previous == Kind::Comma)
        continue;
      token.text = ";";
    } else if (token.kind == Kind::Open && token.text != "(") {
      tokens.push_back({Kind::Identifier, bracketOf(token).messageName, token.offset, token.line});
    } else if (token.kind == Kind::Close || token.kind == Kind::Comma || token.kind == Kind::End) {
      if (previous == Kind::Terminator) tokens.pop_back();
      if (token.kind == Kind::End) return tokens;
    }
    tokens.push_back(token);
  }
}

Message* parse(State& state, std::string_view source, Symbol* label) {
  return Parser(state, source, label).run();
}

}  // namespace io
