// Whole files. Every failure throws std::runtime_error.
#pragma once

#include <string>

namespace io::differential {

// Adds the text of errno.
[[noreturn]] void failAt(const std::string& what);

std::string readFile(const std::string& path);
void writeFile(const std::string& path, const std::string& text);

}  // namespace io::differential
