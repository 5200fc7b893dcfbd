#include "runtime/syntax/operator_table.h"

namespace io::syntax {
namespace {

// clang-format off
constexpr StandardOperator kOperators[] = {
    {"?", 0}, {"@", 0}, {"@@", 0},
    {"**", 1},
    {"*", 2}, {"/", 2}, {"%", 2},
    {"+", 3}, {"-", 3},
    {"<<", 4}, {">>", 4},
    {"<", 5}, {"<=", 5}, {">", 5}, {">=", 5},
    {"==", 6}, {"!=", 6},
    {"&", 7},
    {"^", 8},
    {"|", 9},
    {"and", 10}, {"&&", 10},
    {"or", 11}, {"||", 11},
    {"..", 12},
    {"+=", 13}, {"-=", 13}, {"*=", 13}, {"/=", 13}, {"%=", 13},
    {"&=", 13}, {"^=", 13}, {"|=", 13}, {"<<=", 13}, {">>=", 13},
    {"return", 14},
};
// clang-format on

constexpr StandardAssignment kAssignments[] = {
    {":=", "setSlot"}, {"=", "updateSlot"}, {"::=", "newSlot"}};

}  // namespace

std::span<const StandardOperator> standardOperators() { return kOperators; }
std::span<const StandardAssignment> standardAssignments() { return kAssignments; }

OperatorTable OperatorTable::standard() {
  OperatorTable table;
  for (const auto& [name, precedence] : kOperators) table.precedences.emplace(name, precedence);
  for (const auto& [name, slot] : kAssignments) table.assignments.emplace(name, slot);
  return table;
}

Meaning OperatorTable::meaningOf(std::string_view name) const {
  if (const auto found = assignments.find(name); found != assignments.end()) {
    return {.kind = Meaning::Kind::Assignment, .slot = found->second};
  }
  const auto found = precedences.find(name);
  if (found == precedences.end()) return {};
  if (found->second < 0 || found->second >= kPrecedenceLevels) {
    return {Meaning::Kind::InvalidOperator};
  }
  return {Meaning::Kind::Operator, found->second};
}

}  // namespace io::syntax
