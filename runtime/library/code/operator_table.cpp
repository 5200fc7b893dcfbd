#include "runtime/library/code/syntax.h"
#include "runtime/messages/operators.h"

namespace io {
namespace {

Map& mapSlot(State& state, Value table, std::string_view name) {
  auto* map = peek(slotValue(state, table, name)).as<Map>();
  if (map == nullptr) fail({"OperatorTable ", name, " must be a Map"});
  return *map;
}

}  // namespace

void defineOperatorTable(State& state, Proto& message) {
  Proto table(state, "OperatorTable");
  table.describe(
      "The operators that the compiler knows. A change affects only code that is compiled later, "
      "so not the file that makes it.");
  const Operators operators = Operators::makeStandard(state);
  table.defineValue("operators",
                    "A Map from each operator to its level. Lower levels bind tighter.",
                    operators.levels);
  table.defineValue("assignOperators", "A Map from each assignment operator to the slot it sends.",
                    operators.assignments);
  table.defineValue("precedenceLevelCount", "The number of levels.", Value(Operators::kLevelCount));
  table.define("addOperator(name, [level])",
               "Makes name an operator of a level from 0, the default, to 31. Returns self.",
               [](State& state, Value self, Symbol* name, std::optional<double> level) {
                 mapSlot(state, self, "operators").put(state, *name, Value(level.value_or(0)));
               });
  table.define("addAssignOperator(name, slotName)",
               "Makes `a name b` compile to `slotName(\"a\", b)`. Returns self.",
               [](State& state, Value self, Symbol* name, Symbol* slotName) {
                 mapSlot(state, self, "assignOperators").put(state, *name, slotName);
               });
  table.defineMethod("reverseAssignOperators", "A new Map from slot name to assignment operator.",
                     R"(reversed := Map clone
                        assignOperators foreach(name, slotName, reversed atPut(slotName, name))
                        reversed)");
  table.defineMethod("asString", "The operators by level, then the assignment operators.", R"(
    text := (self asSimpleString .. ":\nOperators\n") asMutable
    operators values unique sort foreach(level,
      names := operators keys select(name, operators at(name) == level) sort
      text appendSeq("  ", level asString alignLeft(3), " ", names join(" "), "\n"))
    text appendSeq("\nAssign Operators\n")
    assignOperators keys sort foreach(name,
      text appendSeq("  ", name alignLeft(3), " ", assignOperators at(name) asString, "\n"))
    text)");
  message.defineValue("OperatorTable", "The table that `opShuffle` uses.", &table.object());
}

}  // namespace io
