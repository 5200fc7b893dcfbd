// Branches, loops and stops.
#include "runtime/core/compare.h"
#include "runtime/eval/loops.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

struct StatusObjects {
  Value byStop[4];
};

Value runIf(Invocation& call, Value condition) {
  const Value truth = truthOf(call.state, condition);
  if (truth.isStop()) return truth;
  const size_t branch = truth == call.state.trueValue ? 1 : 2;
  return branch < call.argumentCount() ? call.evaluate(branch) : truth;
}

Value runFor(Invocation& call, Value self) {
  call.requireArguments(4, "Object");
  const auto arguments = call.message->arguments;
  const bool hasStep = arguments.size() > 4;
  Value bounds[] = {{}, {}, Value(1)};
  const size_t count = hasStep ? 3 : 2;
  for (size_t index = 0; index < count; ++index) {
    bounds[index] = call.evaluate(index + 1);
    if (bounds[index].isStop()) return Value::stop();
  }
  const Counter counter{convert<double>(call, 1, bounds[0]), convert<double>(call, 2, bounds[1]),
                        convert<double>(call, 3, bounds[2])};
  return runCountedLoop(call.state, arguments[0]->name, arguments[hasStep ? 4 : 3], self,
                        call.sender(), counter, call.state.nil);
}

Value runSwitch(Invocation& call, Value self) {
  State& state = call.state;
  Symbol* equals = state.names.equals;
  size_t index = 0;
  for (; index + 1 < call.argumentCount(); index += 2) {
    const Value key = call.evaluate(index);
    if (key.isStop()) return key;
    const bool matches =
        equals->isRedefined || (!key.isNumber() && key.as<Sequence>() == nullptr)
            ? checked(truthOf(state, checked(send(state, key, equals, {&self, 1})))) ==
                  state.trueValue
            : equal(state, key, self);
    if (matches) return call.evaluate(index + 1);
  }
  return call.evaluate(index);
}

Value catchStop(Invocation& call) {
  State& state = call.state;
  if (call.evaluate(0).isStop() && state.isUnwinding()) return Value::stop();
  const Stop stop = state.stop;
  state.takeStop();
  return statusObjectFor(state, stop);
}

void installStatusObjects(State& state) {
  Proto normal(state, "Normal");
  normal.describe("The stop status of code that ran to its end, and the proto of the others.");
  normal.defineValue("isBreak", "Whether this is Break.", state.falseValue);
  normal.defineValue("isContinue", "Whether this is Continue.", state.falseValue);
  normal.defineValue("isReturn", "Whether this is Return.", state.falseValue);
  normal.defineValue("stopLooping", "Whether a loop ends on this status.", state.falseValue);
  normal.define("return(value)", "Makes the calling method return value.",
                [](State& state, Value /*self*/, Value value) {
                  return state.stopWith(Stop::Return, value);
                });
  auto& objects = state.extension<StatusObjects>().byStop;
  objects[0] = &normal.object();

  const auto derive = [&](const char* name, const char* doc) {
    Proto status(state, name);
    setProtos(state, &status.object(), {&objects[0], 1});
    return status.describe(doc);
  };
  derive("Eol", "A stop status that programs never meet.");
  Proto returning = derive("Return", "The stop status of code that ended in `return`.");
  returning.defineValue("isReturn", "True.", state.trueValue);
  returning.defineValue("stopLooping", "True.", state.trueValue);
  returning.define("return(value)", "Makes the calling method return value, and its caller too.",
                   [](Invocation& call, Value /*self*/, Value value) {
                     if (auto* locals = call.sender().as<Locals>())
                       locals->stopStatus = Stop::Return;
                     return call.state.stopWith(Stop::Return, value);
                   });
  Proto breaking = derive("Break", "The stop status of code that ended in `break`.");
  breaking.defineValue("isBreak", "True.", state.trueValue);
  breaking.defineValue("stopLooping", "True.", state.trueValue);
  Proto continuing = derive("Continue", "The stop status of code that ended in `continue`.");
  continuing.defineValue("isContinue", "True.", state.trueValue);
  objects[static_cast<int>(Stop::Return)] = &returning.object();
  objects[static_cast<int>(Stop::Break)] = &breaking.object();
  objects[static_cast<int>(Stop::Continue)] = &continuing.object();
}

}  // namespace

Value statusObjectFor(State& state, Stop stop) {
  return state.extension<StatusObjects>().byStop[static_cast<int>(stop)];
}

void installControlFlow(State& state) {
  Proto object(state, "Object");
  object
      .define(
          "if(condition, [then, else])",
          "Evaluates one branch and answers its value; true or false if that one is absent.",
          [](Invocation& call, Value /*self*/, Value condition) { return runIf(call, condition); })
      .intrinsic(Intrinsic::If);
  Proto(state, "false")
      .define(
          "elseif(condition, then, else)", "As if.",
          [](Invocation& call, Value /*self*/, Value condition) { return runIf(call, condition); })
      .intrinsic(Intrinsic::If);
  object
      .define("for(name, from, to, [step,] body)",
              "Counts from one number to another, both included. Answers the last body value.",
              [](Invocation& call, Value self) { return runFor(call, self); })
      .intrinsic(Intrinsic::For)
      .usage(kLoops | kBindsOneName);
  object
      .define("while(condition, body)", "Repeats body while the condition holds.",
              [](Invocation& call, Value /*self*/) {
                call.requireArguments(2, "Object");
                const auto arguments = call.message->arguments;
                return runWhileLoop(call.state, arguments[0], arguments[1], call.sender(),
                                    call.state.nil);
              })
      .intrinsic(Intrinsic::While)
      .usage(kLoops);
  object
      .define("loop(body)", "Repeats body until it breaks or returns.",
              [](Invocation& call, Value /*self*/) {
                call.requireArguments(1, "Object");
                return runWhileLoop(call.state, nullptr, call.message->arguments[0], call.sender(),
                                    call.state.nil);
              })
      .intrinsic(Intrinsic::Loop)
      .usage(kLoops);
  object
      .define("switch(key, code, ..., [default])",
              "Evaluates the code after the first key that equals the receiver, or the default.",
              [](Invocation& call, Value self) { return runSwitch(call, self); })
      .intrinsic(Intrinsic::Switch)
      .usage(kTakesCode);
  object
      .define("return(value)", "Ends the running method or block with value.",
              [](State& state, Value /*self*/, Value value) {
                return state.stopWith(Stop::Return, value);
              })
      .intrinsic(Intrinsic::Return);
  object
      .define("break([value])", "Ends the nearest loop, which answers value.",
              [](State& state, Value /*self*/, Value value) {
                return state.stopWith(Stop::Break, value);
              })
      .intrinsic(Intrinsic::Break);
  object
      .define(
          "continue", "Goes on with the next pass of the nearest loop.",
          [](State& state, Value /*self*/) { return state.stopWith(Stop::Continue, state.nil); })
      .intrinsic(Intrinsic::Continue);
  object.define("stopStatus(code)",
                "Evaluates code, swallows its stop, and answers Normal, Return, Break or Continue.",
                [](Invocation& call, Value /*self*/) { return catchStop(call); });
  installStatusObjects(state);
}

}  // namespace io
