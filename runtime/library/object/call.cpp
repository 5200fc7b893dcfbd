// Call: how a method sees the message that started it.
#include "runtime/core/list.h"
#include "runtime/core/number_text.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

Locals& localsOf(Call& call) {
  if (call.locals == nullptr) fail("this Call belongs to no activation");
  return *call.locals;
}

Value senderOf(State& state, Call& call) { return known(senderOf(state, localsOf(call))); }
Value targetOf(State& state, Call& call) { return known(targetOf(state, localsOf(call))); }

Message& messageOf(Call& call) { return *localsOf(call).origin.message; }

Value evaluateArgument(State& state, Call& call, int64_t index) {
  Message* argument = index < 0 ? nullptr : messageOf(call).argument(index);
  return argument == nullptr ? state.nil : evaluate(state, argument, senderOf(state, call));
}

Value evaluateArguments(State& state, Call& call) {
  List* values = makeList(state);
  for (size_t index = 0; index < messageOf(call).arguments.size(); ++index) {
    const Value value = evaluateArgument(state, call, static_cast<int64_t>(index));
    if (value.isStop()) return value;
    values->append(state, value);
  }
  return values;
}

// Keeps a stop for when the activation ends, so that it reaches the sender.
Value relay(State& state, Call& call, Value result) {
  if (result.isStop() && state.isUnwinding()) return result;
  localsOf(call).stopStatus = state.stop;
  return result.isStop() ? state.takeStop() : result;
}

// A stop is relayed, but a delegation that ends normally leaves the status alone.
Value delegate(State& state, Call& call, Message* message, Value target, Value sender) {
  const Value result = perform(state, message, target, sender);
  return result.isStop() ? relay(state, call, result) : result;
}

Stop stopFor(Invocation& call, Value status) {
  for (const Stop stop : {Stop::Return, Stop::Break, Stop::Continue, Stop::None}) {
    if (inheritsFrom(call.state, status, statusObjectFor(call.state, stop))) return stop;
  }
  call.failArgument(0, "stop status", status);
}

Text describe(State& state, Call& call) {
  constexpr size_t kColumn = 36;
  const Message& message = messageOf(call);
  Text text(typeNameOf(state, targetOf(state, call)));
  text.append(" ").append(message.name->text);
  if (text.size() < kColumn) text.resize(kColumn, ' ');
  const std::string_view label = message.label->text;
  text.append(" ").append(label.substr(label.rfind('/') + 1)).append(" ");
  return text.append(NumberText(message.line).view());
}

void installParts(Proto& call) {
  call.define("sender", "The context that sent the message.",
              [](State& state, Call& self) { return senderOf(state, self); })
      .usage(kReadsSender | kAnswersContext | kNeedsReceiver)
      .inlinedAs("CallSender");
  call.define("target", "The receiver.",
              [](State& state, Call& self) { return targetOf(state, self); })
      .usage(kReadsSender)
      .inlinedAs("CallTarget");
  call.define("slotContext", "The object that holds the running method.",
              [](State& state, Call& self) {
                const Locals& locals = localsOf(self);
                return locals.origin.slotContext.isSet() ? locals.origin.slotContext
                                                         : targetOf(state, self);
              })
      .usage(kReadsSender);
  call.define("message", "The message that was sent.", [](Call& self) { return &messageOf(self); })
      .inlinedAs("CallMessage");
  call.define("activated", "The running Block.", [](Call& self) { return localsOf(self).block; });
  call.define("coroutine", "The coroutine in which the call was made.",
              [](Call& self) { return localsOf(self).coroutine; });
  call.define("description", "One line of a backtrace.",
              [](State& state, Call& self) { return describe(state, self); });
}

void installArguments(Proto& call) {
  call.define("argCount", "The number of arguments in the message.",
              [](Call& self) { return messageOf(self).arguments.size(); })
      .inlinedAs("CallArgCount");
  call.define("hasArgs", "Whether the message has arguments.",
              [](Call& self) { return !messageOf(self).arguments.empty(); });
  call.define("argAt(index)", "An argument as a Message, or nil.",
              [](Call& self, Index index) {
                return index < 0 ? nullptr : messageOf(self).argument(index);
              })
      .inlinedAs("CallArgAt");
  call.define("evalArgAt(index)", "Evaluates an argument in the sender, afresh; nil if absent.",
              [](State& state, Call& self, Index index) {
                return evaluateArgument(state, self, index);
              })
      .usage(kReadsSender)
      .intrinsic(Intrinsic::CallEvalArgAt);
  call.define("evalArgs", "A List of the values of all arguments.",
              [](State& state, Call& self) { return evaluateArguments(state, self); })
      .usage(kReadsSender);
  call.define("delegateTo(target, [sender])", "Sends this call's message to target.",
              [](State& state, Call& self, Value target, Value sender) {
                return delegate(state, self, &messageOf(self), target,
                                sender != state.nil ? sender : senderOf(state, self));
              })
      .usage(kReadsSender)
      .intrinsic(Intrinsic::CallDelegateTo);
  call.define("delegateToMethod(target, name)", "Sends this call's arguments to target as name.",
              [](State& state, Call& self, Value target, Symbol* name) {
                Message* renamed = copyAlone(state, messageOf(self));
                renamed->name = name;
                return delegate(state, self, renamed, target, senderOf(state, self));
              })
      .usage(kReadsSender);
}

void installStops(Proto& call) {
  call.define(
      "stopStatus", "The stop that the sender will see when this activation ends.",
      [](State& state, Call& self) { return statusObjectFor(state, localsOf(self).stopStatus); });
  call.define("setStopStatus(status)", "Sets that stop: Normal, Return, Break or Continue.",
              [](Invocation& invocation, Call& self, Resolved status) {
                localsOf(self).stopStatus = stopFor(invocation, status);
              });
  call.define("resetStopStatus", "Sets that stop back to Normal.",
              [](Call& self) { localsOf(self).stopStatus = Stop::None; });
  call.define("relayStopStatus(code)",
              "Answers code's value, and keeps its stop for when this activation ends.",
              [](Invocation& invocation, Call& self) {
                return relay(invocation.state, self, invocation.evaluate(0));
              });
}

}  // namespace

void installCall(State& state) {
  Proto call(state, "Call");
  call.describe("The `call` of a method or block: who sent which message to whom.");
  installParts(call);
  installArguments(call);
  installStops(call);
}

}  // namespace io
