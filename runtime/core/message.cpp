#include "runtime/core/message.h"

#include <algorithm>

#include "runtime/core/cycle_guard.h"
#include "runtime/core/failure.h"
#include "runtime/core/stack.h"

namespace io {
namespace {

std::span<Message*> makeArguments(State& state, size_t count) {
  if (count == 0) return {};
  return {static_cast<Message**>(state.heap.allocate(count * sizeof(Message*))), count};
}

Message* copyChain(State& state, const Message& first, CycleGuard guard) {
  Message* copy = nullptr;
  Message** link = &copy;
  for (const Message* message = &first; message != nullptr; message = message->next) {
    guard.visit(*message);
    Message& twin = *(*link = copyAlone(state, *message));
    for (Message*& argument : twin.arguments) {
      argument = checked(withStack(state, [&] {
                   return Value(copyChain(state, *argument, guard));
                 })).as<Message>();
    }
    link = &twin.next;
  }
  return copy;
}

}  // namespace

const Type Message::type{"Message", [](State& state, const Object& source) -> Object* {
                           return copyChain(state, static_cast<const Message&>(source), {});
                         }};

void Message::appendArgument(Message* argument) {
  auto** longer = gcArray<Message*>(arguments.size() + 1);
  *std::copy(arguments.begin(), arguments.end(), longer) = argument;
  arguments = {longer, arguments.size() + 1};
}

void Message::noteEdit(State& state) {
  if (watch == nullptr) return;
  if (edits < UINT8_MAX) ++edits;
  std::exchange(watch, nullptr)->fire(state, {Change::Kind::Message});
}

Message* makeMessage(State& state, Symbol* name) {
  auto* message = allocate<Message>(state, state.shapes.message);
  message->name = name;
  message->label = static_cast<Message*>(state.protos.message)->label;
  return message;
}

Message* makeLiteral(State& state, Value value) {
  Message* message = makeMessage(state, state.names.unnamed);
  message->cachedResult = value;
  return message;
}

Message* makeMessage(State& state, Symbol* name, std::span<const Value> arguments) {
  Message* message = makeMessage(state, name);
  message->arguments = makeArguments(state, arguments.size());
  std::transform(arguments.begin(), arguments.end(), message->arguments.begin(),
                 [&](Value value) { return makeLiteral(state, value); });
  return message;
}

Message* copyAlone(State& state, const Message& message) {
  Message* copy = makeMessage(state, message.name);
  copy->arguments = makeArguments(state, message.arguments.size());
  std::copy(message.arguments.begin(), message.arguments.end(), copy->arguments.begin());
  copy->cachedResult = message.cachedResult;
  copy->label = message.label;
  copy->line = message.line;
  copy->character = message.character;
  return copy;
}

}  // namespace io
