// What the front end promises for any source. Each check answers a broken promise, or nothing.
#pragma once

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/core/failure.h"
#include "runtime/eval/compiler.h"
#include "runtime/syntax/literals.h"
#include "runtime/syntax/shuffled_tree.h"
#include "runtime/syntax/source.h"

namespace io::syntax {

inline std::string_view flawInTokens(const SyntaxTree& tree) {
  const auto isBlank = [&](Span span) {
    return tree.textOf(span).find_first_not_of(" \t\r\f\v") == std::string_view::npos;
  };
  size_t end = startOfText(tree.source());
  for (const Token& token : tree.tokens()) {
    if (token.offset < end || !isBlank({end, token.offset})) return "only blanks part tokens";
    if (tree.textOf(token.span()) != token.text) return "a token is its span";
    end = token.span().end;
  }
  return isBlank({end, tree.source().size()}) ? "" : "the tokens reach the end";
}

inline std::string_view flawInNodes(const SyntaxTree& tree) {
  auto unplaced = std::ranges::count_if(tree.tokens(), &Token::isComment);
  unplaced -= std::ssize(tree.commentsAtEnd());
  for (const SyntaxNode& node : tree.nodes()) {
    unplaced -= std::ssize(node.commentsBefore) + std::ssize(node.commentsInside) +
                std::ssize(node.commentsAfter);
    if (node.next != nullptr && node.next->span.begin < node.span.end) return "chains are in order";
    if (node.parent != nullptr && node.span.end > node.parent->span.end) return "spans nest";
    if (node.span.size() > 0 && tree.nodeAt(node.span.begin) != &node) return "nodeAt finds it";
  }
  return unplaced == 0 ? "" : "each comment has one place";
}

inline std::string_view differenceOf(const ShuffledNode& node, const Message& message,
                                     size_t textStart) {
  if (node.name != message.name->text) return "the names agree";
  if (node.span.begin - textStart != size_t(message.character) &&
      node.kind != ShuffledNode::Kind::Group) {
    return "the offsets agree";
  }
  if (node.arguments.size() != message.arguments.size()) return "the arguments agree";
  if ((node.next == nullptr) != (message.next == nullptr)) return "the chains agree";
  if (node.kind != ShuffledNode::Kind::AsWritten) return "";
  const Token& token = node.written->token;
  if (token.line != message.line) return "the lines agree";
  if (token.isNumber() && message.cachedResult != Value(numberOf(token))) return "numbers agree";
  if (token.isQuote() && message.cachedResult.as<Sequence>()->utf8() != textOf(token)) {
    return "quotes agree";
  }
  return "";
}

inline std::string_view differenceOfChains(const ShuffledNode& firstNode,
                                           const Message& firstMessage, size_t textStart) {
  GcVector<std::pair<const ShuffledNode*, const Message*>> pairs{{&firstNode, &firstMessage}};
  while (!pairs.empty()) {
    const auto [node, message] = pairs.back();
    pairs.pop_back();
    if (const auto found = differenceOf(*node, *message, textStart); !found.empty()) return found;
    if (node->next != nullptr) pairs.emplace_back(node->next, message->next);
    for (size_t i = 0; i < node->arguments.size(); ++i) {
      pairs.emplace_back(node->arguments[i], message->arguments[i]);
    }
  }
  return "";
}

inline std::string_view differenceOfErrors(State& state, Value exception, const SyntaxTree& written,
                                           const ShuffledTree& shuffled) {
  if (shuffled.diagnostics().empty()) return "what Io refuses has a diagnostic";
  const Diagnostic& first = shuffled.diagnostics().front();
  const std::string_view error = slotValue(state, exception, "error").as<Sequence>()->utf8();
  if (error.find(first.message()) == std::string_view::npos) return "the errors agree";
  const auto [line, column] = LineIndex(written.source()).positionOf(first.span.begin);
  const bool isSamePlace = slotValue(state, exception, "sourceLine") == Value(line) &&
                           slotValue(state, exception, "sourceColumn") == Value(column);
  return isSamePlace ? "" : "the errors' places agree";
}

// Call it inside enterState(). The state has the standard operators.
inline std::string_view brokenPromise(State& state, std::string_view source) {
  const SyntaxTree written{std::string(source)};
  const ShuffledTree shuffled(written);
  if (const auto flaw = flawInTokens(written); !flaw.empty()) return flaw;
  if (const auto flaw = flawInNodes(written); !flaw.empty()) return flaw;
  try {
    const Message& compiled = *compileSource(state, source, nullptr);
    if (!shuffled.diagnostics().empty()) return "what Io accepts has no diagnostic";
    if (shuffled.first() == nullptr) return compiled.cachedResult == state.nil ? "" : "no messages";
    return differenceOfChains(*shuffled.first(), compiled, startOfText(source));
  } catch (const PendingStop&) {
    return differenceOfErrors(state, state.takeStop(), written, shuffled);
  }
}

}  // namespace io::syntax
