// Programs can link messages into cycles, which a walk over them must notice.
#pragma once

#include <bit>

#include "runtime/core/failure.h"
#include "runtime/core/message.h"

namespace io {

// Brent's cycle test along one path. Pass a copy into each argument.
class CycleGuard {
public:
  // Fails some steps after the path has come back to a message.
  void visit(const Message& message) {
    if (&message == mark_) fail("the message contains itself");
    if (std::has_single_bit(++steps_)) mark_ = &message;
  }

private:
  const Message* mark_ = nullptr;
  size_t steps_ = 0;
};

}  // namespace io
