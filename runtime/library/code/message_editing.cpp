// Changing messages.
#include <algorithm>
#include <unordered_set>

#include "runtime/core/list.h"
#include "runtime/eval/reuse.h"
#include "runtime/library/code/syntax.h"
#include "runtime/messages/shuffling.h"

namespace io {
namespace {

void noteEdit(State& state, Message& message) {
  message.noteEdit(state);
  TreeReuse::of(state).noteEdit();
}

struct Reachable {
  GcVector<Message*> messages;
  bool isTree = true;  // only messages that link to nothing are reached twice
};

Reachable reachableFrom(Message& root) {
  Reachable found{{&root}};
  std::unordered_set<const Message*> seen{&root};
  const auto add = [&](Message* message) {
    if (seen.insert(message).second) {
      found.messages.push_back(message);
    } else if (message->next != nullptr || !message->arguments.empty()) {
      found.isTree = false;
    }
  };
  // The list grows while it is read.
  for (size_t done = 0; done < found.messages.size();) {
    const Message& message = *found.messages[done++];
    for (Message* argument : message.arguments) add(argument);
    if (message.next != nullptr) add(message.next);
  }
  return found;
}

Value shuffleInPlace(Invocation& call, Message& root) {
  State& state = call.state;
  const Reachable reachable = reachableFrom(root);
  if (!reachable.isTree) fail("opShuffle needs a tree, but this message holds some part twice");
  Value result = &root;
  try {
    shuffle(state, root, Operators::of(state, root), {});
  } catch (...) {
    // It may have got half way.
    result = raiseThrown(state, call.message);
  }
  for (Message* message : reachable.messages) noteEdit(state, *message);
  return result;
}

void setArguments(State& state, Message& self, List& list) {
  const GcVector<Value> items(list.items, list.items + list.size);
  const std::span<Message*> arguments(gcArray<Message*>(items.size()), items.size());
  for (size_t index = 0; index < items.size(); ++index) {
    const Value item = checked(resolve(state, items[index]));
    arguments[index] = item.as<Message>();
    if (arguments[index] == nullptr) {
      fail({"setArguments takes a List of Messages, but found a '", typeNameOf(state, item), "'"});
    }
  }
  self.arguments = arguments;
  noteEdit(state, self);
}

void setPosition(State& state, int32_t& field, Index number) {
  field = static_cast<int32_t>(std::clamp<int64_t>(number, INT32_MIN, INT32_MAX));
  TreeReuse::of(state).noteEdit();
}

void defineStructure(Proto& message) {
  message.define("setName(name)", "Renames the message, keeping any cached result. Returns self.",
                 [](State& state, Message& self, Symbol* name) {
                   self.name = name;
                   noteEdit(state, self);
                 });
  message.define("setNext([message])",
                 "Sets the following message; nil ends the chain. Returns self.",
                 [](State& state, Message& self, Message* next) {
                   self.next = next;
                   noteEdit(state, self);
                 });
  message.define("setArguments(messages)", "Replaces the arguments with a List's. Returns self.",
                 [](State& state, Message& self, List& list) { setArguments(state, self, list); });
  message.define("appendArg(message)", "Adds an argument. Returns self.",
                 [](State& state, Message& self, Message& argument) {
                   self.appendArgument(&argument);
                   noteEdit(state, self);
                 });
  message.define("appendCachedArg(value)",
                 "Adds an argument that evaluates to value. Returns self.",
                 [](State& state, Message& self, Value value) {
                   self.appendArgument(makeLiteral(state, value));
                   noteEdit(state, self);
                 });
  message.define("setCachedResult(value)",
                 "Makes the message evaluate to value without being sent. Returns self.",
                 [](State& state, Message& self, Value value) {
                   self.cachedResult = value;
                   noteEdit(state, self);
                 });
  message.define("removeCachedResult", "Makes the message be sent again. Returns self.",
                 [](State& state, Message& self) {
                   self.cachedResult = Value();
                   noteEdit(state, self);
                 });
  message.define("opShuffle",
                 "Gives operators and assignments their arguments, in place, by the OperatorTable. "
                 "The compiler sends this to all it parses. Returns self.",
                 [](Invocation& call, Message& self) { return shuffleInPlace(call, self); });
  message.alias("opShuffleC", "opShuffle");
}

void definePosition(Proto& message) {
  message.define("setLabel(label)",
                 "Sets the name of the source, for the arguments and the rest of the chain too. "
                 "Returns self.",
                 [](State& state, Message& self, Symbol* label) {
                   for (Message* part : reachableFrom(self).messages) part->label = label;
                   TreeReuse::of(state).noteEdit();
                 });
  message.define(
      "setLineNumber(line)", "Sets `lineNumber`. Returns self.",
      [](State& state, Message& self, Index line) { setPosition(state, self.line, line); });
  message.define("setCharacterNumber(offset)", "Sets `characterNumber`. Returns self.",
                 [](State& state, Message& self, Index offset) {
                   setPosition(state, self.character, offset);
                 });
}

}  // namespace

void defineMessageEditing(Proto& message) {
  defineStructure(message);
  definePosition(message);
}

}  // namespace io
