#include "interp/progression.h"

#include <cmath>

#include "runtime/library/collections/collections.h"
#include "runtime/library/collections/range.h"

namespace io {

const Type Progression::type{"Progression"};

namespace {

struct Support {
  Shape shape{.type = &Progression::type, .protos = {}};
  Symbol* nextInSequence = nullptr;
  Symbol* compare = nullptr;
};

bool isSmallWhole(Value value) {
  return value.isNumber() && std::abs(value.number()) < 0x1p31 &&
         value == Value(static_cast<int64_t>(value.number()));
}

}  // namespace

Value progressionOf(State& state, Value range) {
  const auto [start, end, step, descends] = range.as<Range>()->bounds;
  auto& support = state.extension<Support>();
  if (support.compare == nullptr) {
    support.nextInSequence = intern(state, "nextInSequence");
    support.compare = intern(state, "compare");
  }
  if (!isSmallWhole(start) || !isSmallWhole(end) || !isSmallWhole(step) || step == Value(0) ||
      descends != (step.number() < 0) || !findsBuiltIn(state, start, support.nextInSequence) ||
      !findsBuiltIn(state, start, support.compare)) {
    return {};
  }
  auto* progression = allocate<Progression>(state, &support.shape);
  progression->first = start;
  progression->step = step;
  // The start is produced even if it is beyond the end.
  const double steps = std::floor((end.number() - start.number()) / step.number());
  progression->count = Value(steps > 0 ? steps + 1 : 1);
  return progression;
}

}  // namespace io
