#include "interp/instruction.h"

#include <cstring>

namespace io {
namespace {

struct OpInfo {
  const char* name;
  const char* operands;
};

#define IO_OP_INFO(name, operands) {#name, operands},
constexpr OpInfo kOps[] = {IO_OPS(IO_OP_INFO)};
#undef IO_OP_INFO

}  // namespace

const char* nameOf(Op op) { return kOps[static_cast<size_t>(op)].name; }

bool hasOperand(Op op, char letter) {
  return std::strchr(kOps[static_cast<size_t>(op)].operands, letter) != nullptr;
}

bool isComparison(Op op) {
#define IO_IS(name) op == Op::name || op == Op::name##K ||
  return IO_COMPARISONS(IO_IS) false;
#undef IO_IS
}

Intrinsic intrinsicOf(Op op) {
#define IO_CASE(name) \
  case Op::name:      \
  case Op::name##K: return Intrinsic::name;
  switch (op) {
    IO_ARITHMETIC(IO_CASE)
    IO_COMPARISONS(IO_CASE)
    default: return Intrinsic::None;
  }
#undef IO_CASE
}

std::optional<Op> operatorFor(Intrinsic intrinsic, bool withConstant) {
#define IO_CASE(name) \
  case Intrinsic::name: return withConstant ? Op::name##K : Op::name;
  switch (intrinsic) {
    IO_ARITHMETIC(IO_CASE)
    IO_COMPARISONS(IO_CASE)
    default: return {};
  }
#undef IO_CASE
}

}  // namespace io
