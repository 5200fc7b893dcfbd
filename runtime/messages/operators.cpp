#include "runtime/messages/operators.h"

#include "runtime/core/slots.h"

namespace io {
namespace {

struct OperatorData {
  Operators standard;
  Symbol* tableSlot = nullptr;
  Symbol* levelsSlot = nullptr;
  Symbol* assignmentsSlot = nullptr;
};

Map* mapIn(State& state, const Found& table, Symbol* slot) {
  if (!table) return nullptr;
  const Found map = lookup(state, peek(table.value), slot);
  return map ? peek(map.value).as<Map>() : nullptr;
}

}  // namespace

Operators Operators::makeStandard(State& state) {
  const Operators operators{makeMap(state), makeMap(state)};
  for (const auto& [name, precedence] : syntax::standardOperators()) {
    operators.levels->put(state, *intern(state, name), Value(precedence));
  }
  for (const auto& [name, slot] : syntax::standardAssignments()) {
    operators.assignments->put(state, *intern(state, name), intern(state, slot));
  }
  return operators;
}

Operators Operators::standard(State& state) {
  auto& data = state.extension<OperatorData>();
  if (data.standard.levels == nullptr) data.standard = makeStandard(state);
  return data.standard;
}

Operators Operators::of(State& state, Object& message) {
  auto& data = state.extension<OperatorData>();
  if (data.tableSlot == nullptr) {
    data.levelsSlot = intern(state, "operators");
    data.assignmentsSlot = intern(state, "assignOperators");
    data.tableSlot = intern(state, "OperatorTable");
  }
  const Found table = lookup(state, &message, data.tableSlot);
  Map* levels = mapIn(state, table, data.levelsSlot);
  Map* assignments = mapIn(state, table, data.assignmentsSlot);
  return {levels != nullptr ? levels : standard(state).levels,
          assignments != nullptr ? assignments : standard(state).assignments};
}

}  // namespace io
