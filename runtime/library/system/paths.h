// Absolute paths, and the objects that are no more than a path.
#pragma once

#include "runtime/core/path_text.h"
#include "runtime/core/sequence.h"

namespace io {

// Expands a leading `~`, and puts the working directory before a relative path.
Text absolutePath(State& state, std::string_view path);

// The data that File and Directory share.
struct PathObject : Object {
  [[nodiscard]] std::string_view pathText() const { return path->utf8(); }

  Sequence* path = nullptr;  // immutable
};

}  // namespace io
