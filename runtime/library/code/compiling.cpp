// The slots that compile text, and those that also run it.
#include "runtime/core/list.h"
#include "runtime/core/stack.h"
#include "runtime/eval/compiler.h"
#include "runtime/library/code/files.h"
#include "runtime/library/code/syntax.h"
#include "runtime/messages/parsing.h"

namespace io {
namespace {

using syntax::Token;
using OptionalLabel = std::optional<Symbol*>;

std::string_view nameOf(Token::Kind kind) {
  switch (kind) {
    case Token::Kind::Number: return "Number";
    case Token::Kind::HexNumber: return "HexNumber";
    case Token::Kind::MonoQuote: return "MonoQuote";
    case Token::Kind::TriQuote: return "TriQuote";
    case Token::Kind::Open: return "OpenParen";
    case Token::Kind::Close: return "CloseParen";
    case Token::Kind::Comma: return "Comma";
    case Token::Kind::Terminator: return "Terminator";
    default: return "Identifier";
  }
}

List& tokenObjects(State& state, std::string_view source, Symbol* label) {
  List& objects = *makeList(state);
  for (const Token& token : tokenize(state, source, label)) {
    Object* object = makeObject(state);
    setSlot(state, object, "name", makeText(state, token.text));
    setSlot(state, object, "line", Value(token.line));
    setSlot(state, object, "character", Value(token.offset));
    setSlot(state, object, "type", intern(state, nameOf(token.kind)));
    objects.append(state, object);
  }
  return objects;
}

// Labels the code as the caller's own, unless told otherwise.
Message* compileFor(Invocation& call, std::string_view source, OptionalLabel label) {
  return compileSource(call.state, source, label ? *label : labelOf(call.state, *call.message));
}

Value doString(State& state, Value target, std::string_view source, OptionalLabel label) {
  Symbol* name = label ? *label : intern(state, "doString");
  Message* tree = compileSourceCached(state, source, name);
  return withStack(state, [&] { return evaluate(state, tree, target); });
}

Value doRelativeFile(Invocation& call, Value target, std::string_view path) {
  const std::string_view caller = labelOf(call.state, *call.message)->text;
  const size_t lastSlash = caller.rfind('/');
  if (path.starts_with('/') || lastSlash == std::string_view::npos) {
    return runFile(call.state, path, target);
  }
  return runFile(call.state, Text(caller.substr(0, lastSlash + 1)).append(path), target);
}

void defineRunning(State& state) {
  Proto object(state, "Object");
  object
      .define("doString(code, [label])",
              "Evaluates the text with the receiver as its context, and returns the last value. "
              "label names the source in errors.",
              [](State& state, Value self, std::string_view source, OptionalLabel label) {
                return doString(state, self, source, label);
              })
      .usage(kRunsInReceiver);
  object.define(
      "doFile(path)",
      "Evaluates the file with the receiver as its context, and returns the last value.",
      [](State& state, Value self, std::string_view path) { return runFile(state, path, self); });
  object.define("doRelativeFile(path)",
                "Like `doFile`, but path starts at the calling file's folder.",
                [](Invocation& call, Value self, std::string_view path) {
                  return doRelativeFile(call, self, path);
                });
  object.alias("relativeDoFile", "doRelativeFile");
}

}  // namespace

void defineCompiling(State& state, Proto& message) {
  const auto compile = [](Invocation& call, Value, std::string_view source, OptionalLabel label) {
    return compileFor(call, source, label);
  };
  Proto compiler(state, "Compiler");
  compiler.describe("Turns source text into tokens or messages.");
  compiler.define("messageForString(code, [label])",
                  "The text compiled to a Message. label names the source in errors.", compile);
  compiler.define(
      "tokensForString(code)",
      "A List of the tokens, each an object with `name`, `type`, `line` and `character`.",
      [](Invocation& call, Value, std::string_view source) -> List& {
        return tokenObjects(call.state, source, call.message->label);
      });
  message.define("fromString(code, [label])", "The text compiled to a new Message.", compile);
  Proto(state, "Sequence")
      .define("asMessage([label])", "The text compiled to a Message.",
              [](State& state, Sequence& self, OptionalLabel label) {
                return compileSource(state, self.utf8(),
                                     label ? *label : intern(state, "[asMessage]"));
              });
  defineRunning(state);
}

}  // namespace io
