// A Range is a start, an included end, a step and a cursor.
#pragma once

#include "runtime/core/state.h"

namespace io {

struct Range : Object {
  static const Type type;

  struct Bounds {
    Value start;  // unset until setRange; such a range has no values
    Value end;
    Value step;
    bool descends = false;
  };
  struct Cursor {
    Value value;
    int64_t index = 0;
  };

  Bounds bounds;
  Cursor cursor;
};

}  // namespace io
