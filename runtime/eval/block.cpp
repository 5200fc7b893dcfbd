#include "runtime/eval/block.h"

#include <algorithm>

#include "runtime/core/failure.h"
#include "runtime/eval/compiler.h"

namespace io {
namespace {

Object* copyBlock(State& state, const Object& source) {
  const auto& original = static_cast<const Block&>(source);
  Code& code = *original.code;
  auto* body = static_cast<Message*>(Message::type.copy(state, *bodyOf(state, code)));
  return makeBlock(state, makeCode(state, code.parameters, body, code.passStops), original.scope);
}

Message* makeSlotMessage(State& state, Symbol* selector, Symbol* slot) {
  Message* message = makeMessage(state, selector, {{Value(slot)}});
  message->arguments[0]->name = intern(state, Text("\"").append(slot->text).append("\""));
  return message;
}

// `self name = value; self`, through getSlot so that neither is activated.
Message* makeSetterBody(State& state, Symbol* name, Symbol* parameter) {
  Symbol* getSlot = intern(state, "getSlot");
  Message* update = makeSlotMessage(state, state.names.updateSlot, name);
  update->appendArgument(makeSlotMessage(state, getSlot, parameter));
  update->next = makeMessage(state, state.names.terminator);
  update->next->next = makeSlotMessage(state, getSlot, state.names.self);
  Message* body = makeSlotMessage(state, getSlot, state.names.self);
  body->next = update;
  return body;
}

bool isDefinedBy(const Code& code, const Message& definition) {
  const auto arguments = definition.arguments;
  return !arguments.empty() && code.parsedBody == arguments.back() &&
         std::equal(code.parameters.begin(), code.parameters.end(), arguments.begin(),
                    arguments.end() - 1,
                    [](const Symbol* name, const Message* given) { return name == given->name; });
}

}  // namespace

const Type Block::type{"Block", copyBlock, nullptr, [](const Object& block) {
                         return static_cast<const Block&>(block).isCached;
                       }};

Code* makeCode(State& state, std::span<Symbol* const> parameters, Message* body, bool passStops) {
  auto* code = new (state.heap.allocate(sizeof(Code))) Code();
  code->entry = state.tier.entry;
  if (!parameters.empty()) {
    code->parameters = {gcArray<Symbol*>(parameters.size()), parameters.size()};
    std::copy(parameters.begin(), parameters.end(), code->parameters.begin());
  }
  code->parameterCount = parameters.size();
  code->parsedBody = body;
  code->passStops = passStops;
  return code;
}

Code* codeFor(State& state, Message& definition) {
  if (definition.blockCode != nullptr && isDefinedBy(*definition.blockCode, definition)) {
    return definition.blockCode;
  }
  GcVector<Symbol*> parameters;
  for (const Message* argument : definition.arguments) parameters.push_back(argument->name);
  if (parameters.empty()) return makeCode(state, {}, nullptr, false);
  parameters.pop_back();
  return definition.blockCode = makeCode(state, parameters, definition.arguments.back(), false);
}

Code* withPassStops(State& state, Code& code, bool passStops) {
  if (code.passStops == passStops) return &code;
  if (code.otherPassStops == nullptr) {
    code.otherPassStops = makeCode(state, code.parameters, bodyOf(state, code), passStops);
    code.otherPassStops->otherPassStops = &code;
  }
  return code.otherPassStops;
}

Message* bodyOf(State& state, Code& code) {
  if (code.parsedBody != nullptr) return code.parsedBody;
  if (code.source != nullptr) {
    code.parsedBody = compileBuiltinSource(state, code.source);
  } else if (code.setterOf != nullptr) {
    code.parsedBody = makeSetterBody(state, code.setterOf, code.parameters[0]);
  } else {
    code.parsedBody = makeLiteral(state, state.nil);
    code.parsedBody->name = intern(state, "nil");
  }
  return code.parsedBody;
}

Block* makeBlock(State& state, Code* code, Value scope) {
  auto* block = allocate<Block>(state, scope.isSet() ? state.shapes.block : state.shapes.method);
  block->code = code;
  block->scope = scope;
  return block;
}

Block* makeSetter(State& state, Symbol* name) {
  Symbol* const parameters[] = {intern(state, "value")};
  Code* code = makeCode(state, parameters, nullptr, false);
  code->setterOf = name;
  return makeBlock(state, code, Value());
}

Symbol* setterNameFor(State& state, const Symbol* name) {
  Text setter = Text("set").append(name->text);
  if (setter.size() > 3 && setter[3] >= 'a' && setter[3] <= 'z') setter[3] += 'A' - 'a';
  return intern(state, setter);
}

void editBlock(State& state, Block& block, Code* code, Value scope) {
  block.code = code;
  block.scope = scope;
  if (!block.isCached) return;
  block.isCached = false;
  block.isEdited = true;
  state.changeEverything();
}

}  // namespace io
