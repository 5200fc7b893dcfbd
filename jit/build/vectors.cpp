#include "jit/build/builder.h"

namespace io {

bool Builder::inlineVectorPrimitive(const Callee& /*callee*/, const Nodes& /*arguments*/) {
  return false;
}

}  // namespace io
