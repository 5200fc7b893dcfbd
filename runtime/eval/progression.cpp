#include "runtime/eval/progression.h"

#include "runtime/core/slots.h"

namespace io {
namespace {

struct ProgressionShape {
  Shape shape{.type = &Progression::type, .protos = {}};
};

}  // namespace

const Type Progression::type{"Progression"};

Progression* makeProgression(State& state, Value first, Value step, Value count) {
  auto* progression = allocate<Progression>(state, &state.extension<ProgressionShape>().shape);
  progression->first = first;
  progression->step = step;
  progression->count = count;
  return progression;
}

}  // namespace io
