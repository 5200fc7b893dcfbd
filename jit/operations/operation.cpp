#include "jit/operations/operation.h"

namespace io::builder {

const Operation* Operation::of(const Primitive& primitive) {
  for (const Operation* each = newest; each != nullptr; each = each->next_) {
    if (each->applies_ != nullptr ? each->applies_(primitive)
        : each->name_ != nullptr
            ? primitive.operation != nullptr && std::string_view(each->name_) == primitive.operation
            : each->intrinsic_ == primitive.intrinsic) {
      return each;
    }
  }
  return nullptr;
}

bool Operation::tryToInline(Assembler& a, const Callee& callee, const Nodes& arguments) {
  const Operation* operation = of(callee.entry->primitive());
  return operation != nullptr && operation->emit_(a, callee, arguments);
}

}  // namespace io::builder
