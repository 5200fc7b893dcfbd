// The benchmarks of a folder: its *.io files, with what the manifest or a NAME.out says of each.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/iobench/process.h"

namespace iobench {

struct Case {
  std::string name;
  std::string script;  // empty if the command is complete without one
  Words arguments;
  std::optional<std::string> expectedOutput;

  [[nodiscard]] Words commandLine(Words command) const;
  // Why the outcome does not count as a time, or nothing.
  [[nodiscard]] std::string failureOf(const Outcome& outcome) const;
};

// Sorted by name. With no manifest named, reads FOLDER/bench.json if it exists. With any names in
// `only`, keeps just those.
std::vector<Case> loadSuite(const std::string& folder, std::string manifest, const Words& only);

}  // namespace iobench
