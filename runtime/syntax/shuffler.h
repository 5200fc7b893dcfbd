// Operator shuffling, for any kind of tree: `a + b` becomes `a +(b)`, and `a := b` becomes
// `setSlot("a", b)`. It works in place, and the first message of every chain stays first.
//
// An Editor reads and changes the tree. If its report() returns, the shuffler recovers. It has:
//
//   Node                                with `Node* next`, and `arguments`, a range of Node*
//   Vector<T>                           may hold the only pointer to a Node
//   std::string_view nameOf(node)
//   bool isTerminator(node)
//   bool isGroup(node)                  whether it is nameless, as `(a)` is
//   Meaning meaningOf(node)
//   Node* takeGroup(node)               moves the arguments to a new, nameless message
//   void dropGroup(node)                its one argument is a group: takes that one's arguments
//   void addOperand(node, operand)
//   void makeAssignment(target, assignment, slot, value)    turns target into slot("target", value)
//   void report(problem, node)
#pragma once

#include <cassert>
#include <string_view>
#include <utility>

#include "runtime/syntax/diagnostic.h"
#include "runtime/syntax/operator_table.h"

namespace io::syntax {

// Source that starts with this message is not to be shuffled.
constexpr std::string_view kNoShuffling = "__noShuffling__";

// Takes one chain at a time from a work list, so that nesting costs no machine stack.
template <class Editor>
class Shuffler {
public:
  using Node = Editor::Node;

  explicit Shuffler(Editor& editor) : editor_(editor) {}

  // No message may be reachable from root in two ways.
  void shuffle(Node& root) {
    work_.push_back({&root, 0, false});
    while (!work_.empty()) {
      chain_ = work_.back();
      work_.pop_back();
      levels_.assign(1, {nullptr, kPrecedenceLevels, false});
      for (Node* node = chain_.first; node != nullptr;) node = place(*node);
      while (!levels_.empty()) closeLevel();
    }
  }

private:
  struct Chain {
    Node* first;
    size_t depth;
    bool isOneStatement;  // known to hold no terminator, which keeps `a := b := ...` linear
  };
  // The chain itself, or the operand of an operator that is still open.
  struct Level {
    Node* last;  // the operator while awaitsOperand
    int precedence;
    bool awaitsOperand;
  };

  // These answer the message to place next.
  Node* place(Node& node) {
    const Meaning meaning = editor_.meaningOf(node);
    switch (meaning.kind) {
      case Meaning::Kind::Plain: break;
      case Meaning::Kind::Operator: return placeOperator(node, meaning.precedence);
      case Meaning::Kind::InvalidOperator: editor_.report(Problem::InvalidPrecedence, node); break;
      case Meaning::Kind::Assignment:
      case Meaning::Kind::InvalidAssignment: {
        const Problem problem = objectionToAssignment(meaning);
        if (problem == Problem::None) return placeAssignment(node, meaning.slot);
        editor_.report(problem, node);
      }
    }
    if (editor_.isTerminator(node)) closeLevelsUpTo(kPrecedenceLevels - 1);
    attach(node);
    for (Node* argument : node.arguments) schedule(*argument, false);
    return node.next;
  }

  Node* placeOperator(Node& node, int precedence) {
    assert(precedence >= 0 && precedence < kPrecedenceLevels);
    Node* next = node.arguments.empty() ? node.next : takeGroup(node);
    closeLevelsUpTo(precedence);
    attach(node);
    if (mayGoDeeper(node)) levels_.push_back({&node, precedence, true});
    return next;
  }

  Node* placeAssignment(Node& assignment, std::string_view slot) {
    Node& target = *levels_.back().last;
    Node* rest = cutStatement(assignment);
    Node& value = *valueOf(assignment);
    schedule(value, assignment.next != nullptr);
    slot = slotSentFor(editor_.nameOf(assignment), editor_.nameOf(target), slot);
    editor_.makeAssignment(target, assignment, slot, value);
    levels_.back().awaitsOperand = false;
    return rest;
  }

  [[nodiscard]] Problem objectionToAssignment(const Meaning& meaning) const {
    const Node* target = levels_.back().last;
    if (target == nullptr || editor_.isTerminator(*target)) return Problem::AssignmentWithoutTarget;
    if (!target->arguments.empty()) return Problem::TargetWithArguments;
    const bool isValid = meaning.kind == Meaning::Kind::Assignment;
    return isValid ? Problem::None : Problem::InvalidAssignmentSlot;
  }

  // Ends the chain before its next terminator, and answers that.
  Node* cutStatement(Node& first) const {
    if (chain_.isOneStatement) return nullptr;
    Node* last = &first;
    while (last->next != nullptr && !editor_.isTerminator(*last->next)) last = last->next;
    return std::exchange(last->next, nullptr);
  }

  // Too many values, or none, make a group.
  Node* valueOf(Node& assignment) {
    const size_t count = assignment.arguments.size();
    const bool isLast = assignment.next == nullptr;
    if (count == 0 && !isLast) return assignment.next;
    if (count == 1 && isLast) return assignment.arguments[0];
    if (count == 0) editor_.report(Problem::AssignmentWithoutValue, assignment);
    if (count > 1) editor_.report(Problem::AssignmentOfManyValues, assignment);
    return takeGroup(assignment);
  }

  // Parentheses after an operator are only a group.
  Node* takeGroup(Node& node) {
    Node* group = editor_.takeGroup(node);
    assert(node.arguments.empty());
    group->next = node.next;
    return group;
  }

  void attach(Node& node) {
    Level& level = levels_.back();
    if (level.awaitsOperand) {
      editor_.addOperand(*level.last, node);
    } else if (level.last != nullptr) {
      level.last->next = &node;
    }
    level.last = &node;
    level.awaitsOperand = false;
  }

  void closeLevelsUpTo(int precedence) {
    while (levels_.back().precedence <= precedence && !levels_.back().awaitsOperand) closeLevel();
    assert(!levels_.empty());  // the chain's own level is looser than any operator
  }

  void closeLevel() {
    assert(levels_.back().last != nullptr);
    Node& last = *levels_.back().last;
    levels_.pop_back();
    last.next = nullptr;
    if (last.arguments.size() != 1) return;
    const Node& only = *last.arguments[0];
    if (editor_.isGroup(only) && only.arguments.size() == 1 && only.next == nullptr) {
      editor_.dropGroup(last);
    }
  }

  void schedule(Node& first, bool isOneStatement) {
    if (!mayGoDeeper(first)) return;
    work_.push_back({&first, chain_.depth + levels_.size(), isOneStatement});
  }

  // What lies too deep stays as it was written.
  bool mayGoDeeper(const Node& node) {
    if (chain_.depth + levels_.size() <= kMaxNesting) return true;
    if (!std::exchange(wasTooDeep_, true)) editor_.report(Problem::NestedTooDeeply, node);
    return false;
  }

  Editor& editor_;
  Chain chain_{};
  Editor::template Vector<Chain> work_;
  Editor::template Vector<Level> levels_;
  bool wasTooDeep_ = false;
};

}  // namespace io::syntax
