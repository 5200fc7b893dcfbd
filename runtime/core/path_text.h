// Paths as text. Nothing here looks at the file system.
#pragma once

#include <string_view>

#include "runtime/core/heap.h"

namespace io {

// Joins with exactly one separator. An empty path gets none.
void appendPath(Text& path, std::string_view part);

std::string_view withoutTrailingSeparators(std::string_view path);  // "/" stays
std::string_view lastComponent(std::string_view path);              // without separators
// What precedes the last component: empty for "a", and "/" for "/a".
std::string_view parentPath(std::string_view path);

}  // namespace io
