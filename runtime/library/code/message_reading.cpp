// Examining, printing and evaluating messages.
#include <algorithm>

#include "runtime/core/cycle_guard.h"
#include "runtime/core/list.h"
#include "runtime/core/stack.h"
#include "runtime/library/code/syntax.h"
#include "runtime/messages/printer.h"

namespace io {
namespace {

bool isTerminator(const State& state, const Message* message) {
  return message != nullptr && message->name == state.names.terminator;
}

// Follows next for as long as goesOn accepts it.
template <class GoesOn>
Message& followChain(Message& first, GoesOn goesOn) {
  CycleGuard guard;
  Message* message = &first;
  for (; message->next != nullptr && goesOn(message->next); message = message->next) {
    guard.visit(*message);
  }
  return *message;
}

// The offset at which the given character starts, or the size if there are too few.
size_t offsetOfCharacter(std::string_view utf8, size_t index) {
  for (size_t offset = 0; offset < utf8.size(); ++offset) {
    if ((utf8[offset] & 0xC0) != 0x80 && index-- == 0) return offset;
  }
  return utf8.size();
}

// The code on one line. If it has more than `most` characters, the first `kept` and an ellipsis.
Text shortCodeOf(State& state, const Message& message, size_t most, size_t kept) {
  constexpr size_t kMostBytesPerCharacter = 4;
  constexpr std::string_view kTerminator = " ;\n";
  const Text code = startOfCode(state, message, (most + 1) * kMostBytesPerCharacter);
  Text line;
  for (std::string_view rest = code; !rest.empty();) {
    const size_t end = rest.find(kTerminator);
    line += rest.substr(0, end);
    if (end == std::string_view::npos) break;
    line += "; ";
    rest.remove_prefix(end + kTerminator.size());
  }
  if (offsetOfCharacter(line, most) < line.size()) {
    line.replace(offsetOfCharacter(line, kept), Text::npos, "...");
  }
  return line;
}

// The optional argument that names a context, which may be nil itself.
Value contextOrSender(Invocation& call, Value context) {
  return call.argumentCount() > 0 ? context : call.sender();
}

Value evaluateDeeply(State& state, Message& chain, Value target, Value context) {
  return withStack(state, [&] { return evaluate(state, &chain, target, context); });
}

// A List, or a stop.
Value argumentValues(State& state, const Message& message, Value context) {
  List* values = makeList(state);
  for (Message* argument : std::span(message.arguments)) {
    const Value value = evaluateDeeply(state, *argument, context, context);
    if (value.isStop()) return value;
    values->append(state, value);
  }
  return values;
}

void defineParts(Proto& message) {
  message
      .define("name", "The name. That of a literal is its source text.",
              [](Message& self) { return self.name; })
      .inlinedAs("MessageName");
  message.define("arguments", "A new List of the argument messages.",
                 [](State& state, Message& self) {
                   List* arguments = makeList(state);
                   for (Message* argument : self.arguments) arguments->append(state, argument);
                   return arguments;
                 });
  message
      .define("argCount", "The number of arguments.",
              [](Message& self) { return self.arguments.size(); })
      .inlinedAs("MessageArgCount");
  message
      .define("argAt(index)", "An argument message, or nil if there is none at index.",
              [](Message& self, Index index) { return self.argument(index); })
      .inlinedAs("MessageArgAt");
  message.define("cachedResult", "The value that stands in for sending the message, or nil.",
                 [](State& state, Message& self) {
                   return self.cachedResult.isSet() ? self.cachedResult : state.nil;
                 });
  message.define("hasCachedResult", "Whether there is a cached result, as for a literal.",
                 [](Message& self) { return self.cachedResult.isSet(); });
  message.define("label", "The name of the source, usually a file's path.",
                 [](State& state, Message& self) { return labelOf(state, self); });
  message.define("lineNumber", "The line in the source, from 1.",
                 [](Message& self) { return self.line; });
  message.define("characterNumber", "The offset from the start of the source, in bytes of UTF-8.",
                 [](Message& self) { return self.character; });
}

void defineChain(Proto& message) {
  message.define("next", "The following message of the chain, or nil.",
                 [](Message& self) { return self.next; });
  message.define("previous", "Always nil: chains are linked forwards only.",
                 [](State& state, Message&) { return state.nil; });
  message.define("isEndOfLine", "Whether this is a terminator: `;` or a line break.",
                 [](State& state, Message& self) { return isTerminator(state, &self); });
  message.define("last", "The last message of the chain.", [](Message& self) -> Message& {
    return followChain(self, [](const Message*) { return true; });
  });
  message.define("lastBeforeEndOfLine", "The last message before the next terminator.",
                 [](State& state, Message& self) -> Message& {
                   return followChain(
                       self, [&](const Message* next) { return !isTerminator(state, next); });
                 });
  message.define("nextIgnoreEndOfLines", "The next message that is not a terminator, or nil.",
                 [](State& state, Message& self) {
                   return followChain(
                              self, [&](const Message* next) { return isTerminator(state, next); })
                       .next;
                 });
  message.defineMethod(
      "union(other)", "A new message whose arguments are the receiver and then other's arguments.",
      "Message clone setArguments(list(getSlot(\"self\")) appendSeq(other arguments))");
}

void defineTexts(Proto& message) {
  message.define("code", "The chain as text, with operators as messages: `a +(b)`.",
                 [](State& state, Message& self) { return codeOf(state, self); });
  message.alias("asString", "code");
  message.define("asSimpleString", "The code on one line, cut to 40 characters.",
                 [](State& state, Message& self) { return shortCodeOf(state, self, 40, 37); });
  message.define("codeOfLength(count)",
                 "The code on one line. Beyond count characters, `...` stands for the rest.",
                 [](State& state, Message& self, Index count) {
                   const size_t most = std::clamp<int64_t>(count, 0, kLongestCode);
                   return shortCodeOf(state, self, most, most);
                 });
  message.defineMethod("description", "The name, the file's name and the line, as in a back trace.",
                       R"(file := getSlot("self") label lastPathComponent
                          line := getSlot("self") lineNumber
                          getSlot("self") name alignLeft(36) .. " " .. file .. " " .. line)");
  message.defineMethod("asStackEntry", "The file's name, the line and the name, in columns.",
                       R"(file := getSlot("self") label lastPathComponent fileName
                          line := getSlot("self") lineNumber asString
                          file alignLeft(19) .. line alignLeft(7) .. getSlot("self") name)");
}

void defineEvaluation(Proto& message) {
  message.define("doInContext(target, [context])",
                 "Evaluates the chain on target. Its arguments see context, by default target.",
                 [](Invocation& call, Message& self, Value target, Value context) {
                   return evaluateDeeply(call.state, self, target,
                                         call.argumentCount() > 1 ? context : target);
                 });
  message.define("argsEvaluatedIn([context])",
                 "A List of the arguments' values in context, by default the caller's.",
                 [](Invocation& call, Message& self, Value context) {
                   return argumentValues(call.state, self, contextOrSender(call, context));
                 });
  message.define("asMessageWithEvaluatedArgs([context])",
                 "A copy of this one message whose arguments are their values in context, by "
                 "default the caller's.",
                 [](Invocation& call, Message& self, Value context) -> Value {
                   State& state = call.state;
                   const Value values = argumentValues(state, self, contextOrSender(call, context));
                   if (values.isStop()) return values;
                   Message* copy = copyAlone(state, self);
                   copy->arguments =
                       makeMessage(state, self.name, values.as<List>()->values())->arguments;
                   return copy;
                 });
}

}  // namespace

Symbol* labelOf(State& state, const Message& message) {
  return message.label != nullptr ? message.label : intern(state, "[unlabeled]");
}

void defineMessageReading(Proto& message) {
  defineParts(message);
  defineChain(message);
  defineTexts(message);
  defineEvaluation(message);
}

}  // namespace io
