#include "runtime/library/collections/range.h"

#include <algorithm>
#include <cmath>

#include "runtime/eval/item_sources.h"
#include "runtime/eval/loops.h"
#include "runtime/library/collections/collections.h"

namespace io {

const Type Range::type{"Range", copyMembers<Range>};

namespace {

struct RangeSupport {
  Object* proto;
  Symbol* nextInSequence;
  Symbol* compare;
};

// Text counts up like an odometer, so shorter text comes first.
int order(State& state, Value left, Value right) {
  const auto* leftText = left.as<Sequence>();
  const auto* rightText = right.as<Sequence>();
  if (leftText != nullptr && rightText != nullptr && leftText->size != rightText->size) {
    return leftText->size < rightText->size ? -1 : 1;
  }
  Symbol* name = state.extension<RangeSupport>().compare;
  if (findsBuiltIn(state, left, name)) return compare(state, left, right);
  return compare(state, ask(state, left, name, right), Value(0));
}

// A pass over a range. It has its own bounds and cursor, so Io code may change the Range meanwhile.
class Walk {
public:
  Walk(State& state, const Range& range) : Walk(state, range, {range.bounds.start, 0}) {}
  Walk(State& state, const Range& range, Range::Cursor from)
      : cursor(from),
        state_(state),
        support_(state.extension<RangeSupport>()),
        bounds_(range.bounds) {
    isNumeric_ = from.value.isNumber() && bounds_.start.isNumber() && bounds_.end.isNumber() &&
                 bounds_.step.isNumber() &&
                 findsBuiltIn(state, from.value, support_.nextInSequence) &&
                 findsBuiltIn(state, from.value, support_.compare);
  }

  [[nodiscard]] bool hasValues() const { return cursor.value.isSet(); }

  // Moves on and answers true, or stays at the last value.
  bool advance() {
    if (!hasValues()) return false;
    const Value next = isNumeric_ ? nextNumber() : nextObject();
    if (next.isSet()) cursor = {next, cursor.index + 1};
    return next.isSet();
  }

  // Moves forward to index and answers true, or stops at the last value.
  bool advanceTo(int64_t index) {
    if (isExact()) {
      const int64_t reached = std::clamp(index, cursor.index, std::max(cursor.index, exactSteps()));
      cursor = {Value(bounds_.start.number() + reached * bounds_.step.number()), reached};
    }
    while (cursor.index < index && advance()) {
    }
    return hasValues() && cursor.index == index;
  }

  // Moves forward to the first value equal to wanted, and answers whether there is one.
  bool advanceToValue(Value wanted) {
    if (isExact() && wanted.isNumber()) {
      return advanceTo(Index::of(stepsTo(wanted))) && cursor.value.number() == wanted.number();
    }
    for (bool more = hasValues(); more; more = advance()) {
      if (areEqual(state_, cursor.value, wanted)) return true;
    }
    return false;
  }

  // About how many values there are, if that is known without walking; else 0.
  [[nodiscard]] size_t expectedSize() const {
    return isNumeric_ ? std::max<int64_t>(Index::of(stepsTo(bounds_.end)), 0) + 1 : 0;
  }

  Range::Cursor cursor;

private:
  [[nodiscard]] double stepsTo(Value number) const {
    return (number.number() - bounds_.start.number()) / bounds_.step.number();
  }
  [[nodiscard]] int64_t exactSteps() const { return Index::of(stepsTo(bounds_.end)); }

  // Whether adding the step never rounds, so that a value can be computed from its index.
  [[nodiscard]] bool isExact() const {
    const auto isSmallWhole = [](Value value) {
      return std::fabs(value.number()) < 0x1p51 && value.number() == std::floor(value.number());
    };
    return isNumeric_ && isSmallWhole(bounds_.start) && isSmallWhole(bounds_.end) &&
           isSmallWhole(bounds_.step);
  }

  // A step too small to change the value ends the range, which would otherwise never end.
  [[nodiscard]] Value nextNumber() const {
    const double value = cursor.value.number();
    const double next = value + bounds_.step.number();
    const double end = bounds_.end.number();
    const bool isInside = bounds_.descends ? next >= end : next <= end;
    return isInside && next != value ? Value(next) : Value();
  }

  [[nodiscard]] Value nextObject() const {
    const int beyond = bounds_.descends ? -1 : 1;
    if (order(state_, cursor.value, bounds_.end) != -beyond) return {};
    const Value next =
        checked(resolve(state_, ask(state_, cursor.value, support_.nextInSequence, bounds_.step)));
    const bool isStuck =
        next.as<Sequence>() != nullptr && next != cursor.value && equal(state_, next, cursor.value);
    if (next == state_.nil || isStuck || order(state_, next, bounds_.end) == beyond) return {};
    return next;
  }

