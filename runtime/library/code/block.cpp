// Examining, changing and printing methods and blocks.
#include "runtime/core/list.h"
#include "runtime/core/number_text.h"
#include "runtime/core/stack.h"
#include "runtime/library/code/syntax.h"
#include "runtime/messages/printer.h"

namespace io {
namespace {

// "method(a, b, "
Text headingOf(std::string_view keyword, const Block& block) {
  Text heading(keyword);
  heading += '(';
  for (const Symbol* name : block.code->parameters) heading.append(name->text).append(", ");
  return heading;
}

Text headingOf(const Block& block) {
  return headingOf(block.scope.isSet() ? "block" : "method", block);
}

Text sourceOf(State& state, Block& block) {
  const Message& body = *bodyOf(state, *block.code);
  Text source;
  if (const std::string_view label = labelOf(state, body)->text; label != "Command Line") {
    source.append("# ").append(label).append(":").append(NumberText(body.line).view()).append("\n");
  }
  source.append(headingOf("method", block)).append("\n");
  return source.append(formatCode(state, body)).append("\n)");
}

void setArgumentNames(Invocation& call, Block& block, List& list) {
  State& state = call.state;
  GcVector<Symbol*> names;
  for (const Value item : GcVector<Value>(list.items, list.items + list.size)) {
    names.push_back(convert<Symbol*>(call, 0, item));
  }
  Code* code = makeCode(state, names, bodyOf(state, *block.code), block.code->passStops);
  editBlock(state, block, code, block.scope);
}

void defineParts(Proto& block) {
  block.define("message", "The body.",
               [](State& state, Block& self) { return bodyOf(state, *self.code); });
  block.define("setMessage(message)", "Replaces the body. Returns self.",
               [](State& state, Block& self, Message& body) {
                 Code* code = makeCode(state, self.code->parameters, &body, self.code->passStops);
                 editBlock(state, self, code, self.scope);
               });
  block.define("argumentNames", "A new List of the parameters' names.",
               [](State& state, Block& self) {
                 List* names = makeList(state);
                 for (Symbol* name : self.code->parameters) names->append(state, name);
                 return names;
               });
  block.define(
      "setArgumentNames(names)", "Replaces the parameters with a List's. Returns self.",
      [](Invocation& call, Block& self, List& names) { setArgumentNames(call, self, names); });
  block
      .define("scope", "The context in which a block was made, or nil for a method.",
              [](State& state, Block& self) { return self.scope.isSet() ? self.scope : state.nil; })
      .usage(kAnswersContext | kNeedsReceiver);
  block.define("setScope(context)",
               "Makes context the `self` of every run; with nil, that is the receiver, as in a "
               "method. Returns self.",
               [](State& state, Block& self, Resolved scope) {
                 editBlock(state, self, self.code, scope == state.nil ? Value() : Value(scope));
               });
  block.define("passStops", "Whether `return`, `break` and `continue` travel on to the caller.",
               [](Block& self) { return self.code->passStops; });
  block.define("setPassStops(flag)", "Sets `passStops`. Returns self.",
               [](State& state, Block& self, Value flag) {
                 const bool passStops = isYes(state, flag);
                 editBlock(state, self, withPassStops(state, *self.code, passStops), self.scope);
               });
}

void defineTexts(Proto& block) {
  block.define(
      "code", "Source for an equal block, with operators as messages.",
      [](State& state, Block& self) {
        return headingOf(self).append(codeOf(state, *bodyOf(state, *self.code))).append(")");
      });
  block.define("asSimpleString", "The parameters without the body: `method(a, b, ...)`.",
               [](Block& self) { return headingOf(self).append("...)"); });
  block.define("asString", "Where the block was written, and its source laid out for reading.",
               [](State& state, Block& self) { return sourceOf(state, self); });
  block.define("print", "Writes `asString` between two line breaks. Returns self.",
               [](State& state, Value self) {
                 state.write(Text("\n").append(asString(state, self).utf8()).append("\n"));
               });
}

}  // namespace

void defineCallable(Proto& callable) {
  callable.define(
      "performOn(target, [sender, message, slotContext])",
      "Runs the receiver as if sender had sent message to target and found it in slotContext. "
      "These default to the caller, this very message and target.",
      [](Invocation& call, Value self, Value target, Value sender, Message* message, Value holder) {
        const CallOrigin origin{message != nullptr ? message : call.message,
                                call.argumentCount() > 3 ? holder : target,
                                call.argumentCount() > 1 ? sender : call.sender()};
        return withStack(call.state, [&] { return activate(call.state, self, target, origin); });
      });
  callable.defineValue("profilerTime", "The seconds that a profiler has recorded for it.",
                       Value(0));
  callable.define("setProfilerOn(flag)",
                  "Records the wish to be timed in `isProfilerOn`. Returns self.",
                  [](State& state, Value self, Value flag) {
                    setSlot(state, self, "isProfilerOn", state.boolean(isYes(state, flag)));
                  });
}

void defineBlock(State& state) {
  Proto block(state, "Block");
  block.describe("A method or a block: parameters, a body and, for a block, the scope it sees.");
  defineParts(block);
  defineTexts(block);
  defineCallable(block);
  block.define("callWithArgList(arguments)", "Like `call`, with the items of a List as arguments.",
               [](Invocation& call, Block& self, List& list) {
                 const GcVector<Value> arguments(list.items, list.items + list.size);
                 const Value sender = call.sender();
                 return withStack(call.state,
                                  [&] { return callBlock(call.state, self, arguments, sender); });
               });
}

}  // namespace io
