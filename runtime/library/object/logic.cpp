// Comparison and truth: Object's side of them, and nil, true and false.
#include <functional>

#include "runtime/core/compare.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

template <class Holds>
bool ordered(State& state, Value left, Value right, Holds holds) {
  right = checked(resolve(state, right));
  if (left.isNumber() && right.isNumber()) return holds(left.number(), right.number());
  return holds(compare(state, left, right), 0);
}

// The second operand of `and` or `or`. It counts as a method's argument, so its stops end here.
Value secondOperand(Invocation& call) {
  State& state = call.state;
  const Value operand = call.evaluate(0);
  if (operand.isStop()) return state.isUnwinding() ? operand : state.takeStop();
  return askIsTrue(state, operand);
}

Value evaluateThenAnswer(Invocation& call, Value answer) {
  return call.evaluate(0).isStop() ? Value::stop() : answer;
}

constexpr auto kRunCode = [](Invocation& call, Value self) {
  return evaluateThenAnswer(call, self);
};
constexpr auto kRunBranch = [](Invocation& call, Value /*self*/) {
  return evaluateThenAnswer(call, call.state.nil);
};
constexpr auto kAnswerCode = [](Value /*self*/, Value value) { return value; };
constexpr auto kAnswerSelf = [](Value /*self*/) {};
constexpr auto kSecondOperand = [](Invocation& call, Value /*self*/) {
  return secondOperand(call);
};

// Whether comparing the two needs no look inside a collection, where a future might be.
bool areSimple(Value left, Value right) {
  const auto isSimple = [](Value value) {
    return value.isNumber() || value.object()->shape->type->compare == nullptr ||
           value.as<Sequence>() != nullptr;
  };
  return isSimple(left) || isSimple(right);
}

template <bool kWanted>
constexpr auto kTestEquality = [](State& state, Resolved self, Resolved other) {
  return areSimple(self, other) ? state.boolean(equal(state, self, other) == kWanted) : Value();
};

template <class Holds>
constexpr auto kTestOrder = [](State& state, Resolved self, Resolved other) {
  return areSimple(self, other) ? state.boolean(ordered(state, self, other, Holds())) : Value();
};

void installComparison(Proto& object) {
  object
      .define("==(other)", "Equality: by value for numbers, sequences and collections.",
              [](State& state, Value self, Value other) { return equal(state, self, other); })
      .fastPath(kReadsText, kTestEquality<true>)
      .intrinsic(Intrinsic::Equal);
  object
      .define("!=(other)", "The opposite of the built-in equality.",
              [](State& state, Value self, Value other) { return !equal(state, self, other); })
      .fastPath(kReadsText, kTestEquality<false>)
      .intrinsic(Intrinsic::NotEqual);
  object
      .define("<(other)", "Whether the receiver comes first.",
              [](State& state, Value self, Value other) {
                return ordered(state, self, other, [](auto a, auto b) { return a < b; });
              })
      .fastPath(kReadsText, kTestOrder<std::less<>>)
      .intrinsic(Intrinsic::Less);
  object
      .define("<=(other)", "Whether the receiver comes first or is equal.",
              [](State& state, Value self, Value other) {
                return ordered(state, self, other, [](auto a, auto b) { return a <= b; });
              })
      .fastPath(kReadsText, kTestOrder<std::less_equal<>>)
      .intrinsic(Intrinsic::LessOrEqual);
  object
      .define(">(other)", "Whether the receiver comes later.",
              [](State& state, Value self, Value other) {
                return ordered(state, self, other, [](auto a, auto b) { return a > b; });
              })
      .fastPath(kReadsText, kTestOrder<std::greater<>>)
      .intrinsic(Intrinsic::Greater);
  object
      .define(">=(other)", "Whether the receiver comes later or is equal.",
              [](State& state, Value self, Value other) {
                return ordered(state, self, other, [](auto a, auto b) { return a >= b; });
              })
      .fastPath(kReadsText, kTestOrder<std::greater_equal<>>)
      .intrinsic(Intrinsic::GreaterOrEqual);
  object.define("compare(other)", "-1, 0 or 1 as the receiver comes before, with or after other.",
                [](Invocation& call, Value self, Value other) {
                  if (call.argumentCount() == 0) failAssertion("compare requires argument");
                  return compare(call.state, self, other);
                });
  object
      .define("isIdenticalTo(other)", "Whether both are the same object.",
              [](State& state, Value self, Value other) { return identical(state, self, other); })
      .fastPath(kReadsText, [](State& state, Resolved self,
                               Resolved other) { return identical(state, self, other); })
      .inlinedAs("IsIdenticalTo");
}