  State& state_;
  const RangeSupport& support_;
  Range::Bounds bounds_;
  bool isNumeric_;
};

// step is nil for the default.
void setRange(State& state, Range& range, Value start, Value end, Value step) {
  if (step.isNumber() && !(std::fabs(step.number()) > 0))
    fail("the step of a Range must not be 0 or nan");
  const bool descends = step.isNumber() ? step.number() < 0 : order(state, start, end) > 0;
  range.bounds = {start, end, step == state.nil ? Value(descends ? -1 : 1) : step, descends};
  range.cursor = {start, 0};
}

Range* makeRange(State& state, Value start, Value end, double step) {
  auto* range =
      allocate<Range>(state, shapeForClonesOf(state, *state.extension<RangeSupport>().proto));
  setRange(state, *range, start, end, Value(step));
  return range;
}

List& valuesOf(State& state, const Range& range) {
  Walk walk(state, range);
  List& values = *makeList(state);
  values.reserve(state, walk.expectedSize());
  for (bool more = walk.hasValues(); more; more = walk.advance())
    values.append(state, walk.cursor.value);
  return values;
}

Value valueAtCursor(State& state, const Range& range) {
  return range.cursor.value.isSet() ? range.cursor.value : state.nil;
}

void moveTo(Walk& walk, int64_t index) {
  if (!walk.advanceTo(index)) fail("Index out of bounds");
}

struct StepNames {
  Symbol* nextInSequence = nullptr;
  Symbol* compare = nullptr;
};

bool isSmallWhole(Value value) {
  return value.isNumber() && std::abs(value.number()) < 0x1p31 &&
         value == Value(static_cast<int64_t>(value.number()));
}

// The values that the Range has now, or unset if they are not all whole numbers made by the
// builtins.
Value progressionOf(State& state, Value range) {
  const auto [start, end, step, descends] = range.as<Range>()->bounds;
  auto& names = state.extension<StepNames>();
  if (names.compare == nullptr) names = {intern(state, "nextInSequence"), intern(state, "compare")};
  if (!isSmallWhole(start) || !isSmallWhole(end) || !isSmallWhole(step) || step == Value(0) ||
      descends != (step.number() < 0) || !findsBuiltIn(state, start, names.nextInSequence) ||
      !findsBuiltIn(state, start, names.compare)) {
    return {};
  }
  // The start is produced even if it is beyond the end.
  const double steps = std::floor((end.number() - start.number()) / step.number());
  return makeProgression(state, start, step, Value(steps > 0 ? steps + 1 : 1));
}

void defineEnumeration(Proto& range) {
  range
      .define(
          "foreach([[index,] item,] body)",
          "Runs body for each value from the start, and returns its last result. The cursor stays.",
          [](Invocation& call, Range& self) {
            if (call.argumentCount() == 0) call.requireArguments(2, "Range");
            State& state = call.state;
            const Enumeration form = Enumeration::of(*call.message);
            const Value context = call.sender();
            Value last = state.nil;
            Walk walk(state, self);
            for (bool more = walk.hasValues(); more; more = walk.advance()) {
              const Value result =
                  form.run(state, context, Value(walk.cursor.index), walk.cursor.value);
              if (!continuesAfter(state, result, last)) break;
            }
            return last;
          })
      .itemSource(progressionOf);
  range.define("asList", "A new List of the values.",
               [](State& state, Range& self) -> List& { return valuesOf(state, self); });
  range.define("map([[index,] item,] body)", "The same as asList map.",
               [](Invocation& call, Range& self) {
                 return collect(call, Intrinsic::Map, valuesOf(call.state, self));
               });
  range.define("select([[index,] item,] body)", "The same as asList select.",
               [](Invocation& call, Range& self) {
                 return collect(call, Intrinsic::Select, valuesOf(call.state, self));
               });
  range.define("contains(value)", "Whether value is one of the values.",
               [](State& state, Range& self, Resolved value) {
                 return Walk(state, self).advanceToValue(value);
               });
  range.define("slice(from, to, [step])", "A List of the values at these positions, both included.",
               [](State& state, Range& self, Index from, Index to, std::optional<Index> step) {
                 if (to < from) fail("Starting point must be greater than the ending point.");
                 if (step && *step < 1) fail("the step of a Range's slice must be positive");
                 List* values = makeList(state);
                 Walk walk(state, self);
                 for (int64_t index = from; index <= to; index += step ? step->value : 1) {
                   moveTo(walk, index);
                   values->append(state, walk.cursor.value);
                 }
                 return values;
               });
}

void defineCursor(Proto& range) {
  range.define("value", "The value at the cursor.",
               [](State& state, Range& self) { return valueAtCursor(state, self); });
  range.define("index", "The position of the cursor, from 0.",
               [](Range& self) { return self.cursor.index; });
  range.define("next", "Moves the cursor forward and returns self; at the last value, returns nil.",
               [](State& state, Range& self) -> Range* {
                 Walk walk(state, self, self.cursor);
                 if (!walk.advance()) return nullptr;
                 self.cursor = walk.cursor;
                 return &self;
               });
  range.define("previous", "Moves the cursor back and returns self; at the start, returns nil.",
               [](State& state, Range& self) -> Range* {
                 // From the start again, because nextInSequence need not work backward.
                 Walk walk(state, self);
                 if (!walk.advanceTo(self.cursor.index - 1)) return nullptr;
                 self.cursor = walk.cursor;
                 return &self;
               });
  range.define("rewind", "Moves the cursor to the start. Returns self.",
               [](Range& self) { self.cursor = {self.bounds.start, 0}; });
  range.define("first", "Moves the cursor to the start, and returns that value.",
               [](State& state, Range& self) {
                 self.cursor = {self.bounds.start, 0};
                 return valueAtCursor(state, self);
               });
  range.define("last", "Moves the cursor to the last value, and returns it.",
               [](State& state, Range& self) {
                 if (self.bounds.end.isNumber() && std::isinf(self.bounds.end.number())) {
                   fail("an endless Range has no last value");
                 }
                 Walk walk(state, self);
                 walk.advanceTo(INT64_MAX);
                 self.cursor = walk.cursor;
                 return valueAtCursor(state, self);
               });
  range.define("at(index)",
               "Moves the cursor to index, which must exist, and returns the value there.",
               [](State& state, Range& self, Index index) {
                 Walk walk(state, self);
                 moveTo(walk, index);
                 self.cursor = walk.cursor;
                 return self.cursor.value;
               });
  range.define("indexOf(value)",
               "Moves the cursor to value and returns its position; nil if absent.",
               [](State& state, Range& self, Resolved value) {
                 Walk walk(state, self);
                 if (!walk.advanceToValue(value)) return state.nil;
                 self.cursor = walk.cursor;
                 return Value(self.cursor.index);
               });
}

void defineConstructors(State& state) {
  Proto number(state, "Number");
  number.define("to(end, [step])",
                "A Range that goes up or down to end, by the size of step or by 1.",
                [](State& state, double start, double end, std::optional<double> step) {
                  const double size = std::fabs(step.value_or(1));
                  return makeRange(state, Value(start), Value(end), end < start ? -size : size);
                });
  number.alias("toBy", "to");
  number.define("nextInSequence([step])",
                "The receiver plus step, or plus 1. Ranges count with it.",
                [](double x, std::optional<double> step) { return x + step.value_or(1); });

  Proto sequence(state, "Sequence");
  sequence.define("to(end, [step])",
                  "A Range of the successors of this text up to end. The step can only be 1.",
                  [](State& state, Sequence& start, Sequence& end, std::optional<double> step) {
                    if (step.value_or(1) != 1) fail("the step of a Range of text must be 1");
                    if (order(state, &start, &end) > 0)
                      fail("a Range of text must not end before it starts");
                    return makeRange(state, immutableCopy(state, start), immutableCopy(state, end),
                                     1);
                  });
  sequence.alias("toBy", "to");
}

}  // namespace

void installRange(State& state) {
  Proto range = Proto::ofType<Range>(state, "Range");
  range.describe(
      "The values from a start to an included end, with a cursor among them. It works on any "
      "objects that have nextInSequence(step) and compare(other).");
  state.extension<RangeSupport>() = {&range.object(), intern(state, "nextInSequence"),
                                     intern(state, "compare")};
  range.define(
      "setRange(start, end, [step])",
      "Sets the bounds and rewinds. The step is signed, and defaults to 1 or -1 toward end. "
      "Returns self.",
      [](Invocation& call, Range& self, Resolved start, Resolved end, Resolved step) {
        call.requireArguments(2, "Range");
        if (start.isNumber() && !end.isNumber()) call.failArgument(1, "Number", end);
        setRange(call.state, self, start, end, step);
      });
  defineEnumeration(range);
  defineCursor(range);
  defineConstructors(state);
}

}  // namespace io
