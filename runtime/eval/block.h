// Methods and blocks.
#pragma once

#include "runtime/core/message.h"

namespace io {

struct MethodCode;

// What all blocks made by one `method(...)` or `block(...)` in the source share. Its parameters,
// body and passStops never change: editing a Block gives it another Code.
struct Code {
  Entry entry;  // each tier installs itself here
  std::span<Symbol*> parameters;
  size_t parameterCount = 0;      // for machine code, which cannot look inside a span
  Message* parsedBody = nullptr;  // read it through bodyOf()
  bool passStops = false;
  Symbol* setterOf = nullptr;  // the slot, if this is a setter made by newSlot

  // Of a method that the runtime defines in Io. Its source is parsed on first use.
  const char* signature = nullptr;
  const char* doc = nullptr;
  const char* source = nullptr;

  Layout* layout = nullptr;          // of the Locals that the tree evaluator makes
  Layout* compiledLayout = nullptr;  // of the interpreter's chunk, while it has one
  MethodCode* compiled = nullptr;    // the interpreter's
  Code* otherPassStops = nullptr;
};

struct Block : Object {
  static const Type type;  // a copy has its own copy of the body

  Code* code = nullptr;
  Value scope;            // unset for a method
  bool isCached = false;  // a cached lookup relies on code and scope
  bool isEdited = false;  // they changed after that, so none will again
};

// Copies parameters.
Code* makeCode(State& state, std::span<Symbol* const> parameters, Message* body, bool passStops);
// The Code for the arguments of a `method` or `block` message.
Code* codeFor(State& state, Message& definition);
Code* withPassStops(State& state, Code& code, bool passStops);
Message* bodyOf(State& state, Code& code);

// An activatable method if scope is unset, else a block.
Block* makeBlock(State& state, Code* code, Value scope);
// The method that newSlot defines for name.
Block* makeSetter(State& state, Symbol* name);
Symbol* setterNameFor(State& state, const Symbol* name);
// The only way to change a block that a program has seen.
void editBlock(State& state, Block& block, Code* code, Value scope);

}  // namespace io