void installTruth(State& state, Proto& object) {
  object.define(
      "asBoolean", "What `if` and `while` ask: true, except for nil and false.",
      [](State& state, Value self) { return isYes(state, self) ? state.trueValue : self; });
  object.defineValue("isTrue", "What `and` and `or` ask of their argument.", state.trueValue);
  object.defineValue("isNil", "False for all but nil.", state.falseValue);
  object.defineValue("not", "Nil for all but nil, true and false.", state.nil);
  object.defineValue("or", "True, without evaluating the argument.", state.trueValue);
  object.define("and(other)", "Whether other is true as well.", kSecondOperand)
      .intrinsic(Intrinsic::SecondOperand);
  object.define("ifNil(code)", "Answers the receiver without evaluating code.", kAnswerSelf)
      .intrinsic(Intrinsic::AnswerSelf);
  object.define("ifNilEval(code)", "Answers the receiver without evaluating code.", kAnswerSelf)
      .intrinsic(Intrinsic::AnswerSelf);
  object.define("ifNonNil(code)", "Evaluates code and answers the receiver.", kRunCode)
      .intrinsic(Intrinsic::RunThenSelf);
  object.define("ifNonNilEval(code)", "The value of code.", kAnswerCode)
      .intrinsic(Intrinsic::AnswerCode);
}

Proto singleton(State& state, const char* name, const char* doc) {
  Proto proto(state, name);
  proto.describe(doc);
  proto.define("clone", "The receiver itself: there is only one.", kAnswerSelf);
  proto.defineValue("asString", "Its name.", intern(state, name));
  proto.alias("asSimpleString", "asString");
  return proto;
}

void defineFalsehood(State& state, Proto& proto) {
  proto.defineValue("isTrue", "False.", state.falseValue);
  proto.defineValue("not", "True.", state.trueValue);
  proto.defineValue("and", "False, without evaluating the argument.", state.falseValue);
  proto.define("or(other)", "Whether other is true.", kSecondOperand)
      .intrinsic(Intrinsic::SecondOperand);
}

void installNil(State& state) {
  Proto nil = singleton(state, "nil", "The absence of a value.");
  defineFalsehood(state, nil);
  nil.defineValue("isNil", "True.", state.trueValue);
  nil.define("ifNil(code)", "Evaluates code and answers nil.", kRunCode)
      .intrinsic(Intrinsic::RunThenSelf);
  nil.define("ifNilEval(code)", "The value of code.", kAnswerCode).intrinsic(Intrinsic::AnswerCode);
  for (const char* name : {"ifNonNil", "ifNonNilEval", "then", "else", "elseif"}) {
    nil.defineValue(name, "Nil, without evaluating the argument.", state.nil);
  }
}

void installBooleans(State& state) {
  Proto yes = singleton(state, "true", "The answer yes.");
  yes.defineValue("not", "False.", state.falseValue);
  yes.defineValue("or", "True, without evaluating the argument.", state.trueValue);
  yes.define("ifTrue(code)", "Evaluates code and answers true.", kRunCode)
      .intrinsic(Intrinsic::RunThenSelf);
  yes.define("then(code)", "Evaluates code and answers nil.", kRunBranch)
      .intrinsic(Intrinsic::RunThenNil);
  for (const char* name : {"ifFalse", "else", "elseif"}) {
    yes.defineValue(name, "True, without evaluating the argument.", state.trueValue);
  }

  Proto no = singleton(state, "false", "The answer no.");
  defineFalsehood(state, no);
  no.define("ifFalse(code)", "Evaluates code and answers false.", kRunCode)
      .intrinsic(Intrinsic::RunThenSelf);
  no.define("else(code)", "Evaluates code and answers nil.", kRunBranch)
      .intrinsic(Intrinsic::RunThenNil);
  for (const char* name : {"ifTrue", "then"}) {
    no.defineValue(name, "False, without evaluating the argument.", state.falseValue);
  }
}

}  // namespace

void installLogic(State& state) {
  Proto object(state, "Object");
  installComparison(object);
  installTruth(state, object);
  installNil(state);
  installBooleans(state);
}

}  // namespace io
