// The samples and the special slots, as plan.txt lists them.
#pragma once

#include <string>
#include <vector>

namespace sweep {

using Lines = std::vector<std::string>;

struct Plan {
  // Throws if a section is unknown or empty.
  static Plan read(const char* path);

  Lines leftOut;
  Lines endless;
  // Io expressions.
  Lines plain;
  Lines always;
  Lines numbers;
  Lines texts;
  Lines objects;
  Lines code;
};

}  // namespace sweep
