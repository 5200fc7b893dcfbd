// The front end as a tool uses it, without a State.
#include <string>
#include <vector>

#include "runtime/syntax/literals.h"
#include "runtime/syntax/shuffled_tree.h"
#include "tests/unit/catch.h"

namespace io::syntax {
namespace {

using Texts = std::vector<std::string>;

std::string nameOf(const SyntaxNode& node) {
  return std::string(node.kind == SyntaxNode::Kind::Missing ? "?" : node.name());
}
std::string nameOf(const ShuffledNode& node) { return std::string(node.name); }

template <class Node>
std::string outline(const Node* node) {
  std::string text;
  for (; node != nullptr; node = node->next) {
    text += nameOf(*node);
    for (size_t i = 0; i < node->arguments.size(); ++i) {
      text += (i == 0 ? "(" : ", ") + outline(node->arguments[i]);
    }
    if (!node->arguments.empty()) text += ')';
    if (node->next != nullptr) text += ' ';
  }
  return text;
}

// The shuffled outline, then each diagnostic with the text that it blames.
Texts recovered(const std::string& source) {
  const SyntaxTree written(source);
  const ShuffledTree shuffled(written);
  Texts texts{outline(shuffled.first())};
  for (const Diagnostic& each : shuffled.diagnostics()) {
    texts.push_back(each.message() + " @" + std::to_string(each.span.begin) + " " +
                    std::string(written.textOf(each.span)));
  }
  return texts;
}

Texts textsOf(std::span<const Token> tokens) {
  Texts texts;
  for (const Token& token : tokens) texts.emplace_back(token.text);
  return texts;
}

std::string repeated(const std::string& text, size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

TEST_CASE("The written tree keeps operators, brackets and literals as they were spelt") {
  const SyntaxTree tree("x := 0x1F + [1e3, \"a\\n\"] f() {\"\"\"b\\n\"\"\"}");
  CHECK(tree.diagnostics().empty());
  CHECK(outline(tree.first()) ==
        "x := 0x1F + squareBrackets(1e3, \"a\\n\") f curlyBrackets(\"\"\"b\\n\"\"\")");
  CHECK(numberOf(tree.nodeAt(5)->token) == 31);
  const SyntaxNode& list = *tree.nodeAt(12);
  CHECK(list.kind == SyntaxNode::Kind::Brackets);
  CHECK(textsOf({{list.open.value_or(Token()), list.close.value_or(Token())}}) == Texts{"[", "]"});
  CHECK(textOf(list.arguments.at(1)->token) == "a\n");
  CHECK(list.next->open.has_value());
  CHECK_FALSE(tree.first()->open.has_value());
  CHECK(textOf(list.next->next->arguments.at(0)->token) == "b\\n");
}

TEST_CASE("A node spans its name and arguments, in the text as it was given") {
  SyntaxTree parsed("\uFEFFa f (b,\r\n  cd )\r\ne");
  const SyntaxTree tree = std::move(parsed);
  const SyntaxNode& call = *tree.first()->next;
  CHECK(tree.first()->span == Span{3, 4});
  CHECK(std::string(tree.textOf(call.span)) == "f (b,\r\n  cd )");
  CHECK(tree.nodeAt(tree.source().find('d')) == call.arguments.at(1));
  CHECK(tree.nodeAt(tree.source().find(',')) == &call);
  CHECK(tree.nodeAt(4) == nullptr);
  CHECK(call.arguments.at(1)->parent == &call);
  CHECK(call.next->kind == SyntaxNode::Kind::Terminator);
  CHECK(call.next->next->token.line == 3);
}

TEST_CASE("A LineIndex converts both ways in each unit") {
  const std::string_view source = "\uFEFFa\r\né\U0001F600z\n";
  const LineIndex lines(source);
  const size_t z = source.find('z');
  CHECK(lines.lineCount() == 3);
  CHECK(lines.positionOf(3) == Position{1, 1});
  CHECK(lines.spanOfLine(1) == Span{3, 4});
  for (const auto& [unit, column] :
       {std::pair(ColumnUnit::Characters, 3U), {ColumnUnit::Utf16, 4U}, {ColumnUnit::Bytes, 7U}}) {
    CHECK(lines.positionOf(z, unit) == Position{2, column});
    CHECK(lines.offsetOf({2, column}, unit) == z);
  }
  CHECK(lines.offsetOf({1, 99}) == 4);
  CHECK(lines.offsetOf({99, 1}) == source.size());
  CHECK(lines.positionOf(999) == Position{3, 1});
}

TEST_CASE("Each comment belongs to the message that it is about") {
  const SyntaxTree tree(
      "# 1\n// 2\nf( # 3\n  a, // 4\n  b /* 5 */, /* 6 /* 7 */ */ c\n  # 8\n) # 9\n\n# 10");
  const SyntaxNode& call = *tree.first();
  CHECK(outline(&call) == "f(a, b, c)");
  CHECK(textsOf(call.commentsBefore) == Texts{"# 1", "// 2"});
  CHECK(textsOf(call.arguments.at(0)->commentsBefore) == Texts{"# 3"});
  CHECK(textsOf(call.arguments.at(0)->commentsAfter) == Texts{"// 4"});
  CHECK(textsOf(call.arguments.at(1)->commentsAfter) == Texts{"/* 5 */"});
  CHECK(textsOf(call.arguments.at(2)->commentsBefore) == Texts{"/* 6 /* 7 */ */"});
  CHECK(textsOf(call.commentsInside) == Texts{"# 8"});
  CHECK(textsOf(call.commentsAfter) == Texts{"# 9"});
  CHECK(textsOf(tree.commentsAtEnd()) == Texts{"# 10"});
}

TEST_CASE("The tokens keep blank lines, separators and continuations") {
  CHECK(textsOf(SyntaxTree("a \\\n b;\n\nc").tokens()) ==
        Texts{"a", "\\\n", "b", ";", "\n", "\n", "c"});
  CHECK(SyntaxTree(" # only\n").first() == nullptr);
}

TEST_CASE("A shuffled node spans its operands and knows how it was written") {
  const SyntaxTree written("Dog := a * (b + c) - d e");
  const ShuffledTree shuffled(written);
  const auto textOfNode = [&](const ShuffledNode* node) {
    return std::string(written.textOf(node->span));
  };
  const ShuffledNode& assignment = *shuffled.first();
  CHECK(outline(&assignment) == "setSlotWithType(\"Dog\", a *((b +(c))) -(d e))");
  CHECK(outline(written.first()) == "Dog := a *(b + c) - d e");
  CHECK(assignment.kind == ShuffledNode::Kind::Assignment);
  CHECK(nameOf(*assignment.written) == ":=");
  CHECK(textOfNode(&assignment) == "Dog := a * (b + c) - d e");
  CHECK(assignment.arguments.at(0)->written == written.first());
  const ShuffledNode* times = assignment.arguments.at(1)->next;
  CHECK(times->kind == ShuffledNode::Kind::Operator);
  CHECK(textOfNode(times) == "* (b + c)");
  CHECK(textOfNode(times->next) == "- d e");
}

TEST_CASE("Shuffling follows the table that it is given") {
  OperatorTable table = OperatorTable::standard();
  table.precedences["to"] = 12;
  table.precedences["bad"] = kPrecedenceLevels;
  table.assignments["<-"] = "put";
  const SyntaxTree written("r <- 1 to n + 1; a bad b");
  const ShuffledTree shuffled(written, table);
  CHECK(outline(shuffled.first()) == "put(\"r\", 1 to(n +(1))) ; a bad b");
  REQUIRE(shuffled.diagnostics().size() == 1);
  CHECK(shuffled.diagnostics()[0].problem == Problem::InvalidPrecedence);
  CHECK(recovered("__noShuffling__ a + b") == Texts{"__noShuffling__ a + b"});
}

TEST_CASE("Parsing goes on after malformed tokens") {
  CHECK(recovered("a `` b") == Texts{"a b", "Syntax error near this location @2 ``"});
  CHECK(recovered("a \"b\nc + d") == Texts{"a \"b ; c +(d)", "unterminated quote @2 \"b"});
  CHECK(recovered("a /* b") == Texts{"a", "unterminated comment @2 /* b"});
  CHECK(recovered("\"a\u201D\nb") ==
        Texts{"\"a\u201D ; b", "typographic quote where a plain one is needed @2 \u201D"});
  CHECK(textOf(SyntaxTree("\"a\\tb\\").first()->token) == "a\tb\\");
}

TEST_CASE("Parsing goes on after misplaced brackets and separators") {
  CHECK(recovered("f(a, [b); c") == Texts{"f(a, squareBrackets(b)) ; c", "unmatched []s @5 ["});
  CHECK(recovered("f(a]; b") == Texts{"f(a) ; b", "unmatched ()s @1 ("});
  CHECK(recovered("f(g(a") == Texts{"f(g(a))", "unmatched ()s @3 (", "unmatched ()s @1 ("});
  CHECK(recovered("a) b, c") == Texts{"a b ; c", "Syntax error near this location @1 )",
                                      "Syntax error near this location @4 ,"});
  CHECK(recovered("f(; a)") == Texts{"f(a)", "unused tokens @2 ;"});

  const SyntaxTree gaps("f(, a, , b,");
  CHECK(outline(gaps.first()) == "f(?, a, ?, b, ?)");
  CHECK(gaps.diagnostics().size() == 3);
  CHECK_FALSE(gaps.first()->close.has_value());
  CHECK(gaps.first()->span == Span{0, 11});
}

TEST_CASE("Shuffling goes on after malformed assignments") {
  CHECK(recovered(":= a; b :=; c + d") ==
        Texts{":= a ; setSlot(\"b\", ) ; c +(d)",
              ":= requires a symbol to its left. @0 :=", ":= must be followed by a value. @8 :="});
  CHECK(recovered("f(a) = b * c") ==
        Texts{"f(a) = b *(c)", "The symbol to the left of = cannot have arguments. @5 ="});
  CHECK(recovered("a := (b, c)").at(0) == "setSlot(\"a\", (b, c))");
}

TEST_CASE("What lies too deep is one problem, and the code after it is still parsed") {
  const size_t depth = 3 * kMaxNesting;
  const SyntaxTree brackets(repeated("(", depth) + repeated(")", depth) + " after");
  REQUIRE(brackets.diagnostics().size() == 1);
  CHECK(brackets.diagnostics()[0].span.begin == kMaxNesting);
  CHECK(brackets.nodes().size() == kMaxNesting + 2);
  CHECK(nameOf(*brackets.first()->next) == "after");

  const SyntaxTree assignments(repeated("a := ", depth) + "1; after");
  const ShuffledTree shuffled(assignments);
  REQUIRE(shuffled.diagnostics().size() == 1);
  CHECK(shuffled.diagnostics()[0].problem == Problem::NestedTooDeeply);
  CHECK(nameOf(*shuffled.first()->next->next) == "after");
}

}  // namespace
}  // namespace io::syntax
