// Paths as text, and the objects that are no more than a path.
#pragma once

#include "runtime/core/sequence.h"

namespace io {

// Joins with exactly one separator. An empty path gets none.
void appendPath(Text& path, std::string_view part);
// Expands a leading `~`, and puts the working directory before a relative path.
Text absolutePath(State& state, std::string_view path);

std::string_view withoutTrailingSeparators(std::string_view path);  // "/" stays
std::string_view lastComponent(std::string_view path);              // without separators
// What precedes the last component: empty for "a", and "/" for "/a".
std::string_view parentPath(std::string_view path);

// The data that File and Directory share.
struct PathObject : Object {
  [[nodiscard]] std::string_view pathText() const { return path->utf8(); }

  Sequence* path = nullptr;  // immutable
};

}  // namespace io
