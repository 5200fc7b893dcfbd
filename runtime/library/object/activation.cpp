// Making blocks, and evaluating code somewhere else.
#include "runtime/library/object/object.h"

namespace io {
namespace {

// The activation whose code is running in context: a scratch context has none of its own.
Locals& activationOf(Invocation& call) {
  auto* locals = call.sender().as<Locals>();
  while (locals != nullptr && locals->layout().isScratch) {
    locals = locals->variables[Layout::kSelf].as<Locals>();
  }
  if (locals == nullptr) fail({"'", call.message->name->text, "' must be used in a method"});
  return *locals;
}

// Finds message above the object that holds the running method, and sends it to target.
Value sendToAncestor(State& state, Locals& method, Message* message, Value sender) {
  const Value target = known(targetOf(state, method));
  const Value holder = peek(method.origin.slotContext.isSet() ? method.origin.slotContext : target);
  Object& start = holder.isNumber() ? *state.protos.number : *holder.object();
  Found found = lookupInProtos(state, start, message->name);
  if (!found) found = lookupInProtos(state, start, state.names.forward);
  if (!found) return raiseDoesNotRespond(state, target, message);
  if (!isActivatable(found.value)) return found.value;
  return activate(state, found.value, target, {message, found.holder, sender});
}

Value sendIfPresent(Invocation& call, Value self) {
  State& state = call.state;
  Message* chain = call.message->argument(0);
  if (chain == nullptr) return state.nil;
  const Found found = lookup(state, self, chain->name);
  if (!found || peek(found.value) == state.nil) return state.nil;
  return evaluate(state, chain, self, call.sender());
}

}  // namespace

void installActivation(State& state) {
  Proto object(state, "Object");
  object
      .define("method(parameters..., body)",
              "A Block that runs when its slot is named, with the receiver as self.",
              [](Invocation& call, Value /*self*/) {
                return makeBlock(call.state, codeFor(call.state, *call.message), Value());
              })
      .inlinedAs("MakeMethod")
      .usage(kTakesCode | kOpensScope | kIgnoresReceiver);
  object
      .define("block(parameters..., body)",
              "A Block that sees the variables around it. Run it with `call`.",
              [](Invocation& call, Value /*self*/) {
                return makeBlock(call.state, codeFor(call.state, *call.message), call.sender());
              })
      .inlinedAs("MakeBlock")
      .usage(kTakesCode | kOpensScope | kIgnoresReceiver);
  object
      .define("message(code)", "The argument as a Message, not evaluated.",
              [](Invocation& call, Value /*self*/) { return call.message->argument(0); })
      .usage(kTakesCode | kOpensScope | kIgnoresReceiver);
  object
      .define("evalArg(value)", "The argument. Bare parentheses send this.",
              [](Invocation& call, Value /*self*/, Value value) {
                if (call.argumentCount() == 0) failAssertion("argument required");
                return value;
              })
      .intrinsic(Intrinsic::Group);
  object.alias("", "evalArg");
  object
      .define("-(number)", "The negated argument: unary minus.",
              [](Value /*self*/, double number) { return -number; })
      .intrinsic(Intrinsic::Negate);
  object
      .define("do(code)", "Evaluates code with the receiver as context; answers the receiver.",
              [](Invocation& call, Value self) {
                Message* code = call.message->argument(0);
                const bool stops = code != nullptr && evaluate(call.state, code, self).isStop();
                return stops ? Value::stop() : self;
              })
      .inlinedAs("Do")
      .usage(kTakesCode | kOpensScope | kRunsInReceiver);
  object
      .define("doMessage(message, [context])",
              "Sends the chain to the receiver. Its arguments belong to context, or the receiver.",
              [](Invocation& call, Value self, Message& message, Value context) {
                return evaluate(call.state, &message, self,
                                call.evaluated.size() > 1 ? context : self);
              })
      .inlinedAs("DoMessage")
      .usage(kActsOnArgument | kRunsInReceiver);
  object
      .define("?(message)", "Sends the chain if the receiver has its first slot; else nil.",
              [](Invocation& call, Value self) { return sendIfPresent(call, self); })
      .intrinsic(Intrinsic::SendIfPresent)
      .usage(kTakesCode);
  object
      .define("thisContext", "The receiver: as a bare name, the current context.",
              [](Value /*self*/) {})
      .usage(kAnswersContext | kUsesOwnCall)
      .intrinsic(Intrinsic::AnswerSelf);
  object
      .define("thisLocalContext", "The sender's context.",
              [](Invocation& call, Value /*self*/) { return call.sender(); })
      .usage(kAnswersContext | kUsesOwnCall);
  object.define("thisMessage", "The message that is being sent.",
                [](Invocation& call, Value /*self*/) { return call.message; });
  object
      .define("resend", "Sends the running method's own message on to the inherited slot.",
              [](Invocation& call, Value /*self*/) {
                Locals& method = activationOf(call);
                return sendToAncestor(call.state, method, method.origin.message,
                                      known(senderOf(call.state, method)));
              })
      .usage(kUsesOwnCall)
      .inlinedAs("Resend");
  object
      .define("super(message)", "Sends message to self, looking above the running method's holder.",
              [](Invocation& call, Value /*self*/) {
                call.requireArguments(1, "Object");
                return sendToAncestor(call.state, activationOf(call), call.message->arguments[0],
                                      call.sender());
              })
      .inlinedAs("Super")
      .usage(kTakesCode);

  Proto(state, "Block")
      .define("call(arguments...)", "Runs the block and answers its value.",
              [](Invocation& call, Block& self) {
                return activate(call.state, &self, call.sender(),
                                {call.message, Value(), call.sender()});
              })
      .intrinsic(Intrinsic::CallBlock);
}

}  // namespace io
