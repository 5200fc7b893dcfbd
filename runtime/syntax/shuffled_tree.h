// Source as Io runs it, for tools: operators have their operands, and assignments are sends. Each
// node points to what it was written as.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/syntax/operator_table.h"
#include "runtime/syntax/syntax_tree.h"

namespace io::syntax {

struct ShuffledNode {
  enum class Kind : uint8_t {
    AsWritten,
    Operator,    // its one argument is its operand
    Assignment,  // its arguments are the Target and the value; written as the operator
    Target,      // the name that is assigned to, in quotes; written without them
    Group,       // the parentheses of the operator that it is written as
  };

  Kind kind;
  std::string_view name;  // that of the Message which Io makes of it
  const SyntaxNode* written;
  Span span;  // with all its arguments
  std::vector<ShuffledNode*> arguments = {};
  ShuffledNode* next = nullptr;
};

class ShuffledTree {
public:
  // The written tree must outlive this one.
  explicit ShuffledTree(const SyntaxTree& written,
                        const OperatorTable& operators = OperatorTable::standard());
  ShuffledTree(const ShuffledTree&) = delete;
  ShuffledTree& operator=(const ShuffledTree&) = delete;
  ShuffledTree(ShuffledTree&&) noexcept = default;
  ShuffledTree& operator=(ShuffledTree&&) noexcept = default;
  ~ShuffledTree() = default;

  // Null if the source holds no message.
  [[nodiscard]] const ShuffledNode* first() const { return first_; }
  // Those of the written tree, then those of shuffling. `io` raises the first.
  [[nodiscard]] std::span<const Diagnostic> diagnostics() const { return diagnostics_; }

private:
  class Editor;

  void copyNodes(const SyntaxTree& written);
  void widenSpans();

  std::deque<ShuffledNode> nodes_;
  std::deque<std::string> names_;  // that are not in the source
  ShuffledNode* first_ = nullptr;
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace io::syntax
