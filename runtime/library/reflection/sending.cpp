// Sending computed messages, and the rarer ways to evaluate code.
#include <algorithm>

#include "runtime/core/list.h"
#include "runtime/core/stack.h"
#include "runtime/library/reflection/reflection.h"

namespace io {
namespace {

// Sends message, which was made for this call, as if it stood in the call's place.
Value performInstead(Invocation& call, Message* message) {
  message->label = call.message->label;
  message->line = call.message->line;
  message->character = call.message->character;
  const Value sender = call.sender();
  return withStack(call.state, [&] { return perform(call.state, message, call.self, sender); });
}

Value performNamed(Invocation& call, Value what) {
  State& state = call.state;
  if (const auto* message = what.as<Message>()) {
    if (call.argumentCount() > 1) failAssertion("perform takes no arguments after a Message");
    return performInstead(call, copyAlone(state, *message));
  }
  auto* name = what.as<Sequence>();
  if (name == nullptr) failAssertion("perform requires a Symbol or Message argument");
  Message* message = makeMessage(state, intern(state, *name));
  for (size_t index = 1; index < call.argumentCount(); ++index) {
    message->appendArgument(call.message->arguments[index]);
  }
  return performInstead(call, message);
}

Value lexicalDo(Invocation& call, Value self) {
  State& state = call.state;
  Message* code = call.message->argument(0);
  if (code == nullptr) return self;
  const Value sender = call.sender();
  GcVector<Value> protos = protosOf(state, self);
  protos.push_back(sender);
  setProtos(state, self, protos);

  const Value result = evaluate(state, code, self);

  // The code may have edited the protos too.
  if (!isForwarder(self)) {
    protos = protosOf(state, self);
    const auto added = std::find(protos.rbegin(), protos.rend(), sender);
    if (added != protos.rend()) {
      protos.erase(std::next(added).base());
      setProtos(state, self, protos);
    }
  }
  return result.isStop() ? result : self;
}

Message* inlineMethod(Invocation& call) {
  State& state = call.state;
  call.requireArguments(1, "Object");
  // Flagging the source's own message would make tools that walk the tree run it.
  const Message& body = *call.message->arguments[0];
  Message* method = copyAlone(state, body);
  method->next = body.next;
  setActivatable(state, method, true);
  return method;
}

}  // namespace

void defineSending(Proto& object) {
  object
      .define("perform(name, arguments...)",
              "Sends the message called name with the arguments, which stay unevaluated. Also "
              "takes a Message in place of both.",
              [](Invocation& call, Value, Resolved what) { return performNamed(call, what); })
      .intrinsic(Intrinsic::Perform);
  object.define("performWithArgList(name, list)",
                "Sends the message called name with the items of list as its arguments.",
                [](Invocation& call, Value, Symbol* name, List& arguments) {
                  return performInstead(call, makeMessage(call.state, name, arguments.values()));
                });
  object.define("lexicalDo(code)",
                "Like `do`, but code also sees the caller's variables. Returns self.",
                [](Invocation& call, Value self) { return lexicalDo(call, self); });
  object.define("inlineMethod(body)",
                "An activatable Message: a method that runs directly in its receiver, with no "
                "locals of its own.",
                [](Invocation& call, Value) { return inlineMethod(call); });
  object.define("isActivatable", "Whether looking the receiver up in a slot runs it.",
                [](Value self) { return isActivatable(self); });
  object.define("setIsActivatable(flag)",
                "Sets whether looking the receiver up runs it. A plain object then runs its "
                "`activate` slot. Returns self.",
                [](State& state, Value self, Value flag) {
                  setActivatable(state, self, isYes(state, flag));
                });
  object.define("evalArgAndReturnNil(code)", "Evaluates code and returns nil.",
                [](State& state, Value, Value /*result*/) { return state.nil; });
  object.define("evalArgAndReturnSelf(code)", "Evaluates code and returns self.",
                [](Value self, Value /*result*/) { return self; });
  object.define("returnIfNonNil", "Returns the receiver from the current method, unless it is nil.",
                [](State& state, Value self) {
                  return self == state.nil ? self : state.stopWith(Stop::Return, self);
                });
  object.define("in(collection)", "The answer to `collection contains(self)`.",
                [](State& state, Value self, Value collection) {
                  return withStack(state,
                                   [&] { return send(state, collection, "contains", {self}); });
                });
  object.define("argIsCall(value)", "Whether value is a Call.",
                [](Value, Resolved value) { return value.as<Call>() != nullptr; });
  object.define("argIsActivationRecord(value)", "Whether value is the locals of a method or block.",
                [](Value, Resolved value) { return value.as<Locals>() != nullptr; });
  object.defineMethod(
      "deprecatedWarning(newName)",
      "Prints that the calling method is deprecated, and optionally what replaces it. "
      "Returns self.",
      R"(use := call sender call message
                         writeln("Warning in ", use label, ": `", use name, "` is deprecated",
                           if(newName, ".  Use `" .. newName .. "` instead.",
                                       " and will be removed from a later version."))
                         getSlot("self"))");
}

}  // namespace io
