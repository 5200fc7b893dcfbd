#include "tests/robustness/sweep/plan.h"

#include <fstream>
#include <map>
#include <stdexcept>

namespace sweep {

Plan Plan::read(const char* path) {
  Plan plan;
  const std::map<std::string, Lines*> sections = {
      {"[left out]", &plan.leftOut}, {"[endless]", &plan.endless}, {"[plain]", &plan.plain},
      {"[always]", &plan.always},    {"[numbers]", &plan.numbers}, {"[texts]", &plan.texts},
      {"[objects]", &plan.objects},  {"[code]", &plan.code}};
  std::ifstream file(path);
  std::string heading;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('[')) {
      heading = line;
    } else if (!line.empty() && !line.starts_with('#')) {
      sections.at(heading)->push_back(line);
    }
  }
  for (const auto& [name, lines] : sections) {
    if (lines->empty()) throw std::runtime_error(std::string(path) + " lacks " + name);
  }
  return plan;
}

}  // namespace sweep
