#include "runtime/messages/shuffling.h"

#include <utility>

#include "runtime/core/slots.h"
#include "runtime/messages/compile_error.h"
#include "runtime/syntax/shuffler.h"

namespace io {
namespace {

using syntax::Meaning;

// See runtime/syntax/shuffler.h for what each member does.
class MessageEditor {
public:
  using Node = Message;
  template <class T>
  using Vector = GcVector<T>;

  MessageEditor(State& state, Operators operators, std::string_view source)
      : state_(state), operators_(operators), source_(source) {}

  static std::string_view nameOf(const Message& message) { return message.name->text; }
  [[nodiscard]] bool isTerminator(const Message& message) const {
    return message.name == state_.names.terminator;
  }
  [[nodiscard]] bool isGroup(const Message& message) const {
    return message.name == state_.names.empty;
  }

  [[nodiscard]] Meaning meaningOf(const Message& message) const {
    if (const Value slot = operators_.assignments->at(*message.name); slot.isSet()) {
      const auto* text = peek(slot).as<Sequence>();
      if (text == nullptr) return {Meaning::Kind::InvalidAssignment};
      return {.kind = Meaning::Kind::Assignment, .slot = text->utf8()};
    }
    const Value entry = operators_.levels->at(*message.name);
    if (!entry.isSet()) return {};
    const Value level = peek(entry);
    if (level.isNumber() && level.number() >= 0 && level.number() < Operators::kLevelCount) {
      return {Meaning::Kind::Operator, static_cast<int>(level.number())};
    }
    return {Meaning::Kind::InvalidOperator};
  }

  Message* takeGroup(Message& message) {
    Message* group = messageAt(message, state_.names.empty);
    group->arguments = std::exchange(message.arguments, {});
    return group;
  }
  static void dropGroup(Message& message) { message.arguments = message.arguments[0]->arguments; }
  static void addOperand(Message& message, Message& operand) { message.appendArgument(&operand); }

  void makeAssignment(Message& target, const Message& /*assignment*/, std::string_view slot,
                      Message& value) {
    Symbol* sent = intern(state_, slot);
    Message* name = quotedName(target);
    target.arguments = {gcArray<Message*>(2), 2};
    target.arguments[0] = name;
    target.arguments[1] = &value;
    target.name = sent;
    target.cachedResult = Value();
  }

  [[noreturn]] void report(syntax::Problem problem, const Message& message) const {
    failCompile(state_, {problem, {}, nameOf(message)},
                source_.empty() ? SourcePlace{message.label, message.line, 0}
                                : placeIn(source_, message.character, message.label));
  }

private:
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

  State& state_;
  Operators operators_;
  std::string_view source_;
  Text quoted_;
};

}  // namespace

void shuffle(State& state, Message& root, Operators operators, std::string_view source) {
  MessageEditor editor(state, operators, source);
  syntax::Shuffler(editor).shuffle(root);
}

}  // namespace io
