// Random Io programs from a grammar. grammar/program.grammar describes the notation.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace io::differential {

class Grammar {
public:
  struct Choice {
    unsigned weight;
    std::string text;
  };
  using Rule = std::vector<Choice>;

  // Throws std::runtime_error if the text is malformed or names a rule that it lacks.
  explicit Grammar(const std::string& text);

  // The same seed gives the same program on every machine.
  [[nodiscard]] std::string program(uint64_t seed) const;

private:
  std::map<std::string, Rule> rules_;
};

// The grammar that the files of a folder make up together.
Grammar readGrammar(const std::string& folder);

}  // namespace io::differential
