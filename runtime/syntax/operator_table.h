// Which names are operators.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>

namespace io::syntax {

// Precedences are from 0 to one below this. Lower binds tighter.
constexpr int kPrecedenceLevels = 32;

struct StandardOperator {
  std::string_view name;
  int precedence;
};
struct StandardAssignment {
  std::string_view name;
  std::string_view slot;
};
std::span<const StandardOperator> standardOperators();
std::span<const StandardAssignment> standardAssignments();

// What a table says of a name.
struct Meaning {
  enum class Kind : uint8_t { Plain, Operator, Assignment, InvalidOperator, InvalidAssignment };

  Kind kind = Kind::Plain;
  int precedence = 0;          // of an operator
  std::string_view slot = {};  // of an assignment
};

// The plain counterpart of Io's OperatorTable.
struct OperatorTable {
  static OperatorTable standard();

  // A name that is in both maps assigns.
  [[nodiscard]] Meaning meaningOf(std::string_view name) const;

  std::map<std::string, int, std::less<>> precedences;
  std::map<std::string, std::string, std::less<>> assignments;  // to the slot that each sends
};

// What `target assignment value` sends, given the slot that the table has for the assignment.
inline std::string_view slotSentFor(std::string_view assignment, std::string_view target,
                                    std::string_view slot) {
  const bool namesType =
      assignment == ":=" && !target.empty() && target[0] >= 'A' && target[0] <= 'Z';
  return namesType ? "setSlotWithType" : slot;
}

}  // namespace io::syntax
