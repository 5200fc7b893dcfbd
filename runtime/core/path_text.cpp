#include "runtime/core/path_text.h"

namespace io {

void appendPath(Text& path, std::string_view part) {
  if (path.ends_with('/') && part.starts_with('/'))
    part.remove_prefix(1);
  else if (!path.empty() && !path.ends_with('/') && !part.starts_with('/'))
    path += '/';
  path += part;
}

std::string_view withoutTrailingSeparators(std::string_view path) {
  while (path.size() > 1 && path.ends_with('/')) path.remove_suffix(1);
  return path;
}

std::string_view lastComponent(std::string_view path) {
  path = withoutTrailingSeparators(path);
  return path.substr(path.rfind('/') + 1);
}

std::string_view parentPath(std::string_view path) {
  path = withoutTrailingSeparators(path);
  return withoutTrailingSeparators(path.substr(0, path.rfind('/') + 1));
}

}  // namespace io
