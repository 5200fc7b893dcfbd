// A Directory is only a path.
#pragma once

#include "runtime/library/system/paths.h"

namespace io {

struct Directory : PathObject {
  static const Type type;
};

Directory* makeDirectory(State& state, std::string_view path);

}  // namespace io
