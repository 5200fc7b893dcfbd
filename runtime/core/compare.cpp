#include "runtime/core/compare.h"

#include <cmath>

#include "runtime/core/failure.h"
#include "runtime/core/sequence.h"

namespace io {
namespace {

template <class T>
int order(T left, T right) {
  return (left > right ? 1 : 0) - (left < right ? 1 : 0);
}

Value comparable(State& state, Value value) {
  value = checked(resolve(state, value));
  return value.as<NumberObject>() != nullptr ? Value(0) : value;
}

}  // namespace

bool identical(State& state, Value left, Value right) {
  left = checked(resolve(state, left));
  right = checked(resolve(state, right));
  if (left == right) return true;
  const auto* first = left.as<Sequence>();
  const auto* second = right.as<Sequence>();
  return first != nullptr && second != nullptr && first->isImmutable && second->isImmutable &&
         equalSequences(*first, *second);
}

bool equal(State& state, Value left, Value right) {
  left = comparable(state, left);
  right = comparable(state, right);
  if (left.isNumber() || right.isNumber()) {
    return left.isNumber() && right.isNumber() && left.number() == right.number();
  }
  if (left == right) return true;
  const Type* type = left.object()->shape->type;
  if (type != right.object()->shape->type || type->compare == nullptr) return false;
  if (type == &Sequence::type) return equalSequences(*left.as<Sequence>(), *right.as<Sequence>());
  return type->compare(state, *left.object(), *right.object()) == 0;
}

int compare(State& state, Value left, Value right) {
  left = comparable(state, left);
  right = comparable(state, right);
  if (left == right) return 0;
  if (left.isNumber() != right.isNumber()) return left.isNumber() ? -1 : 1;
  if (left.isNumber()) {
    const int byNan = order(std::isnan(left.number()), std::isnan(right.number()));
    return byNan != 0 ? byNan : order(left.number(), right.number());
  }
  const Type* type = left.object()->shape->type;
  const Type* otherType = right.object()->shape->type;
  if (type != otherType) return order<std::string_view>(type->name, otherType->name) < 0 ? -1 : 1;
  if (type->compare == nullptr) return order(left.bits(), right.bits());
  return order(type->compare(state, *left.object(), *right.object()), 0);
}

}  // namespace io
