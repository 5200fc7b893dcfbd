#include "runtime/syntax/shuffler.h"

#include "runtime/core/number_text.h"
#include "runtime/core/slots.h"
#include "runtime/syntax/syntax_error.h"

namespace io {
namespace {

// Shuffles one chain at a time from a work list, so that nesting costs no machine stack.
class Shuffler {
public:
  Shuffler(State& state, Operators operators, std::string_view source)
      : state_(state), operators_(operators), source_(source) {}

  void run(Message& root) {
    work_.push_back({&root, 0, false});
    while (!work_.empty()) {
      chain_ = work_.back();
      work_.pop_back();
      levels_.assign(1, {nullptr, Operators::kLevelCount, false});
      for (Message* message = chain_.first; message != nullptr;) message = place(*message);
      while (!levels_.empty()) closeLevel();
    }
  }

private:
  struct Chain {
    Message* first;
    size_t depth;
    bool isOneStatement;  // known to hold no terminator, which keeps `a := b := ...` linear
  };
  // The chain itself, or the operand of an operator that is still open.
  struct Level {
    Message* last;  // the operator while awaitsOperand
    int precedence;
    bool awaitsOperand;
  };

  // Answers the message to place next.
  Message* place(Message& message) {
    if (const Value slot = operators_.assignments->at(*message.name); slot.isSet()) {
      return placeAssignment(message, slot);
    }
    if (const Value level = operators_.levels->at(*message.name); level.isSet()) {
      return placeOperator(message, precedenceFrom(message, level));
    }
    if (isTerminator(message)) closeLevelsUpTo(Operators::kLevelCount - 1);
    attach(message);
    for (Message* argument : message.arguments) schedule(*argument, false);
    return message.next;
  }

  Message* placeOperator(Message& message, int precedence) {
    Message* next = message.arguments.empty() ? message.next : takeGroup(message);
    closeLevelsUpTo(precedence);
    attach(message);
    checkDepth(message);
    levels_.push_back({&message, precedence, true});
    return next;
  }

  Message* placeAssignment(Message& assignment, Value slot) {
    const std::string_view symbol = assignment.name->text;
    Message* target = levels_.back().last;
    if (target == nullptr || isTerminator(*target)) {
      fail(assignment, {symbol, " requires a symbol to its left."});
    }
    if (!target->arguments.empty()) {
      fail(assignment, {"The symbol to the left of ", symbol, " cannot have arguments."});
    }
    Symbol* sent = slotSentBy(assignment, slot, target->name->text);
    Message* rest = cutStatement(assignment);
    Message* value = valueOf(assignment);
    schedule(*value, assignment.next != nullptr);

    target->arguments = {gcArray<Message*>(2), 2};
    target->arguments[0] = quotedName(*target);
    target->arguments[1] = value;
    target->name = sent;
    target->cachedResult = Value();
    levels_.back().awaitsOperand = false;
    return rest;
  }

  // Ends the chain before its next terminator, and answers that.
  Message* cutStatement(Message& first) const {
    if (chain_.isOneStatement) return nullptr;
    Message* last = &first;
    while (last->next != nullptr && !isTerminator(*last->next)) last = last->next;
    return std::exchange(last->next, nullptr);
  }

  Message* valueOf(Message& assignment) {
    const std::string_view symbol = assignment.name->text;
    if (assignment.arguments.size() > 1) {
      fail(assignment, {"Assign operator passed multiple arguments, e.g., a ", symbol, " (b, c)."});
    }
    if (assignment.arguments.empty()) {
      if (assignment.next == nullptr) fail(assignment, {symbol, " must be followed by a value."});
      return assignment.next;
    }
    return assignment.next == nullptr ? assignment.arguments[0] : takeGroup(assignment);
  }

  Symbol* slotSentBy(const Message& assignment, Value slot, std::string_view name) {
    auto* text = peek(slot).as<Sequence>();
    if (text == nullptr) {
      fail(assignment, {"Value for '", assignment.name->text,
                        "' in Message OperatorTable assignOperators is not a symbol."});
    }
    return intern(state_, slotSentFor(assignment.name->text, name, *text));
  }

  int precedenceFrom(const Message& message, Value level) {
    level = peek(level);
    if (level.isNumber() && level.number() >= 0 && level.number() < Operators::kLevelCount) {
      return static_cast<int>(level.number());
    }
    fail(message, {"Precedence for '", message.name->text, "' must be a number from 0 to ",
                   NumberText(Operators::kLevelCount - 1).view(), "."});
  }

  Message* messageAt(const Message& place, Symbol* name) {
    Message* message = makeMessage(state_, name);
    message->label = place.label;
    message->line = place.line;
    message->character = place.character;
    return message;
  }

  Message* quotedName(const Message& target) {
    quoted_.assign(1, '"').append(target.name->text).push_back('"');
    Message* literal = messageAt(target, intern(state_, quoted_));
    literal->cachedResult = target.name;
    return literal;
  }

  // Parentheses after an operator are only a group: moves them to a message of their own.
  Message* takeGroup(Message& message) {
    Message* group = messageAt(message, state_.names.empty);
    group->arguments = std::exchange(message.arguments, {});
    group->next = message.next;
    return group;
  }

  void attach(Message& message) {
    Level& level = levels_.back();
    if (level.awaitsOperand) {
      level.last->appendArgument(&message);
    } else if (level.last != nullptr) {
      level.last->next = &message;
    }
    level.last = &message;
    level.awaitsOperand = false;
  }

  void closeLevelsUpTo(int precedence) {
    while (levels_.back().precedence <= precedence && !levels_.back().awaitsOperand) closeLevel();
  }

  void closeLevel() {
    Message& last = *levels_.back().last;
    levels_.pop_back();
    last.next = nullptr;
    if (last.arguments.size() != 1) return;
    const Message& only = *last.arguments[0];
    if (only.name == state_.names.empty && only.arguments.size() == 1 && only.next == nullptr) {
      last.arguments = only.arguments;
    }
  }

  void schedule(Message& first, bool isOneStatement) {
    checkDepth(first);
    work_.push_back({&first, chain_.depth + levels_.size(), isOneStatement});
  }

  void checkDepth(const Message& message) const {
    if (chain_.depth + levels_.size() > kMaxNesting) failNesting(state_, placeOf(message));
  }

  [[nodiscard]] bool isTerminator(const Message& message) const {
    return message.name == state_.names.terminator;
  }

  [[nodiscard]] SourcePlace placeOf(const Message& message) const {
    if (source_.empty()) return {message.label, message.line, 0};
    return placeIn(source_, message.character, message.label);
  }

  [[noreturn]] void fail(const Message& message,
                         std::initializer_list<std::string_view> parts) const {
    failCompile(state_, placeOf(message), parts);
  }

  State& state_;
  Operators operators_;
  std::string_view source_;
  Chain chain_{};
  GcVector<Chain> work_;
  GcVector<Level> levels_;
  Text quoted_;
};

}  // namespace

void shuffle(State& state, Message& root, Operators operators, std::string_view source) {
  Shuffler(state, operators, source).run(root);
}

}  // namespace io
