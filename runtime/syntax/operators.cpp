#include "runtime/syntax/operators.h"

#include <algorithm>

#include "runtime/core/slots.h"

namespace io {
namespace {

constexpr std::string_view kStandardLevels[] = {
    "? @ @@", "**", "* / %", "+ -",    "<< >>", "< <= > >=", "== !=",
    "&",      "^",  "|",     "and &&", "or ||", "..",        "+= -= *= /= %= &= ^= |= <<= >>=",
    "return",
};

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
  int level = 0;
  for (const std::string_view names : kStandardLevels) {
    for (size_t start = 0; start < names.size();) {
      const size_t end = std::min(names.find(' ', start), names.size());
      operators.levels->put(state, *intern(state, names.substr(start, end - start)), Value(level));
      start = end + 1;
    }
    ++level;
  }
  operators.assignments->put(state, *intern(state, ":="), state.names.setSlot);
  operators.assignments->put(state, *intern(state, "="), state.names.updateSlot);
  operators.assignments->put(state, *intern(state, "::="), intern(state, "newSlot"));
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

std::string_view slotSentFor(std::string_view symbol, std::string_view name, const Sequence& slot) {
  const bool namesType = symbol == ":=" && !name.empty() && name[0] >= 'A' && name[0] <= 'Z';
  return namesType ? "setSlotWithType" : slot.utf8();
}

}  // namespace io
