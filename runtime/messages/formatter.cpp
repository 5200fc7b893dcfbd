// Undoes the shuffler for display, adding the parentheses that precedence needs.
#include <algorithm>

#include "runtime/core/cycle_guard.h"
#include "runtime/core/stack.h"
#include "runtime/messages/operators.h"
#include "runtime/messages/printer.h"
#include "runtime/syntax/lexer.h"

namespace io {
namespace {

// Precedences beyond the table's.
constexpr int kPlainMessage = -1;
constexpr int kAssignment = Operators::kLevelCount;
constexpr int kTerminator = kAssignment + 1;

class Formatter {
public:
  explicit Formatter(State& state)
      : state_(state), operators_(Operators::of(state, *state.protos.message)) {}

  Text run(const Message& chain) {
    line_ = chain.line;
    indent();
    printChain(chain, {});
    return std::move(text_);
  }

private:
  void printChain(const Message& first, CycleGuard guard) {
    const Message* previous = nullptr;
    for (const Message* message = &first; message != nullptr; message = message->next) {
      guard.visit(*message);
      checkCodeLength(text_);
      const bool startsStatement = previous == nullptr || isTerminator(*previous);
      if (isTerminator(*message)) {
        // It alone records the line on which a closing parenthesis stood.
        line_ = std::max<int64_t>(line_, message->line);
        if (message->next == nullptr || !breakLinesFor(*message->next, 2)) text_ += "; ";
      } else {
        if (!startsStatement) separateFrom(*message);
        checked(withStack(state_, [&] {
          printMessage(*message, startsStatement, guard);
          return state_.nil;
        }));
      }
      previous = message;
    }
  }

  void printMessage(const Message& message, bool startsStatement, CycleGuard guard) {
    const std::string_view name = message.name->text;
    if (const Sequence* assignment = assignmentFor(message)) {
      text_.append(assignedName(message)->text).append(" ").append(assignment->utf8());
      separateFrom(*message.arguments[1]);
      printOperand(*message.arguments[1], kTerminator, guard);
    } else if (const int precedence = operatorPrecedence(message); precedence != kPlainMessage) {
      const Message& operand = *message.arguments[0];
      text_ += name;
      const bool isSign = startsStatement && name == "-" && operand.cachedResult.isNumber();
      if (!isSign) separateFrom(operand);
      printOperand(operand, precedence, guard);
    } else {
      text_ += name;
      if (message.cachedResult.isSet()) line_ += newlinesWrittenIn(name);
      if (!message.arguments.empty() || name.empty()) printArguments(message, guard);
    }
  }

  void printOperand(const Message& operand, int precedence, CycleGuard guard) {
    const bool needsGroup = loosestPrecedenceIn(operand, guard) >= precedence;
    if (needsGroup) text_ += '(';
    printChain(operand, guard);
    if (needsGroup) text_ += ')';
  }

  void printArguments(const Message& message, CycleGuard guard) {
    const size_t breaksBefore = breaks_;
    text_ += '(';
    ++depth_;
    bool isFirst = true;
    for (const Message* argument : message.arguments) {
      if (!std::exchange(isFirst, false)) text_ += ", ";
      breakLinesFor(*argument, 1);
      printChain(*argument, guard);
    }
    --depth_;
    if (breaks_ != breaksBefore) newLines(1);
    text_ += ')';
  }

  // Inside a statement, a line break needs a backslash.
  void separateFrom(const Message& next) {
    if (isTerminator(next)) return;
    text_ += ' ';
    if (next.line <= line_) return;
    line_ = next.line;
    // The break may as well have come before the parenthesis.
    if (text_.ends_with(") ")) return;
    text_ += '\\';
    ++depth_;
    newLines(1);
    --depth_;
  }

  // Answers whether the message starts a new line.
  bool breakLinesFor(const Message& message, int64_t mostBreaks) {
    if (message.line <= line_) return false;
    newLines(std::min(message.line - line_, mostBreaks));
    line_ = message.line;
    return true;
  }

  void newLines(size_t count) {
    text_.append(count, '\n');
    ++breaks_;
    indent();
  }
  void indent() { text_.append(4 * depth_, ' '); }

  [[nodiscard]] bool isTerminator(const Message& message) const {
    return message.name == state_.names.terminator;
  }

  // A leading terminator is what an operator at the end of a line leaves, and needs no group.
  [[nodiscard]] int loosestPrecedenceIn(const Message& chain, CycleGuard guard) const {
    int loosest = kPlainMessage;
    for (const Message* message = &chain; message != nullptr; message = message->next) {
      guard.visit(*message);
      if (isTerminator(*message) && message != &chain) return kTerminator;
      loosest = std::max(
          loosest, assignmentFor(*message) != nullptr ? kAssignment : operatorPrecedence(*message));
    }
    return loosest;
  }

  [[nodiscard]] int operatorPrecedence(const Message& message) const {
    const Value level = operators_.levels->at(*message.name);
    const bool isInfix = message.arguments.size() == 1 && level.isNumber() && level.number() >= 0 &&
                         level.number() < Operators::kLevelCount;
    return isInfix ? static_cast<int>(level.number()) : kPlainMessage;
  }

  // The name that the message assigns to, if it has the form that the shuffler gives assignments.
  [[nodiscard]] Symbol* assignedName(const Message& message) const {
    if (message.arguments.size() != 2 || !message.arguments[0]->isLiteral()) return nullptr;
    if (message.next != nullptr && !isTerminator(*message.next)) return nullptr;
    auto* name = message.arguments[0]->cachedResult.as<Sequence>();
    if (name == nullptr || !name->isInterned || operators_.levels->at(*name).isSet())
      return nullptr;
    Symbol* symbol = intern(state_, *name);
    return syntax::isPlainName(symbol->text) ? symbol : nullptr;
  }

  // The operator that compiles to this message, or null.
  [[nodiscard]] const Sequence* assignmentFor(const Message& message) const {
    const Symbol* name = assignedName(message);
    if (name == nullptr) return nullptr;
    for (const auto& [symbol, slot] : operators_.assignments->entriesWithGaps()) {
      if (symbol == nullptr || slot.as<Sequence>() == nullptr) continue;
      const std::string_view listed = slot.as<Sequence>()->utf8();
      if (syntax::slotSentFor(symbol->utf8(), name->text, listed) == message.name->text)
        return symbol;
    }
    return nullptr;
  }

  static int64_t newlinesWrittenIn(std::string_view literal) {
    return std::count(literal.begin(), literal.end(), '\n');
  }

  State& state_;
  Operators operators_;
  Text text_;
  size_t depth_ = 1;
  size_t breaks_ = 0;
  int64_t line_ = 0;  // of the source, as far as it has been printed
};

}  // namespace

Text formatCode(State& state, const Message& chain) { return Formatter(state).run(chain); }

}  // namespace io
