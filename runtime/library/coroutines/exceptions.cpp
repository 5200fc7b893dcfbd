// Exception, try and handlers.
//
// `try` runs its body in place. Programs expect `e coroutine` to keep reporting e, so try gives the
// exception a finished Coroutine of its own, which holds the trace.
#include "runtime/library/coroutines/exceptions.h"

#include "runtime/concurrency/trace.h"
#include "runtime/library/coroutines/concurrency.h"

namespace io {

struct Handler {
  Value proto;
  Block* block;
  Handler* outer;
};

namespace {

Value makeException(State& state, Value proto, Value error, Value nested) {
  const auto& names = Concurrency::of(state).names;
  const Value exception = checked(resolve(state, checked(send(state, proto, "clone"))));
  setSlot(state, exception, names.error, error);
  setSlot(state, exception, names.nestedException, nested);
  return exception;
}

Value raiseAt(Invocation& call, Value exception) {
  raiseException(call.state, exception);
  noteUnwinding(call.state, call.self, call.message);
  return Value::stop();
}

// Evaluates code that was passed to a method of the original, which ends a return or a break.
Value evaluateEnclosed(Invocation& call, size_t index) {
  const Value result = call.evaluate(index);
  return result.isStop() && !call.state.isUnwinding() ? call.state.takeStop() : result;
}

Value tryBody(Invocation& call) {
  if (!evaluateEnclosed(call, 0).isStop()) return call.state.nil;
  return call.state.stop == Stop::Exception ? takeException(call.state) : Value::stop();
}

template <class Work>
Value withHandlers(State& state, Handler* handlers, Work work) {
  Coroutine& coroutine = Scheduler::of(state).current();
  Handler* outer = std::exchange(coroutine.handlers, handlers);
  const Value result = work();
  coroutine.handlers = outer;
  return result;
}

Value signal(Invocation& call, Value exception) {
  State& state = call.state;
  Coroutine& coroutine = Scheduler::of(state).current();
  for (const Handler* handler = coroutine.handlers; handler != nullptr; handler = handler->outer) {
    if (!inheritsFrom(state, exception, handler->proto)) continue;
    setSlot(state, exception, Concurrency::of(state).names.coroutine, &coroutine);
    const Value arguments[] = {exception, slotValue(state, state.protos.exception, "_Resumption")};
    // A handler that signals reaches the handlers outside it, not itself.
    return withHandlers(state, handler->outer, [&] {
      return callBlock(state, *handler->block, arguments, call.sender());
    });
  }
  return raiseAt(call, exception);
}

void installHandlers(State& state, Proto& object, Proto& exception) {
  object.define("withHandler(proto, handler, code)",
                "Answers code's value. A signal of that kind inside it calls the block "
                "handler(exception, resume), whose value the signal answers.",
                [](Invocation& call, Value /*self*/, Resolved proto, Block& block) {
                  Handler* outer = Scheduler::of(call.state).current().handlers;
                  return withHandlers(call.state, gcNew<Handler>(proto, &block, outer),
                                      [&] { return evaluateEnclosed(call, 2); });
                });
  Proto resumption(state, "Exception _Resumption", *makeObject(state));
  resumption.define("invoke(value)", nullptr, [](Value /*self*/, Value value) { return value; });
  exception.defineValue("_Resumption", nullptr, &resumption.object());
}

}  // namespace

Value endWithException(State& state, Coroutine& coroutine) {
  const auto& names = Concurrency::of(state).names;
  const Value exception = peek(state.takeStop());
  GcVector<TraceEntry>* trace = std::exchange(state.trace, nullptr);
  coroutine.trace = trace != nullptr ? shortened(*trace) : std::span<TraceEntry>();
  setSlot(state, &coroutine, names.exception, exception);
  if (!exception.isNumber() && !isForwarder(exception)) {
    setSlot(state, exception, names.coroutine, &coroutine);
  }
  return exception;
}

Value takeException(State& state) {
  Coroutine& standIn = makeCoroutine(state);
  standIn.status = Coroutine::Status::Finished;
  setSlot(state, &standIn, Concurrency::of(state).names.parentCoroutine,
          &Scheduler::of(state).current());
  return endWithException(state, standIn);
}

Value raiseAgain(State& state, Value exception) {
  const auto* earlier =
      slotOrNil(state, exception, Concurrency::of(state).names.coroutine).as<Coroutine>();
  raiseException(state, exception);
  if (earlier != nullptr) state.trace->assign(earlier->trace.begin(), earlier->trace.end());
  return Value::stop();
}

void defineRaising(State& state, Proto& proto) {
  proto.defineProperty("error", "The value that was raised, usually a text.", state.nil);
  proto.defineProperty("nestedException", "The exception that caused this one, or nil.", state.nil);
  proto.defineProperty("coroutine", "The Coroutine whose backTraceString reports this exception.",
                       state.nil);
  proto.defineProperty("caughtMessage", "The message at which a primitive failed, or nil.",
                       state.nil);
  proto.defineProperty("originalCall", "The Call given to raiseFrom, or nil.", state.nil);

  proto.define("raise(error, [nestedException])",
               "Raises a clone of the receiver, which unwinds to the nearest try.",
               [](Invocation& call, Value self, Value error, Value nested) {
                 return raiseAt(call, makeException(call.state, self, error, nested));
               });
  proto.define("raiseFrom(call, error, [nestedException])",
               "Like raise, but the backtrace starts at the given Call.",
               [](Invocation& call, Value self, Value origin, Value error, Value nested) {
                 const Value exception = makeException(call.state, self, error, nested);
                 setSlot(call.state, exception, "originalCall", origin);
                 return raiseAt(call, exception);
               });
  proto.define("signal(error, [nestedException])",
               "Calls the innermost matching handler of withHandler and answers its value. "
               "Without one, raises.",
               [](Invocation& call, Value self, Value error, Value nested) {
                 return signal(call, makeException(call.state, self, error, nested));
               });
  proto
      .define("catch(proto, code)",
              "If the receiver is a kind of proto, evaluates code and answers nil; else answers "
              "the receiver.",
              [](Invocation& call, Value self, Resolved kind) {
                if (!inheritsFrom(call.state, self, kind)) return self;
                return evaluateEnclosed(call, 1).isStop() ? Value::stop() : call.state.nil;
              })
      .usage(kTakesCode);
  proto.define("pass", "Raises the receiver itself again, keeping its backtrace.",
               [](State& state, Value self) { return raiseAgain(state, self); });
  proto.define("showStack", "Prints the error and its backtrace.",
               [](State& state, Value self) { state.write(exceptionReport(state, self)); });
}

void installExceptions(State& state) {
  state.catchException = takeException;
  state.framesOf = [](Object& coroutine) {
    const auto& suspended = static_cast<Coroutine&>(coroutine);
    return suspended.stack != nullptr ? suspended.frame : nullptr;
  };
  Proto exception(state, "Exception");
  exception.describe(
      "What raise sends up to the nearest try. Clone it to make a kind of your own.");
  defineRaising(state, exception);

  Proto object(state, "Object");
  object
      .define("try(code)", "Evaluates code and answers the exception that it raised, or nil.",
              [](Invocation& call, Value /*self*/) { return tryBody(call); })
      .intrinsic(Intrinsic::Try)
      .usage(kTakesCode);
  installHandlers(state, object, exception);

  Proto nil(state, "nil");
  nil.define("catch(proto, code)", "Answers nil: nothing was raised.", [](Value /*self*/) {})
      .intrinsic(Intrinsic::AnswerSelf);
  nil.define("pass", "Answers nil: there is nothing to raise again.", [](Value /*self*/) {})
      .intrinsic(Intrinsic::AnswerSelf);
}

}  // namespace io
